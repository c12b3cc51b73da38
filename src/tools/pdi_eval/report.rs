//! `--check`: printing the findings of each tree.

use std::ffi::OsStr;
use std::io::Write;

use super::load::LoadedTree;
use super::options::Key;
use super::print::OutputStyle;
use crate::base::diag::{Diagnostic, Placer};
use crate::base::error::{Result, Status};
use crate::base::json;
use crate::base::opts::Args;
use crate::base::text::Position;
use crate::pdi::{self, Finding, GivenValues, Problem};
use crate::tools::context::Context;

pub(super) fn check_all(
    args: &Args<Key>,
    paths: &[&OsStr],
    given: &GivenValues,
    context: &mut Context,
) -> Result<()> {
    for path in paths {
        let checked = check(args, path, given, context);
        context.out.recover(checked)?;
    }
    Ok(())
}

fn check(args: &Args<Key>, path: &OsStr, given: &GivenValues, context: &mut Context) -> Result<()> {
    let loaded = LoadedTree::new(Some(path), args, context)?;
    let findings = match &loaded.fatal {
        Some(finding) => vec![finding.clone()],
        None => {
            let findings = pdi::check(&loaded.sources, given);
            findings.map_err(|problem| loaded.place(problem))?
        }
    };
    let (style, out) = (OutputStyle::of(args), &mut context.out);
    loaded.warn_about_root(&findings, out)?;
    let mut placers = loaded.placers();
    for finding in findings {
        let Problem { file, fault } = &finding.problem;
        let (name, placer) = (&loaded.sources.files[*file].name, &mut placers[*file]);
        out.raise(match finding.is_error {
            true => Status::Failed,
            false => Status::No,
        });
        if style != OutputStyle::Text {
            let position = placer.position(fault.span().start);
            style.print_json(&as_json(&finding, name, position), out)?;
        }
        out.report(&as_message(finding, placer))?;
    }
    Ok(())
}

fn as_message(finding: Finding, placer: &mut Placer) -> Diagnostic {
    let fault = finding.problem.fault;
    let message = format!("{} [{}]", fault.message(), finding.code.name());

    match finding.is_error {
        true => placer.place(fault.reworded(format!("error: {message}"))),
        false => placer.place(fault.reworded(message)).warning(),
    }
}

fn as_json(finding: &Finding, file: &[u8], Position { line, column }: Position) -> Vec<u8> {
    let severity = if finding.is_error { "error" } else { "warning" };
    let code = finding.code.name();
    let mut out = b"{\"file\":".to_vec();
    json::push_string(&mut out, file);
    // Writing to a Vec cannot fail.
    let _ = write!(out, r#","line":{line},"column":{column},"#);
    let _ = write!(out, r#""severity":"{severity}","code":"{code}","message":"#);
    json::push_string(&mut out, finding.problem.fault.message().as_bytes());
    out.push(b'}');
    out
}
