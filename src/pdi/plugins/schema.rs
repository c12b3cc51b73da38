//! The types with which the configuration of a plugin is described.

use crate::base::yaml::{Body, Node};

/// What a node may be.
#[derive(Clone, Copy)]
pub(crate) enum Schema {
    /// Any node at all. Its scalars have this role, unless a key within it gives them another.
    Anything(Role),
    Scalar(Meaning),
    Datatype,
    List(&'static Schema),
    /// A list, or one item by itself.
    OneOrList(&'static Schema),
    Mapping(&'static Mapping),
    /// The first of these that fits.
    Either(&'static [Schema]),
    /// Fits only a mapping that has this key.
    IfKey(&'static str, &'static Schema),
    /// Fits only a mapping that starts with this key.
    IfFirstKey(&'static str, &'static Schema),
}

pub(crate) struct Mapping {
    pub keys: &'static [SchemaKey],
    pub others: OtherKeys,
    /// Set if PDI reads only the first key of the mapping. It is the hint for any later key.
    pub if_more_than_one: Option<&'static str>,
}

pub(crate) struct SchemaKey {
    pub name: &'static str,
    pub value: Schema,
    pub is_required: bool,
}

/// How to take the keys that are not in a mapping's list.
#[derive(Clone, Copy)]
pub(crate) enum OtherKeys {
    /// Mistakes that PDI stops at.
    Fatal,
    /// Mistakes that PDI passes over.
    Ignored,
    /// The keys of a datatype, which the mapping is too.
    OfDatatype,
    /// Names that the user chooses. Each has this meaning, and its value has this schema.
    Names(Meaning, Schema),
    /// The same, but PDI reads only one entry for each name.
    UniqueNames(Meaning, Schema),
}

/// What a scalar or a key stands for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Meaning {
    Expression,
    /// An expression that is true or false.
    Condition,
    /// An expression that is a size or a start in a selection.
    SelectionBound,
    /// A reference to an MPI communicator.
    Communicator,
    Word(&'static [&'static str]),
    WordInAnyCase(&'static [&'static str]),
    /// Text that PDI takes as it stands: an event, a path in a file, or Python code.
    Text,
    Data(DataName),
    /// The name of data that the plugin makes.
    NewData,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct DataName {
    /// Whether PDI needs its type from the tree. Otherwise Python may share it with a type.
    pub must_be_declared: bool,
    /// Whether it may be written `path#name`.
    pub may_follow_path: bool,
}

/// Whether a scalar is evaluated, and as what.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// Anything in `types`, `metadata` or `data`.
    Declaration,
    /// A plugin's setting.
    Setting,
    /// A plugin's `when`.
    Condition,
    /// Never evaluated: a `$` in it means something else, or nothing.
    Verbatim,
}

impl Role {
    /// The role of what `key` holds, in a mapping that has this role and no schema.
    pub fn under(self, key: &str) -> Role {
        match (self, key) {
            (Role::Declaration | Role::Verbatim, _) => self,
            (_, "logging" | "logger" | "exec") => Role::Verbatim,
            (_, "when") => Role::Condition,
            _ => Role::Setting,
        }
    }
}

impl Meaning {
    pub fn role(self) -> Role {
        match self {
            Meaning::Condition => Role::Condition,
            Meaning::Text | Meaning::Data(_) | Meaning::NewData => Role::Verbatim,
            _ => Role::Setting,
        }
    }
}

/// Whether `node` holds nothing, and so will do for an empty list or mapping.
pub(crate) fn is_vacant(node: &Node) -> bool {
    match &node.body {
        Body::Scalar { .. } => node.is_null() || node.is_empty(),
        Body::List(items) => items.is_empty(),
        Body::Mapping(entries) => entries.is_empty(),
    }
}

impl Schema {
    /// The schema that applies to `node`, with all choices such as `Either` resolved; `None` if the
    /// node is of the wrong sort.
    pub fn applied_to(self, node: &Node) -> Option<Schema> {
        let fits = match (self, &node.body) {
            (Schema::Either(choices), _) => {
                return choices.iter().find_map(|it| it.applied_to(node))
            }
            (Schema::IfKey(key, schema), _) => return node.get(key).and(schema.applied_to(node)),
            (Schema::IfFirstKey(key, schema), _) => {
                let first = node.entries().first().filter(|entry| entry.key == key);
                return first.and(schema.applied_to(node));
            }
            (Schema::OneOrList(item), Body::List(_)) => return Some(Schema::List(item)),
            (Schema::OneOrList(item @ Schema::Scalar(_)), _) if is_vacant(node) => {
                return Some(Schema::List(item))
            }
            (Schema::OneOrList(item), _) => return item.applied_to(node),
            (Schema::Anything(_) | Schema::Datatype, _) => true,
            (Schema::Scalar(_), body) => matches!(body, Body::Scalar { .. }),
            (Schema::List(_), body) => matches!(body, Body::List(_)) || is_vacant(node),
            (Schema::Mapping(mapping), _) => {
                !node.entries().is_empty() || is_vacant(node) && mapping.if_more_than_one.is_none()
            }
        };
        fits.then_some(self)
    }

