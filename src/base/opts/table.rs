//! What an option table holds.

/// What a shell should offer for a value or an operand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Offer {
    Nothing,
    Files,
    /// After an `@`, the names that the tool's `--list-groups` prints.
    Groups,
    /// These words; the parser refuses any other.
    Choices(&'static [&'static str]),
}

/// One option. Build it with [`Opt::new`] and the methods that follow.
#[derive(Clone, Copy)]
pub(crate) struct Opt {
    pub(super) short: Option<char>,
    pub(super) long: Option<&'static str>,
    pub(super) value_name: Option<&'static str>,
    pub(super) offer: Offer,
    pub(super) summary: &'static str,
    pub(super) details: &'static str,
    pub(super) heading: Option<&'static str>,
}

impl Opt {
    /// A flag. Either name may be empty. The summary is one short line, in lower case.
    pub const fn new(short: &'static str, long: &'static str, summary: &'static str) -> Self {
        Opt {
            short: match short.as_bytes() {
                [letter] => Some(*letter as char),
                _ => None,
            },
            long: if long.is_empty() { None } else { Some(long) },
            value_name: None,
            offer: Offer::Nothing,
            summary,
            details: "",
            heading: None,
        }
    }

    /// Makes the option take a value, called `name` in capitals.
    pub const fn value(mut self, name: &'static str) -> Self {
        self.value_name = Some(name);
        self
    }

    pub const fn offer(mut self, offer: Offer) -> Self {
        self.offer = offer;
        self
    }

    /// Sentences that follow the summary in the man page. Literal text goes in backquotes.
    pub const fn details(mut self, details: &'static str) -> Self {
        self.details = details;
        self
    }

    /// Starts a section of `--help` and of the man page with this option. The section runs to the
    /// next option that has a heading. The heading says what the options are for: `Choosing hosts`.
    pub const fn heading(mut self, heading: &'static str) -> Self {
        self.heading = Some(heading);
        self
    }

    /// `-x` and `--exclude`, as far as the option has them.
    pub(super) fn spellings(&self) -> impl Iterator<Item = String> {
        let short = self.short.map(|letter| format!("-{letter}"));
        let long = self.long.map(|name| format!("--{name}"));
        short.into_iter().chain(long)
    }

    /// The spelling used in messages.
    pub(super) fn name(&self) -> String {
        self.spellings().last().unwrap_or_default()
    }
}

/// Everything about a tool's command line. `K` is the tool's own name for each option.
pub(crate) struct Command<K: 'static> {
    pub name: &'static str,
    /// One sentence for the top of `--help`.
    pub about: &'static str,
    /// The forms of the command, less its name: `[OPTION]... [HOSTLIST]...`.
    pub usage: &'static [&'static str],
    /// The options in the order to show them, in parts so that two tools can share some.
    pub options: &'static [&'static [(K, Opt)]],
    /// Whether the tool takes `-j`.
    pub has_threads: bool,
    pub operands: Offer,
    /// The options that turn the operands into file names.
    pub file_operands_with: &'static [K],
    /// Picks out arguments that are operands although they start with `-`.
    pub is_operand: fn(&[u8]) -> bool,
    /// Options that other programs have, and the hint that names our way to do the same.
    pub foreign_options: &'static [(&'static [&'static str], &'static str)],
    /// Two or three commands for the end of `--help`.
    pub examples: &'static [&'static str],
    /// The man page, whose generated parts are rendered afresh when it is printed.
    pub manual: &'static str,
}

/// The options under one heading.
pub(super) struct Section {
    pub(super) heading: Option<&'static str>,
    pub(super) options: Vec<&'static Opt>,
}

/// The options that every tool has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Common {
    Threads,
    Generate,
    Help,
    Version,
}

const GENERATED: &[&str] = &["man", "complete-bash", "complete-zsh", "complete-fish"];

pub(super) const COMMON: &[(Common, Opt)] = &[
    (
        Common::Threads,
        Opt::new("j", "threads", "use at most N threads")
            .value("N")
            .details(
                "The default is the number of CPUs that the process may use, up to 8. \
                 Output, messages and status are the same for every N.",
            ),
    ),
    (
        Common::Generate,
        Opt::new("", "generate", "print the man page or a completion script")
            .value("WHAT")
            .offer(Offer::Choices(GENERATED))
            .details("WHAT is `man`, `complete-bash`, `complete-zsh` or `complete-fish`."),
    ),
    (Common::Help, Opt::new("h", "help", "print a short help")),
    (
        Common::Version,
        Opt::new("V", "version", "print the version"),
    ),
];

impl<K: Copy + PartialEq> Command<K> {
    pub(super) fn own_options(&self) -> impl Iterator<Item = &'static (K, Opt)> {
        self.options.iter().flat_map(|part| part.iter())
    }

    pub(super) fn common_options(&self) -> impl Iterator<Item = &'static (Common, Opt)> + '_ {
        let options = COMMON.iter();
        options.filter(|(key, _)| self.has_threads || *key != Common::Threads)
    }

    pub(super) fn all_options(&self) -> impl Iterator<Item = &'static Opt> + '_ {
        let own = self.own_options().map(|(_, opt)| opt);
        own.chain(self.common_options().map(|(_, opt)| opt))
    }

    /// The options under each heading. Those before the first heading have none.
    pub(super) fn sections(&self) -> Vec<Section> {
        let mut sections: Vec<Section> = Vec::new();
        for (_, opt) in self.own_options() {
            match sections.last_mut() {
                Some(section) if opt.heading.is_none() => section.options.push(opt),
                _ => sections.push(Section {
                    heading: opt.heading,
                    options: vec![opt],
                }),
            }
        }
        sections.push(Section {
            heading: Some("General"),
            options: self.common_options().map(|(_, opt)| opt).collect(),
        });
        sections
    }

    /// The spelling of an option for messages.
    pub(super) fn name_of(&self, key: K) -> String {
        let found = self.own_options().find(|(other, _)| *other == key);
        found.map(|(_, opt)| opt.name()).unwrap_or_default()
    }
}
