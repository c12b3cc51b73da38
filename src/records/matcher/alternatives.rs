//! The comma-separated parts of a term's value, against one item of a field.

use std::cmp::Ordering;
use std::ops;

use super::patterns::Patterns;
use crate::base::diag::Fault;
use crate::base::wording::quote;
use crate::range::Range;
use crate::records::fields::Traits;
use crate::records::hosts::{may_be_several_hosts, HostParser, WantedHosts};
use crate::records::quantity::{whole_day, Billionths, Number, Order, Quantity};
use crate::records::schedulers::ItemRule;

/// `<Q`, `<=Q`, `>Q`, `>=Q` or `Q+`.
pub(super) struct Comparison {
    /// The whole of it, and its `Q`, as they are written.
    pub text: Vec<u8>,
    pub bound_text: Vec<u8>,
    pub bound: Quantity,
    side: Ordering,
    or_equal: bool,
}

impl Comparison {
    /// `Ok(None)` if `text` is not meant as a comparison.
    pub fn parse(text: &[u8]) -> Result<Option<Self>, Fault> {
        let (side, or_equal, bound_text) = match text {
            [b'<', b'=', bound @ ..] => (Ordering::Less, true, bound),
            [b'<', bound @ ..] => (Ordering::Less, false, bound),
            [b'>', b'=', bound @ ..] => (Ordering::Greater, true, bound),
            [b'>', bound @ ..] => (Ordering::Greater, false, bound),
            [bound @ .., b'+'] => (Ordering::Greater, true, bound),
            _ => return Ok(None),
        };
        let Some(bound) = Quantity::parse_in_query(bound_text) else {
            if !has_sign(text) {
                return Ok(None);
            }
            let sign = quote(&text[..text.len() - bound_text.len()]);
            let message = format!("{sign} must be followed by a number, size, duration or time");
            let hint = "write it with no blank, as in >=64, >100G, <1d12h, >2026-03-01 or >now-6h";
            return Err(Fault::new(0..text.len(), message).hint(hint));
        };
        Ok(Some(Comparison {
            text: text.to_vec(),
            bound_text: bound_text.to_vec(),
            bound,
            side,
            or_equal,
        }))
    }
}

/// Whether an alternative starts with `<` or `>`, and so can be nothing but a comparison.
pub(super) fn has_sign(text: &[u8]) -> bool {
    matches!(text, [b'<' | b'>', ..])
}

/// What has been seen of the items of a field while they were tested.
#[derive(Default)]
pub(super) struct ItemsSeen {
    /// One of them had no value, or could be compared by every comparison.
    pub has_comparable: bool,
    pub has_size_or_duration: bool,
}

/// The alternatives, sorted by the ways in which they can accept an item. One may have several:
/// `64` is a pattern and a number, and `64+` is a pattern and a comparison.
pub(super) struct Alternatives {
    traits: Traits,
    patterns: Patterns,
    /// There is a `*` by itself that is to accept any item but an empty one.
    accepts_any_text: bool,
    hosts: Option<WantedHosts>,
    /// One of them is more than a plain name.
    has_hostlist: bool,
    /// One of them has a `*` or `?`, which has to see the hosts of a folded list one by one.
    has_wildcard: bool,
    /// An item has to be read as a quantity, since one of the lists below is not empty.
    reads_quantities: bool,
    pub comparisons: Vec<Comparison>,
    /// In ascending order.
    numbers: Vec<Number>,
    ranges: Vec<Range>,
    /// Those that accept the same amount, however it is written.
    amounts: Vec<Quantity>,
    days: Vec<ops::Range<Billionths>>,
}