    /// Like [`Schema::applied_to`], but a node of the wrong sort gets [`Schema::Anything`].
    pub fn applied_loosely_to(self, node: &Node) -> Schema {
        self.applied_to(node)
            .unwrap_or(Schema::Anything(self.role()))
    }

    /// The role of a scalar that stands here.
    pub fn role(self) -> Role {
        match self {
            Schema::Anything(role) => role,
            Schema::Scalar(meaning) => meaning.role(),
            _ => Role::Setting,
        }
    }

    /// What each item is, in a list that fits.
    pub fn item(self) -> Schema {
        match self {
            Schema::List(item) => *item,
            _ => Schema::Anything(self.role()),
        }
    }

    /// What `key` holds, in a mapping that fits and has `index` keys before it.
    pub fn under(self, key: &str, index: usize) -> Schema {
        let known = match self {
            Schema::Mapping(mapping) if mapping.reads(index) => mapping.value_of(key),
            _ => None,
        };
        known.unwrap_or(Schema::Anything(self.role().under(key)))
    }

    /// The sort of node that fits, for a message.
    pub fn describe(self) -> String {
        match self {
            Schema::Anything(_) | Schema::Datatype => "a datatype".to_owned(),
            Schema::Scalar(Meaning::Data(_) | Meaning::NewData) => "a name".to_owned(),
            Schema::Scalar(_) => "a scalar".to_owned(),
            Schema::List(Schema::Scalar(Meaning::Data(_))) => "a list of names".to_owned(),
            Schema::List(_) => "a list".to_owned(),
            Schema::OneOrList(item) => format!("{} or a list of them", item.describe()),
            Schema::Mapping(_) => "a mapping".to_owned(),
            Schema::IfKey(_, schema) | Schema::IfFirstKey(_, schema) => schema.describe(),
            Schema::Either(choices) => {
                let mut sorts = Vec::from_iter(choices.iter().map(|choice| choice.describe()));
                sorts.dedup();
                sorts.join(" or ")
            }
        }
    }
}

impl Mapping {
    /// Whether PDI looks at the key that has `index` others before it.
    pub fn reads(&self, index: usize) -> bool {
        index == 0 || self.if_more_than_one.is_none()
    }

    pub fn key(&self, name: &str) -> Option<&'static SchemaKey> {
        self.keys.iter().find(|key| key.name == name)
    }

    pub fn key_names(&self) -> impl Iterator<Item = &'static str> {
        self.keys.iter().map(|key| key.name)
    }

    fn value_of(&self, name: &str) -> Option<Schema> {
        match (self.key(name), self.others) {
            (Some(key), _) => Some(key.value),
            (None, OtherKeys::Names(_, value) | OtherKeys::UniqueNames(_, value)) => Some(value),
            (None, _) => None,
        }
    }
}
