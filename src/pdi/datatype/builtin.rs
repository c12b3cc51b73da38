//! The scalar types that PDI knows by name, with their sizes on 64-bit Linux.

use std::collections::BTreeMap;

/// The types that are made of others.
const CONSTRUCTORS: [&str; 5] = ["array", "pointer", "record", "struct", "tuple"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Class {
    Signed,
    Unsigned,
    Float,
    Opaque,
}

#[derive(Clone, Copy)]
pub(crate) struct Scalar {
    pub class: Class,
    pub size: u64,
    /// Whether it is a Fortran type, whose `kind` can change its size.
    pub has_kind: bool,
    is_character: bool,
}

impl Scalar {
    /// The same type in another `kind`, if it has such a kind.
    pub fn of_kind(self, kind: i64) -> Option<Scalar> {
        let size = match kind {
            0 => self.size,
            1 | 2 | 4 | 8 | 16 => kind.unsigned_abs(),
            // The x87's 80 bits, padded as gfortran pads them.
            10 if self.class == Class::Float => 16,
            _ => return None,
        };
        Some(Scalar { size, ..self })
    }

    /// Whether an array of it holds text.
    pub fn is_text(self) -> bool {
        self.is_character && self.size == 1
    }
}

const PLAIN: &[(&str, Class, u64)] = &[
    ("char", Class::Unsigned, 1),
    ("short", Class::Signed, 2),
    ("int", Class::Signed, 4),
    ("long", Class::Signed, 8),
    ("long long", Class::Signed, 8),
    ("ptrdiff", Class::Signed, 8),
    ("ptrdiff_t", Class::Signed, 8),
    ("unsigned short", Class::Unsigned, 2),
    ("unsigned long", Class::Unsigned, 8),
    ("unsigned long long", Class::Unsigned, 8),
    ("size_t", Class::Unsigned, 8),
    ("float", Class::Float, 4),
    ("double", Class::Float, 8),
    ("byte", Class::Opaque, 1),
];

const FORTRAN: &[(&str, Class, u64)] = &[
    ("character", Class::Unsigned, 1),
    ("integer", Class::Signed, 4),
    ("logical", Class::Unsigned, 4),
    ("real", Class::Float, 4),
];

const MPI: &[(&str, Class, u64)] = &[
    ("MPI_Comm", Class::Opaque, 8),
    ("MPI_Comm_f", Class::Signed, 4),
];

/// Each also has a `u` before it, a `_t` after it, or both.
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
pub(crate) struct Builtins(BTreeMap<String, Scalar>);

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
                builtins.add([name, suffix].concat(), Class::Signed, size, false);
                builtins.add(["u", name, suffix].concat(), Class::Unsigned, size, false);
            }
        }
        builtins
    }

    fn add(&mut self, name: String, class: Class, size: u64, has_kind: bool) {
        let scalar = Scalar {
            class,
            size,
            has_kind,
            is_character: name.starts_with("char"),
        };
        self.0.insert(name, scalar);
    }

    pub fn scalar(&self, name: &str) -> Option<Scalar> {
        self.0.get(name).copied()
    }

    pub fn contains(&self, name: &str) -> bool {
        CONSTRUCTORS.contains(&name) || self.0.contains_key(name)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str).chain(CONSTRUCTORS)
    }
}

/// What to write for a name that other languages have and PDI lacks.
pub(super) fn substitute(name: &str) -> Option<&'static str> {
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
