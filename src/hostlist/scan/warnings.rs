//! Valid input that is probably not what was meant.

use super::Origin;
use crate::base::diag::Fault;
use crate::base::wording::quote;
use crate::hostlist::expr::{class, Parsed};

const HEADINGS: [&str; 7] = [
    "host",
    "hostname",
    "hostnames",
    "name",
    "node",
    "nodename",
    "nodelist",
];

/// A set of kinds of warning.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Warnings(pub u8);

pub(crate) struct Warning {
    pub kind: Warnings,
    pub fault: Fault,
}

impl Warnings {
    pub const NONE: Warnings = Warnings(0);
    /// A group means other hosts in RFC 29 than in the other dialects.
    pub const PADDING: Warnings = Warnings(1);
    /// A name holds a byte that host names do not.
    pub const ODD_NAME: Warnings = Warnings(2);
    /// The first line with a host looks like a heading. The kind lapses with that line.
    pub const HEADING: Warnings = Warnings(4);
    /// The columns of a table seem to be out of step. The scanner does not look for this.
    pub const SHIFTED_ROW: Warnings = Warnings(8);
    pub const ALL: Warnings = Warnings(15);
    /// Not a kind: set while on the first line with a host.
    const ON_FIRST_LINE: u8 = 16;

    pub fn has(self, kind: Warnings) -> bool {
        self.0 & kind.0 != 0
    }

    pub fn without(self, kinds: Warnings) -> Warnings {
        Warnings(self.0 & !kinds.0)
    }

    #[inline]
    pub(super) fn end_line(&mut self) {
        if self.0 & Self::ON_FIRST_LINE != 0 {
            self.0 &= !(Self::ON_FIRST_LINE | Self::HEADING.0);
        }
    }

    /// A warning about the expression at `start`. Its kind is taken out of the set.
    #[inline]
    pub(super) fn check(
        &mut self,
        text: &[u8],
        start: usize,
        parsed: &Parsed,
        origin: Origin,
    ) -> Option<Warning> {
        let is_ordinary = parsed.disputed.is_none() && parsed.classes & class::ODD == 0;
        if is_ordinary && !self.has(Self::HEADING) {
            return None;
        }
        let warning = self.find(text, start, parsed, origin)?;
        *self = self.without(warning.kind);
        Some(warning)
    }

    fn find(
        &mut self,
        text: &[u8],
        start: usize,
        parsed: &Parsed,
        origin: Origin,
    ) -> Option<Warning> {
        let span = start..parsed.end;
        let name = &text[span.clone()];
        let warn = |kind, span, message: String, hint: &str| {
            let fault = Fault::new(span, message).hint(hint);
            Some(Warning { kind, fault })
        };
        if let Some(item) = parsed.disputed.clone().filter(|_| self.has(Self::PADDING)) {
            let message = "RFC 29 pads this like the first id; Flux, Slurm and ClusterShell do not";
            let hint = "say which you mean, with --dialect rfc29 or --dialect flux";
            return warn(Self::PADDING, item, message.into(), hint);
        }
        if let Some(hint) =
            oddity(name, parsed.classes, origin).filter(|_| self.has(Self::ODD_NAME))
        {
            let message = format!("{} does not look like a host name", quote(name));
            return warn(Self::ODD_NAME, span, message, hint);
        }
        if !self.has(Self::HEADING) {
            return None;
        }
        self.0 |= Self::ON_FIRST_LINE;
        let heading = HEADINGS
            .iter()
            .find(|word| name.eq_ignore_ascii_case(word.as_bytes()))?;
        let message = format!(
            "{} looks like a heading, but is read as a host",
            quote(name)
        );
        let hint = format!("to read a table, give --field {heading}");
        warn(Self::HEADING, span, message, &hint)
    }
}

/// The hint for a name that is odd where it comes from.
fn oddity(name: &[u8], classes: u8, origin: Origin) -> Option<&'static str> {
    match origin {
        Origin::File if classes & class::ODD != 0 => {
            Some("to take the hosts out of a table, use cut or --field")
        }
        Origin::Operand if name[0] == b'@' => {
            Some("there are no node groups here; read a file with -f FILE, or -x @FILE")
        }
        Origin::Operand if classes & class::OPERATOR != 0 => {
            Some("for ClusterShell's !, & and ^, use -x, -i and -X")
        }
        _ => None,
    }
}
