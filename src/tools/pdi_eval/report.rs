//! `--check`: printing the findings of each tree.

use std::ffi::OsStr;
use std::io::Write;

use super::load::Loaded;
use super::print::Style;
use super::Key;
use crate::base::error::{Result, Status};
use crate::base::json;
use crate::base::opts::Args;
use crate::base::output::Writer;
use crate::base::text::Position;
use crate::pdi::{self, Finding, Given, Problem, Typed};
use crate::tools::context::Context;

pub(super) fn check_all(
    args: &Args<Key>,
    paths: &[&OsStr],
    given: &Given,
    context: &mut Context,
) -> Result<()> {
    for path in paths {
        let checked = check(args, path, given, context);
        context.out.recover(checked)?;
    }
    Ok(())
}

fn check(args: &Args<Key>, path: &OsStr, given: &Given, context: &mut Context) -> Result<()> {
    let loaded = Loaded::new(Some(path), args, context)?;
    let findings = match &loaded.fatal {
        Some(finding) => vec![finding.clone()],
        None => {
            let findings = pdi::check(&loaded.sources, &Typed::new(&loaded.tree()?, given));
            findings.map_err(|problem| loaded.place(problem))?
        }
    };
    let style = Style::of(args);
    let mut findings = findings.into_iter();
    findings.try_for_each(|finding| report(finding, &loaded, style, &mut context.out))
}

fn report(finding: Finding, loaded: &Loaded, style: Style, out: &mut Writer) -> Result<()> {
    out.raise(match finding.is_error {
        true => Status::Failed,
        false => Status::No,
    });
    if style != Style::Text {
        style.print_json(&as_json(&finding, loaded), out)?;
    }
    let Problem { file, fault } = finding.problem;
    let severity = if finding.is_error { "error: " } else { "" };
    let message = format!("{severity}{} [{}]", fault.message(), finding.code.name());
    let span = fault.span();
    let fault = fault.restated(span, message);
    let diagnostic = loaded.diagnose(Problem { file, fault });
    out.report(&match finding.is_error {
        true => diagnostic,
        false => diagnostic.warning(),
    })
}

fn as_json(finding: &Finding, loaded: &Loaded) -> Vec<u8> {
    let Position { line, column } = loaded.position(&finding.problem);
    let severity = if finding.is_error { "error" } else { "warning" };
    let code = finding.code.name();
    let mut out = b"{\"file\":".to_vec();
    json::push_string(&mut out, &loaded.sources.files[finding.problem.file].name);
    // Writing to a Vec cannot fail.
    let _ = write!(out, r#","line":{line},"column":{column},"#);
    let _ = write!(out, r#""severity":"{severity}","code":"{code}","message":"#);
    json::push_string(&mut out, finding.problem.fault.message().as_bytes());
    out.push(b'}');
    out
}
