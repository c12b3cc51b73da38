//! Checks each plugin's configuration against its schema. That gives the findings about keys and
//! shapes. It also lists the scalars and datatypes, which can be checked only once all declarations
//! are known.

use std::collections::HashSet;

use super::schema::{is_vacant, Mapping, Meaning, OtherKeys, Role, Schema};
use super::tables::{names, schema_of};
use crate::base::wording::{did_you_mean, near_miss, quote};
use crate::base::yaml::{split_repeats, Body, Entry, Node, Place};
use crate::pdi::finding::{Code, Finding, Problem, MERGE_HINT, MERGE_KEY};

#[derive(Default)]
pub(crate) struct Survey<'s> {
    pub findings: Vec<Finding>,
    /// This includes the keys that are the user's own names.
    pub scalars: Vec<PluginScalar<'s>>,
    pub datatypes: Vec<PluginType<'s>>,
    /// The name of the plugin that is being walked.
    plugin: &'s str,
}

#[derive(Clone, Copy)]
pub(crate) struct PluginScalar<'s> {
    pub text: &'s str,
    pub place: Place,
    pub meaning: Meaning,
    /// The nearest key that holds it.
    pub key: &'s str,
}

/// A datatype in a plugin's configuration.
pub(crate) struct PluginType<'s> {
    pub entry: &'s Entry,
    /// The keys that the plugin allows beside those of the datatype.
    pub other_keys: Vec<&'static str>,
}

