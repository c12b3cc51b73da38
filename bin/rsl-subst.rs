//! Substitutes, checks and queries Globus RSL and xRSL job descriptions.

mod allocator;

use std::process::ExitCode;

use hpc_filters::Tool;

fn main() -> ExitCode {
    Tool::RSL_SUBST.main()
}
