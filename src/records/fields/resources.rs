//! Resource lists, in which Slurm says what a node has or a job uses.
//!
//! ```text
//! cpu=64,mem=500G,gres/gpu=8,gres/gpu:a100=8
//! gpu:a100:2(S:0,1),gpu:h100
//! [{"type":"cpu","name":"","count":64},{"type":"gres","name":"gpu:a100","count":8}]
//! ```
//!
//! An entry has a *kind*, such as `gpu`, perhaps a *model*, such as `a100`, and an amount. The
//! amount of a kind is the sum of its entries that have no model. If there are none of those, it is
//! the sum of the entries that have one.

use bstr::ByteSlice;

use super::datum::Datum;
use super::name::likeness;
use crate::base::decimal;
use crate::base::json::{JsonKind, JsonValue};
use crate::base::text::Span;
use crate::records::quantity::{is_unset, parse_size, push_size, Billionths, PlainNumber};
use crate::records::schedulers::{GENERIC_RESOURCE, RESOURCE_COUNT};

/// An entry such as `gpu:a100:2`, as spans of [`Resources::text`]. An empty amount means 1.
struct Resource {
    kind: Span,
    model: Span,
    amount: Span,
}

/// One list at a time, in storage that is reused.
#[derive(Default)]
pub(crate) struct Resources {
    text: Vec<u8>,
    entries: Vec<Resource>,
    decoded: Vec<u8>,
}

impl Resources {
    /// Replaces the entries by those in `datum`. Fails if that is not a resource list.
    pub fn try_read(&mut self, datum: Datum) -> bool {
        self.text.clear();
        self.entries.clear();
        match datum {
            Datum::Null => true,
            Datum::Text(written, style) => {
                let list = style.decode(written, &mut self.decoded);
                self.text.extend_from_slice(list);
                self.add_entries(0);
                true
            }
            Datum::Json(value) if value.kind == JsonKind::Object => false,
            Datum::Json(value) => !value.any_leaf(|leaf| !self.try_add_json(leaf)),
            Datum::WrappedNumber(_) | Datum::Amount(_) | Datum::Unlisted => false,
        }
    }

    fn try_add_json(&mut self, leaf: JsonValue) -> bool {
        match leaf.kind {
            JsonKind::Null | JsonKind::Array => true,
            JsonKind::String => {
                let start = self.text.len();
                leaf.push_text(&mut self.text);
                self.add_entries(start);
                true
            }
            JsonKind::Object => self.add_object(leaf).is_some(),
            JsonKind::Boolean | JsonKind::Number => false,
        }
    }

    fn add_object(&mut self, object: JsonValue) -> Option<()> {
        let member = |name: &str| {
            let mut members = object.members();
            members.find_map(|(key, value)| (key.plain_text()? == name.as_bytes()).then_some(value))
        };
        let (mut name, count) = (member("type")?, member(RESOURCE_COUNT)?);
        if name.plain_text() == Some(GENERIC_RESOURCE.as_bytes()) {
            name = member("name")?;
        }
        let start = self.text.len();
        name.push_text(&mut self.text);
        let name = start..self.text.len();
        match count.kind {
            JsonKind::Number => self.text.extend_from_slice(count.raw),
            _ => self.text.push(b'0'),
        }
        self.add(name.clone(), name.end..self.text.len());
        Some(())
    }

    /// Adds the entries that are written in the text from the offset `first` on.
    fn add_entries(&mut self, first: usize) {
        let (mut start, mut is_in_parentheses) = (first, false);
        for at in first..=self.text.len() {
            match self.text.get(at) {
                Some(b'(') => is_in_parentheses = true,
                Some(b')') => is_in_parentheses = false,
                Some(b',') if is_in_parentheses => {}
                Some(b',') | None => {
                    self.add_entry(start..at);
                    start = at + 1;
                }
                Some(_) => {}
            }
        }
    }

