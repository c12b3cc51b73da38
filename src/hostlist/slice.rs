//! Walking the hosts of an expression, from any position, by arithmetic.

use super::expr::{first_group, item_count, Expr, Items};
use super::run::{count, extract_id, Batch, EachBatch, Family, Flow, Run, Sink, NAME_LIMIT, PLACE};
use super::uniform::FEW_ITEMS;
use super::Dialect;
use crate::base::decimal::{digit_count, POWERS};
use crate::base::sequence::Sequence;

/// Consecutive positions in a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Window {
    pub skip: u64,
    pub take: u128,
}

impl Window {
    /// Moves past `count` hosts. Of those in the window, returns the offset and the number.
    #[inline]
    pub fn advance(&mut self, count: u64) -> Option<(u64, u64)> {
        let skipped = self.skip.min(count);
        let taken = self.take.min((count - skipped).into());
        self.skip -= skipped;
        self.take -= taken;
        (taken > 0).then_some((skipped, taken as u64))
    }

    /// Moves past `runs`, and gives `sink` those hosts that are in the window.
    pub fn pass(&mut self, family: Family, runs: &[Run], sink: &mut dyn Sink) -> Flow {
        let mut batch = Batch::new();
        for run in runs {
            if let Some((skipped, taken)) = self.advance(run.count()) {
                let first = run.first + skipped;
                let last = first + (taken - 1);
                batch.push(Run { first, last }, family, sink)?;
            }
        }
        batch.flush(family, sink)
    }
}

/// Some or all of the hosts of an expression. The window lies within it, and is not empty.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slice<'a> {
    pub(super) expr: Expr<'a>,
    pub(super) window: Window,
}

/// A plain expression, cut round its group. Any run of its items is an expression too.
#[derive(Clone, Copy)]
pub(crate) struct Divisible<'a> {
    head: &'a [u8],
    pub items: &'a [u8],
    tail: &'a [u8],
}

impl<'a> Divisible<'a> {
    /// For a slice that is the whole of its expression.
    pub fn new(Slice { expr, .. }: Slice<'a>) -> Option<Self> {
        (expr.is_plain && expr.dialect != Dialect::Rfc29).then_some(())?;
        let open = memchr::memchr(b'[', expr.text)? + 1;
        let close = memchr::memrchr(b']', expr.text)?;
        Some(Divisible {
            head: &expr.text[..open],
            items: &expr.text[open..close],
            tail: &expr.text[close..],
        })
    }

    /// The hosts of some whole `items`, for a printer: their number is not worked out.
    pub fn part<'t>(&self, items: &[u8], text: &'t mut Vec<u8>) -> Slice<'t> {
        text.clear();
        for part in [
            self.head,
            items.strip_suffix(b",").unwrap_or(items),
            self.tail,
        ] {
            text.extend_from_slice(part);
        }
        let expr = Expr {
            text,
            dialect: Dialect::Flux,
            is_plain: true,
        };
        let window = Window {
            skip: 0,
            take: u128::MAX,
        };
        Slice { expr, window }
    }
}

/// The items of an expression's last group, cut to a window.
pub(super) struct Sequences<'a> {
    items: Items<'a>,
    window: &'a mut Window,
}

impl Iterator for Sequences<'_> {
    type Item = Sequence;

    #[inline]
    fn next(&mut self) -> Option<Sequence> {
        while self.window.take > 0 {
            let item = self.items.next()?;
            if let Some((skipped, taken)) = self.window.advance(item_count(item)) {
                let first = item.first + skipped * item.step;
                let last = first + (taken - 1) * item.step;
                return Some(Sequence {
                    first,
                    last,
                    ..item
                });
            }
        }
        None
    }
}

impl Sequences<'_> {
    /// Gives `sink` the next items as they are, if they are like the last and wholly wanted.
    fn pass_uniform(&mut self, family: Family, base: u64, sink: &mut impl Sink) -> Flow {
        let mut flow = Ok(());
        self.items.skip_uniform(base, |runs| {
            let Some(left) = self.window.take.checked_sub(count(runs)) else {
                return false;
            };
            self.window.take = left;
            flow = sink.runs(family, runs);
            flow.is_ok()
        });
        flow
    }
}

/// A name that is being put together, on the stack.
struct Name {
    bytes: [u8; NAME_LIMIT],
    length: usize,
}

impl Name {
    fn new() -> Self {
        Name {
            bytes: [0; NAME_LIMIT],
            length: 0,
        }
    }

    fn push(&mut self, text: &[u8]) {
        self.bytes[self.length..][..text.len()].copy_from_slice(text);
        self.length += text.len();
    }

    fn push_number(&mut self, mut value: u64, digits: usize) {
        for byte in self.bytes[self.length..][..digits].iter_mut().rev() {
            *byte = b'0' + (value % 10) as u8;
            value /= 10;
        }
        self.length += digits;
    }

    fn text(&self) -> &[u8] {
        &self.bytes[..self.length]
    }

    /// Becomes the family of the name `head`, `value`, `tail`, and returns that name's id.
    fn become_family(&mut self, head: &[u8], value: u64, digits: usize, tail: &[u8]) -> u64 {
        self.length = 0;
        self.push(head);
        self.push_number(value, digits);
        self.push(tail);
        extract_id(&mut self.bytes[..self.length])
    }
}

