//! `pdi-eval` against plain models of it, and on text that is anything but a tree.

mod arithmetic;
mod lines;
mod trees;

use hpc_filters::Tool;

use crate::support::{in_process, Outcome};

fn pdi(arguments: &[&str], stdin: impl AsRef<[u8]>) -> Outcome {
    in_process(Tool::PDI_EVAL, arguments, stdin.as_ref())
}

fn pick<'a>(rng: &mut fastrand::Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

/// Up to `most` of `pieces`, one after another.
fn jumble(rng: &mut fastrand::Rng, pieces: &[&str], most: usize) -> String {
    (0..rng.usize(..=most)).map(|_| pick(rng, pieces)).collect()
}
