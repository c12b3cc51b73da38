//! Command lines that are valid, but probably not what was meant. A wrong LIST is the worst, since
//! the nodes that were to be spared get the command.

use std::path::Path;
use std::sync::OnceLock;

use super::options::{lists, Key};
use super::reader::HostReader;
use crate::base::diag::{Diagnostic, Fault};
use crate::base::error::{Error, Result};
use crate::base::opts::{Args, Argument};
use crate::base::output::Writer;
use crate::base::wording::quote;
use crate::hostlist::flow::Flow;
use crate::hostlist::parse::Warnings;
use crate::hostlist::select::Stage;
use crate::hostlist::sink::Sink;
use crate::hostlist::term::Term;
use crate::tools::context::{Context, STDIN};

fn about(value: &Argument, message: &str, hint: &str) -> Diagnostic {
    let message = format!("{} {message}", quote(value.bytes()));
    (Fault::new(0..value.bytes().len(), message).hint(hint)).within(value.text())
}

/// Warns of a file's name that stands where hosts are expected.
pub(super) fn warn_of_file_name(
    args: &Args<Key>,
    reader: &HostReader,
    out: &mut Writer,
) -> Result<()> {
    let operands = args
        .operands()
        .chain(args.all(Key::Expr))
        .map(|operand| (operand, "-f"));
    let mut suspects = operands.chain(lists(args).map(|list| (list, "@")));
    let is_file = |value: &Argument| value.path() != STDIN && Path::new(value.path()).is_file();
    let Some((value, mark)) = suspects.find(|(value, _)| is_file(value)) else {
        return Ok(());
    };
    let hint = format!("to read the file, put {mark} before it");
    let warning = || about(value, "is a file, but is read as a host name", &hint);
    reader.warn(Warnings::FILE_NAME, warning, out)
}

/// `-f` is nodeset's option for folding, so its value may be the hosts.
pub(super) fn refuse_hostlist_as_file(args: &Args<Key>, context: &mut Context) -> Result<()> {
    let is_suspect =
        |file: &&Argument| file.bytes().contains(&b'[') && !Path::new(file.path()).exists();
    let suspect = args.all(Key::File).find(is_suspect);
    match suspect.map(|file| context.open(file.path())) {
        Some(Err(Error::Message(error))) => Err(error
            .hint("-f reads a file; give a hostlist as an operand, with no option")
            .into()),
        _ => Ok(()),
    }
}

/// The warning for `-n`, when the list has only `count` hosts.
pub(super) fn missing_position(count: u64) -> Diagnostic {
    let hosts = if count == 1 { "host" } else { "hosts" };
    let message = format!("-n asks for a position that is not there: the list has {count} {hosts}");
    Diagnostic::new(message).hint("the first host is 0, and the last is -1")
}

/// A stage that notes whether the first host has a letter. If it has, a LIST such as `0` or `1,3`
/// was probably meant as positions.
#[derive(Default)]
pub(super) struct FirstHost {
    has_letter: OnceLock<bool>,
}

fn list_of_digits(args: &Args<Key>) -> Option<&Argument> {
    lists(args).find(|list| {
        let bytes = list.bytes();
        let is_of_positions = |byte: &u8| byte.is_ascii_digit() || b"-,".contains(byte);
        bytes.iter().any(u8::is_ascii_digit) && bytes.iter().all(is_of_positions)
    })
}

impl FirstHost {
    pub fn if_needed(args: &Args<Key>) -> Option<Self> {
        list_of_digits(args).map(|_| FirstHost::default())
    }

    /// Only the first term counts.
    pub fn note(&self, term: &Term) {
        self.has_letter
            .get_or_init(|| term.letters().next().is_some());
    }

    pub fn warn(&self, args: &Args<Key>, reader: &HostReader, out: &mut Writer) -> Result<()> {
        let Some(list) = list_of_digits(args).filter(|_| self.has_letter.get() == Some(&true))
        else {
            return Ok(());
        };
        let hint = "to pick hosts by position, use -n";
        let warning = || about(list, "is read as a host name, not as a position", hint);
        reader.warn(Warnings::LIST_OF_DIGITS, warning, out)
    }
}

impl Stage for &FirstHost {
    fn term(&mut self, term: &Term, next: &mut dyn Sink) -> Flow {
        self.note(term);
        next.term(term)
    }
}
