//! The scalar types that PDI knows by name, with their sizes on 64-bit Linux.

use std::collections::BTreeMap;

/// The types that are made of others.
const CONSTRUCTORS: [&str; 5] = ["array", "pointer", "record", "struct", "tuple"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ScalarClass {
    Signed,
    Unsigned,
    Float,
    Opaque,
}

#[derive(Clone, Copy)]
pub(crate) struct ScalarType {
    pub class: ScalarClass,
    pub size: u64,
    /// Whether it is a Fortran type, whose `kind` can change its size.
    pub has_kind: bool,
    is_character: bool,
}

impl ScalarType {
    /// The same type in another `kind`, if it has such a kind.
    pub fn of_kind(self, kind: i64) -> Option<ScalarType> {
        let size = match kind {
            0 => self.size,
            1 | 2 | 4 | 8 | 16 => kind.unsigned_abs(),
            // The x87's 80 bits, padded as gfortran pads them.
            10 if self.class == ScalarClass::Float => 16,
            _ => return None,
        };
        Some(ScalarType { size, ..self })
    }

    /// Whether an array of it holds text.
    pub fn is_text(self) -> bool {
        self.is_character && self.size == 1
    }
}

const PLAIN: &[(&str, ScalarClass, u64)] = &[
    ("char", ScalarClass::Unsigned, 1),
    ("short", ScalarClass::Signed, 2),
    ("int", ScalarClass::Signed, 4),
    ("long", ScalarClass::Signed, 8),
    ("long long", ScalarClass::Signed, 8),
    ("ptrdiff", ScalarClass::Signed, 8),
    ("ptrdiff_t", ScalarClass::Signed, 8),
    ("unsigned short", ScalarClass::Unsigned, 2),
    ("unsigned long", ScalarClass::Unsigned, 8),
    ("unsigned long long", ScalarClass::Unsigned, 8),
    ("size_t", ScalarClass::Unsigned, 8),
    ("float", ScalarClass::Float, 4),
    ("double", ScalarClass::Float, 8),
    ("byte", ScalarClass::Opaque, 1),
];

const FORTRAN: &[(&str, ScalarClass, u64)] = &[
    ("character", ScalarClass::Unsigned, 1),
    ("integer", ScalarClass::Signed, 4),
    ("logical", ScalarClass::Unsigned, 4),
    ("real", ScalarClass::Float, 4),
];

const MPI: &[(&str, ScalarClass, u64)] = &[
    ("MPI_Comm", ScalarClass::Opaque, 8),
    ("MPI_Comm_f", ScalarClass::Signed, 4),
];

/// Each name also exists with a `u` before it, a `_t` after it, or both.
const STDINT: &[(&str, u64)] = &[
    ("int8", 1),
    ("int16", 2),
    ("int32", 4),
    ("int64", 8),
    ("int_least8", 1),
    ("int_least16", 2),
    ("int_least32", 4),
    ("int_least64", 8),
    ("int_fast8", 1),
    ("int_fast16", 8),
    ("int_fast32", 8),
    ("int_fast64", 8),
    ("intmax", 8),
    ("intptr", 8),
];

/// The names that need no entry in `types`.
#[derive(Default)]
pub(crate) struct Builtins(BTreeMap<String, ScalarType>);

impl Builtins {
    pub fn new(has_mpi: bool) -> Self {
        let mut builtins = Builtins::default();
        let mpi = if has_mpi { MPI } else { &[] };
        for &(name, class, size) in PLAIN.iter().chain(mpi) {
            builtins.add(name.to_owned(), class, size, false);
        }
        for &(name, class, size) in FORTRAN {
            builtins.add(name.to_owned(), class, size, true);
        }
        for &(name, size) in STDINT {
            for suffix in ["", "_t"] {
                builtins.add([name, suffix].concat(), ScalarClass::Signed, size, false);
                builtins.add(
                    ["u", name, suffix].concat(),
                    ScalarClass::Unsigned,
                    size,
                    false,
                );
            }
        }
        builtins
    }

    fn add(&mut self, name: String, class: ScalarClass, size: u64, has_kind: bool) {
        let scalar = ScalarType {
            class,
            size,
            has_kind,
            is_character: name.starts_with("char"),
        };
        self.0.insert(name, scalar);
    }

    pub fn scalar(&self, name: &str) -> Option<ScalarType> {
        self.0.get(name).copied()
    }

    pub fn contains(&self, name: &str) -> bool {
        CONSTRUCTORS.contains(&name) || self.0.contains_key(name)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str).chain(CONSTRUCTORS)
    }
}

/// A hint for a type that PDI lacks, but that is known from C, Fortran or Python.
pub(super) fn hint_for_missing_type(name: &str) -> Option<&'static str> {
    Some(match name {
        "MPI_Comm" | "MPI_Comm_f" => "add mpi to 'plugins'",
        "bool" | "boolean" => "write uint8 for a C bool, or logical for Fortran's",
        "unsigned" | "unsigned int" | "uint" => "write uint32",
        "unsigned char" => "write uint8",
        "string" | "str" => "write {type: array, subtype: char, size: N}",
        "float32" | "real4" | "real*4" => "write float, or {type: real, kind: 4}",
        "float64" | "real8" | "real*8" => "write double, or {type: real, kind: 8}",
        _ => return None,
    })
}