struct Walk<V> {
    dialect: Dialect,
    window: Window,
    head: Name,
    visit: V,
}

impl<V: FnMut(&[u8], Sequences, &[u8]) -> Flow> Walk<V> {
    fn groups(&mut self, text: &[u8]) -> Flow {
        let Some((before, items, rest)) = first_group(text, self.dialect) else {
            return Ok(());
        };
        self.head.push(before);
        if !rest.contains(&b'[') {
            let window = &mut self.window;
            return (self.visit)(self.head.text(), Sequences { items, window }, rest);
        }
        let mut unwanted = self.skip_whole_values(rest);
        let length = self.head.length;
        for item in items {
            let skipped = unwanted.min(item_count(item));
            unwanted -= skipped;
            for index in skipped..item_count(item) {
                if self.window.take == 0 {
                    return Ok(());
                }
                let value = item.first + index * item.step;
                self.head.length = length;
                self.head
                    .push_number(value, digit_count(value).max(item.width));
                self.groups(rest)?;
            }
        }
        Ok(())
    }

    /// Skips as many values of a group as lie wholly before the window, and returns how many.
    fn skip_whole_values(&mut self, mut rest: &[u8]) -> u64 {
        if self.window.skip == 0 {
            return 0;
        }
        let mut hosts_per_value: u128 = 1;
        while let Some((_, items, after)) = first_group(rest, self.dialect) {
            let count: u128 = items.map(|item| u128::from(item_count(item))).sum();
            hosts_per_value = hosts_per_value.saturating_mul(count);
            rest = after;
        }
        let skip = u128::from(self.window.skip);
        self.window.skip = (skip % hosts_per_value) as u64;
        (skip / hosts_per_value) as u64
    }
}

impl Slice<'_> {
    /// For each combination of the earlier groups, calls `visit` with the text before the last
    /// group, that group's items, and the text after it.
    pub(super) fn each_head(self, visit: impl FnMut(&[u8], Sequences, &[u8]) -> Flow) -> Flow {
        let mut walk = Walk {
            dialect: self.expr.dialect,
            window: self.window,
            head: Name::new(),
            visit,
        };
        walk.groups(self.expr.text)
    }

    /// Calls `visit` with the hosts as runs.
    pub(super) fn each_batch(self, visit: impl FnMut(Family, &[Run]) -> Flow) -> Flow {
        let mut converter = Converter {
            sink: EachBatch(visit),
            batch: Batch::new(),
            family: Name::new(),
            digits: 0,
            base: 0,
            unit: None,
        };
        self.each_head(|head, mut sequences, tail| {
            let mut items = 0;
            while let Some(sequence) = sequences.next() {
                converter.convert(head, sequence, tail)?;
                items += 1;
                if items > FEW_ITEMS
                    && converter.unit == Some(1)
                    && converter.digits == sequence.width
                {
                    converter.flush()?;
                    let family = converter.family.text();
                    sequences.pass_uniform(family, converter.base, &mut converter.sink)?;
                }
            }
            converter.digits = 0;
            converter.flush()
        })
    }
}

/// Turns the values of a last group into runs of ids.
struct Converter<S> {
    sink: S,
    batch: Batch,
    /// The family of the names in which the group has so many `digits`.
    family: Name,
    digits: usize,
    /// The id for the value 0, and what each further value adds. There is no unit if the group's
    /// digits are not part of the id.
    base: u64,
    unit: Option<u64>,
}

impl<S: Sink> Converter<S> {
    fn flush(&mut self) -> Flow {
        self.batch.flush(self.family.text(), &mut self.sink)
    }

    fn convert(&mut self, head: &[u8], sequence: Sequence, tail: &[u8]) -> Flow {
        let mut value = sequence.first;
        while value <= sequence.last {
            let digits = match value < POWERS[sequence.width] {
                true => sequence.width,
                false => digit_count(value),
            };
            if digits != self.digits || self.unit.is_none() {
                self.change_family(head, value, digits, tail)?;
            }
            let last = match (self.unit, sequence.step) {
                (Some(1), 1) => sequence.last.min(POWERS[digits] - 1),
                _ => value,
            };
            let unit = self.unit.unwrap_or(0);
            let run = Run {
                first: self.base + value * unit,
                last: self.base + last * unit,
            };
            self.batch.push(run, self.family.text(), &mut self.sink)?;
            value = last.saturating_add(sequence.step);
        }
        Ok(())
    }

    fn change_family(&mut self, head: &[u8], value: u64, digits: usize, tail: &[u8]) -> Flow {
        self.flush()?;
        let id = self.family.become_family(head, value, digits, tail);
        let (group, after) = self.family.text()[head.len()..].split_at(digits);
        let later_digits = after.iter().filter(|&&byte| byte == PLACE).count();
        self.unit = (group[0] == PLACE).then(|| POWERS[later_digits]);
        self.base = id - value * self.unit.unwrap_or(0);
        self.digits = digits;
        Ok(())
    }
}
