//! The test of any field: whether one of the alternatives accepts one of its items.

use super::alternatives::{Alternatives, Comparison, ItemsSeen};
use super::incomparable::{explain, has_comma_in_number, is_strict, Obstacle};
use super::patterns::compare_ignoring_case;
use super::remark::{GivenWarnings, Remark, WarningTopic, TRUNCATION_HINT};
use super::scratch::MatchScratch;
use crate::base::wording::quote;
use crate::records::fields::{is_opaque_object, CellRisk, Datum, Field, FieldId, FieldLookup};
use crate::records::quantity::Order;
use crate::records::schedulers::ItemRule;

/// The narrowest column that `squeue` and `sinfo` cut names to.
const SHORTEST_TRUNCATED_CELL: usize = 8;

pub(super) struct FieldTest {
    field: FieldId,
    item_rule: ItemRule,
    alternatives: Alternatives,
    /// The alternatives that are longer than a truncated cell can be at its shortest, sorted
    /// without regard to case.
    long_texts: Vec<Vec<u8>>,
}

/// The field of one record that is being tested.
pub(super) struct TestedField<'a> {
    pub field: &'a Field,
    pub lookup: FieldLookup<'a>,
    pub risk: CellRisk,
    pub warned: &'a GivenWarnings,
}

impl FieldTest {
    pub fn new(
        field: FieldId,
        item_rule: ItemRule,
        texts: &[&[u8]],
        alternatives: Alternatives,
    ) -> Self {
        let long_texts = texts
            .iter()
            .filter(|text| text.len() > SHORTEST_TRUNCATED_CELL);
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
    pub fn passes(
        &self,
        tested: &TestedField,
        seen: &mut ItemsSeen,
        scratch: &mut MatchScratch,
    ) -> bool {
        let passes = self.try_items(tested, seen, scratch);
        if tested.risk != CellRisk::None {
            scratch.remarks.extend(self.remark_on_cell(tested, passes));
        }
        passes
    }

    #[inline(always)]
    fn try_items(
        &self,
        tested: &TestedField,
        seen: &mut ItemsSeen,
        scratch: &mut MatchScratch,
    ) -> bool {
        let has_no_more_items = matches!(self.item_rule, ItemRule::Plain | ItemRule::Hosts);
        let only_item = tested.lookup.direct.filter(|_| has_no_more_items);
        let passes = match only_item.and_then(Datum::single_text) {
            Some(item) => self.alternatives.accept(item, seen, &mut scratch.hosts),
            None => self.try_each_item(&tested.lookup, seen, scratch),
        };
        if !passes && !seen.has_comparable && !self.alternatives.comparisons.is_empty() {
            let remark = self.remark_on_comparisons(tested, scratch);
            scratch.remarks.extend(remark);
        }
        passes
    }

    #[inline(never)]
    fn try_each_item(
        &self,
        lookup: &FieldLookup,
        seen: &mut ItemsSeen,
        scratch: &mut MatchScratch,
    ) -> bool {
        let (paths, items) = (&mut scratch.paths, &mut scratch.items);
        lookup.any_item(self.item_rule, paths, items, |item| {
            self.alternatives.accept(item, seen, &mut scratch.hosts)
        })
    }

    /// A message about a comparison that could not be made. An error is preferred to a warning.
    #[inline(never)]
    fn remark_on_comparisons(
        &self,
        tested: &TestedField,
        scratch: &mut MatchScratch,
    ) -> Option<Remark> {
        let all = self.alternatives.comparisons.iter();
        let may_warn = !tested.warned.has(WarningTopic::Comparison(self.field));
        let lenient = all.clone().filter(|it| may_warn && !is_strict(it));
        let mut comparisons = all.filter(|it| is_strict(it)).chain(lenient);
        comparisons.find_map(|comparison| {
            let obstacle = self.obstacle(comparison, tested, scratch)?;
            Some(explain(self.field, tested.field, comparison, obstacle))
        })
    }

    /// A value of the field that `comparison` cannot be made with. `None` if the field is empty, or
    /// if it also has an item that can be compared.
    fn obstacle(
        &self,
        comparison: &Comparison,
        TestedField { field, lookup, .. }: &TestedField,
        scratch: &mut MatchScratch,
    ) -> Option<Obstacle> {
        let mut obstacle = None;
        let (paths, items) = (&mut scratch.paths, &mut scratch.items);
        let has_comparable = lookup.any_item(self.item_rule, paths, items, |item| {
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

    /// A warning about a cell that may have been truncated, or may be a number with a comma.
    #[inline(never)]
    fn remark_on_cell(&self, tested: &TestedField, passes: bool) -> Option<Remark> {
        let cell = tested.lookup.direct?.written();
        let (topic, what, hint) = match tested.risk {
            CellRisk::Truncated if !passes && self.starts_an_alternative(cell) => (
                WarningTopic::TruncatedCell,
                "may have been cut short",
                TRUNCATION_HINT,
            ),
            CellRisk::CommaInNumber
                if self.alternatives.reads_quantities && has_comma_in_number(cell) =>
            {
                let hint = "save numbers with a decimal point, and nothing between thousands";
                (
                    WarningTopic::CommaInNumber,
                    "is read as a list of numbers",
                    hint,
                )
            }
            _ => return None,
        };
        (!tested.warned.has(topic)).then(|| Remark {
            topic: Some(topic),
            field: self.field,
            message: format!("{} {what}", quote(cell)),
            hint: hint.to_owned(),
        })
    }

    /// Whether `cell` is the start of a longer alternative, as `alexandr` is of `alexandra`.
    fn starts_an_alternative(&self, cell: &[u8]) -> bool {
        if cell.len() < SHORTEST_TRUNCATED_CELL {
            return false;
        }
        let is_no_later = |text: &Vec<u8>| compare_ignoring_case(text, cell).is_le();
        let next = self.long_texts.partition_point(is_no_later);
        let start = self
            .long_texts
            .get(next)
            .and_then(|text| text.get(..cell.len()));
        start.is_some_and(|start| start.eq_ignore_ascii_case(cell))
    }
}
