//! rsl-subst, rule by rule.

mod check;
mod language;
mod limits;
mod messages;
mod modes;

use crate::recorded;
use crate::support::{tool, Outcome, Run};

fn rsl_subst(arguments: &[&str]) -> Run {
    tool("rsl-subst", arguments)
}

/// Runs the tool on `source`, with options that are separated by blanks.
fn run(options: &str, source: impl AsRef<[u8]>) -> Outcome {
    let options: Vec<&str> = options.split_whitespace().collect();
    rsl_subst(&options).stdin(source).run()
}

/// Asserts that each source is printed as the lines beside it.
#[track_caller]
fn rewrites(options: &str, rows: &[(&str, &str)]) {
    for (source, expected) in rows {
        assert_eq!(
            run(options, source).text(),
            format!("{expected}\n"),
            "{source}"
        );
    }
}

#[test]
fn the_recorded_cases_pass() {
    recorded::replay("rsl-subst");
}
