//! The plugins of PDI 1.13, as data. A new plugin is a new row of [`PLUGINS`], and a new key is a
//! new line of its mapping.

use super::schema::OtherKeys::{Fatal, Ignored, Names, OfDatatype, UniqueNames};
use super::schema::Schema::{
    Anything, Datatype, Either, IfFirstKey, IfKey, List, OneOrList, Scalar,
};
use super::schema::{DataName, Mapping, Meaning, OtherKeys, Role, Schema, SchemaKey};

/// Of these, only `mpi` defines types.
const PLUGINS: &[(&str, Schema)] = &[
    ("decl_hdf5", OneOrList(&HDF5_FILE)),
    ("decl_netcdf", OneOrList(&NETCDF_FILE)),
    ("json", OneOrList(&JSON_ITEM)),
    ("mpi", MPI),
    ("pycall", PYCALL),
    ("serialize", SERIALIZE),
    ("set_value", SET_VALUE),
    ("timer", ANYTHING),
    ("trace", TRACE),
    ("user_code", USER_CODE),
];

/// The data that the `mpi` plugin declares.
pub(crate) const MPI_NAMES: [&str; 7] = [
    "MPI_COMM_WORLD",
    "MPI_COMM_SELF",
    "MPI_COMM_NULL",
    "MPI_COMM_WORLD_F",
    "MPI_COMM_SELF_F",
    "MPI_COMM_NULL_F",
    "MPI_COMM_WORLD_rank",
];

pub(crate) fn names() -> impl Iterator<Item = &'static str> {
    PLUGINS.iter().map(|&(name, _)| name)
}

/// What the plugin called `name` takes. One that we do not know takes anything.
pub(crate) fn schema_of(name: &str) -> Schema {
    let known = PLUGINS.iter().find(|&&(other, _)| other == name);
    known.map_or(ANYTHING.under(name, 0), |&(_, schema)| schema)
}

const fn key(name: &'static str, value: Schema) -> SchemaKey {
    let is_required = false;
    SchemaKey {
        name,
        value,
        is_required,
    }
}

const fn required(name: &'static str, value: Schema) -> SchemaKey {
    SchemaKey {
        is_required: true,
        ..key(name, value)
    }
}

const fn keys(others: OtherKeys, keys: &'static [SchemaKey]) -> Mapping {
    let if_more_than_one = None;
    Mapping {
        keys,
        others,
        if_more_than_one,
    }
}

const fn first_key_only(hint: &'static str, mapping: Mapping) -> Mapping {
    Mapping {
        if_more_than_one: Some(hint),
        ..mapping
    }
}

/// A mapping with only the user's own names as keys.
const fn by_name(meaning: Meaning, value: Schema) -> Mapping {
    keys(Names(meaning, value), &[])
}

const fn map(mapping: &'static Mapping) -> Schema {
    Schema::Mapping(mapping)
}

const fn data(must_be_declared: bool, may_follow_path: bool) -> Meaning {
    Meaning::Data(DataName {
        must_be_declared,
        may_follow_path,
    })
}

// What many plugins have.

const ANYTHING: Schema = Anything(Role::Setting);
const EXPRESSION: Schema = Scalar(Meaning::Expression);
const BOUND: Schema = Scalar(Meaning::SelectionBound);
const TEXT: Schema = Scalar(Meaning::Text);
const NAME: Meaning = Meaning::Text;
const DATA: Meaning = data(false, false);
const DECLARED_DATA: Meaning = data(true, false);
const OWN_ITEM: &str = "make it an item of its own, with '- ' before it";

const CHUNKING: SchemaKey = key("chunking", OneOrList(&EXPRESSION));
const COMMUNICATOR: SchemaKey = key("communicator", Scalar(Meaning::Communicator));
const DEFLATE: SchemaKey = key("deflate", EXPRESSION);
const FILE: SchemaKey = required("file", EXPRESSION);
const LOGGING: SchemaKey = key("logging", Anything(Role::Verbatim));
const ON_EVENT: SchemaKey = key("on_event", OneOrList(&TEXT));
const SIZE_OF: SchemaKey = key("size_of", EXPRESSION);
const WHEN: SchemaKey = key("when", Scalar(Meaning::Condition));

