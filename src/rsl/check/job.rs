//! The rules about a job as a whole: attributes that need others, or that cannot go with them.
//!
//! Under `--split` each piece is a job. The clauses round a `+` belong to all its pieces, but are
//! read only once. The [`JobFacts`] about them are passed down to each piece. The [`JobFlaws`] of
//! the pieces are passed back up, and are reported at the relations that they concern.

use std::collections::HashMap;

use super::attributes::{Service, REFUSES};
use super::document::{CheckedDocument, Setting};
use super::executables::Executables;
use crate::base::diag::Fault;
use crate::base::wording::quote;
use crate::rsl::split::sole_multi;
use crate::rsl::tree::{Node, RequestOperator, Subtree};

/// `repeats` are those that are findings only in a job for ARC.
pub(super) fn check<'a>(
    checked: CheckedDocument<'a>,
    root: Subtree<'a>,
    is_split: bool,
    repeats: HashMap<usize, Fault>,
    findings: &mut Vec<Fault>,
) {
    let mut rules = JobRules {
        checked,
        repeats,
        executables: Executables::default(),
        findings,
    };
    let flaws = rules.jobs(root, is_split, JobFacts::default());
    if flaws.lacks_program {
        let message = format!("a job here has no 'executable' or 'restart'; GRAM {REFUSES}");
        findings.push(Fault::at(0, message).hint("add (executable=PROGRAM)"));
    }
}

/// What we know of a job. The flags cover all its relations, even those inside `|` requests.
#[derive(Clone, Copy, Default)]
struct JobFacts<'a> {
    has_executable: bool,
    has_restart: bool,
    has_count: bool,
    has_stdout: bool,
    has_uncertain_inputs: bool,
    conjunction: Conjunction<'a>,
}

/// What we know of the relations that `&` joins directly, and that therefore all apply together.
#[derive(Clone, Copy, Default)]
struct Conjunction<'a> {
    has_attribute_of_arc: bool,
    has_cputime_or_walltime: bool,
    stdout: Option<&'a [Node]>,
    stderr: Option<&'a [Node]>,
}

/// Each flag is set if it is true of at least one job. Most are a finding only together with some
/// attribute: `lacks_count`, for example, only if there is a `countpernode`.
#[derive(Clone, Copy, Default)]
struct JobFlaws {
    lacks_program: bool,
    lacks_count: bool,
    lacks_stdout: bool,
    cannot_repeat: bool,
    cannot_join: bool,
    cannot_have_gridtime: bool,
}

impl JobFlaws {
    fn or(self, other: JobFlaws) -> JobFlaws {
        JobFlaws {
            lacks_program: self.lacks_program || other.lacks_program,
            lacks_count: self.lacks_count || other.lacks_count,
            lacks_stdout: self.lacks_stdout || other.lacks_stdout,
            cannot_repeat: self.cannot_repeat || other.cannot_repeat,
            cannot_join: self.cannot_join || other.cannot_join,
            cannot_have_gridtime: self.cannot_have_gridtime || other.cannot_have_gridtime,
        }
    }
}

impl<'a> JobFacts<'a> {
    fn learn(&mut self, checked: CheckedDocument<'a>, clause: Subtree<'a>) {
        self.conjunction.learn(checked, clause);
        checked.each_setting(clause, &mut |setting| match setting.name() {
            "executable" => self.has_executable = true,
            "restart" => self.has_restart = true,
            "count" => self.has_count = true,
            "stdout" => self.has_stdout = true,
            "inputfiles" => self.has_uncertain_inputs |= !setting.relation.is_certain,
            _ => {}
        });
    }
}

impl<'a> Conjunction<'a> {
    fn learn(&mut self, checked: CheckedDocument<'a>, clause: Subtree<'a>) {
        if clause.is_request(RequestOperator::All) {
            return clause
                .children()
                .for_each(|clause| self.learn(checked, clause));
        }
        let Some(setting) = checked.setting(clause) else {
            return;
        };
        self.has_attribute_of_arc |= setting.attribute.is_some_and(|it| it.is_only_for_arc());
        match setting.name() {
            _ if !setting.is_equality() => {}
            "cputime" | "walltime" => self.has_cputime_or_walltime = true,
            "stdout" => self.stdout = self.stdout.or(setting.certain_values()),
            "stderr" => self.stderr = self.stderr.or(setting.certain_values()),
            _ => {}
        }
    }
}

struct JobRules<'a, 'f> {
    checked: CheckedDocument<'a>,
    repeats: HashMap<usize, Fault>,
    executables: Executables<'a>,
    findings: &'f mut Vec<Fault>,
}

