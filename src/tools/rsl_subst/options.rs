//! The command line of `rsl-subst`.

use crate::base::opts::{Command, Offer, Opt};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Key {
    Expression,
    Define,
    Env,
    Strict,
    NoDefs,
    Split,
    Get,
    Null,
    Json,
    Pretty,
    Check,
    Service,
    Lines,
    MaxExpansion,
}

const OPTIONS: &[(Key, Opt)] = &[
    (
        Key::Expression,
        Opt::new("e", "", "read this text instead of a file")
            .value("RSL")
            .details("It may be repeated, and mixed with files.")
            .heading("Input"),
    ),
    (
        Key::Lines,
        Opt::new(
            "l",
            "lines",
            "treat each line as a specification of its own",
        )
        .details("It cannot be used with `--split` or `--pretty`."),
    ),
    (
        Key::Define,
        Opt::new("D", "define", "define a variable")
            .value("NAME=VALUE")
            .details(
                "Everything after the first `=` is the value. It is plain text, not RSL. \
                 If a name is given twice, the later value counts.",
            )
            .heading("Variables"),
    ),
    (
        Key::Env,
        Opt::new("", "env", "make environment variables RSL variables"),
    ),
    (
        Key::Strict,
        Opt::new(
            "",
            "strict",
            "refuse an undefined variable that has no default",
        ),
    ),
    (
        Key::MaxExpansion,
        Opt::new("", "max-expansion", "let references insert at most N bytes")
            .value("N")
            .details("The count starts again with each specification. The default is 16777216."),
    ),
    (
        Key::NoDefs,
        Opt::new("", "no-defs", "leave out the rsl_substitution relations")
            .details(
                "A request that held nothing else is left out too, even if it is the whole \
             specification.",
            )
            .heading("Output"),
    ),
    (
        Key::Split,
        Opt::new("", "split", "make each job of a + request a specification"),
    ),
    (
        Key::Get,
        Opt::new("", "get", "print only the values of ATTRIBUTE").value("ATTRIBUTE"),
    ),
    (
        Key::Null,
        Opt::new("0", "null", "with --get, end each string with a NUL byte")
            .details("It cannot be used with `--json` or `-l`."),
    ),
    (Key::Json, Opt::new("", "json", "print JSON")),
    (
        Key::Pretty,
        Opt::new("", "pretty", "indent the RSL or JSON"),
    ),
    (
        Key::Check,
        Opt::new("", "check", "report mistakes, and print nothing else")
            .details("It cannot be used with `--get` or `--json`.")
            .heading("Checking"),
    ),
    (
        Key::Service,
        Opt::new("", "service", "with --check, who gets the job: arc or gram")
            .value("NAME")
            .offer(Offer::Choices(&["arc", "gram"]))
            .details("The check is then stricter, and knows only that service's attributes."),
    ),
];

pub(super) static COMMAND: Command<Key> = Command {
    name: "rsl-subst",
    about: "Substitute, check and query Globus RSL and NorduGrid xRSL job descriptions.",
    usage: &["[OPTION]... [FILE]...", "[OPTION]... -e RSL"],
    options: &[OPTIONS],
    has_threads: true,
    operands: Offer::Files,
    file_operands_with: &[],
    is_operand: |_| false,
    foreign_options: &[],
    examples: &[
        "rsl-subst -D RUN=7 --no-defs --pretty job.xrsl",
        "rsl-subst --get inputfiles job.xrsl | cut -f1",
        "rsl-subst --check --service arc *.xrsl",
    ],
    manual: include_str!("../../../man/rsl-subst.1"),
};
