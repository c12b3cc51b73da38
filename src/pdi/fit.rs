//! Checks a value against the datatype that its name is declared with, and converts it: `3` becomes
//! `3.0` for a `double`, and `300` is refused for an `int8`.

use std::sync::OnceLock;

use super::datatype::{
    Compound, Datatype, Dimension, FormulaId, ScalarClass, ScalarType, TypeForm,
};
use super::expr::eval::{Name, Scope};
use super::given::GivenValues;
use super::number::parse_float;
use super::tree::SpecTree;
use super::value::{Children, Store, StoredKind, StoredValue, Value, ValueRef};
use crate::base::extent::Extent;
use crate::base::wording::{escape, quote};

/// The given values, each converted to its datatype. That is done when a value is first used.
pub(crate) struct TypedValues<'t> {
    pub(super) tree: &'t SpecTree<'t>,
    pub(super) given: &'t GivenValues,
    /// One for each declared name.
    fitted: Vec<OnceLock<Result<(Store, StoredValue), String>>>,
}

impl<'t> TypedValues<'t> {
    pub fn new(tree: &'t SpecTree<'t>, given: &'t GivenValues) -> Self {
        let fitted = tree.data.iter().map(|_| OnceLock::new()).collect();
        TypedValues {
            tree,
            given,
            fitted,
        }
    }

    pub(super) fn value_ref(&self, name: &[u8]) -> Result<Option<ValueRef<'_>>, &str> {
        let source = self.given.value_ref(name);
        let (Some(source), Some(number)) = (source, self.tree.data_number(name)) else {
            return Ok(source);
        };
        let fitted = self.fitted[number].get_or_init(|| {
            let mut store = Store::default();
            let node = fit(self.tree, number, source, self.given, &mut store)?;
            Ok((store, node))
        });
        match fitted {
            Ok((store, node)) => Ok(Some(store.value_ref(node))),
            Err(reason) => Err(reason),
        }
    }
}

impl Scope for TypedValues<'_> {
    fn get(&self, name: Name) -> Result<Option<ValueRef<'_>>, &str> {
        self.value_ref(name.text)
    }

    fn hint_if_missing(&self, name: &[u8]) -> String {
        self.given.hint_if_missing(name)
    }
}

/// Copies a value into `store`, converted to the datatype of the declaration `number`. Array
/// lengths and kinds are computed from the `untyped` values, so no conversion has to wait for
/// another.
pub(super) fn fit(
    tree: &SpecTree,
    number: usize,
    source: ValueRef,
    untyped: &impl Scope,
    store: &mut Store,
) -> Result<StoredValue, String> {
    let declaration = &tree.data[number];
    let mut fitter = Fitter {
        tree,
        untyped,
        store,
    };
    let fitted = fitter.fit(source, &declaration.datatype);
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

type Fitted = Result<StoredValue, Box<Misfit>>;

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
    tree: &'f SpecTree<'f>,
    untyped: &'f S,
    store: &'f mut Store,
}

