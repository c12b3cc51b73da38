//! One small job for each tool and mode, for the tests that hold all of them to the same rules.

use hpc_filters::Tool;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Each line is answered as it arrives, in constant memory.
    ByLine,
    /// Any number of lines is read in constant memory, but answers may wait for later ones.
    Streamed,
    /// Any number of lines is read, and some of it is held.
    Held,
    /// One document.
    Whole,
}

#[derive(Clone, Copy, Debug)]
pub struct Sample {
    /// The tool's name and its arguments, with single spaces between them.
    pub command: &'static str,
    pub kind: Kind,
    /// A valid input. Unless it is one document, it may be repeated.
    pub input: &'static str,
    /// A line that is an error.
    pub bad_line: &'static str,
}

impl Sample {
    pub fn arguments(&self) -> Vec<&'static str> {
        self.command.split(' ').skip(1).collect()
    }

    pub fn tool(&self) -> Tool {
        match self.command.split(' ').next().unwrap() {
            "hl-expand" => Tool::HL_EXPAND,
            "hl-compress" => Tool::HL_COMPRESS,
            "rangestr" => Tool::RANGESTR,
            "cq" => Tool::CQ,
            "rsl-subst" => Tool::RSL_SUBST,
            _ => Tool::PDI_EVAL,
        }
    }

    /// The real binary, with these further arguments.
    pub fn binary(&self, more: &[&str]) -> super::Run {
        let name = self.command.split(' ').next().unwrap();
        super::tool(name, &[&self.arguments(), more].concat())
    }

    /// The input, repeated to about so many bytes.
    pub fn repeated(&self, size: usize) -> String {
        self.input.repeat(size / self.input.len() + 1)
    }
}

const HOSTS: &str = "n01\nn02\nn04\nn05\nn06\nn09\nn10\nn11\ngpu[1-2]-ib slots=4\nlogin # \u{e9}\n";
const ROWS: &str = "7|n[1-2]|\u{e9}\n8|n3|ok\n";
const RECORDS: &str =
    "{\"hostname\":\"n1\",\"cpus\":64}\n{\"hostname\":\"n2\",\"cpus\":8,\"x\":\"\u{e9}\"}\n";
const KEY_VALUES: &str = "NodeName=n1 CPUTot=64\n   Reason=caf\u{e9} shut\nNodeName=n2 CPUTot=8\n";
const ATTRIBUTES: &str = "n1\n    np = 8\n    note = caf\u{e9}\n\nn2\n    np = 4\n\n";
const JOBS: &str = "JobID|State|AllocTRES\n7|FAILED|cpu=1\n8|CANCELLED by 1|gres/gpu=4\n";
const QUEUE: &str = "JOBID NAME      TIME\n    7 a \u{e9}    2:00:00\n    8 b         0:30\n";
const R: &str = "{\"execution\":{\"R_lite\":[{\"rank\":\"0-1\",\"children\":{\"core\":\"0-3\"}}],\n\"nodelist\":[\"n[1-2]\"]}}\n";
const RSL_LINES: &str = "&(rsl_substitution=(A /a))(x=$(A)/b)\n+(&(x='\u{e9}')(n>2))\n";
const RSL: &str = "&(rsl_substitution=(A /a))\n (* note *)\n (executable=$(A)/b)\n";
const STEPS: &str = "{\"i\":1,\"s\":\"a\"}\n{\"s\":\"\u{e9}\",\"i\":2.5}\n";
const TREE: &str = "metadata: {n: int}\ndata:\n  a: {type: array, subtype: double, size: 2*3}\n";

const fn sample(
    command: &'static str,
    kind: Kind,
    input: &'static str,
    bad_line: &'static str,
) -> Sample {
    Sample {
        command,
        kind,
        input,
        bad_line,
    }
}

pub const SAMPLES: &[Sample] = &[
    sample("hl-expand", Kind::ByLine, HOSTS, "n[2-1]"),
    sample("hl-expand -x n02 -i n[01-20]", Kind::ByLine, HOSTS, "n]"),
    sample("hl-expand -c", Kind::Streamed, HOSTS, "n]"),
    sample("hl-expand -ls", Kind::ByLine, HOSTS, "n1 n]"),
    sample("hl-expand --field 2 --sep |", Kind::ByLine, ROWS, "9|n]|"),
    sample("hl-compress", Kind::Streamed, HOSTS, "n]"),
    sample("hl-compress -l", Kind::ByLine, HOSTS, "n]"),
    sample("hl-compress -su", Kind::Held, HOSTS, "n]"),
    sample("hl-compress --split 2", Kind::Held, HOSTS, "n]"),
    sample("hl-compress --field 2 --sep |", Kind::Held, ROWS, "9|n]|"),
    sample(
        "rangestr",
        Kind::ByLine,
        "1-9:4\n{\"min\":2,\n \"max\":3}\n",
        "4:2",
    ),
    sample("rangestr --json", Kind::ByLine, "1-64:2:*\n1,3\n", "3,1"),
    sample("rangestr --infer", Kind::Held, "2 4\n8\n", "x"),
    sample("cq", Kind::ByLine, "a|b -c\nstate:'\u{e9} x'\n", "a|"),
    sample(
        "cq --decompile",
        Kind::ByLine,
        "{\"not\":[{\"a\":[\"b\"]}]}\n",
        "{]",
    ),
    sample(
        "cq -m cpus:64+|hostlist:n[2-9]",
        Kind::ByLine,
        RECORDS,
        "{]",
    ),
    sample(
        "cq -m cputot:64 --print hostname,reason",
        Kind::Streamed,
        KEY_VALUES,
        "oops",
    ),
    sample("cq -m np:8 --json", Kind::Streamed, ATTRIBUTES, "    oops"),
    sample(
        "cq -m state:failed|ngpus:4+ --print jobid",
        Kind::ByLine,
        JOBS,
        "9|x|y|z",
    ),
    sample(
        "cq -m time:>1h --print name",
        Kind::ByLine,
        QUEUE,
        "    9 bad      never",
    ),
    sample("cq -m ncores:4", Kind::Whole, R, "{]"),
    sample("rsl-subst -l", Kind::ByLine, RSL_LINES, "&(x"),
    sample("rsl-subst -l --json", Kind::ByLine, RSL_LINES, "&(x"),
    sample("rsl-subst", Kind::Whole, RSL, "&(x"),
    sample("rsl-subst --get executable", Kind::Whole, RSL, "&(x"),
    sample(
        "pdi-eval -D n=2",
        Kind::ByLine,
        "$n*3\n\u{e9}_${n:03d}\n",
        "1/0",
    ),
    sample("pdi-eval -l ${s}_$i $i*2", Kind::ByLine, STEPS, "{\"i\":1}"),
    sample("pdi-eval --layout", Kind::Whole, TREE, "]"),
    sample("pdi-eval --resolve", Kind::Whole, TREE, "]"),
];
