//! The test of any field: whether one of the alternatives accepts one of its items.

use super::alternatives::{Alternatives, Comparison, ItemsSeen};
use super::doubt::{explain, has_comma_in_number, is_strict, Obstacle};
use super::patterns::compare_ignoring_case;
use super::remark::{Remark, Topic, Warned, CUT_CELL_HINT};
use super::scratch::Scratch;
use crate::base::wording::quote;
use crate::records::fields::{is_opaque_object, CellRisk, Datum, Field, FieldId, Lookup};
use crate::records::quantity::Order;
use crate::records::schedulers::ItemRule;

/// The narrowest column that `squeue` and `sinfo` cut names to.
const SHORTEST_CUT_CELL: usize = 8;

pub(super) struct FieldTest {
    field: FieldId,
    item_rule: ItemRule,
    alternatives: Alternatives,
    /// The alternatives that are long enough to have been cut, in order but for case.
    long_texts: Vec<Vec<u8>>,
}

/// A field in a record, and where to say what is wrong with it.
pub(super) struct Subject<'a> {
    pub field: &'a Field,
    pub lookup: Lookup<'a>,
    pub risk: CellRisk,
    pub warned: &'a Warned,
}

impl FieldTest {
    pub fn new(
        field: FieldId,
        item_rule: ItemRule,
        texts: &[&[u8]],
        alternatives: Alternatives,
    ) -> Self {
        let long_texts = texts.iter().filter(|text| text.len() > SHORTEST_CUT_CELL);
        let mut long_texts: Vec<_> = long_texts.map(|text| text.to_vec()).collect();
        long_texts.sort_by(|a, b| compare_ignoring_case(a, b));
        FieldTest {
            field,
            item_rule,
            alternatives,
            long_texts,
        }
    }

    /// Any remark is added to those in `scratch`.
    #[inline]
    pub fn passes(&self, subject: &Subject, seen: &mut ItemsSeen, scratch: &mut Scratch) -> bool {
        let passes = self.try_items(subject, seen, scratch);
        if subject.risk != CellRisk::None {
            scratch.remarks.extend(self.remark_on_cell(subject, passes));
        }
        passes
    }

    #[inline(always)]
    fn try_items(&self, subject: &Subject, seen: &mut ItemsSeen, scratch: &mut Scratch) -> bool {
        let has_no_more_items = matches!(self.item_rule, ItemRule::Plain | ItemRule::Hosts);
        let only_item = subject.lookup.direct.filter(|_| has_no_more_items);
        let passes = match only_item.and_then(Datum::single_text) {
            Some(item) => self.alternatives.accept(item, seen, &mut scratch.hosts),
            None => self.try_each_item(&subject.lookup, seen, scratch),
        };
        if !passes && !seen.has_comparable && !self.alternatives.comparisons.is_empty() {
            let remark = self.remark_on_comparisons(subject, scratch);
            scratch.remarks.extend(remark);
        }
        passes
    }

    #[inline(never)]
    fn try_each_item(&self, lookup: &Lookup, seen: &mut ItemsSeen, scratch: &mut Scratch) -> bool {
        let storage = (&mut scratch.paths, &mut scratch.items);
        lookup.any_item(self.item_rule, storage, |item| {
            self.alternatives.accept(item, seen, &mut scratch.hosts)
        })
    }

    /// Tells of a comparison that could not be made; of one that is an error, if there is any.
    #[inline(never)]
    fn remark_on_comparisons(&self, subject: &Subject, scratch: &mut Scratch) -> Option<Remark> {
        let all = self.alternatives.comparisons.iter();
        let may_warn = !subject.warned.of(Topic::Comparison(self.field));
        let lenient = all.clone().filter(|it| may_warn && !is_strict(it));
        let mut comparisons = all.filter(|it| is_strict(it)).chain(lenient);
        comparisons.find_map(|comparison| {
            let obstacle = self.obstacle(comparison, subject, scratch)?;
            Some(explain((self.field, subject.field), comparison, obstacle))
        })
    }

    /// What the field holds, if it holds something and `comparison` can be made with none of it.
    fn obstacle(
        &self,
        comparison: &Comparison,
        Subject { field, lookup, .. }: &Subject,
        scratch: &mut Scratch,
    ) -> Option<Obstacle> {
        let mut obstacle = None;
        let storage = (&mut scratch.paths, &mut scratch.items);
        let has_comparable = lookup.any_item(self.item_rule, storage, |item| {
            let quantity = self.alternatives.quantity_of(item);
            let order = quantity.map(|it| it.compare(comparison.bound, field.traits.unit));
            let is_comparable = order.is_some_and(|order| order != Order::Incomparable);
            if !is_comparable && obstacle.is_none() {
                obstacle = Some(Obstacle::Item(item.to_vec(), quantity));
            }
            is_comparable
        });
        if has_comparable {
            return None;
        }
        lookup.any(&mut scratch.paths, |datum| {
            if obstacle.is_none() && is_opaque_object(datum, &mut scratch.items.text) {
                obstacle = Some(Obstacle::Object(datum.written().to_vec()));
            }
            obstacle.is_some()
        });
        obstacle
    }

    /// Tells of a cell that the program which printed the table may have spoilt.
    #[inline(never)]
    fn remark_on_cell(&self, subject: &Subject, passes: bool) -> Option<Remark> {
        let cell = subject.lookup.direct?.written();
        let (topic, what, hint) = match subject.risk {
            CellRisk::Cut if !passes && self.starts_an_alternative(cell) => {
                (Topic::CutCell, "may have been cut short", CUT_CELL_HINT)
            }
            CellRisk::CommaInNumber
                if self.alternatives.reads_quantities() && has_comma_in_number(cell) =>
            {
                let hint = "save numbers with a decimal point, and nothing between thousands";
                (Topic::CommaInNumber, "is read as a list of numbers", hint)
            }
            _ => return None,
        };
        (!subject.warned.of(topic)).then(|| Remark {
            topic: Some(topic),
            field: self.field,
            message: format!("{} {what}", quote(cell)),
            hint: hint.to_owned(),
        })
    }

    fn starts_an_alternative(&self, cell: &[u8]) -> bool {
        let is_no_later = |text: &Vec<u8>| compare_ignoring_case(text, cell).is_le();
        cell.len() >= SHORTEST_CUT_CELL
            && (self
                .long_texts
                .get(self.long_texts.partition_point(is_no_later)))
            .and_then(|text| text.get(..cell.len()))
            .is_some_and(|start| start.eq_ignore_ascii_case(cell))
    }
}
