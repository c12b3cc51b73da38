//! Reads a command line against an option table.

use std::ffi::OsString;
use std::os::unix::ffi::OsStrExt;

use lexopt::{Arg, Parser};

use super::args::{Args, Argument};
use super::table::{Command, Common, Offer, Opt};
use super::{complete, help, manual};
use crate::base::diag::Diagnostic;
use crate::base::error::Result;
use crate::base::wording::{nearest, quote};

/// What a command line asks for.
pub(crate) enum Request<K: 'static> {
    Run(Args<K>),
    /// Help, the version, the man page or a completion script.
    Print(String),
}

/// Parses the `arguments` that follow the tool's name.
pub(crate) fn parse<K: Copy + PartialEq>(
    command: &'static Command<K>,
    arguments: Vec<OsString>,
) -> Result<Request<K>> {
    let mut lexer = ArgumentLexer::new(arguments);
    let mut args = Args {
        command,
        given: Vec::new(),
        threads: None,
    };
    while let Some(word) = lexer.next_word(command.is_operand)? {
        let spelling = match word {
            OptionOrOperand::Option(spelling) => spelling,
            OptionOrOperand::Operand(text) => {
                args.given.push((None, lexer.value(text, None)));
                continue;
            }
        };
        if let Some((key, opt)) = command
            .own_options()
            .find(|(_, opt)| opt.is_spelt(&spelling))
        {
            args.given.push((Some(*key), lexer.value_of(opt)?));
            continue;
        }
        let common = command
            .common_options()
            .find(|(_, opt)| opt.is_spelt(&spelling));
        let (key, opt) = common.ok_or_else(|| unknown(command, &spelling))?;
        let value = lexer.value_of(opt)?;
        match key {
            Common::Threads => args.threads = Some(value.number(1)?),
            Common::Help => return Ok(Request::Print(help::render(command))),
            Common::Generate => return Ok(Request::Print(generate(command, value.bytes()))),
            Common::Version => {
                let version = format!("{} {}\n", command.name, env!("CARGO_PKG_VERSION"));
                return Ok(Request::Print(version));
            }
        }
    }
    Ok(Request::Run(args))
}

fn generate<K: Copy + PartialEq>(command: &Command<K>, what: &[u8]) -> String {
    match what {
        b"complete-bash" => complete::bash(command),
        b"complete-zsh" => complete::zsh(command),
        b"complete-fish" => complete::fish(command),
        _ => manual::render(command),
    }
}

fn unknown<K: Copy + PartialEq>(command: &Command<K>, spelling: &str) -> Diagnostic {
    let error = Diagnostic::new(format!("unknown option {}", quote(spelling)));
    let mut foreign = command.foreign_options.iter();
    if let Some((_, hint)) = foreign.find(|(spellings, _)| spellings.contains(&spelling)) {
        return error.hint(*hint);
    }
    let name = spelling.trim_start_matches('-');
    let other_case = |opt: &&Opt| {
        opt.is_spelt(&spelling.to_lowercase()) || opt.is_spelt(&spelling.to_uppercase())
    };
    let guess = match spelling.starts_with("--") {
        true => nearest(name, command.all_options().filter_map(|opt| opt.long))
            .map(|long| format!("--{long}")),
        false => command
            .all_options()
            .find(other_case)
            .and_then(|opt| opt.spellings().next()),
    };
    error.hint(match guess {
        Some(guess) => format!("did you mean {guess}?"),
        None => format!("{} --help lists the options", command.name),
    })
}

impl Opt {
    fn is_spelt(&self, spelling: &str) -> bool {
        match spelling.strip_prefix("--") {
            Some(name) => self.long == Some(name),
            None => self.short == spelling.chars().nth(1),
        }
    }
}

enum OptionOrOperand {
    /// An option as it was spelt, dashes included.
    Option(String),
    Operand(OsString),
}

/// Splits the arguments into options and operands, and knows which argument it is in.
struct ArgumentLexer {
    parser: Parser,
    argument_count: usize,
}

impl ArgumentLexer {
    fn new(arguments: Vec<OsString>) -> Self {
        let argument_count = arguments.len();
        let mut parser = Parser::from_args(arguments);
        // As with getopt, the value of `-d=` is `=`.
        parser.set_short_equals(false);
        ArgumentLexer {
            parser,
            argument_count,
        }
    }

    fn next_word(&mut self, is_operand: fn(&[u8]) -> bool) -> Result<Option<OptionOrOperand>> {
        let raw = self.parser.try_raw_args();
        if let Some(text) = raw.and_then(|mut raw| raw.next_if(|arg| is_operand(arg.as_bytes()))) {
            return Ok(Some(OptionOrOperand::Operand(text)));
        }
        match self.parser.next() {
            Ok(Some(Arg::Short(letter))) => Ok(Some(OptionOrOperand::Option(format!("-{letter}")))),
            Ok(Some(Arg::Long(name))) => Ok(Some(OptionOrOperand::Option(format!("--{name}")))),
            Ok(Some(Arg::Value(text))) => Ok(Some(OptionOrOperand::Operand(text))),
            Ok(None) => Ok(None),
            Err(lexopt::Error::UnexpectedValue { option, .. }) => {
                Err(Diagnostic::new(format!("{option} takes no value")).into())
            }
            Err(error) => Err(Diagnostic::new(error.to_string()).into()),
        }
    }

    fn value(&mut self, text: OsString, option: Option<&'static Opt>) -> Argument {
        let unread = self.parser.try_raw_args().map(|raw| raw.as_slice().len());
        Argument {
            text,
            position: self.argument_count - unread.unwrap_or(0),
            option,
        }
    }

    /// Takes the value of the option that has just been read, if it has one.
    fn value_of(&mut self, opt: &'static Opt) -> Result<Argument> {
        let Some(value_name) = opt.value_name else {
            return Ok(self.value(OsString::new(), Some(opt)));
        };
        let missing = || Diagnostic::new(format!("{} needs a value: {value_name}", opt.name()));
        let text = self.parser.value().map_err(|_| missing())?;
        let value = self.value(text, Some(opt));
        match opt.offer {
            Offer::Choices(choices) if !choices.iter().any(|c| c.as_bytes() == value.bytes()) => {
                Err(value
                    .refuse(&format!("one of {}", choices.join(", ")))
                    .into())
            }
            _ => Ok(value),
        }
    }
}
