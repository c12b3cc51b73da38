//! The command lines of hl-expand and hl-compress, which differ in a few options.

use crate::base::diag::Diagnostic;
use crate::base::error::Result;
use crate::base::opts::{Args, Argument, Command, Offer, Opt};
use crate::hostlist::Dialect;
use crate::tools::context::STDIN;

/// How a list is printed, which is all that tells the two tools apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    Names,
    Folded,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Key {
    File,
    Expr,
    Exclude,
    Intersect,
    Xor,
    Unique,
    Sort,
    Nth,
    Limit,
    Repeat,
    Count,
    Find,
    Split,
    Quiet,
    Format,
    ListGroups,
    Compact,
    Gather,
    Delimiter,
    Null,
    Lines,
    Field,
    Sep,
    Groups,
    Dialect,
    Strict,
}

const SELECTION: &[(Key, Opt)] = &[
    (
        Key::File,
        Opt::new("f", "file", "read hosts from FILE")
            .heading("Choosing hosts")
            .value("FILE")
            .offer(Offer::Files)
            .details(
                "Files and operands are joined in the order given, and `-` is standard input.",
            ),
    ),
    (
        Key::Expr,
        Opt::new(
            "e",
            "expr",
            "add the hosts of EXPR, such as '@gpu&@rack2!n7'",
        )
        .value("EXPR")
        .offer(Offer::Groups)
        .details(
            "EXPR is a set expression: hostlists, patterns and groups, joined by `,` (union), \
                 `!` (difference), `&` (intersection) and `^` (xor). Its hosts are sorted, and \
                 take the place of an operand. May be repeated.",
        ),
    ),
    (
        Key::Exclude,
        Opt::new("x", "exclude", "remove the hosts in LIST, @FILE or @GROUP")
            .value("LIST")
            .offer(Offer::Groups)
            .details("Every occurrence goes. May be repeated."),
    ),
    (
        Key::Intersect,
        Opt::new("i", "intersect", "keep only the hosts in LIST")
            .value("LIST")
            .offer(Offer::Groups)
            .details("They keep their order and their repeats. May be repeated."),
    ),
    (
        Key::Xor,
        Opt::new("X", "xor", "keep the hosts that are on one side only")
            .value("LIST")
            .offer(Offer::Groups)
            .details(
                "The hosts in LIST are removed, and those that were not there are appended as \
                 LIST has them. May be repeated.",
            ),
    ),
    (
        Key::Unique,
        Opt::new("u", "unique", "keep the first occurrence of each host")
            .details("This does not sort; `-su` gives a sorted set."),
    ),
    (
        Key::Sort,
        Opt::new("s", "sort", "sort by name, and numbers by value")
            .details("Repeats stay. The hosts of a family come together, so they fold well."),
    ),
    (
        Key::Nth,
        Opt::new("n", "nth", "pick hosts by position: 0, 4-7, 2-, -1")
            .value("INDICES")
            .details(
                "Commas separate the items, and hosts come in the order asked for. The first \
                 host is 0 and the last is `-1`, so `-3-` is the last three and `0--2` all but \
                 the last. An open range may start just past the last host, and is then empty. \
                 If any other index lies outside the list, or a range runs backward, the result \
                 is empty and the status is 1.",
            ),
    ),
    (
        Key::Limit,
        Opt::new("", "limit", "keep the first N hosts, or with -N the last N")
            .value("N")
            .details("Once the first N are known, no more of a file is read."),
    ),
    (
        Key::Repeat,
        Opt::new(
            "",
            "repeat",
            "repeat each host: 4, or 36(x2),8 as Slurm has it",
        )
        .value("COUNTS")
        .details(
            "An item `N(xM)` stands for M counts of N, and there has to be a count for every \
                 host. A single plain count serves all hosts.",
        ),
    ),
    (
        Key::Count,
        Opt::new("c", "count", "print the number of hosts").heading("Output"),
    ),
    (
        Key::Find,
        Opt::new("", "find", "print the position of each host of LIST")
            .value("LIST")
            .offer(Offer::Groups)
            .details(
                "It is that of the first occurrence, from 0. If any is absent, nothing is \
                 printed and the status is 1.",
            ),
    ),
    (
        Key::Split,
        Opt::new("", "split", "print the list in N parts, one a line")
            .value("N")
            .details(
                "Their sizes differ by one at most, larger ones first. Empty parts are left out.",
            ),
    ),
    (
        Key::Quiet,
        Opt::new("q", "quiet", "print nothing; status 1 if no host is left")
            .details("With `--find`, the status tells only whether all were found."),
    ),
    (
        Key::Format,
        Opt::new("O", "format", "put each host into TEMPLATE, at %s")
            .value("TEMPLATE")
            .details(
                "`%s` or `%h` is the host, `%n` its position in the result from 0, and `%%` a \
                 percent sign. `\\n`, `\\t` and `\\\\` are a newline, a tab and a backslash. \
                 hl-compress folds the new names, so there the template may hold only what a name \
                 may.",
            ),
    ),
    (
        Key::ListGroups,
        Opt::new("", "list-groups", "print each group and its hosts").details(
            "If hosts are given, only the groups that have some of them are printed, with just \
             those hosts, and the status is 1 if there is no such group. Standard input is read \
             only if `-` is given.",
        ),
    ),
];

