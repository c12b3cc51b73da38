//! Holding a value to the datatype that its name is declared with.

use std::sync::OnceLock;

use super::datatype::{Class, Compound, Datatype, Dimension, Form, FormulaId, Scalar};
use super::expr::eval::{Name, Scope};
use super::given::GivenValues;
use super::number::parse_float;
use super::tree::Tree;
use super::value::{Children, Extent, Item, Kind, Node, Store, Value};
use crate::base::wording::{escape, quote};

/// The given values, each as its datatype makes it. One is examined only when it is first used.
pub(crate) struct TypedValues<'t> {
    pub(super) tree: &'t Tree<'t>,
    pub(super) given: &'t GivenValues,
    /// One for each declared name.
    fitted: Vec<OnceLock<Result<(Store, Node), String>>>,
}

impl<'t> TypedValues<'t> {
    pub fn new(tree: &'t Tree<'t>, given: &'t GivenValues) -> Self {
        let fitted = tree.data.iter().map(|_| OnceLock::new()).collect();
        TypedValues {
            tree,
            given,
            fitted,
        }
    }

    pub(super) fn item(&self, name: &[u8]) -> Result<Option<Item<'_>>, &str> {
        let item = self.given.item(name);
        let (Some(item), Some(number)) = (item, self.tree.data_number(name)) else {
            return Ok(item);
        };
        let fitted = self.fitted[number].get_or_init(|| {
            let mut store = Store::default();
            let node = fit(self.tree, number, item, self.given, &mut store)?;
            Ok((store, node))
        });
        match fitted {
            Ok((store, node)) => Ok(Some(store.item(node))),
            Err(reason) => Err(reason),
        }
    }
}

impl Scope for TypedValues<'_> {
    fn get(&self, name: Name) -> Result<Option<Item<'_>>, &str> {
        self.item(name.text)
    }

    fn hint_if_missing(&self, name: &[u8]) -> String {
        self.given.hint_if_missing(name)
    }
}

/// Copies `item` into `store` as the datatype of the declaration `number` makes it. Lengths and
/// kinds are computed from `untyped`, so that no value has to wait for another.
pub(super) fn fit(
    tree: &Tree,
    number: usize,
    item: Item,
    untyped: &impl Scope,
    store: &mut Store,
) -> Result<Node, String> {
    let declaration = &tree.data[number];
    let mut fitter = Fitter {
        tree,
        untyped,
        store,
    };
    let fitted = fitter.fit(item, &declaration.datatype);
    fitted.map_err(|misfit| {
        let Misfit {
            path,
            wanted,
            found,
        } = *misfit;
        let whole = quote([declaration.name, &path].concat());
        format!("{whole} is declared to take {wanted}, not {found}")
    })
}

struct Misfit {
    /// The steps from the name to the part that does not fit.
    path: String,
    wanted: String,
    found: String,
}

type Fitted = Result<Node, Box<Misfit>>;

#[cold]
fn misfit(wanted: impl Into<String>, found: impl Into<String>) -> Box<Misfit> {
    Box::new(Misfit {
        path: String::new(),
        wanted: wanted.into(),
        found: found.into(),
    })
}

fn within(mut misfit: Box<Misfit>, step: String) -> Box<Misfit> {
    misfit.path.insert_str(0, &step);
    misfit
}

struct Fitter<'f, S> {
    tree: &'f Tree<'f>,
    untyped: &'f S,
    store: &'f mut Store,
}