// decl_hdf5

const HDF5_FILE: Schema = map(&keys(
    Fatal,
    &[
        FILE,
        ON_EVENT,
        WHEN,
        COMMUNICATOR,
        COLLISION_POLICY,
        key("datasets", map(&by_name(NAME, Datatype))),
        DEFLATE,
        FLETCHER,
        key("subfiling", Either(&[EXPRESSION, SUBFILING])),
        key("read", HDF5_READ),
        key("write", HDF5_WRITE),
        LOGGING,
    ],
));
const HDF5_READ: Schema = Either(&[
    List(&Scalar(data(true, true))),
    map(&by_name(
        DECLARED_DATA,
        OneOrList(&Either(&[ATTRIBUTE, DATASET_SIZE, DATASET])),
    )),
]);
const HDF5_WRITE: Schema = Either(&[
    List(&Scalar(data(false, true))),
    map(&by_name(DATA, OneOrList(&Either(&[ATTRIBUTE, DATASET])))),
]);
const ATTRIBUTE: Schema = IfKey(
    "attribute",
    &map(&keys(Fatal, &[key("attribute", EXPRESSION), WHEN])),
);
const DATASET_SIZE: Schema = IfKey("size_of", &map(&keys(Fatal, &[SIZE_OF])));
const DATASET: Schema = map(&keys(
    Fatal,
    &[
        key("dataset", EXPRESSION),
        WHEN,
        COMMUNICATOR,
        key("memory_selection", HDF5_SELECTION),
        key("dataset_selection", HDF5_SELECTION),
        CHUNKING,
        DEFLATE,
        FLETCHER,
        key("attributes", map(&by_name(NAME, EXPRESSION))),
        key(
            "mpio",
            Scalar(Meaning::Word(&["INDEPENDENT", "COLLECTIVE"])),
        ),
        COLLISION_POLICY,
    ],
));
const HDF5_SELECTION: Schema = map(&keys(
    Fatal,
    &[
        key("size", OneOrList(&BOUND)),
        key("start", OneOrList(&BOUND)),
    ],
));
const SUBFILING: Schema = map(&keys(
    Fatal,
    &[
        key("count", ANYTHING),
        key("policy", ANYTHING),
        key("stripe_size", ANYTHING),
    ],
));
const FLETCHER: SchemaKey = key("fletcher", EXPRESSION);
const COLLISION_POLICY: SchemaKey = key(
    "collision_policy",
    Scalar(Meaning::WordInAnyCase(&[
        "skip",
        "skip_and_warn",
        "replace",
        "replace_and_warn",
        "write_into",
        "write_into_and_warn",
        "error",
    ])),
);

// decl_netcdf

const NETCDF_FILE: Schema = map(&keys(
    Ignored,
    &[
        FILE,
        COMMUNICATOR,
        ON_EVENT,
        WHEN,
        DEFLATE,
        key(
            "groups",
            map(&by_name(NAME, map(&keys(Ignored, &[ATTRIBUTES])))),
        ),
        key("variables", map(&by_name(NAME, VARIABLE))),
        key("read", NETCDF_READ),
        key("write", NETCDF_WRITE),
        LOGGING,
    ],
));
const VARIABLE: Schema = Either(&[
    IfKey("type", &map(&keys(OfDatatype, VARIABLE_KEYS))),
    map(&keys(Ignored, VARIABLE_KEYS)),
    Datatype,
]);
const VARIABLE_KEYS: &[SchemaKey] = &[
    key("dimensions", List(&EXPRESSION)),
    ATTRIBUTES,
    DEFLATE,
    CHUNKING,
];
const ATTRIBUTES: SchemaKey = key("attributes", map(&by_name(NAME, ANYTHING)));
const NETCDF_READ: Schema = Either(&[
    OneOrList(&Scalar(DECLARED_DATA)),
    map(&keys(UniqueNames(DECLARED_DATA, READ_VARIABLE), &[])),
]);
const NETCDF_WRITE: Schema = Either(&[
    OneOrList(&Scalar(DATA)),
    map(&keys(UniqueNames(DATA, WRITE_VARIABLE), &[])),
]);
const READ_VARIABLE: Schema = map(&keys(
    Ignored,
    &[VARIABLE_NAME, WHEN, VARIABLE_SELECTION, SIZE_OF],
));
const WRITE_VARIABLE: Schema = map(&keys(Ignored, &[VARIABLE_NAME, WHEN, VARIABLE_SELECTION]));
const VARIABLE_NAME: SchemaKey = key("variable", EXPRESSION);
const VARIABLE_SELECTION: SchemaKey = key(
    "variable_selection",
    map(&keys(
        Ignored,
        &[key("start", List(&BOUND)), key("subsize", List(&BOUND))],
    )),
);

