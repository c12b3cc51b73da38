//! rsl-subst against a plain model, and the promises that it makes about its output.

mod model;
mod writer;

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;

use fastrand::Rng;
use hpc_filters::Tool;

use self::model::{Spec, Value, Variables};
use self::writer::Writer;
use crate::support::{in_process, Outcome};

fn rsl_subst(options: &[&str], source: impl AsRef<[u8]>) -> Outcome {
    in_process(Tool::RSL_SUBST, options, source.as_ref())
}

/// Random sources, each with what it comes to when `B` is predefined as `given`.
fn samples(seed: u64) -> impl Iterator<Item = (String, Spec)> {
    let mut writer = Writer(Rng::with_seed(seed));
    (0..600).map(move |_| {
        let mut spec = writer.spec(4);
        let source = writer.write(&spec);
        spec.substitute(&Variables::from([("B".into(), "given".into())]));
        (source, spec)
    })
}

/// Calls `check` for each sample, with and without `--no-defs` and `--split`.
fn for_all_steps(seed: u64, mode: &[&str], check: impl Fn(&str, Outcome, Vec<Spec>)) {
    for (source, spec) in samples(seed) {
        let bare = Vec::from_iter(spec.clone().without_definitions());
        for (steps, expected) in [
            (&["--split"][..], spec.pieces()),
            (
                &["--split", "--no-defs"],
                bare.iter().flat_map(Spec::pieces).collect(),
            ),
            (&["--no-defs"], bare),
            (&[], vec![spec]),
        ] {
            let options = [&["-DB=given"], mode, steps].concat();
            check(&source, rsl_subst(&options, &source), expected);
        }
    }
}

#[test]
fn the_output_is_that_of_the_model() {
    for_all_steps(1, &[], |source, outcome, specs| {
        let expected: String = specs.iter().map(|spec| spec.print() + "\n").collect();
        assert_eq!(outcome.text(), expected, "{source}");
    });
}

#[test]
fn get_finds_the_values_that_the_model_does() {
    for_all_steps(2, &["--get", "COUNT"], |source, outcome, specs| {
        let values = specs.iter().flat_map(|spec| spec.get("count"));
        let expected: String = values
            .map(|value: Value| value.strings().join("\t") + "\n")
            .collect();
        assert_eq!(outcome.stdout, expected, "{source}");
    });
}

#[test]
fn check_reports_each_contradicting_relation_of_the_model_once() {
    for_all_steps(3, &["--check"], |source, outcome, specs| {
        let mut found = BTreeSet::new();
        specs
            .iter()
            .for_each(|spec| spec.contradictions(&mut Vec::new(), &mut found));
        let reported = outcome.stderr.matches("contradiction").count();
        assert_eq!(reported, found.len(), "{source}");
        assert_eq!(outcome.status, i32::from(!outcome.stderr.is_empty()));
    });
}

#[test]
fn checking_split_jobs_together_finds_what_checking_each_piece_does() {
    const CLAUSES: &[&str] = &[
        "(executable=x)",
        "(count=2)",
        "(countpernode=2)",
        "(join=yes)",
        "(gridtime=1)",
        "(walltime=1)",
        "(executables=a)",
        "(inputfiles=(a u))",
        "(|(countpernode=1)(stdout=o))",
    ];
    fn job(rng: &mut Rng, depth: u8) -> String {
        let mut clauses =
            Vec::from_iter((0..rng.u8(1..4)).map(|_| rng.choice(CLAUSES).unwrap().to_string()));
        if depth > 0 && rng.bool() {
            let pieces =
                String::from_iter((0..rng.u8(1..4)).map(|_| format!("({})", job(rng, depth - 1))));
            clauses.insert(rng.usize(..=clauses.len()), format!("(+{pieces})"));
        }
        format!("&{}", clauses.concat())
    }
    let complaints = |outcome: Outcome| {
        let lines = outcome.stderr.lines().filter(|line| !line.starts_with(' '));
        BTreeSet::from_iter(lines.map(|line| line.splitn(3, ": ").last().unwrap().to_owned()))
    };
    let mut rng = Rng::with_seed(7);
    for _ in 0..1000 {
        let source = job(&mut rng, 3);
        let pieces = rsl_subst(&["--split"], &source).text();
        let together = complaints(rsl_subst(&["--check", "--split"], &source));
        let apart = complaints(rsl_subst(&["--check", "-l"], pieces));
        assert_eq!(together, apart, "{source}");
    }
}

#[test]
fn plain_and_pretty_output_are_fixed_points_that_say_the_same() {
    for (source, _) in samples(4) {
        let plain = rsl_subst(&[], &source).text();
        let pretty = rsl_subst(&["--pretty"], &source).text();
        rsl_subst(&[], &plain).prints(&plain);
        rsl_subst(&["--pretty"], &pretty).prints(&pretty);
        rsl_subst(&[], &pretty).prints(&plain);
    }
}

#[test]
fn any_defined_value_comes_back_whole() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..1_000 {
        let byte = |rng: &mut Rng| match rng.bool() {
            true => b"\"'()$*#^= \n\r"[rng.usize(..12)],
            false => rng.u8(1..),
        };
        let value: Vec<u8> = (0..rng.usize(..12)).map(|_| byte(&mut rng)).collect();
        let definition = [b"-DV=", &value[..]].concat();
        let expected = [&value[..], b"\0"].concat();
        let run = |options: &[&str]| {
            let options = options.iter().map(OsStr::new);
            let options = Vec::from_iter(options.chain([OsStr::from_bytes(&definition)]));
            in_process(Tool::RSL_SUBST, &options, &b"&(a=$(V))"[..]).stdout
        };
        assert_eq!(run(&["-0", "--get=a"]), expected);
        for printed in [run(&[]), run(&["-l"]), run(&["--pretty"])] {
            assert_eq!(rsl_subst(&["-0", "--get=a"], printed).stdout, expected);
        }
    }
}

#[test]
fn a_damaged_source_gives_a_fixed_point_or_only_a_message() {
    const DAMAGE: &[u8] = b"\0 ()&|+=<>!\"'^#$*\\\xc2\xa0";
    let mut rng = Rng::with_seed(6);
    for (source, _) in samples(6) {
        let mut source = source.into_bytes();
        for _ in 0..4 {
            let at = rng.usize(..=source.len());
            let end = source.len().min(at + rng.usize(..3));
            source.splice(at..end, [DAMAGE[rng.usize(..DAMAGE.len())]]);
            let outcome = rsl_subst(&[], &source);
            match outcome.status {
                0 => assert_eq!(rsl_subst(&[], &outcome.stdout).stdout, outcome.stdout),
                _ => assert_eq!(outcome.fails_with(&["stdin"]).stdout, ""),
            }
        }
    }
}

#[test]
fn a_line_is_answered_as_it_would_be_alone() {
    let lines = samples(7).map(|(source, _)| source.replace(['\r', '\n'], " "));
    let lines: Vec<String> = lines.collect();
    for mode in ["-DB=given", "--json"] {
        let alone: String = lines
            .iter()
            .map(|line| rsl_subst(&[mode], line).text())
            .collect();
        rsl_subst(&[mode, "-l"], lines.join("\n")).prints(&alone);
    }
}