const FOLDING: &[(Key, Opt)] = &[
    (
        Key::Compact,
        Opt::new("", "compact", "print the set of hosts as a short list").details(
            "This selects as `-su` does, and then folds in whatever order gives the shortest text.",
        ),
    ),
    (
        Key::Gather,
        Opt::new(
            "b",
            "gather",
            "join the hosts whose whole output is the same",
        )
        .details(
            "The input is lines of the form `HOST: TEXT`, as pdsh and clush print them. Each \
             different output is printed once, under its hosts, and the most common comes first. \
             With `-l` the hosts stand before each line, and `-c` counts the different outputs. \
             `-x` and `-i` choose the hosts that count.",
        ),
    ),
];

const JOINING: &[(Key, Opt)] = &[
    (
        Key::Delimiter,
        Opt::new("d", "delimiter", "put TEXT between hosts")
            .value("TEXT")
            .details(
                "In it, `\\n`, `\\t` and `\\\\` are a newline, a tab and a backslash. The default \
                 is a newline, or a comma with `-l` and `--split`.",
            ),
    ),
    (
        Key::Null,
        Opt::new("0", "null", "end each host with a NUL byte").details("No newline follows."),
    ),
];

const READING: &[(Key, Opt)] = &[
    (
        Key::Lines,
        Opt::new("l", "lines", "treat each line as a list of its own")
            .heading("Input")
            .details(
                "Every line, and every operand, gives one line of output, even if it is empty.",
            ),
    ),
    (
        Key::Field,
        Opt::new("", "field", "read a table whose hosts are in this column")
            .value("N|NAME")
            .details("Columns count from 1. To find a NAME, the first line is read as a heading."),
    ),
    (
        Key::Sep,
        Opt::new("", "sep", "split the table's rows at CHAR, not at blanks")
            .value("CHAR")
            .details("It is one ASCII character, or `\\t`. A comma brings the quotes of CSV."),
    ),
    (
        Key::Groups,
        Opt::new("", "groups", "read groups from this file or folder")
            .value("PATH")
            .offer(Offer::Files)
            .details(
                "Its name tells what kind of file it is, unless `clustershell:`, `yaml:`, \
                 `genders:`, `slurm:` or `flat:` stands before it. `-` is standard input. May be \
                 repeated. The default is `HOSTLIST_GROUPS`, or else the usual files of \
                 ClusterShell, genders and Slurm.",
            ),
    ),
    (
        Key::Dialect,
        Opt::new(
            "",
            "dialect",
            "use rfc29, flux, slurm or clustershell rules",
        )
        .value("NAME")
        .offer(Offer::Choices(Dialect::NAMES))
        .details("They decide on padding, and on how much is folded. The default is `rfc29`."),
    ),
    (
        Key::Strict,
        Opt::new("", "strict", "read plain RFC 29 and nothing more").details(
            "Steps and a second group are errors. Comments, attributes and placeholders are \
             read as names, and there are no warnings.",
        ),
    ),
];

const USE_DELIMITER: &str = "to put text between hosts, use hl-expand -d";

/// Options of nodeset, hostlist and pdsh, and those that only one of our two tools has.
const FOREIGN: &[(&[&str], &str)] = &[
    (&["-S", "--separator", "-d", "--delimiter"], USE_DELIMITER),
    (&["-I", "--slice"], "to pick hosts by position, use -n"),
    (&["--index"], "for the position of a host, use --find"),
    (&["--minus"], "to leave hosts out, use -x"),
    (&["-a", "--all"], "for all hosts, use -e '@*'"),
    (&["-g"], "for a group, use -e @NAME"),
    (&["-w"], "give the hosts as an operand, with no option"),
    (&["--fold"], "hl-compress folds, and needs no option for it"),
    (
        &["--expand"],
        "hl-expand expands, and needs no option for it",
    ),
    (
        &["-b", "--gather", "--compact"],
        "this is an option of hl-compress",
    ),
];

