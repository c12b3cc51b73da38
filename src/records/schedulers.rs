//! What we know of Slurm, PBS, HTCondor and Flux. To teach `cq` a field, add a row here and to
//! cq-records(7). The only other such list is that of the free-text columns, in `src/table`.
//!
//! Field names are in lower case with no `_`, since neither counts when names are compared.

// Finding a field.

/// The keys that stand in, in this order, for a name that a record lacks. `squeue -l` and
/// `sinfo -Nl` cut their headings to `TIME_LIMI` and `AVAIL_FE`.
#[rustfmt::skip]
pub(super) const STAND_INS: &[(&str, &[&str])] = &[
    ("hostname", &["nodename", "nodelist", "host", "hostnames", "nodes"]),
    ("host", &["hostname", "nodename", "nodelist", "hostnames", "nodes"]),
    ("rank", &["ranks"]),
    ("properties", &["availablefeatures", "features", "availfeatures", "availfe"]),
    ("features", &["availablefeatures", "availfeatures", "availfe"]),
    ("state", &["jobstate", "st"]),
    ("user", &["username", "userid", "jobowner"]),
    ("owner", &["jobowner"]),
    ("timelimit", &["timelimi"]),
];

/// A stand-in that is passed over if it holds a number: `nodes` may be `n[1-4]`, but is often `4`.
pub(super) const HOSTS_OR_COUNT: &str = "nodes";

/// The fields that RFC 31's operators `properties`, `hostlist` and `ranks` test.
pub(super) const PROPERTIES_FIELD: &str = "properties";
pub(super) const HOSTLIST_FIELD: &str = "hostname";
pub(super) const RANKS_FIELD: &str = "rank";

/// What the user may have meant by a field that no record has.
#[rustfmt::skip]
pub(super) const ADVICE: &[(&str, &str)] = &[
    ("hosts", "to select hosts, write hostlist:LIST or give --preset requires"),
    ("hostname", "if the hosts are in the field 'name', test that, as in name:n[1-4]"),
];

// Resource lists.

/// A field is a resource list if a part of its name starts or ends with one of these.
pub(super) const RESOURCE_AFFIXES: &[&str] = &["tres", "gres"];
/// The `type` of a generic resource in JSON, and its prefix in text: `gres/gpu=4`, `gres:gpu:4`.
pub(super) const GENERIC_RESOURCE: &str = "gres";
/// The member that holds each amount in JSON.
pub(super) const RESOURCE_COUNT: &str = "count";
/// The units of the members of a resource list.
pub(super) const RESOURCE_UNITS: &[(&str, Unit)] = &[("mem", Unit::Mebibytes)];

/// A field that we compute if a record lacks it: the amount of `resource` in the first of `lists`
/// that has more than 0 of it.
pub(super) struct ResourceCount {
    pub name: &'static str,
    pub resource: &'static str,
    pub lists: &'static [&'static str],
}

#[rustfmt::skip]
pub(super) const RESOURCE_COUNTS: &[ResourceCount] = &[ResourceCount {
    name: "ngpus",
    resource: "gpu",
    lists: &[
        "gres", "cfgtres", "alloctres", "tresalloc", "tresallocstr", "tres.allocated", "tres",
        "reqtres", "tresreqstr", "tres.requested", "tresperjob", "trespernode",
    ],
}];

// Items.

/// The items that a field has besides its whole text and the pieces between its commas.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ItemRule {
    Plain,
    /// `ana(1001)` is also `ana` and `1001`, and `ana@login` is also `ana`.
    NameAndId,
    /// `fan [root@2026-03-01T08:00:00]` is also `fan`.
    BeforeStamp,
    /// `batch*` is also `batch`.
    WithoutStar,
    /// `a&[b|c]` is also `a`, `b` and `c`.
    Operands,
    /// `2-4` is also `2`.
    LowerEnd,
    State,
    /// A hostlist, in whose brackets a comma separates nothing.
    Hosts,
    /// The same, but only for a query that has a `[`.
    HostsOnRequest,
    Resources,
}

