//! Finds attributes that one conjunction sets twice.

use std::collections::HashMap;

use super::attributes::{Attribute, OnRepeat, REFUSES};
use super::document::{CheckedDocument, Setting};
use crate::base::diag::Fault;
use crate::base::wording::quote;
use crate::rsl::split::sole_multi;
use crate::rsl::tree::{Node, NodeKind, RequestOperator, Subtree};

#[derive(Default)]
pub(super) struct RepeatFindings {
    /// These are findings whoever gets the job.
    pub contradictions: Vec<Fault>,
    /// These are findings if the job is for ARC. The key is the offset of the later relation.
    pub for_arc: HashMap<usize, Fault>,
}

/// Looks at each piece of `root` if it `is_split`, or else at `root` as it stands.
pub(super) fn find<'a>(
    checked: CheckedDocument<'a>,
    root: Subtree<'a>,
    is_split: bool,
) -> RepeatFindings {
    let found = RepeatFindings::default();
    let mut search = RepeatFinder { checked, found };
    search.clause(root, is_split, &mut Vec::new());
    search.found
}

/// The earlier relations of a conjunction. Only a few are kept for each attribute, as
/// [`RepeatFinder::remember`] explains, so the list is always short.
type Earlier<'a> = Vec<Setting<'a>>;

struct RepeatFinder<'a> {
    checked: CheckedDocument<'a>,
    found: RepeatFindings,
}

impl<'a> RepeatFinder<'a> {
    fn clause(&mut self, tree: Subtree<'a>, is_split: bool, earlier: &mut Earlier<'a>) {
        match tree.kind {
            NodeKind::Request(RequestOperator::All) => {
                let is_split = is_split && sole_multi(tree).is_some();
                for clause in tree.children() {
                    let is_split = is_split && clause.is_request(RequestOperator::Multi);
                    self.clause(clause, is_split, earlier);
                }
            }
            NodeKind::Request(RequestOperator::Multi) if is_split => self.pieces(tree, earlier),
            NodeKind::Request(_) => {
                tree.children()
                    .for_each(|clause| self.clause(clause, false, &mut Vec::new()));
            }
            _ => self.relation(tree, earlier),
        }
    }

    /// Each piece is compared with the relations before the `+`, and the relations after it are
    /// compared with every piece. Building each piece whole would take quadratic time.
    fn pieces(&mut self, multi: Subtree<'a>, earlier: &mut Earlier<'a>) {
        let before = earlier.clone();
        for clause in multi.children() {
            let mut in_piece = before.clone();
            self.clause(clause, true, &mut in_piece);
            for &setting in &in_piece[before.len()..] {
                self.remember(setting, earlier);
            }
        }
    }

    fn relation(&mut self, tree: Subtree<'a>, earlier: &mut Earlier<'a>) {
        let Some(setting) = self.checked.setting(tree).filter(|it| it.is_equality()) else {
            return;
        };
        let may_clash = |it: &&Attribute| it.is_singular || it.repeat() != OnRepeat::Allowed;
        let Some(attribute) = setting.attribute.filter(may_clash) else {
            return;
        };
        let namesakes = || earlier.iter().filter(|it| it.name() == attribute.name);
        let differs = |other: &&Setting| !self.checked.are_same(other.values, setting.values);
        let mut filled = namesakes().filter(|other| !other.values.is_empty());
        if let Some(other) = namesakes().find(differs).filter(|_| attribute.is_singular) {
            let contradiction = self.contradiction(setting, other.values);
            self.found.contradictions.push(contradiction);
        } else if attribute.repeat() == OnRepeat::Refused && filled.next().is_some() {
            self.repeat_for_arc(setting, &format!("is set twice; ARC {REFUSES}"));
        } else if attribute.repeat() == OnRepeat::LastWins
            && setting.relation.is_certain
            && filled.any(|other| other.relation.is_certain && differs(&other))
        {
            self.repeat_for_arc(setting, "is set twice; ARC drops the earlier value");
        }
        self.remember(setting, earlier);
    }

    /// Keeps up to three different lists of values for an attribute. That is enough: at least two
    /// of them are not empty, and any further list differs from one of those two. Uncertain values
    /// are counted apart, since they prove less.
    fn remember(&self, setting: Setting<'a>, earlier: &mut Earlier<'a>) {
        let kind = |it: &Setting| (it.name(), it.relation.is_certain);
        let mut alike = earlier.iter().filter(|other| kind(other) == kind(&setting));
        let is_same = |other: &Setting| self.checked.are_same(other.values, setting.values);
        if alike.clone().count() < 3 && !alike.any(is_same) {
            earlier.push(setting);
        }
    }

    fn contradiction(&self, setting: Setting, other: &[Node]) -> Fault {
        let other = match self.checked.only_string(other) {
            Some(string) => format!("the value {}", quote(string)),
            None => "another value".to_owned(),
        };
        let attribute = quote(setting.spelling);
        let fault = setting.fault(format!("contradiction: {attribute} already has {other}"));
        fault.hint("keep one of the two, or offer a choice with (|(...)(...))")
    }

    fn repeat_for_arc(&mut self, setting: Setting, complaint: &str) {
        let fault = setting.complaint(complaint);
        let fault = fault.hint("merge the two relations, or remove one");
        self.found.for_arc.insert(setting.offset(), fault);
    }
}
