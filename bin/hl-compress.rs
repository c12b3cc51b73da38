//! The `hl-compress` command.

mod allocator;

use std::process::ExitCode;

use hpc_filters::Tool;

fn main() -> ExitCode {
    Tool::HL_COMPRESS.main()
}
