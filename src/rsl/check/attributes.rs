//! The attributes that each service knows, as ARC 6.17 and the Grid Community Toolkit have them.
//!
//! A new attribute is a new name in the row that fits it, in normal form.

use hashbrown::HashMap;

use crate::rsl::tree::normal_form;

/// Who will get the job.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Service {
    Arc,
    Gram,
}

impl Service {
    pub(super) fn name(self) -> &'static str {
        match self {
            Service::Arc => "ARC",
            Service::Gram => "GRAM",
        }
    }
}

/// How many values an attribute takes, and which of them are sequences.
#[derive(Clone, Copy)]
pub(super) enum ValueShape {
    OneString,
    Strings,
    AtLeastOneString,
    OneStringOrSequences,
    /// Sequences of exactly this many strings.
    Tuples(usize),
    /// Sequences of two or more strings, the first not empty.
    Files,
}

/// What each string may be.
#[derive(Clone, Copy)]
pub(super) enum Content {
    Anything,
    Integer,
    IntegerFromOneTo(u64),
    IntegerOrYesOrNo,
    Megabytes,
    Time,
    MailAddress,
    /// One of the first words as it stands, or one of the second in any letter case.
    Word(&'static [&'static str], &'static [&'static str]),
}

/// What ARC does when one conjunction sets the attribute again.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum OnRepeat {
    Allowed,
    Refused,
    LastWins,
}

/// Attributes that take the same values.
pub(super) struct AttributeRow {
    /// The attributes, in normal form, with spaces between them.
    names: &'static str,
    pub shape: ValueShape,
    pub content: Content,
    pub repeat: OnRepeat,
    /// What the service does with a string that `content` does not allow.
    pub if_wrong: &'static str,
}

pub(super) const REFUSES: &str = "refuses the job";

const fn row(shape: ValueShape, content: Content, names: &'static str) -> AttributeRow {
    AttributeRow {
        names,
        shape,
        content,
        repeat: OnRepeat::Allowed,
        if_wrong: REFUSES,
    }
}

impl AttributeRow {
    const fn repeat(self, repeat: OnRepeat) -> AttributeRow {
        AttributeRow { repeat, ..self }
    }

    const fn if_wrong(self, if_wrong: &'static str) -> AttributeRow {
        AttributeRow { if_wrong, ..self }
    }
}

use Content::*;
use ValueShape::*;

const ARC: &[AttributeRow] = &[
    row(Tuples(2), Anything, "rslsubstitution environment"),
    row(Tuples(3), Anything, "benchmarks"),
    row(Files, Anything, "inputfiles outputfiles"),
    row(
        OneString,
        Anything,
        "executable stdin stdout stderr gmlog jobname architecture",
    )
    .repeat(OnRepeat::Refused),
    row(Strings, Anything, "arguments").repeat(OnRepeat::Refused),
    row(Strings, Anything, "executables").repeat(OnRepeat::LastWins),
    row(AtLeastOneString, Anything, "runtimeenvironment"),
    row(Strings, MailAddress, "notify"),
    row(Strings, Word(&["inbound", "outbound"], &[]), "nodeaccess").if_wrong("ignores it"),
    row(OneString, Time, "walltime cputime gridtime lifetime")
        .repeat(OnRepeat::LastWins)
        .if_wrong("may take it for 0, or for another time"),
    row(OneString, Megabytes, "memory disk")
        .repeat(OnRepeat::LastWins)
        .if_wrong("reads only the digits at its start, as MB"),
    row(OneString, Integer, "count countpernode"),
    row(OneString, Integer, "rerun priority").if_wrong("may take it for 0"),
    row(OneString, IntegerFromOneTo(10), "ftpthreads"),
    row(
        OneString,
        Word(&[], &["yes", "no", "true", "false"]),
        "exclusiveexecution",
    ),
    row(OneString, Word(&["yes", "true"], &["no", "false"]), "join")
        .if_wrong("keeps stdout and stderr apart"),
    row(OneString, Word(&[], &["yes", "no", "false"]), "dryrun").if_wrong("runs the job"),
    row(
        OneString,
        Anything,
        "queue cache middleware opsys jobreport credentialserver replicacollection starttime acl \
         delegationid cluster hostname jobid clientxrsl clientsoftware savestate action",
    ),
];

