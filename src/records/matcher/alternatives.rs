//! Tests one item of a field against the alternatives of a term, such as `idle,mix*` or `<4,64+`.

use std::cmp::Ordering;
use std::ops;

use super::patterns::Patterns;
use crate::base::diag::Fault;
use crate::base::wording::quote;
use crate::range::CountRange;
use crate::records::fields::FieldTraits;
use crate::records::hosts::{may_be_several_hosts, HostParser, WantedHosts};
use crate::records::quantity::{whole_day, Billionths, Order, PlainNumber, Quantity};
use crate::records::schedulers::ItemRule;

/// `<Q`, `<=Q`, `>Q`, `>=Q` or `Q+`.
pub(super) struct Comparison {
    /// As it is written, such as `>=100G`.
    pub text: Vec<u8>,
    /// Its `Q` as it is written, such as `100G`.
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
    /// Some item could be compared with the bound of every comparison, or was unset like `N/A`.
    pub has_comparable: bool,
    pub has_size_or_duration: bool,
}

/// The alternatives of a term, sorted by how they can accept an item. One may be in several lists:
/// `64` is a pattern and a number, and `64+` is a pattern and a comparison.
pub(super) struct Alternatives {
    traits: FieldTraits,
    patterns: Patterns,
    /// There is a `*` by itself that is to accept any item but an empty one.
    accepts_any_text: bool,
    hosts: Option<WantedHosts>,
    /// Some alternative may be several hosts, as `n[1-4]` is.
    has_hostlist: bool,
    /// Some alternative has `*` or `?`, so an item such as `n[1-4]` has to be tried host by host.
    has_wildcard: bool,
    /// Items are also read as quantities. This must be set if any list below is not empty.
    pub reads_quantities: bool,
    pub comparisons: Vec<Comparison>,
    /// In ascending order.
    numbers: Vec<PlainNumber>,
    ranges: Vec<CountRange>,
    /// Quantities that accept an equal amount in any unit, as `1G` accepts `1024M`.
    amounts: Vec<Quantity>,
    days: Vec<ops::Range<Billionths>>,
}

impl Alternatives {
    /// `texts` are the alternatives that do not start with `<` or `>`.
    pub fn new(
        texts: &[&[u8]],
        comparisons: Vec<Comparison>,
        traits: FieldTraits,
        hosts: Option<WantedHosts>,
    ) -> Self {
        let all = || texts.iter().copied();
        let is_any_text = |text: &&[u8]| traits.empty_means_none && *text == b"*";
        let patterns: Vec<_> = all().filter(|text| !is_any_text(text)).collect();
        let mut numbers: Vec<_> = all().filter_map(PlainNumber::parse).collect();
        numbers.sort_by(|a, b| a.rounded().total_cmp(&b.rounded()));
        // `64+` is left out, since as a comparison it already accepts all that the range would.
        let ranges = all().filter(|text| !text.ends_with(b"+") || text.contains(&b':'));
        let ranges: Vec<_> = ranges.filter_map(CountRange::parse_from_zero).collect();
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
            reads_quantities: !(comparisons.is_empty()
                && numbers.is_empty()
                && ranges.is_empty()
                && amounts.is_empty()
                && days.is_empty()),
            comparisons,
            numbers,
            ranges,
            amounts,
            days,
        }
    }

    #[inline(always)]
    pub fn accept(&self, item: &[u8], seen: &mut ItemsSeen, parser: &mut HostParser) -> bool {
        self.patterns.match_any(item)
            || (self.accepts_any_text && !item.is_empty())
            || (self.reads_quantities && self.accept_quantity(item, seen))
            || self.hosts.as_ref().is_some_and(|hosts| {
                // A single host against single hosts has already been tried as a pattern.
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
            || self
                .amounts
                .iter()
                .any(|&it| order(it) == Order::Known(Ordering::Equal))
            || self.days.iter().any(is_on)
    }

    #[inline]
    fn accept_number(&self, item: PlainNumber) -> bool {
        // Large integers that differ may round to the same double.
        let first = self
            .numbers
            .partition_point(|it| it.rounded() < item.rounded());
        let mut close = self.numbers[first..]
            .iter()
            .take_while(|it| it.rounded() == item.rounded());
        close.any(|&it| item.compare(it) == Some(Ordering::Equal))
            || self
                .ranges
                .iter()
                .any(|range| item.whole().is_some_and(|it| range.contains(it)))
    }
}
