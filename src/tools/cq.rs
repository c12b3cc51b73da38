//! `cq`: compiles constraint queries, writes them back, and filters records with them.

mod matching;
mod options;
mod queries;

use self::options::{Key, COMMAND};
use self::queries::{Compiler, Goal};
use super::context::Context;
use super::{dialect, Tool};
use crate::base::error::Result;
use crate::base::opts::Args;

impl Tool {
    /// `cq`: compiles constraint queries such as `gpu -state:drain`, and filters records with them.
    pub const CQ: Tool = Tool {
        name: "cq",
        start: |arguments, context| super::start(&COMMAND, run, arguments, context),
    };
}

fn run(args: &Args<Key>, context: &mut Context) -> Result<()> {
    options::check_usage(args)?;
    let mut compiler = Compiler::new(options::syntax(args)?);
    let dialect = || dialect::from_environment().map(Option::unwrap_or_default);
    let goal = match args.last(Key::Match) {
        Some(query) => {
            let filter = compiler.filter(query.text(), dialect()?, &mut context.out)?;
            return matching::run(filter, query.text(), args, context);
        }
        None if args.has(Key::Decompile) => Goal::Query,
        None if args.has(Key::Check) => Goal::Check(dialect()?),
        None if args.has(Key::Pretty) => Goal::PrettyJson,
        None => Goal::Json,
    };
    queries::run(&mut compiler, goal, args, context)
}
