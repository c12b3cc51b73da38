//! The `cq` command.

mod allocator;

use std::process::ExitCode;

use hpc_filters::Tool;

fn main() -> ExitCode {
    Tool::CQ.main()
}