    fn add_entry(&mut self, span: Span) {
        let written = &self.text[span.clone()];
        let mut start = span.end - written.trim_ascii_start().len();
        let mut entry = written.trim_ascii();
        if is_unset(entry) {
            return;
        }
        if let Some([b':' | b'/', rest @ ..]) = entry.strip_prefix(GENERIC_RESOURCE.as_bytes()) {
            (start, entry) = (start + entry.len() - rest.len(), rest);
        }
        // Drop a note such as `(S:0-1)` or `(IDX:0,2)`.
        if entry.ends_with(b")") {
            entry = &entry[..entry.rfind_byte(b'(').unwrap_or(entry.len())];
        }
        let is_amount = |text| PlainNumber::parse(text).is_some() || parse_size(text).is_some();
        let colon = || {
            entry
                .rfind_byte(b':')
                .filter(|at| is_amount(&entry[at + 1..]))
        };
        let end = start + entry.len();
        match entry.find_byte(b'=').or_else(colon) {
            Some(sign) => self.add(start..start + sign, start + sign + 1..end),
            None => self.add(start..end, end..end),
        }
    }

    fn add(&mut self, name: Span, amount: Span) {
        let colon = self.text[name.clone()].find_byte(b':');
        let kind_end = colon.map_or(name.end, |colon| name.start + colon);
        self.entries.push(Resource {
            kind: name.start..kind_end,
            model: name.end.min(kind_end + 1)..name.end,
            amount,
        });
    }

    /// The amount of the member `name`, such as `gpu` or `gpu.a100`, if the list has it.
    pub fn amount<'a>(&self, name: &[u8], out: &'a mut Vec<u8>) -> Option<&'a [u8]> {
        let is_named = |part: &Span, name| likeness(&self.text[part.clone()], name).is_some();
        let (kind, model) = name.split_once_str(".").unwrap_or((name, b""));
        let of_kind = self.entries.iter().filter(|it| is_named(&it.kind, kind));
        let exact = of_kind.clone().filter(|it| is_named(&it.model, model));
        out.clear();
        let is_listed = try_push_sum(&self.text, exact, out)
            || (model.is_empty() && try_push_sum(&self.text, of_kind, out));
        is_listed.then_some(out)
    }

    /// Whether `accepts` holds for a member that is not 0, with or without its amount: for `gpu`,
    /// `gpu:2`, `gpu:a100` or `gpu:a100:2`.
    pub fn any_item(&mut self, accepts: &mut impl FnMut(&[u8]) -> bool) -> bool {
        let (text, item) = (&self.text[..], &mut self.decoded);
        let kind = |entry: &Resource| &text[entry.kind.clone()];
        let model = |entry: &Resource| &text[entry.model.clone()];
        let mut accepts_member = |name: &[&[u8]], entries: &[Resource]| {
            item.clear();
            for part in name {
                item.extend_from_slice(part);
                item.push(b':');
            }
            let length = item.len();
            try_push_sum(text, entries.iter(), item);
            &item[length..] != b"0" && (accepts(&item[..length - 1]) || accepts(item))
        };
        // This puts the entries with no model first among those of their kind.
        self.entries
            .sort_unstable_by_key(|it| (kind(it), model(it)));
        self.entries.chunk_by(|a, b| kind(a) == kind(b)).any(|all| {
            let (totals, models) = all.split_at(all.partition_point(|it| it.model.is_empty()));
            let kind = kind(&all[0]);
            accepts_member(&[kind], if totals.is_empty() { models } else { totals })
                || models
                    .chunk_by(|a, b| model(a) == model(b))
                    .any(|same| accepts_member(&[kind, model(&same[0])], same))
        })
    }
}

/// Appends the amount of a single entry as it is written, or the sum of several. Fails if there are
/// no entries.
fn try_push_sum<'a>(
    text: &[u8],
    entries: impl Iterator<Item = &'a Resource> + Clone,
    out: &mut Vec<u8>,
) -> bool {
    let mut amounts = entries.map(|entry| match &text[entry.amount.clone()] {
        [] => b"1",
        amount => amount,
    });
    let all = amounts.clone();
    let Some(first) = amounts.next() else {
        return false;
    };
    if amounts.next().is_none() {
        out.extend_from_slice(first);
        return true;
    }
    let whole = |amount| PlainNumber::parse(amount)?.whole().map(i128::from);
    let size = |amount| parse_size(amount).or(whole(amount).filter(|&whole| whole == 0));
    let add_size = |sum: Billionths, amount| Some(sum.saturating_add(size(amount)?));
    if let Some(sum) = all.clone().map(whole).sum::<Option<i128>>() {
        decimal::push(out, sum);
    } else if let Some(sum) = all.clone().try_fold(0, add_size) {
        push_size(out, sum);
    } else {
        // They cannot be added. A comparison will say so, and show them.
        out.extend_from_slice(&bstr::join("+", all));
    }
    true
}