/// By the last part of a field's name, or else by all of it.
#[rustfmt::skip]
pub(super) const ITEM_RULES: &[(ItemRule, &[&str])] = &[
    (ItemRule::NameAndId, &["user", "userid", "groupid", "owner", "jobowner"]),
    (ItemRule::BeforeStamp, &["reason"]),
    (ItemRule::WithoutStar, &["partition"]),
    (ItemRule::Operands, &["features", "constraints", "properties"]),
    (ItemRule::LowerEnd, &["numnodes", "numcpus"]),
    (ItemRule::State, &["state", "jobstate", "st"]),
    (ItemRule::Hosts, &[
        "hostname", "hostnames", "host", "nodename", "nodelist", "nodes", "reqnodelist",
        "excnodelist", "batchhost", "reqnodes", "excnodes", "requirednodes", "excludednodes",
        "schednodes", "schednodelist", "nodes.configured",
    ]),
    (ItemRule::HostsOnRequest, &["name"]),
];

/// The fields in which a lone `*` does not accept an empty item, so that `reason:*` means that
/// there is a reason. Hosts and resource lists are treated so too.
pub(super) const EMPTY_MEANS_NONE: &[&str] = &["reason", "comment"];

/// The members of `{"set":true,"infinite":false,"number":30}`, as Slurm wraps a number in JSON.
pub(super) const WRAPPED_IS_SET: &str = "set";
pub(super) const WRAPPED_IS_INFINITE: &str = "infinite";
pub(super) const WRAPPED_NUMBER: &str = "number";

// States.

/// The member that holds the state, where that is an object.
pub(super) const CURRENT_STATE: &str = "current";
/// The field with the rest of a record's state.
pub(super) const STATE_FLAGS: &str = "stateflags";
/// The key whose values are [`JOB_CODES`]. Under other keys a letter may mean something else: to
/// PBS, `F` is finished, not failed.
pub(super) const CODED_STATE: &str = "st";

/// The marks that may end a state, as in `DOWN*`.
pub(super) const STATE_MARKS: &[(u8, &str)] = &[
    (b'*', "not_responding"),
    (b'~', "powered_down"),
    (b'#', "powering_up"),
    (b'%', "powering_down"),
    (b'!', "power_down"),
    (b'$', "maintenance"),
    (b'@', "reboot_requested"),
    (b'^', "reboot_issued"),
    (b'-', "planned"),
];

pub(super) const SHORT_STATES: &[(&str, &str)] = &[
    ("alloc", "allocated"),
    ("mix", "mixed"),
    ("comp", "completing"),
    ("maint", "maintenance"),
    ("resv", "reserved"),
    ("drng", "draining"),
    ("failg", "failing"),
    ("futr", "future"),
    ("plnd", "planned"),
    ("unk", "unknown"),
];

pub(super) const JOB_CODES: &[(&str, &str)] = &[
    ("r", "running"),
    ("pd", "pending"),
    ("cg", "completing"),
    ("cd", "completed"),
    ("ca", "cancelled"),
    ("f", "failed"),
    ("to", "timeout"),
    ("nf", "node_fail"),
    ("oom", "out_of_memory"),
    ("pr", "preempted"),
    ("s", "suspended"),
    ("cf", "configuring"),
    ("bf", "boot_fail"),
    ("dl", "deadline"),
    ("rq", "requeued"),
];

/// A node with the flag [`DRAIN`] is [`DRAINING`] while it is busy, and [`DRAINED`] afterwards.
pub(super) const DRAIN: &str = "drain";
pub(super) const DRAINING: &str = "draining";
pub(super) const DRAINED: &str = "drained";
pub(super) const BUSY_STATES: &[&str] = &["allocated", "mixed", "completing"];

// Quantities.

/// What a plain number counts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Unit {
    Mebibytes,
    Minutes,
    Seconds,
}

