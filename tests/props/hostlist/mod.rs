//! Properties of hostlists, and the helpers that their tests share.

mod folding;
mod generate;
mod library;
mod matching;
mod model;
mod reading;
mod selecting;
mod sorting;

use hpc_filters::Tool;

use crate::support::{in_process, Outcome};

fn lines(items: impl IntoIterator<Item = impl ToString>) -> String {
    let lines = items.into_iter().map(|item| item.to_string() + "\n");
    lines.filter(|line| line != "\n").collect()
}

fn run(tool: Tool, dialect: &str, options: &[&str], input: &str) -> Outcome {
    in_process(
        tool,
        &[&["--dialect", dialect], options].concat(),
        input.as_bytes(),
    )
}
