//! The modes of `cq` whose input is queries.

use std::path::Path;

use super::options::Key;
use crate::base::diag::{Fault, Placer};
use crate::base::error::{Result, Status};
use crate::base::json;
use crate::base::opts::{Args, Argument};
use crate::base::output::Writer;
use crate::base::text::{trim_end, Text};
use crate::base::wording::quote;
use crate::hostlist::Dialect;
use crate::query::{self, Constraint, QuerySyntax, QueryWarning, WarningKind};
use crate::records::RecordFilter;
use crate::tools::context::{Context, STDIN};

/// What is made of each query.
#[derive(Clone, Copy)]
pub(super) enum Goal {
    Json,
    PrettyJson,
    Query,
    Check(Dialect),
}

/// Answers the query in the operands, and then those in the files.
pub(super) fn run(
    compiler: &mut Compiler,
    goal: Goal,
    args: &Args<Key>,
    context: &mut Context,
) -> Result<()> {
    let go_on_if_checking = |result, out: &mut Writer| match goal {
        Goal::Check(_) => out.recover(result),
        _ => result,
    };
    let mut answer =
        |query: Text, out: &mut Writer| go_on_if_checking(compiler.answer(query, goal, out), out);
    let mut paths: Vec<_> = args.all(Key::File).map(Argument::path).collect();
    match args.operands().next() {
        Some(first) => {
            let bytes = &bstr::join(" ", args.operands().map(Argument::bytes));
            let query = Text {
                bytes,
                ..first.text()
            };
            if matches!(goal, Goal::Json | Goal::PrettyJson) {
                warn_of_file(args, &mut context.out)?;
            }
            answer(query, &mut context.out)?;
        }
        None if paths.is_empty() => paths.push(STDIN.as_ref()),
        None => {}
    }
    for path in paths {
        let result = context.open(path).and_then(|mut reader| {
            let out = &mut context.out;
            json::each_entry(&mut reader, out, query::JSON_DEPTH_LIMIT, &mut answer)
        });
        go_on_if_checking(result, &mut context.out)?;
    }
    Ok(())
}

/// In `cq state:idle nodes.txt`, the file would become a term of the query.
fn warn_of_file(args: &Args<Key>, out: &mut Writer) -> Result<()> {
    let Some(last) = args
        .operands()
        .last()
        .filter(|it| Path::new(it.path()).is_file())
    else {
        return Ok(());
    };
    let name = last.bytes();
    let message = format!("{} is taken as a term, though it names a file", quote(name));
    let hint = "to filter the records in a file, write cq -m QUERY FILE";
    let fault = Fault::new(0..name.len(), message).hint(hint);
    out.report(&fault.within(last.text()).warning())
}

/// Reads one query after another into the same storage.
pub(super) struct Compiler {
    syntax: QuerySyntax,
    constraint: Constraint,
    warned: Vec<WarningKind>,
    scratch: Vec<u8>,
}

impl Compiler {
    pub fn new(syntax: QuerySyntax) -> Self {
        Compiler {
            syntax,
            constraint: Constraint::default(),
            warned: Vec::new(),
            scratch: Vec::new(),
        }
    }

    /// Prepares `query` for matching.
    pub fn filter(
        &mut self,
        query: Text,
        dialect: Dialect,
        out: &mut Writer,
    ) -> Result<RecordFilter> {
        self.read(query, out)?;
        let filter = RecordFilter::new(self.constraint.root(), query.bytes, dialect);
        let filter = filter.map_err(|mut faults| faults.swap_remove(0).within(query))?;
        if let Some(warning) = filter.warning() {
            out.report(&warning.within(query).warning())?;
        }
        Ok(filter)
    }

    fn read(&mut self, query: Text, out: &mut Writer) -> Result<()> {
        let mut warnings = Vec::new();
        let result =
            self.constraint
                .read(query.bytes, &self.syntax, &mut |warning: QueryWarning| {
                    if !self.warned.contains(&warning.kind) {
                        self.warned.push(warning.kind);
                        warnings.push(warning);
                    }
                });
        for warning in warnings {
            out.report(&warning.explain(query.bytes).within(query).warning())?;
        }
        result.map_err(|fault| fault.within(query).into())
    }

    fn answer(&mut self, query: Text, goal: Goal, out: &mut Writer) -> Result<()> {
        self.read(query, out)?;
        let root = self.constraint.root();
        // A constraint that came as JSON keeps the types and the spelling of its values.
        let push_json = |out: &mut Vec<u8>| match query::is_json(query.bytes) {
            true => json::push_compact(out, trim_end(query.bytes)),
            false => root.push_json(out),
        };
        match goal {
            Goal::Json => push_json(out.buffer()),
            Goal::PrettyJson => {
                self.scratch.clear();
                push_json(&mut self.scratch);
                json::write_indented(out, &self.scratch)?;
            }
            Goal::Query => {
                let written = root.push_query(&self.syntax, &mut self.scratch, out.buffer());
                written.map_err(|fault| fault.within(query))?;
            }
            Goal::Check(dialect) => {
                let mut placer = Placer::new(query);
                for fault in RecordFilter::new(root, query.bytes, dialect)
                    .err()
                    .unwrap_or_default()
                {
                    out.raise(Status::Failed);
                    out.report(&placer.place(fault))?;
                }
                return Ok(());
            }
        }
        out.end_line()
    }
}