impl<'s> Survey<'s> {
    pub fn of(plugins: &[&'s Entry]) -> Self {
        let mut survey = Survey::default();
        for &plugin in plugins {
            if let Some(meant) = near_miss(&plugin.key, names()) {
                let message = format!("PDI has no plugin {}, and stops", quote(&plugin.key));
                let problem = plugin.place.problem(message);
                let hint = format!("did you mean {}?", quote(meant));
                survey.warn(Code::BadValue, problem.hint(hint));
            }
            survey.plugin = &plugin.key;
            survey.node(&plugin.value, plugin, schema_of(&plugin.key));
        }
        survey
    }

    /// `holder` is the entry with the nearest key above `node`.
    fn node(&mut self, node: &'s Node, holder: &'s Entry, schema: Schema) {
        if schema.applied_to(node).is_none() {
            self.misshapen(node, holder, schema);
        }
        match (schema.applied_loosely_to(node), &node.body) {
            (Schema::Anything(Role::Verbatim), _) => {}
            (Schema::Datatype, _) => self.datatype(holder, Vec::new()),
            (Schema::Mapping(mapping), _) => self.mapping(node, holder, mapping),
            (schema, Body::List(items)) => {
                items
                    .iter()
                    .for_each(|item| self.node(item, holder, schema.item()));
            }
            (schema, Body::Mapping(entries)) => {
                for (index, entry) in split_repeats(entries).firsts.into_iter().enumerate() {
                    self.node(&entry.value, entry, schema.under(&entry.key, index));
                }
            }
            (schema, Body::Scalar { text, .. }) => {
                let meaning = match schema {
                    Schema::Scalar(meaning) => meaning,
                    Schema::Anything(Role::Condition) => Meaning::Condition,
                    _ => Meaning::Expression,
                };
                self.scalar(text, node.place, meaning, holder);
            }
        }
    }

    fn mapping(&mut self, node: &'s Node, holder: &'s Entry, mapping: &'static Mapping) {
        self.missing_keys(node, holder, mapping);
        if matches!(mapping.others, OtherKeys::OfDatatype) {
            self.datatype(holder, mapping.key_names().collect());
        }
        let mut seen = HashSet::new();
        for (index, entry) in node.entries().iter().enumerate() {
            let is_repeat = !seen.insert(entry.key.as_str());
            match (mapping.key(&entry.key), mapping.others) {
                _ if !mapping.reads(index) => self.unread_key(entry, mapping),
                (Some(_), _) | (None, OtherKeys::UniqueNames(..)) if is_repeat => {
                    self.findings.push(entry.repeated());
                    continue;
                }
                (Some(_), _) => {}
                (None, OtherKeys::Names(meaning, _) | OtherKeys::UniqueNames(meaning, _)) => {
                    self.scalar(&entry.key, entry.place, meaning, holder);
                }
                (None, OtherKeys::OfDatatype) => continue,
                (None, OtherKeys::Fatal | OtherKeys::Ignored) => {
                    self.unknown_key(entry, holder, mapping);
                }
            }
            let schema = Schema::Mapping(mapping).under(&entry.key, index);
            self.node(&entry.value, entry, schema);
        }
    }

    fn missing_keys(&mut self, node: &Node, holder: &Entry, mapping: &Mapping) {
        let place = node.entries().first().unwrap_or(holder).place;
        for key in mapping.keys.iter().filter(|key| key.is_required) {
            if node.get(key.name).is_none() {
                let message = format!("{} needs '{}' here; PDI stops", self.plugin, key.name);
                let hint = match node.get(MERGE_KEY) {
                    Some(_) => MERGE_HINT,
                    None => "add it; in a list, each '- ' starts an item that needs its own",
                };
                self.warn(Code::MissingKey, place.problem(message).hint(hint));
            }
        }
    }

    fn unknown_key(&mut self, entry: &Entry, holder: &Entry, mapping: &Mapping) {
        let outcome = match mapping.others {
            OtherKeys::Fatal => "PDI stops",
            _ => "PDI goes on without it",
        };
        let subject = match holder.key == self.plugin {
            true => self.plugin.to_owned(),
            false => format!("in {}, {}", self.plugin, quote(&holder.key)),
        };
        let message = format!("{subject} takes no key {}; {outcome}", quote(&entry.key));
        let hint = match did_you_mean(entry.key.as_bytes(), mapping.key_names()) {
            _ if names().any(|name| name == entry.key) => {
                "this is a plugin; indent it as far as the other plugins".to_owned()
            }
            Some(guess) => guess,
            None => format!(
                "here it takes: {}",
                Vec::from_iter(mapping.key_names()).join(", ")
            ),
        };
        self.warn(Code::UnknownKey, entry.place.problem(message).hint(hint));
    }

    fn unread_key(&mut self, entry: &Entry, mapping: &Mapping) {
        let key = quote(&entry.key);
        let message = format!("PDI reads only the first key here, so {key} is lost");
        let problem = entry.place.problem(message);
        let hint = mapping.if_more_than_one.unwrap_or_default();
        self.warn(Code::UnknownKey, problem.hint(hint));
    }

    fn misshapen(&mut self, node: &Node, holder: &Entry, schema: Schema) {
        let found = if is_vacant(node) {
            "nothing"
        } else {
            node.describe()
        };
        let (key, wanted) = (quote(&holder.key), schema.describe());
        let message = format!("{key} holds {found} in place of {wanted}; PDI stops or skips it");
        let takes_list = schema.applied_to(&Node {
            place: node.place,
            body: Body::List(Vec::new()),
        });
        let hint = match (&node.body, takes_list) {
            _ if near_miss(&holder.key, ["when"]).is_some() => "did you mean 'when'?",
            (Body::Scalar { .. }, Some(Schema::List(Schema::Scalar(_)))) => "put it in [ ]",
            (Body::Mapping(_), Some(Schema::List(Schema::Mapping(_)))) => {
                "make it a list, with '- ' before each item"
            }
            (Body::Mapping(_), _) if matches!(holder.value.body, Body::List(_)) => {
                "to give each name keys of its own, leave out the '- ' before them all"
            }
            _ => "check the indentation, and the '- ' of list items",
        };
        self.warn(Code::BadShape, holder.place.problem(message).hint(hint));
    }

    fn scalar(&mut self, text: &'s str, place: Place, meaning: Meaning, holder: &'s Entry) {
        let key = &holder.key;
        self.scalars.push(PluginScalar {
            text,
            place,
            meaning,
            key,
        });
    }

    fn datatype(&mut self, entry: &'s Entry, other_keys: Vec<&'static str>) {
        self.datatypes.push(PluginType { entry, other_keys });
    }

    fn warn(&mut self, code: Code, problem: Problem) {
        self.findings.push(problem.warning(code));
    }
}
