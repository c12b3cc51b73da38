//! Valid input that is probably not what was meant.

use super::expression::Parsed;
use crate::base::diag::Fault;
use crate::base::wording::quote;
use crate::hostlist::name::is_ordinary;

const HEADINGS: [&str; 7] = [
    "host",
    "hostname",
    "hostnames",
    "name",
    "node",
    "nodename",
    "nodelist",
];

/// Where a text comes from. Only files have comments and attributes, and the hints differ.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    Operand,
    /// The value of an option such as `-x`.
    List,
    File,
}

/// What an expression looks like.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum WordKind {
    /// It has a letter.
    Name,
    /// It is only digits, or an IPv4 address.
    Number,
    Other,
}

impl WordKind {
    pub(super) fn of(expression: &[u8]) -> WordKind {
        if expression.iter().any(u8::is_ascii_alphabetic) {
            return WordKind::Name;
        }
        let parts = expression.split(|&byte| byte == b'.');
        let is_number =
            |part: &[u8]| !part.is_empty() && outside_brackets(part).all(|b| b.is_ascii_digit());
        match matches!(parts.clone().count(), 1 | 4) && parts.into_iter().all(is_number) {
            true => WordKind::Number,
            false => WordKind::Other,
        }
    }
}

/// A set of kinds of warning.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Warnings(pub u32);

pub(crate) struct Warning {
    pub kind: Warnings,
    pub fault: Fault,
}

impl Warnings {
    pub const NONE: Warnings = Warnings(0);
    /// A bracket means other hosts in RFC 29 than in the other dialects.
    pub const PADDING: Warnings = Warnings(1);
    /// A name holds a byte that host names do not.
    pub const ODD_NAME: Warnings = Warnings(1 << 1);
    /// The first line with a host looks like a heading. The kind lapses with that line.
    pub const HEADING: Warnings = Warnings(1 << 2);
    /// A number stands beside a name, as in a table of two columns.
    pub const BARE_NUMBER: Warnings = Warnings(1 << 3);

    // The scanner does not look for the kinds from here on. These are about tables:
    /// The columns seem to be out of step.
    pub const SHIFTED_ROW: Warnings = Warnings(1 << 4);
    /// A field seems to have been cut short.
    pub const CUT_FIELD: Warnings = Warnings(1 << 5);
    /// No row has the field that was asked for.
    pub const MISSING_FIELD: Warnings = Warnings(1 << 6);
    /// A host has several lines of an answer, which are joined one by one.
    pub const REPEATED_HOST: Warnings = Warnings(1 << 7);

    // These are about the command line:
    /// The name of a file stands where hosts are expected.
    pub const FILE_NAME: Warnings = Warnings(1 << 8);
    /// Positions stand where hosts are expected.
    pub const LIST_OF_DIGITS: Warnings = Warnings(1 << 9);
    pub const NOTHING_TO_FIND: Warnings = Warnings(1 << 10);
    pub const MISSING_POSITION: Warnings = Warnings(1 << 11);
    /// A pattern matches no host.
    pub const NO_MATCH: Warnings = Warnings(1 << 12);
    /// The name of a site's group lacks its `@`.
    pub const MISSING_MARK: Warnings = Warnings(1 << 13);
    /// A word such as `not` stands for an operator.
    pub const OPERATOR_WORD: Warnings = Warnings(1 << 14);

    /// The lines that `-b` reads end in CR alone.
    pub const LONE_RETURNS: Warnings = Warnings(1 << 15);
    pub const ALL: Warnings = Warnings(!Self::ON_FIRST_LINE);
    /// Not a kind: set while on the first line with a host.
    const ON_FIRST_LINE: u32 = 1 << 31;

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

    /// A warning about an expression, whose kind is then taken out of the set. `previous` is what
    /// stands before it with only blanks between.
    #[inline(always)]
    pub(super) fn check(
        &mut self,
        text: &[u8],
        parsed: &Parsed,
        previous: WordKind,
        origin: Origin,
    ) -> Option<Warning> {
        let is_ordinary = parsed.disputed.is_none()
            && parsed.odd_byte.is_none()
            && previous == WordKind::Other
            && text[parsed.span.start] != b'-';
        if is_ordinary && !self.has(Self::HEADING) {
            return None;
        }
        let warning = self.find(text, parsed, previous, origin)?;
        *self = self.without(warning.kind);
        Some(warning)
    }

