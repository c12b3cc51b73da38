//! Evaluates, lays out and checks PDI specification trees.

mod allocator;

use std::process::ExitCode;

use hpc_filters::Tool;

fn main() -> ExitCode {
    Tool::PDI_EVAL.main()
}
