//! rsl-subst: its options, and the way from its inputs to single specifications.

mod answer;

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::os::unix::ffi::OsStringExt;

use bstr::ByteSlice;

use self::answer::{Format, Plan, Scratch};
use super::context::{Context, STDIN};
use super::parallel::each_line;
use super::Tool;
use crate::base::error::{Error, Result, Status};
use crate::base::opts::{Args, Command, Offer, Opt, Value};
use crate::rsl::{Checker, Query, Rules, Service};

const DEFAULT_MAX_EXPANSION: u64 = 16 << 20;

#[derive(Clone, Copy, PartialEq)]
enum Key {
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
        Opt::new("e", "", "take RSL itself as an input")
            .value("RSL")
            .details("It may be repeated, and mixed with files.")
            .heading("Input"),
    ),
    (
        Key::Lines,
        Opt::new(
            "l",
            "lines",
            "answer each line as a specification of its own",
        )
        .details("It cannot be used with `--split` or `--pretty`."),
    ),
    (
        Key::Define,
        Opt::new("D", "define", "define a variable")
            .value("NAME=VALUE")
            .details(
                "All that follows the first `=` is the value, taken as it is and not as RSL. \
                 Of two values for one name, the later counts.",
            )
            .heading("Variables"),
    ),
    (
        Key::Env,
        Opt::new("", "env", "define a variable for each in the environment"),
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
                "A request that held nothing else goes with them, even if it is the whole \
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

static COMMAND: Command<Key> = Command {
    name: "rsl-subst",
    about: "Substitute, check and query Globus RSL and NorduGrid xRSL job descriptions.",
    usage: &["[OPTION]... [FILE]...", "[OPTION]... -e RSL"],
    options: &[OPTIONS],
    has_threads: true,
    operands: Offer::Files,
    file_operands_with: &[],
    is_operand: |_| false,
    examples: &[
        "rsl-subst -D RUN=7 --no-defs --pretty job.xrsl",
        "rsl-subst --get inputfiles job.xrsl | cut -f1",
        "rsl-subst --check --strict *.xrsl",
    ],
    manual: include_str!("../../man/rsl-subst.1"),
};

impl Tool {
    /// `rsl-subst`: substitutes, checks and queries Globus RSL and xRSL job descriptions.
    pub const RSL_SUBST: Tool = Tool {
        name: "rsl-subst",
        start: |arguments, context| super::start(&COMMAND, run, arguments, context),
    };
}

fn run(args: &Args<Key>, context: &mut Context) -> Result<()> {
    let plan = plan(args)?;
    for (key, value) in args.iter() {
        let result = match key {
            Some(Key::Expression) => answer_argument(value, &plan, context),
            None => answer_file(value.path(), &plan, args.threads, context),
            Some(_) => continue,
        };
        context.out.recover(result)?;
    }
    if !args.has(Key::Expression) && args.operands().next().is_none() {
        answer_file(STDIN.as_ref(), &plan, args.threads, context)?;
    }
    if plan.found_nothing() {
        context.out.raise(Status::No);
    }
    Ok(())
}

fn plan(args: &Args<Key>) -> Result<Plan> {
    args.require(Key::Null, Key::Get)?;
    args.require(Key::Service, Key::Check)?;
    args.forbid(Key::Null, &[Key::Json, Key::Lines])?;
    args.forbid(Key::Lines, &[Key::Split, Key::Pretty])?;
    args.forbid(Key::Check, &[Key::Get, Key::Json])?;
    let max_expansion = args.number(Key::MaxExpansion, 0)?;
    let query = |attribute: &Value| Query::new(attribute.bytes(), args.has(Key::Null));
    let service = |name: &Value| match name.bytes() {
        b"arc" => Service::Arc,
        _ => Service::Gram,
    };
    Ok(Plan {
        rules: Rules {
            predefined: predefined(args)?,
            is_strict: args.has(Key::Strict),
            max_expansion: max_expansion.unwrap_or(DEFAULT_MAX_EXPANSION),
        },
        is_by_line: args.has(Key::Lines),
        removes_definitions: args.has(Key::NoDefs),
        splits: args.has(Key::Split),
        query: args.last(Key::Get).map(query),
        checker: (args.has(Key::Check)).then(|| Checker::new(args.last(Key::Service).map(service))),
        format: match args.one_of(&[Key::Check, Key::Json, Key::Null])? {
            Some(Key::Check) => Format::Nothing,
            Some(Key::Json) => Format::Json,
            Some(_) => Format::NulEnded,
            None => Format::Text,
        },
        is_pretty: args.has(Key::Pretty),
        has_found: false.into(),
    })
}

/// The environment under `--env`, overridden by `-D`.
fn predefined(args: &Args<Key>) -> Result<BTreeMap<Vec<u8>, Vec<u8>>> {
    let mut variables = BTreeMap::new();
    if args.has(Key::Env) {
        let environment = std::env::vars_os();
        variables.extend(environment.map(|(name, value)| (name.into_vec(), value.into_vec())));
    }
    for definition in args.all(Key::Define) {
        let halves = definition.bytes().split_once_str("=");
        let halves = halves.filter(|(name, _)| !name.is_empty());
        let (name, value) = halves.ok_or_else(|| definition.refuse("NAME=VALUE"))?;
        variables.insert(name.to_vec(), value.to_vec());
    }
    Ok(variables)
}

fn answer_argument(argument: &Value, plan: &Plan, context: &mut Context) -> Result<()> {
    let (text, out) = (argument.text(), &mut context.out);
    let scratch = &mut Scratch::new(plan);
    match plan.is_by_line {
        true => (text.lines()).try_for_each(|line| plan.answer_line(line, scratch, out)),
        false => plan.answer_input(text, scratch, out),
    }
}

fn answer_file(
    path: &OsStr,
    plan: &Plan,
    threads: Option<u64>,
    context: &mut Context,
) -> Result<()> {
    let mut reader = context.open(path).map_err(|error| explain(error, path))?;
    let out = &mut context.out;
    let new_scratch = || Scratch::new(plan);
    if !plan.is_by_line {
        return plan.answer_input(reader.read_to_end(out)?, &mut new_scratch(), out);
    }
    each_line(
        &mut reader,
        out,
        threads,
        new_scratch,
        |line, scratch, out| plan.answer_line(line, scratch, out),
    )
}

/// A missing file whose name holds a clause was probably meant as the specification itself.
fn explain(error: Error, path: &OsStr) -> Error {
    let name = path.as_encoded_bytes().trim_ascii();
    let is_rsl = name.ends_with(b")") && name.find_byteset(b"=<>").is_some();
    match error {
        Error::Message(message) if is_rsl => message.hint("to give RSL itself, use -e").into(),
        _ => error,
    }
}