impl<'a> JobRules<'a, '_> {
    /// Checks the job or jobs in `tree`. `facts` are about the clauses round it.
    fn jobs(&mut self, tree: Subtree<'a>, is_split: bool, mut facts: JobFacts<'a>) -> JobFlaws {
        if is_split && tree.is_request(RequestOperator::Multi) {
            let flaws = tree.children().map(|piece| self.jobs(piece, true, facts));
            return flaws.fold(JobFlaws::default(), JobFlaws::or);
        }
        let multi = sole_multi(tree).filter(|_| is_split);
        let own_clauses = || {
            let shared = multi.into_iter().flat_map(|_| tree.children());
            let shared = shared.filter(|clause| !clause.is_request(RequestOperator::Multi));
            shared.chain(multi.is_none().then_some(tree))
        };
        own_clauses().for_each(|clause| facts.learn(self.checked, clause));
        let entered = self.executables.enter(self.checked, own_clauses());
        let flaws = match multi {
            Some(multi) => self.jobs(multi, true, facts),
            None => self.whole_job(facts),
        };
        self.executables.leave(entered);
        own_clauses().for_each(|clause| self.report(clause, flaws));
        flaws
    }

    fn whole_job(&mut self, facts: JobFacts) -> JobFlaws {
        let service = self.checked.service;
        // Without an executable this may be a fragment, whose other parts come from elsewhere.
        let is_whole_arc_job = service.map_or(facts.has_executable, |it| it == Service::Arc);
        if is_whole_arc_job && !facts.has_uncertain_inputs {
            for (name, setting) in self.executables.take_unsent() {
                let name = quote(name);
                let rest = format!("names {name}, which is not in 'inputfiles'; ARC {REFUSES}");
                let hint = "add it to inputfiles, as (NAME \"\") if it is on this machine";
                self.findings.push(setting.complaint(&rest).hint(hint));
            }
        }
        let flaws = JobFlaws {
            lacks_program: service == Some(Service::Gram)
                && !(facts.has_executable || facts.has_restart),
            lacks_count: is_whole_arc_job && !facts.has_count,
            lacks_stdout: is_whole_arc_job && !facts.has_stdout,
            ..JobFlaws::default()
        };
        self.with_flaws_of(facts.conjunction, flaws)
    }

    /// A copy of `flaws` in which the flags that depend on a conjunction are those of this one.
    fn with_flaws_of(&self, conjunction: Conjunction, flaws: JobFlaws) -> JobFlaws {
        let service = self.checked.service;
        let is_for_arc = service.map_or(conjunction.has_attribute_of_arc, |it| it == Service::Arc);
        let streams = conjunction.stdout.zip(conjunction.stderr);
        let has_two_streams = streams.is_some_and(|(out, err)| !self.checked.are_same(out, err));
        JobFlaws {
            cannot_repeat: is_for_arc,
            cannot_join: is_for_arc && has_two_streams,
            cannot_have_gridtime: is_for_arc && conjunction.has_cputime_or_walltime,
            ..flaws
        }
    }

    fn report(&mut self, clause: Subtree<'a>, flaws: JobFlaws) {
        if let Some(setting) = self.checked.setting(clause) {
            return self.report_at(setting, flaws);
        }
        for inner in clause.children() {
            if clause.is_request(RequestOperator::All) {
                self.report(inner, flaws);
            } else {
                let mut conjunction = Conjunction::default();
                conjunction.learn(self.checked, inner);
                self.report(inner, self.with_flaws_of(conjunction, flaws));
            }
        }
    }

    fn report_at(&mut self, setting: Setting, flaws: JobFlaws) {
        if flaws.cannot_repeat {
            self.findings.extend(self.repeats.remove(&setting.offset()));
        }
        let value = setting
            .certain_values()
            .and_then(|values| self.checked.only_string(values));
        let is_yes = matches!(value, Some(b"yes" | b"true"));
        let (complaint, hint) = match setting.name() {
            "countpernode" if flaws.lacks_count => (
                "needs a 'count'",
                "add (count=N), the number of cores on all nodes together",
            ),
            "join" if is_yes && flaws.lacks_stdout => (
                "needs a 'stdout'",
                "add (stdout=FILE), which then gets stderr too",
            ),
            "join" if is_yes && setting.is_equality() && flaws.cannot_join => (
                "cannot go with a 'stderr' that differs from 'stdout'",
                "remove 'join' or 'stderr'",
            ),
            "gridtime" if setting.is_equality() && flaws.cannot_have_gridtime => (
                "cannot go with 'cputime' or 'walltime'",
                "keep 'gridtime' alone, or remove it",
            ),
            _ => return,
        };
        let fault = setting.complaint(&format!("{complaint}; ARC {REFUSES}"));
        self.findings.push(fault.hint(hint));
    }
}
