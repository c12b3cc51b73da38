//! `rsl-subst`: turns the options into a plan, and hands each input to it.

mod answer;
mod options;

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::os::unix::ffi::OsStringExt;

use bstr::ByteSlice;

use self::answer::{OutputFormat, Plan, Scratch};
use self::options::{Key, COMMAND};
use super::context::{Context, STDIN};
use super::parallel::each_line;
use super::Tool;
use crate::base::error::{Error, Result, Status};
use crate::base::opts::{Args, Argument};
use crate::rsl::{AttributeQuery, Checker, Service, SubstitutionRules};

const DEFAULT_MAX_EXPANSION: u64 = 16 << 20;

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
    let query = |attribute: &Argument| AttributeQuery::new(attribute.bytes(), args.has(Key::Null));
    let service = |name: &Argument| match name.bytes() {
        b"arc" => Service::Arc,
        _ => Service::Gram,
    };
    Ok(Plan {
        rules: SubstitutionRules {
            predefined: predefined(args)?,
            is_strict: args.has(Key::Strict),
            max_expansion: max_expansion.unwrap_or(DEFAULT_MAX_EXPANSION),
        },
        is_by_line: args.has(Key::Lines),
        removes_definitions: args.has(Key::NoDefs),
        splits: args.has(Key::Split),
        query: args.last(Key::Get).map(query),
        checker: args
            .has(Key::Check)
            .then(|| Checker::new(args.last(Key::Service).map(service))),
        format: match args.one_of(&[Key::Check, Key::Json, Key::Null])? {
            Some(Key::Check) => OutputFormat::Nothing,
            Some(Key::Json) => OutputFormat::Json,
            Some(_) => OutputFormat::NulEnded,
            None => OutputFormat::Text,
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

fn answer_argument(argument: &Argument, plan: &Plan, context: &mut Context) -> Result<()> {
    let (text, out) = (argument.text(), &mut context.out);
    let scratch = &mut Scratch::new(plan);
    match plan.is_by_line {
        true => text
            .lines()
            .try_for_each(|line| plan.answer_line(line, scratch, out)),
        false => plan.answer_input(text, scratch, out),
    }
}

fn answer_file(
    path: &OsStr,
    plan: &Plan,
    threads: Option<u64>,
    context: &mut Context,
) -> Result<()> {
    let mut reader = context
        .open(path)
        .map_err(|error| hint_if_meant_as_rsl(error, path))?;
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
fn hint_if_meant_as_rsl(error: Error, path: &OsStr) -> Error {
    let name = path.as_encoded_bytes().trim_ascii();
    let is_rsl = name.ends_with(b")") && name.find_byteset(b"=<>").is_some();
    match error {
        Error::Message(message) if is_rsl => message.hint("to give RSL itself, use -e").into(),
        _ => error,
    }
}
