//! `--list-groups`: each group and its hosts, one a line.

use super::inputs::{read_all, HostInput};
use super::mistakes::missing_position;
use super::options::Style;
use super::plan::Plan;
use super::reader::{HostReader, Target};
use super::site::Site;
use crate::base::error::{Result, Status};
use crate::hostlist::expand::Expander;
use crate::hostlist::flow::into_result;
use crate::hostlist::fold::{print_compact, Folder};
use crate::hostlist::parse::Warnings;
use crate::hostlist::set::{Operator, Set, SetBuilder};
use crate::hostlist::sink::Printing;
use crate::tools::context::Context;

/// With `inputs`, only the hosts that are selected from those are listed.
pub(super) fn run(
    plan: &Plan,
    reader: &HostReader,
    inputs: &[HostInput],
    site: &mut Site,
    context: &mut Context,
) -> Result<()> {
    let selected = (!inputs.is_empty()).then(|| select(plan, reader, inputs, context));
    let selected = selected.transpose()?;
    let groups = site.groups(context)?;
    let (mut folder, mut expander) = (Folder::new(plan.dialect), Expander::joining(b","));
    let (out, mut has_listed) = (&mut context.out, false);
    into_result(groups.each_group(|name, hosts| {
        let common = selected
            .as_ref()
            .map(|wanted| Operator::Intersection.apply(hosts, wanted));
        let common = common.transpose()?;
        if common.as_ref().is_some_and(Set::is_empty) {
            return Ok(());
        }
        let hosts = common.as_ref().unwrap_or(hosts);
        out.push_all([name, if hosts.is_empty() { b"" } else { b" " }]);
        if plan.style == Style::Folded {
            folder.begin();
            print_compact(hosts, &mut folder, out)?;
        } else {
            expander.begin();
            hosts.replay(&mut Printing(&mut expander, out))?;
        }
        has_listed = true;
        Ok(out.end_line()?)
    }))?;
    if selected.is_some() && !has_listed {
        out.raise(Status::No);
    }
    Ok(())
}

fn select(
    plan: &Plan,
    reader: &HostReader,
    inputs: &[HostInput],
    context: &mut Context,
) -> Result<Set> {
    let (mut stages, mut hosts) = (plan.stages(), SetBuilder::default());
    let mut target = Target::printer(&mut hosts);
    target.stages = &mut stages;
    read_all(inputs, reader, &mut target, context)?;
    into_result(target.with(&mut context.out, |chain| chain.finish()))?;
    if let Some(count) = stages.iter().find_map(|stage| stage.too_few_hosts()) {
        let warning = || missing_position(count);
        reader.warn(Warnings::MISSING_POSITION, warning, &mut context.out)?;
    }
    into_result(hosts.into_set())
}