impl<S: Scope> Fitter<'_, S> {
    fn fit(&mut self, source: ValueRef, datatype: &Datatype) -> Fitted {
        match self.tree.form_of(datatype) {
            TypeForm::Scalar(scalar, kind) => self.scalar(source, *scalar, *kind),
            TypeForm::Array(dimensions, subtype) => self.array(source, dimensions, subtype),
            TypeForm::Compound(compound) if compound.is_tuple => {
                let items = items(source, Some(compound.members.len()))?;
                self.list(items, |this, index, source| {
                    this.fit(source, &compound.members[index].datatype)
                })
            }
            TypeForm::Compound(compound) => self.record(source, compound),
            TypeForm::Pointer(subtype) => self.fit(source, subtype),
            TypeForm::Named(_) | TypeForm::Unknown => Ok(self.store.copy(source)),
        }
    }

    fn scalar(&mut self, source: ValueRef, scalar: ScalarType, kind: Option<FormulaId>) -> Fitted {
        let size = self.with_kind(scalar, kind).map(|scalar| scalar.size);
        let kind = match scalar.class {
            ScalarClass::Opaque => return Ok(self.store.copy(source)),
            ScalarClass::Float => float(source, size == Some(4))?,
            class => integer(source.value(), class == ScalarClass::Signed, size)?,
        };
        Ok(StoredValue::new(kind, Extent::default()))
    }

    fn array(&mut self, source: ValueRef, dimensions: &[Dimension], subtype: &Datatype) -> Fitted {
        let [dimension, inner @ ..] = dimensions else {
            return self.fit(source, subtype);
        };
        let length = self.compute(dimension.length());
        let length = length.and_then(|length| usize::try_from(length).ok());
        if inner.is_empty() && self.takes_text(subtype, source) {
            return self.text(source, length);
        }
        self.list(items(source, length)?, |this, _, source| {
            this.array(source, inner, subtype)
        })
    }

    fn takes_text(&self, subtype: &Datatype, source: ValueRef) -> bool {
        let &TypeForm::Scalar(scalar, kind) = self.tree.form_of(subtype) else {
            return false;
        };
        match self.with_kind(scalar, kind) {
            Some(scalar) => scalar.is_text(),
            // Where the kind is not known, the value decides.
            None => scalar.is_text() && !matches!(source.value(), Value::List(_)),
        }
    }

    fn text(&mut self, source: ValueRef, room: Option<usize>) -> Fitted {
        let (value, text) = (source.value(), source.written());
        match (value, room) {
            (Value::Null | Value::List(_) | Value::Mapping(_), _) => {
                Err(misfit("text", value.describe()))
            }
            (_, Some(room)) if text.len() > room => {
                let found = format!("the {} bytes of {}", text.len(), quote(text));
                Err(misfit(format!("at most {room} bytes of text"), found))
            }
            _ => Ok(StoredValue::new(StoredKind::String, self.store.keep(text))),
        }
    }

    fn list(
        &mut self,
        items: Children,
        fit_element: impl Fn(&mut Self, usize, ValueRef) -> Fitted,
    ) -> Fitted {
        let opened = self.store.open();
        for (index, source) in items.iter().enumerate() {
            let fitted = fit_element(self, index, source);
            let node = fitted.map_err(|misfit| within(misfit, format!("[{index}]")))?;
            self.store.add(Extent::default(), node);
        }
        Ok(self.store.close_list(opened))
    }

    fn record(&mut self, source: ValueRef, compound: &Compound) -> Fitted {
        let Value::Mapping(members) = source.value() else {
            return Err(misfit("a mapping", source.value().describe()));
        };
        let opened = self.store.open();
        for member in members.iter() {
            let name = member.key();
            let undeclared = || misfit("only its own members", quote(name));
            let datatype = compound.member(name).ok_or_else(undeclared)?;
            if let Some(member) = member.present() {
                let fitted = self.fit(member, datatype);
                let node = fitted.map_err(|misfit| within(misfit, format!(".{}", escape(name))))?;
                let key = self.store.keep(name);
                self.store.add(key, node);
            }
        }
        Ok(self.store.close_mapping(opened))
    }

    fn with_kind(&self, scalar: ScalarType, kind: Option<FormulaId>) -> Option<ScalarType> {
        kind.map_or(Some(scalar), |kind| scalar.of_kind(self.compute(kind)?))
    }

    fn compute(&self, formula: FormulaId) -> Option<i64> {
        let expr = self.tree.formulas[formula].expr.as_ref()?;
        // This test comes first, so that no error message is built, for every line, only to be
        // dropped.
        let is_computable = expr.has_values(self.untyped);
        is_computable.then(|| expr.integer(self.untyped, &mut Vec::new()).ok())?
    }
}

fn items(source: ValueRef, length: Option<usize>) -> Result<Children, Box<Misfit>> {
    match (source.value(), length) {
        (Value::List(items), None) => Ok(items),
        (Value::List(items), Some(length)) if items.iter().len() == length => Ok(items),
        (value, Some(length)) => Err(misfit(format!("a list of {length}"), value.describe())),
        (value, None) => Err(misfit("a list", value.describe())),
    }
}

fn integer(value: Value, is_signed: bool, size: Option<u64>) -> Result<StoredKind, Box<Misfit>> {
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
            Ok(StoredKind::Integer(integer))
        }
        _ => {
            let wanted = format!("an integer from {least} to {greatest}");
            Err(misfit(wanted, value.describe()))
        }
    }
}

fn float(source: ValueRef, is_single: bool) -> Result<StoredKind, Box<Misfit>> {
    let number = match source.value() {
        Value::Integer(integer) => Some(integer as f64),
        Value::Float(float) => Some(float),
        Value::OutOfRange => parse_float(source.written()),
        _ => None,
    };
    let (rounded, wanted) = match is_single {
        true => (number.map(|n| f64::from(n as f32)), "a 32-bit float"),
        false => (number, "a number"),
    };
    let finite = rounded.filter(|number| number.is_finite());
    finite
        .map(StoredKind::Float)
        .ok_or_else(|| misfit(wanted, source.value().describe()))
}
