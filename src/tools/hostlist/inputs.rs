//! Where the hosts come from: operands, `-f` files and `-e` expressions, in command-line order.

use std::ops::ControlFlow;
use std::rc::Rc;

use super::options::{lists, Key};
use super::reader::{HostReader, Target};
use super::site::Site;
use crate::base::diag::Diagnostic;
use crate::base::error::Result;
use crate::base::opts::Args;
use crate::hostlist::flow::{into_result, Stop};
use crate::hostlist::parse::Origin;
use crate::hostlist::set::Set;
use crate::tools::context::{inputs, Context, Input, STDIN};

pub(super) enum HostInput<'a> {
    Text(Input<'a>),
    /// The result of `-e`.
    Set(Rc<Set>),
}

/// The operands and files. Without any, standard input is read, unless hosts are had in another
/// way.
pub(super) fn texts(args: &Args<Key>) -> Vec<Input<'_>> {
    let has_text = args.operands().next().is_some() || args.has(Key::File);
    match !has_text && (args.has(Key::Expr) || args.has(Key::ListGroups)) {
        true => Vec::new(),
        false => inputs(args, Key::File),
    }
}

/// Standard input can be read only once.
pub(super) fn check_stdin(args: &Args<Key>, texts: &[Input], site: &Site) -> Result<()> {
    let as_input = texts
        .iter()
        .filter(|input| matches!(input, Input::File(path) if *path == STDIN));
    let as_list = lists(args).filter(|list| matches!(list.bytes(), b"@-" | b"-"));
    if as_input.count() + as_list.count() + site.uses_of_stdin() <= 1 {
        return Ok(());
    }
    let hint = "give one of the lists as an operand or in a file";
    Err(Diagnostic::new("standard input is needed twice")
        .hint(hint)
        .into())
}

/// The `texts`, with the results of `-e` in their places. All expressions are worked out before any
/// host is printed, so that a misspelt group leaves no partial list.
pub(super) fn with_expressions<'a>(
    args: &Args<Key>,
    texts: &[Input<'a>],
    site: &mut Site,
    reader: &HostReader,
    context: &mut Context,
) -> Result<Vec<HostInput<'a>>> {
    let (mut all, mut texts) = (Vec::new(), texts.iter().copied().map(HostInput::Text));
    for (key, value) in args.iter() {
        match key {
            None | Some(Key::File) => all.extend(texts.next()),
            Some(Key::Expr) => all.push(HostInput::Set(site.evaluate(value, reader, context)?)),
            Some(_) => {}
        }
    }
    all.extend(texts);
    Ok(all)
}

/// Feeds `inputs` to `target`, until that has enough.
pub(super) fn read_all(
    inputs: &[HostInput],
    reader: &HostReader,
    target: &mut Target,
    context: &mut Context,
) -> Result<()> {
    for input in inputs {
        let demand = match input {
            HostInput::Text(text) => reader.read(*text, Origin::Operand, target, context)?,
            HostInput::Set(set) => match target.with(&mut context.out, |chain| set.replay(chain)) {
                Err(Stop::Enough) => ControlFlow::Break(()),
                flow => ControlFlow::Continue(into_result(flow)?),
            },
        };
        if demand.is_break() {
            break;
        }
    }
    Ok(())
}