    #[inline(never)]
    fn find(
        &mut self,
        text: &[u8],
        parsed: &Parsed,
        previous: WordKind,
        origin: Origin,
    ) -> Option<Warning> {
        let name = &text[parsed.span.clone()];
        let warn = |kind, message: &str, hint: &str| {
            let fault = Fault::new(parsed.span.clone(), format!("{} {message}", quote(name)));
            Some(Warning {
                kind,
                fault: fault.hint(hint),
            })
        };
        if let Some(item) = parsed.disputed.clone().filter(|_| self.has(Self::PADDING)) {
            let message = "RFC 29 pads this like the first id; Flux, Slurm and ClusterShell do not";
            let hint = "say which you mean, with --dialect rfc29 or --dialect flux";
            let (kind, fault) = (Self::PADDING, Fault::new(item, message).hint(hint));
            return Some(Warning { kind, fault });
        }
        let odd_byte = parsed.odd_byte.map(|at| text[at]);
        if let Some(hint) =
            odd_name_hint(name, odd_byte, origin).filter(|_| self.has(Self::ODD_NAME))
        {
            return warn(Self::ODD_NAME, "does not look like a host name", hint);
        }
        if self.has(Self::HEADING) {
            self.0 |= Self::ON_FIRST_LINE;
            if let Some(heading) = HEADINGS
                .iter()
                .find(|word| name.eq_ignore_ascii_case(word.as_bytes()))
            {
                let hint = format!("to read a table, give --field {heading}");
                return warn(
                    Self::HEADING,
                    "looks like a heading, but is read as a host",
                    &hint,
                );
            }
        }
        let message = match (previous, WordKind::of(name)) {
            _ if !self.has(Self::BARE_NUMBER) => return None,
            (WordKind::Name, WordKind::Number) => {
                "follows a name, but is read as a host of its own"
            }
            (WordKind::Number, WordKind::Name) => "follows a number, which is read as a host too",
            _ => return None,
        };
        warn(
            Self::BARE_NUMBER,
            message,
            "to take the hosts from one column, give --field N",
        )
    }
}

/// The hint for a name that is odd where it comes from. `odd_byte` is the first of its kind.
fn odd_name_hint(name: &[u8], odd_byte: Option<u8>, origin: Origin) -> Option<&'static str> {
    if origin == Origin::File {
        return odd_byte.map(|_| "to take the hosts out of a table, use cut or --field");
    }
    if name[0] == b'-' {
        return Some("to leave hosts out, use -x");
    }
    Some(
        match odd_byte.filter(|_| !is_login(name) && !is_ipv6(name))? {
            b'/' if origin == Origin::List => "to read a file, put @ before it",
            b'/' => "to read a file, put -f before it",
            b'@' | b'!' | b'&' | b'^' | b'*' | b'?' => {
                "groups, operators and patterns work only in -e"
            }
            b'$' | b'{' => "the shell has not expanded this; check its quotes",
            b'=' | b':' => "to add text to each host, use -O, as in -O '%s slots=8'",
            _ => "hosts are separated by commas, blanks or line ends",
        },
    )
}

/// Whether `name` is `user@host`.
fn is_login(name: &[u8]) -> bool {
    let mut parts = name.split(|&byte| byte == b'@');
    parts.clone().count() == 2
        && parts.all(|part| !part.is_empty() && outside_brackets(part).all(is_ordinary))
}

fn is_ipv6(name: &[u8]) -> bool {
    let is_allowed = |byte: u8| byte.is_ascii_hexdigit() || b".:".contains(&byte);
    outside_brackets(name).all(is_allowed) && name.iter().filter(|&&byte| byte == b':').count() >= 2
}

/// The bytes of an expression that are in no bracket.
fn outside_brackets(expression: &[u8]) -> impl Iterator<Item = u8> + '_ {
    let parts = expression.split(|byte| b"[]".contains(byte));
    parts.step_by(2).flatten().copied()
}