impl Alternatives {
    /// `texts` are the alternatives that do not start with `<` or `>`.
    pub fn new(
        texts: &[&[u8]],
        comparisons: Vec<Comparison>,
        traits: Traits,
        hosts: Option<WantedHosts>,
    ) -> Self {
        let all = || texts.iter().copied();
        let is_any_text = |text: &&[u8]| traits.empty_means_none && *text == b"*";
        let patterns: Vec<_> = all().filter(|text| !is_any_text(text)).collect();
        let mut numbers: Vec<_> = all().filter_map(Number::parse).collect();
        numbers.sort_by(|a, b| a.rounded().total_cmp(&b.rounded()));
        // The comparison does all that the range `64+` would.
        let ranges = all().filter(|text| !text.ends_with(b"+") || text.contains(&b':'));
        let ranges: Vec<_> = ranges.filter_map(Range::parse_from_zero).collect();
        let amounts = all().filter(|_| traits.holds_quantities);
        let amounts: Vec<_> = amounts.filter_map(Quantity::parse_in_query).collect();
        let days: Vec<_> = all().filter_map(whole_day).collect();
        Alternatives {
            traits,
            patterns: Patterns::new(&patterns, traits.item_rule == ItemRule::State),
            accepts_any_text: patterns.len() < texts.len(),
            hosts,
            has_wildcard: all().any(|text| text.iter().any(|byte| b"*?".contains(byte))),
            has_hostlist: all().any(may_be_several_hosts),
            reads_quantities: comparisons.len()
                + numbers.len()
                + ranges.len()
                + amounts.len()
                + days.len()
                > 0,
            comparisons,
            numbers,
            ranges,
            amounts,
            days,
        }
    }

    #[inline]
    pub fn reads_quantities(&self) -> bool {
        self.reads_quantities
    }

    /// Makes [`ItemsSeen`] tell of sizes and durations, even if no alternative has a use for them.
    pub fn watch_for_units(&mut self) {
        self.reads_quantities = true;
    }

    #[inline(always)]
    pub fn accept(&self, item: &[u8], seen: &mut ItemsSeen, parser: &mut HostParser) -> bool {
        self.patterns.match_any(item)
            || (self.accepts_any_text && !item.is_empty())
            || (self.reads_quantities && self.accept_quantity(item, seen))
            || (self.hosts.as_ref()).is_some_and(|hosts| {
                // One name against plain names has been settled by the patterns.
                let is_list = || may_be_several_hosts(item);
                ((self.has_hostlist || is_list()) && hosts.are_in(item, parser))
                    || (self.has_wildcard
                        && is_list()
                        && parser.has_host(item, |host| self.patterns.match_any(host)))
            })
    }

    #[inline(always)]
    pub fn quantity_of(&self, item: &[u8]) -> Option<Quantity> {
        match self.traits.unset_number == Some(item) {
            true => Some(Quantity::Unset),
            false => Quantity::parse_item(item),
        }
    }

    fn accept_quantity(&self, item: &[u8], seen: &mut ItemsSeen) -> bool {
        let Some(item) = self.quantity_of(item) else {
            return false;
        };
        let order = |other| item.compare(other, self.traits.unit);
        let mut is_comparable = true;
        for it in &self.comparisons {
            match order(it.bound) {
                Order::Known(side) if side == it.side || (it.or_equal && side.is_eq()) => {
                    return true
                }
                Order::Incomparable => is_comparable = false,
                _ => {}
            }
        }
        seen.has_comparable |= is_comparable;
        seen.has_size_or_duration |= item.is_size_or_duration();
        let is_on = |day: &ops::Range<Billionths>| {
            matches!(order(Quantity::Time(day.start)), Order::Known(side) if side.is_ge())
                && order(Quantity::Time(day.end)) == Order::Known(Ordering::Less)
        };
        matches!(item, Quantity::Plain(number) if self.accept_number(number))
            || (self.amounts.iter()).any(|&it| order(it) == Order::Known(Ordering::Equal))
            || self.days.iter().any(is_on)
    }

    #[inline]
    fn accept_number(&self, item: Number) -> bool {
        // Large integers that differ may round to the same double.
        let first = (self.numbers).partition_point(|it| it.rounded() < item.rounded());
        let mut close =
            (self.numbers[first..].iter()).take_while(|it| it.rounded() == item.rounded());
        close.any(|&it| item.compare(it) == Some(Ordering::Equal))
            || (self.ranges.iter()).any(|range| item.whole().is_some_and(|it| range.contains(it)))
    }
}