pub(super) static EXPAND: Command<Key> = Command {
    name: "hl-expand",
    about: "Print the hosts of a hostlist such as n[1-3],gpu7, one a line.",
    usage: &["[OPTION]... [HOSTLIST]..."],
    options: &[SELECTION, JOINING, READING],
    has_threads: true,
    operands: Offer::Nothing,
    file_operands_with: &[],
    is_operand: |_| false,
    foreign_options: FOREIGN,
    examples: &[
        "hl-expand 'n[01-64]' -x n07",
        "hl-expand -n 0 \"$SLURM_JOB_NODELIST\"",
        "sacct -P -o jobid,nodelist | hl-expand --field nodelist --sep '|' -i n17",
    ],
    manual: include_str!("../../../man/hl-expand.1"),
};

pub(super) static COMPRESS: Command<Key> = Command {
    name: "hl-compress",
    about: "Fold host names into a hostlist such as n[1-3],gpu7.",
    options: &[SELECTION, FOLDING, READING],
    examples: &[
        "hl-compress -su < nodes.txt",
        "hl-compress -e '@gpu&@rack[1-4]' -x @drained.txt",
        "pdsh -a uname -r | hl-compress -b",
    ],
    manual: include_str!("../../../man/hl-compress.1"),
    ..EXPAND
};

/// Refuses options that do not go together.
pub(super) fn check(args: &Args<Key>) -> Result<()> {
    use Key::{Count, Delimiter, Field, Find, Format, Lines, Null, Quiet, Repeat, Sep, Split};
    args.one_of(&[Count, Find, Split])?;
    args.forbid(Null, &[Count, Find, Split, Delimiter])?;
    args.forbid(Lines, &[Quiet, Null, Split, Repeat])?;
    args.forbid(
        Field,
        &[Repeat, Count, Find, Split, Quiet, Delimiter, Null, Lines],
    )?;
    args.forbid(Format, &[Count, Find, Field])?;
    args.forbid(Key::Expr, &[Field, Key::Strict])?;
    check_listing(args)?;
    check_gathering(args)?;
    if args.has(Sep) && !args.has(Field) {
        return Err(Diagnostic::new("--sep needs --field")
            .hint(USE_DELIMITER)
            .into());
    }
    Ok(())
}

fn check_listing(args: &Args<Key>) -> Result<()> {
    use Key::*;
    let outputs = [
        Count, Find, Split, Quiet, Format, Gather, Delimiter, Null, Lines, Field,
    ];
    args.forbid(ListGroups, &outputs)?;
    let has_hosts = args.operands().next().is_some() || args.has(File) || args.has(Expr);
    let selection = [Exclude, Intersect, Xor, Unique, Sort, Nth, Limit, Repeat];
    if args.has(ListGroups) && !has_hosts && selection.iter().any(|&key| args.has(key)) {
        let message = "--list-groups has been given no hosts to select from";
        let hint = "give them as an operand; -e '@*' is all hosts, and - is standard input";
        return Err(Diagnostic::new(message).hint(hint).into());
    }
    Ok(())
}

fn check_gathering(args: &Args<Key>) -> Result<()> {
    use Key::*;
    if !args.has(Gather) {
        return Ok(());
    }
    let others = [
        Expr, Xor, Nth, Limit, Repeat, Find, Split, Quiet, Format, Field,
    ];
    args.forbid(Gather, &others)?;
    args.forbid(Count, &[Lines])?;
    if args.operands().any(|operand| operand.path() != STDIN) {
        let hint = "to read a file, put -f before it; to choose hosts, use -i";
        return Err(Diagnostic::new("--gather takes no hostlist as an operand")
            .hint(hint)
            .into());
    }
    Ok(())
}

/// The values that are a LIST.
pub(super) fn lists(args: &Args<Key>) -> impl Iterator<Item = &Argument> {
    let keys = [Key::Exclude, Key::Intersect, Key::Xor].into_iter();
    keys.flat_map(|key| args.all(key))
        .chain(args.last(Key::Find))
}
