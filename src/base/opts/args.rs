//! A parsed command line, and the checks and conversions that tools apply to it.

use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;

use super::table::{Command, Opt};
use crate::base::decimal;
use crate::base::diag::Diagnostic;
use crate::base::error::{Error, Result};
use crate::base::text::{decode_escape, Source, Text};
use crate::base::wording::{lookalike, quote};

/// An operand, or an option's value. A flag has an empty one.
pub(crate) struct Argument {
    pub(super) text: OsString,
    /// Which argument held it, from 1.
    pub(super) position: usize,
    pub(super) option: Option<&'static Opt>,
}

impl Argument {
    pub fn bytes(&self) -> &[u8] {
        self.text.as_bytes()
    }

    pub fn path(&self) -> &OsStr {
        &self.text
    }

    /// The value as input for a parser, whose faults then point into the argument.
    pub fn text(&self) -> Text<'_> {
        Text::new(self.bytes(), Source::Argument(self.position))
    }

    /// A usage error that says what the option `wants` instead of this value.
    pub fn refuse(&self, wants: &str) -> Diagnostic {
        let name = self.option.map_or_else(|| "an operand".into(), Opt::name);
        let bytes = self.bytes();
        let refusal = Diagnostic::new(format!("{name} takes {wants}, not {}", quote(bytes)));
        let mut starts = (0..bytes.len()).filter(|&at| at == 0 || bytes[at - 1].is_ascii());
        match starts.find_map(|at| lookalike(&bytes[at..])) {
            Some(found) => refusal.hint(format!("it holds {}; {}", found.name, found.cure)),
            None => refusal,
        }
    }

    /// The value as a whole number of at least `least`.
    pub fn number(&self, least: u64) -> Result<u64> {
        let number = decimal::parse(self.bytes()).filter(|&number| number >= least);
        let wants = || format!("a whole number from {least} to 2^64-1");
        number.ok_or_else(|| self.refuse(&wants()).into())
    }

    /// The value with `\n`, `\t` and `\\` decoded, and nothing else.
    pub fn delimiter(&self) -> Vec<u8> {
        let mut decoded = Vec::new();
        let mut rest = self.bytes();
        while !rest.is_empty() {
            let (byte, length) = decode_escape(rest);
            decoded.push(byte);
            rest = &rest[length..];
        }
        decoded
    }
}

/// The options and operands that were given, in command-line order.
pub(crate) struct Args<K: 'static> {
    pub(super) command: &'static Command<K>,
    /// An operand has no key.
    pub(super) given: Vec<(Option<K>, Argument)>,
    /// The value of `-j`.
    pub threads: Option<u64>,
}

impl<K: Copy + PartialEq> Args<K> {
    /// Every option and operand; an operand has no key.
    pub fn iter(&self) -> impl Iterator<Item = (Option<K>, &Argument)> {
        self.given.iter().map(|(key, value)| (*key, value))
    }

    pub fn operands(&self) -> impl Iterator<Item = &Argument> {
        self.values(None)
    }

    /// The values of an option that may be repeated.
    pub fn all(&self, key: K) -> impl Iterator<Item = &Argument> {
        self.values(Some(key))
    }

    fn values(&self, wanted: Option<K>) -> impl Iterator<Item = &Argument> {
        let given = self.iter();
        given.filter_map(move |(key, value)| (key == wanted).then_some(value))
    }

    pub fn last(&self, key: K) -> Option<&Argument> {
        self.all(key).last()
    }

    pub fn has(&self, key: K) -> bool {
        self.all(key).next().is_some()
    }

    /// The last value of an option, as a whole number of at least `least`.
    pub fn number(&self, key: K, least: u64) -> Result<Option<u64>> {
        let mut numbers = self.all(key).map(|value| value.number(least));
        numbers.try_fold(None, |_, number| number.map(Some))
    }

    /// Refuses `key` together with any of `others`.
    pub fn forbid(&self, key: K, others: &[K]) -> Result<()> {
        match others.iter().find(|&&other| self.has(other)) {
            Some(&other) if self.has(key) => Err(self.misuse(key, "cannot be used with", other)),
            _ => Ok(()),
        }
    }

    /// Refuses `key` without `needed`.
    pub fn require(&self, key: K, needed: K) -> Result<()> {
        match self.has(key) && !self.has(needed) {
            true => Err(self.misuse(key, "needs", needed)),
            false => Ok(()),
        }
    }

    /// The one of `modes` that was given, if any. Two different ones are refused.
    pub fn one_of(&self, modes: &[K]) -> Result<Option<K>> {
        for (index, &mode) in modes.iter().enumerate() {
            self.forbid(mode, &modes[index + 1..])?;
        }
        Ok(modes.iter().copied().find(|&mode| self.has(mode)))
    }

    fn misuse(&self, key: K, relation: &str, other: K) -> Error {
        let (key, other) = (self.command.name_of(key), self.command.name_of(other));
        Diagnostic::new(format!("{key} {relation} {other}")).into()
    }
}