impl<S: Scope> Fitter<'_, S> {
    fn fit(&mut self, item: Item, datatype: &Datatype) -> Fitted {
        match self.tree.form_of(datatype) {
            Form::Scalar(scalar, kind) => self.scalar(item, *scalar, *kind),
            Form::Array(dimensions, subtype) => self.array(item, dimensions, subtype),
            Form::Compound(compound) if compound.is_tuple => {
                let items = items(item, Some(compound.members.len()))?;
                self.list(items, |this, index, item| {
                    this.fit(item, &compound.members[index].datatype)
                })
            }
            Form::Compound(compound) => self.record(item, compound),
            Form::Pointer(subtype) => self.fit(item, subtype),
            Form::Named(_) | Form::Unknown => Ok(self.store.copy(item)),
        }
    }

    fn scalar(&mut self, item: Item, scalar: Scalar, kind: Option<FormulaId>) -> Fitted {
        let size = self.with_kind(scalar, kind).map(|scalar| scalar.size);
        let kind = match scalar.class {
            Class::Opaque => return Ok(self.store.copy(item)),
            Class::Float => float(item, size == Some(4))?,
            class => integer(item.value(), class == Class::Signed, size)?,
        };
        Ok(Node::new(kind, Extent::default()))
    }

    fn array(&mut self, item: Item, dimensions: &[Dimension], subtype: &Datatype) -> Fitted {
        let [dimension, inner @ ..] = dimensions else {
            return self.fit(item, subtype);
        };
        let length = self.compute(dimension.length());
        let length = length.and_then(|length| usize::try_from(length).ok());
        if inner.is_empty() && self.takes_text(subtype, item) {
            return self.text(item, length);
        }
        self.list(items(item, length)?, |this, _, item| {
            this.array(item, inner, subtype)
        })
    }

    fn takes_text(&self, subtype: &Datatype, item: Item) -> bool {
        let &Form::Scalar(scalar, kind) = self.tree.form_of(subtype) else {
            return false;
        };
        match self.with_kind(scalar, kind) {
            Some(scalar) => scalar.is_text(),
            // Where the kind is not known, the value decides.
            None => scalar.is_text() && !matches!(item.value(), Value::List(_)),
        }
    }

    fn text(&mut self, item: Item, room: Option<usize>) -> Fitted {
        let (value, text) = (item.value(), item.written());
        match (value, room) {
            (Value::Null | Value::List(_) | Value::Mapping(_), _) => {
                Err(misfit("text", value.describe()))
            }
            (_, Some(room)) if text.len() > room => {
                let found = format!("the {} bytes of {}", text.len(), quote(text));
                Err(misfit(format!("at most {room} bytes of text"), found))
            }
            _ => Ok(Node::new(Kind::String, self.store.keep(text))),
        }
    }

    fn list(
        &mut self,
        items: Children,
        fit_item: impl Fn(&mut Self, usize, Item) -> Fitted,
    ) -> Fitted {
        let opened = self.store.open();
        for (index, item) in items.iter().enumerate() {
            let fitted = fit_item(self, index, item);
            let node = fitted.map_err(|misfit| within(misfit, format!("[{index}]")))?;
            self.store.add(Extent::default(), node);
        }
        Ok(self.store.close_list(opened))
    }

    fn record(&mut self, item: Item, compound: &Compound) -> Fitted {
        let Value::Mapping(members) = item.value() else {
            return Err(misfit("a mapping", item.value().describe()));
        };
        let opened = self.store.open();
        for member in members.iter() {
            let name = member.key();
            let stranger = || misfit("only its own members", quote(name));
            let datatype = compound.member(name).ok_or_else(stranger)?;
            if let Some(member) = member.present() {
                let fitted = self.fit(member, datatype);
                let node = fitted.map_err(|misfit| within(misfit, format!(".{}", escape(name))))?;
                let key = self.store.keep(name);
                self.store.add(key, node);
            }
        }
        Ok(self.store.close_mapping(opened))
    }

    fn with_kind(&self, scalar: Scalar, kind: Option<FormulaId>) -> Option<Scalar> {
        kind.map_or(Some(scalar), |kind| scalar.of_kind(self.compute(kind)?))
    }

    fn compute(&self, formula: FormulaId) -> Option<i64> {
        let expr = self.tree.formulas[formula].expr.as_ref()?;
        // Asking first spares each line a message that nobody would read.
        let is_computable = expr.has_values(self.untyped);
        is_computable.then(|| expr.integer(self.untyped, &mut Vec::new()).ok())?
    }
}

fn items(item: Item, length: Option<usize>) -> Result<Children, Box<Misfit>> {
    match (item.value(), length) {
        (Value::List(items), None) => Ok(items),
        (Value::List(items), Some(length)) if items.iter().len() == length => Ok(items),
        (value, Some(length)) => Err(misfit(format!("a list of {length}"), value.describe())),
        (value, None) => Err(misfit("a list", value.describe())),
    }
}

fn integer(value: Value, is_signed: bool, size: Option<u64>) -> Result<Kind, Box<Misfit>> {
    let unused_bits = 64 - 8 * size.unwrap_or(8).min(8);
    let (least, greatest) = match is_signed {
        true => (i64::MIN >> unused_bits, i64::MAX >> unused_bits),
        false => (
            0,
            i64::try_from(u64::MAX >> unused_bits).unwrap_or(i64::MAX),
        ),
    };
    match value {
        Value::Integer(integer) if (least..=greatest).contains(&integer) => {
            Ok(Kind::Integer(integer))
        }
        _ => {
            let wanted = format!("an integer from {least} to {greatest}");
            Err(misfit(wanted, value.describe()))
        }
    }
}

fn float(item: Item, is_single: bool) -> Result<Kind, Box<Misfit>> {
    let number = match item.value() {
        Value::Integer(integer) => Some(integer as f64),
        Value::Float(float) => Some(float),
        Value::OutOfRange => parse_float(item.written()),
        _ => None,
    };
    let (rounded, wanted) = match is_single {
        true => (number.map(|n| f64::from(n as f32)), "a 32-bit float"),
        false => (number, "a number"),
    };
    let finite = rounded.filter(|number| number.is_finite());
    (finite.map(Kind::Float)).ok_or_else(|| misfit(wanted, item.value().describe()))
}
