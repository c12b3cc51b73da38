//! Comparing names with keys, and what a name tells of its field.

use bstr::ByteSlice;

use crate::records::schedulers::{self as known, ItemRule, Unit};

/// How closely a key matches a name, from the best to the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Likeness {
    Equal,
    ButForCase,
    ButForUnderscores,
}

fn significant_bytes(name: &[u8]) -> impl DoubleEndedIterator<Item = u8> + '_ {
    let bytes = name.iter().filter(|&&byte| byte != b'_');
    bytes.map(u8::to_ascii_lowercase)
}

/// `name` as the tables of `schedulers` spell it: `timelimit` for `TIME_LIMIT`.
pub(super) fn simplified(name: &[u8]) -> Vec<u8> {
    significant_bytes(name).collect()
}

#[inline]
pub(super) fn likeness(key: &[u8], name: &[u8]) -> Option<Likeness> {
    if key.len() == name.len() && key.eq_ignore_ascii_case(name) {
        return Some(match key.iter().zip(name).all(|(a, b)| a == b) {
            true => Likeness::Equal,
            false => Likeness::ButForCase,
        });
    }
    // Most keys differ in their first letter, unless that is a `_`.
    let may_start_alike = match (key, name) {
        ([a, ..], [b, ..]) => a.eq_ignore_ascii_case(b) || *a == b'_' || *b == b'_',
        _ => true,
    };
    (may_start_alike && significant_bytes(key).eq(significant_bytes(name)))
        .then_some(Likeness::ButForUnderscores)
}

/// Whether `key` is the `known` name, in any spelling.
pub(super) fn is_named(key: &[u8], known: &str) -> bool {
    likeness(key, known.as_bytes()).is_some()
}

/// The rest of `name` after the first part that names a resource list: `allocated.mem` of
/// `tres.allocated.mem`, and nothing of `gres`.
pub(super) fn after_resource_list(name: &[u8]) -> Option<&[u8]> {
    let mut end = 0;
    name.split(|&byte| byte == b'.').find_map(|part| {
        end += part.len() + 1;
        let part = simplified(part);
        let mut affixes = known::RESOURCE_AFFIXES.iter();
        let is_list = affixes.any(|it| part.starts_with_str(it) || part.ends_with_str(it));
        is_list.then(|| name.get(end..).unwrap_or_default())
    })
}

/// What `schedulers` says of the values of a field.
#[derive(Clone, Copy)]
pub(crate) struct FieldTraits {
    pub item_rule: ItemRule,
    pub unit: Option<Unit>,
    /// A quantity without `<` or `>` also accepts the same amount in other units: `1G` accepts
    /// `1024M`.
    pub holds_quantities: bool,
    /// A lone `*` does not accept an empty item.
    pub empty_means_none: bool,
    /// The number that stands for no value.
    pub unset_number: Option<&'static [u8]>,
    /// The name is like `tres.count`, which finds the counts of all resources and is rarely meant.
    pub is_any_count: bool,
}

impl FieldTraits {
    pub fn of(name: &[u8]) -> Self {
        let name = simplified(name);
        let wrapper = name.strip_suffix(known::WRAPPED_NUMBER.as_bytes());
        let whole = wrapper
            .and_then(|it| it.strip_suffix(b"."))
            .unwrap_or(&name);
        let last = name.rsplit(|&byte| byte == b'.').next().unwrap_or_default();
        let in_list = after_resource_list(&name);
        let is_member = in_list.is_some_and(|rest| !rest.is_empty());

        let rule_for = |name| row_that_lists(known::ITEM_RULES, name);
        let item_rule = match rule_for(last).or_else(|| rule_for(&name)) {
            Some(rule) => rule,
            None if in_list.is_some() => ItemRule::Resources,
            None => ItemRule::Plain,
        };
        let member_unit = row_for(known::RESOURCE_UNITS, last).filter(|_| is_member);
        let unit = member_unit.or_else(|| row_that_lists(known::UNITS, whole));
        let mut quantity_words = known::QUANTITY_WORDS.iter();
        FieldTraits {
            item_rule,
            unit,
            holds_quantities: unit.is_some() || quantity_words.any(|it| name.contains_str(it)),
            empty_means_none: matches!(item_rule, ItemRule::Hosts | ItemRule::Resources)
                || known::EMPTY_MEANS_NONE.iter().any(|it| is_named(last, it)),
            unset_number: row_for(known::UNSET_NUMBERS, whole).map(str::as_bytes),
            is_any_count: is_member && is_named(last, known::RESOURCE_COUNT),
        }
    }
}

/// What a `table` of names and values has for `name`.
pub(super) fn row_for<T: Copy>(table: &[(&str, T)], name: &[u8]) -> Option<T> {
    let row = table.iter().find(|(known, _)| is_named(name, known));
    row.map(|&(_, value)| value)
}

/// The value in the row of `table` that has `name` in its list.
fn row_that_lists<T: Copy>(table: &[(T, &[&str])], name: &[u8]) -> Option<T> {
    let lists = |names: &[&str]| names.iter().any(|known| known.as_bytes() == name);
    let row = table.iter().find(|(_, names)| lists(names));
    row.map(|&(value, _)| value)
}