// json

const JSON_ITEM: Schema = Either(&[
    IfFirstKey(
        "file",
        &map(&keys(
            Fatal,
            &[FILE, WHEN, key("write", List(&Scalar(DATA)))],
        )),
    ),
    map(&first_key_only(
        "start the item with 'file', or write one 'NAME: FILE' in each item",
        keys(Names(DATA, EXPRESSION), &[WHEN]),
    )),
]);

// mpi, serialize and trace

const MPI: Schema = Either(&[
    EXPRESSION,
    map(&keys(
        Ignored,
        &[
            key("Comm_c2f", CONVERSIONS),
            key("Comm_f2c", CONVERSIONS),
            key("transtype", CONVERSIONS),
            LOGGING,
        ],
    )),
]);
const CONVERSIONS: Schema = map(&by_name(DATA, Scalar(Meaning::NewData)));
const SERIALIZE: Schema = map(&keys(Names(DATA, Scalar(Meaning::NewData)), &[LOGGING]));
const TRACE: Schema = Either(&[EXPRESSION, map(&keys(Ignored, &[LOGGING]))]);

// pycall

const PYCALL: Schema = map(&keys(
    Ignored,
    &[
        key("on_event", map(&by_name(NAME, OneOrList(&PYTHON_CALL)))),
        key("on_data", map(&by_name(DATA, TEXT))),
        LOGGING,
    ],
));
const PYTHON_CALL: Schema = map(&keys(
    Ignored,
    &[
        required("exec", TEXT),
        key("with", map(&by_name(NAME, EXPRESSION))),
    ],
));

// set_value

const SET_VALUE: Schema = map(&keys(
    Ignored,
    &[
        key("on_init", OPERATIONS),
        key("on_finalize", OPERATIONS),
        key("on_event", map(&by_name(NAME, OPERATIONS))),
        key("on_data", map(&by_name(DATA, OPERATIONS))),
        LOGGING,
    ],
));
const OPERATIONS: Schema = List(&map(&first_key_only(OWN_ITEM, keys(Fatal, OPERATION_KEYS))));
const OPERATION_KEYS: &[SchemaKey] = &[
    key(
        "set",
        List(&map(&first_key_only(OWN_ITEM, by_name(DATA, ANYTHING)))),
    ),
    key("share", NEW_VALUES),
    key("expose", NEW_VALUES),
    key("release", List(&Scalar(DATA))),
    key("event", TEXT),
    key("logger", Anything(Role::Verbatim)),
];
const NEW_VALUES: Schema = List(&map(&first_key_only(
    OWN_ITEM,
    by_name(DECLARED_DATA, ANYTHING),
)));

// user_code

const USER_CODE: Schema = map(&keys(
    Ignored,
    &[
        key(
            "on_event",
            Either(&[
                map(&BY_EVENT),
                List(&map(&first_key_only(OWN_ITEM, BY_EVENT))),
            ]),
        ),
        key(
            "on_data",
            Either(&[
                map(&BY_DATA),
                List(&map(&first_key_only(OWN_ITEM, BY_DATA))),
            ]),
        ),
        LOGGING,
    ],
));
const BY_EVENT: Mapping = by_name(NAME, OneOrList(&CALLS));
const BY_DATA: Mapping = by_name(DATA, OneOrList(&CALLS));
const CALLS: Schema = map(&keys(Names(NAME, map(&by_name(NAME, EXPRESSION))), &[WHEN]));