/// By the whole of a field's name.
#[rustfmt::skip]
pub(super) const UNITS: &[(Unit, &[&str])] = &[
    (Unit::Mebibytes, &[
        "realmemory", "allocmem", "allocmemory", "freemem", "freememory", "memory", "minmemory",
        "minmemorynode", "minmemorycpu", "memorypernode", "memorypercpu", "reqmem",
        "defmempernode", "defmempercpu", "maxmempernode", "maxmempercpu", "tmpdisk",
        "temporarydisk", "required.memory", "required.memorypernode", "required.memorypercpu",
    ]),
    (Unit::Minutes, &[
        "timelimit", "timelimi", "timelimitraw", "time.limit", "timemin", "timeminimum", "maxtime",
        "defaulttime", "maximums.time",
    ]),
    (Unit::Seconds, &[
        "runtime", "duration", "elapsedraw", "time.elapsed", "cputimeraw", "tremaining",
    ]),
];

/// A field with one of these in its name holds quantities, so that `mem:1G` finds `1024mb`.
pub(super) const QUANTITY_WORDS: &[&str] = &["mem", "time"];

/// The values that are greater than all others, in any letter case. The first is also the item of a
/// wrapped number with `"infinite":true`.
pub(super) const INFINITE: &[&str] = &["UNLIMITED", "INFINITE"];

/// The texts that mean "no value", in any letter case.
#[rustfmt::skip]
pub(super) const UNSET: &[&str] = &[
    "", "-", "N/A", "n/s", "None", "Unknown", "INVALID", "Partition_Limit", "NOT_SET", "(null)",
];

/// The numbers that Slurm's JSON had for "unknown" before it wrapped them.
pub(super) const UNSET_NUMBERS: &[(&str, &str)] =
    &[("cpuload", "4294967294"), ("freememory", "-2")];

// Formats.

/// Null, in `Key=Value` text and in a table.
pub(super) const NULL: &str = "(null)";

/// How a line such as `No jobs in the system` starts, and how it may end.
pub(super) const NO_RECORDS_START: &str = "No ";
pub(super) const NO_RECORDS_ENDS: &[&str] = &[" in the system", " in Slurm."];

/// The field that a record gets from its title line, or from its key in an object of objects.
pub(super) const TITLE_FIELD: &str = "name";
/// What PBS puts before the name in a title line.
pub(super) const TITLE_PREFIXES: &[&str] = &["Job Id:", "Queue:", "Server:", "Resv ID:"];

/// The column of `squeue` that holds either of two fields; the second is in parentheses.
pub(super) const SHARED_COLUMN: &str = "NODELIST(REASON)";
/// `sacct` cuts `CANCELLED by 1001` to this. It draws no warning, since the state is still whole.
pub(super) const HARMLESS_TRUNCATION: &str = "CANCELLED+";

/// The keys of `scontrol` whose value takes the rest of the line, if they start a line.
#[rustfmt::skip]
pub(super) const WHOLE_LINE_KEYS: &[&str] = &[
    "Reason", "Comment", "AdminComment", "SystemComment", "Extra", "Command", "SubmitLine",
    "WorkDir", "StdIn", "StdOut", "StdErr",
];
/// The keys whose value may go on in lines that are not indented.
pub(super) const MANY_LINE_KEYS: &[&str] = &["Comment", "AdminComment", "SubmitLine"];
/// The value of this key runs up to the [`KEYS_AFTER_JOB_NAME`], which stand side by side.
pub(super) const JOB_NAME_KEY: &str = "JobName";
pub(super) const KEYS_AFTER_JOB_NAME: [&str; 2] = ["UserId=", "GroupId="];
/// In a record that starts with [`FIRST_KEY_OF_NODE`], the value of this key runs up to a stamp
/// such as `[root@2026-03-01T08:00:00]`.
pub(super) const STAMPED_KEY: &str = "Reason";
pub(super) const FIRST_KEY_OF_NODE: &str = "NodeName";
