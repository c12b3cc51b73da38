//! `--check`: every finding of a tree.
//!
//! Some findings come from elsewhere: those about the shape of declarations from `tree`, those
//! about the keys of plugins from `plugins`, and those about sizes from `layout`. The rest are made
//! here.

mod expressions;
mod names;
mod references;
mod root_keys;
mod selections;

use super::finding::{Finding, Problem};
use super::fit::TypedValues;
use super::given::GivenValues;
use super::layout::measure::Measurer;
use super::plugins::Survey;
use super::sources::SourceFiles;
use super::tree::SpecTree;

/// The findings in order. Fails only if a limit is passed.
pub(crate) fn check(sources: &SourceFiles, given: &GivenValues) -> Result<Vec<Finding>, Problem> {
    let mut tree = SpecTree::read(sources)?;
    let survey = Survey::of(tree.plugins());
    tree.read_plugin_types(&survey.datatypes)?;
    let values = TypedValues::new(&tree, given);
    let mut findings = [tree.findings.clone(), survey.findings].concat();
    findings.extend(Measurer::new(&values).findings()?);
    expressions::check(&values, &survey.scalars, &mut findings)?;
    selections::check(&tree, &mut findings);
    for root in &sources.roots {
        root_keys::check(root, &mut findings);
    }
    sources.sort(&mut findings);
    Ok(findings)
}