const GRAM: &[AttributeRow] = &[
    row(
        OneString,
        Anything,
        "executable directory stdin queue project scratchdir gasscache remoteiourl username \
         loglevel logpattern restart name emailaddress parallelenvironment mpitype condoros \
         condorarch resourcemanagercontact label subjobcommstype subjobstarttype",
    ),
    row(OneStringOrSequences, Anything, "stdout stderr"),
    row(
        Strings,
        Anything,
        "arguments filecleanup librarypath jobdependency xcount hostxcount hostnames hosttypes",
    ),
    row(
        Tuples(2),
        Anything,
        "rslsubstitution environment filestagein filestageinshared filestageout condorsubmit",
    ),
    row(
        OneString,
        Integer,
        "count hostcount maxtime maxwalltime maxcputime minmemory maxmemory expiration \
         proxytimeout stdoutposition stderrposition",
    ),
    row(OneString, IntegerOrYesOrNo, "twophase"),
    row(
        OneString,
        Word(&["yes", "no"], &[]),
        "dryrun savestate savejobdescription restartcontacts emailonabort emailonexecution \
         emailontermination emailonsuspend",
    ),
    row(
        OneString,
        Word(&["single", "multiple", "mpi", "condor"], &[]),
        "jobtype",
    ),
    row(
        OneString,
        Word(&["collective", "independent"], &[]),
        "grammyjob",
    ),
];

/// Whatever the service, two different values for one of these contradict each other.
const SINGULAR: &str =
    "count directory executable jobname jobtype project queue stderr stdin stdout";

/// No name in the tables is longer.
const LONGEST_NAME: usize = 32;

/// All that the tables say about one attribute.
#[derive(Default)]
pub(super) struct Attribute {
    /// In normal form.
    pub name: &'static str,
    pub is_singular: bool,
    arc: Option<&'static AttributeRow>,
    gram: Option<&'static AttributeRow>,
}

impl Attribute {
    pub fn row(&self, service: Service) -> Option<&'static AttributeRow> {
        match service {
            Service::Arc => self.arc,
            Service::Gram => self.gram,
        }
    }

    pub fn is_only_for_arc(&self) -> bool {
        self.gram.is_none()
    }

    pub fn repeat(&self) -> OnRepeat {
        self.arc.map_or(OnRepeat::Allowed, |row| row.repeat)
    }
}

/// The tables, by name.
pub(super) struct AttributeIndex(HashMap<&'static [u8], Attribute>);

impl AttributeIndex {
    pub fn new() -> Self {
        let mut attributes = HashMap::<_, Attribute>::new();
        for (service, rows) in [(Service::Arc, ARC), (Service::Gram, GRAM)] {
            for row in rows {
                for name in row.names.split(' ') {
                    let attribute = attributes.entry(name.as_bytes()).or_default();
                    attribute.name = name;
                    attribute.is_singular = SINGULAR.split(' ').any(|other| other == name);
                    match service {
                        Service::Arc => attribute.arc = Some(row),
                        Service::Gram => attribute.gram = Some(row),
                    }
                }
            }
        }
        AttributeIndex(attributes)
    }

    /// The attribute that is written as `spelling`, if either service knows it.
    pub fn find(&self, spelling: &[u8]) -> Option<&Attribute> {
        let (mut normal, mut length) = ([0; LONGEST_NAME], 0);
        for byte in normal_form(spelling) {
            *normal.get_mut(length)? = byte;
            length += 1;
        }
        self.0.get(&normal[..length])
    }
}

/// The names that `service` knows, in the order of its table.
pub(super) fn names(service: Service) -> impl Iterator<Item = &'static str> {
    let rows = match service {
        Service::Arc => ARC,
        Service::Gram => GRAM,
    };
    rows.iter().flat_map(|row| row.names.split(' '))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_attribute_can_be_found_and_is_in_the_manual() {
        let manual = include_str!("../../../man/rsl-subst.1");
        let (_, listed) = manual.split_once(".Sh ATTRIBUTES").unwrap();
        let words = Vec::from_iter(listed.split(|it: char| !it.is_ascii_alphabetic()));
        let attributes = AttributeIndex::new();
        for name in names(Service::Arc).chain(names(Service::Gram)) {
            assert_eq!(attributes.find(name.as_bytes()).unwrap().name, name);
            assert!(words.contains(&name), "{name}");
        }
    }
}
