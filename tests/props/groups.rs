//! Set expressions against sets of strings, with one operator applied at a time.

use std::collections::BTreeSet;

use fastrand::Rng;
use hpc_filters::Tool;

use crate::support::in_process;

type Hosts = BTreeSet<String>;

fn hostlist(rng: &mut Rng) -> (String, Hosts) {
    let (head, tail) = rng.choice([("n", ""), ("n", ""), ("r1n", "-ib")]).unwrap();
    let (first, step) = (rng.u32(..12), rng.usize(1..3));
    let last = first + rng.u32(..14);
    let ids = (first..=last).step_by(step);
    let hosts = ids.map(|id| format!("{head}{id}{tail}")).collect();
    (format!("{head}[{first}-{last}/{step}]{tail}"), hosts)
}

/// An expression that may name `groups` as `@g0`, `@g1` and so on.
fn expression(rng: &mut Rng, groups: &[Hosts], depth: u32) -> (String, Hosts) {
    let (mut text, mut hosts) = term(rng, groups, depth);
    for _ in 0..rng.usize(..[3, 5, 20][depth as usize]) {
        let operator = rng.choice([",", " ", "!", " ! ", "&", "^", "^"]).unwrap();
        let (right_text, right) = term(rng, groups, depth);
        hosts = match operator.trim() {
            "!" => &hosts - &right,
            "&" => &hosts & &right,
            "^" => &hosts ^ &right,
            _ => &hosts | &right,
        };
        text = text + operator + &right_text;
    }
    (text, hosts)
}

fn term(rng: &mut Rng, groups: &[Hosts], depth: u32) -> (String, Hosts) {
    let last = rng.usize(..groups.len().max(1));
    match rng.u8(..6) {
        0 if depth > 0 => {
            let (text, hosts) = expression(rng, groups, depth - 1);
            (format!("({text})"), hosts)
        }
        1 if !groups.is_empty() => (format!("@g{last}"), groups[last].clone()),
        2 if !groups.is_empty() => {
            let hosts = groups[..=last].iter().flatten().cloned().collect();
            (format!("@local:g[0-{last}]"), hosts)
        }
        _ => hostlist(rng),
    }
}

fn evaluate(groups: &str, expression: &str) -> Hosts {
    let arguments = ["--groups=-", "-e", expression];
    let outcome = in_process(Tool::HL_EXPAND, &arguments, groups.as_bytes());
    assert_eq!(outcome.status, 0, "{expression}: {}", outcome.stderr);
    (outcome.stdout.to_string().lines().map(str::to_owned)).collect()
}

#[test]
fn operators_run_from_left_to_right_in_expressions_and_groups() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..500 {
        let (mut file, mut groups) = (String::new(), Vec::new());
        for number in 0..rng.usize(..4) {
            let (text, hosts) = expression(&mut rng, &groups, 1);
            file += &format!("g{number}: {text}\n");
            groups.push(hosts);
        }
        let (text, hosts) = expression(&mut rng, &groups, 2);
        assert_eq!(evaluate(&file, &text), hosts, "{file}{text}");
    }
}

fn matches(pattern: &[u8], name: &[u8]) -> bool {
    match (pattern, name) {
        ([b'*', rest @ ..], _) => (0..=name.len()).any(|cut| matches(rest, &name[cut..])),
        ([wanted, rest @ ..], [byte, more @ ..]) => {
            (wanted == byte || *wanted == b'?') && matches(rest, more)
        }
        _ => pattern.is_empty() && name.is_empty(),
    }
}

#[test]
fn a_pattern_matches_what_one_of_its_expansions_matches() {
    let groups = "all: n[0-21],n[08-11],r[1-2]n[1,10]-ib,n,r";
    let (all, mut rng) = (evaluate(groups, "@*"), Rng::with_seed(2));
    let parts = [
        "n",
        "r",
        "1",
        "b",
        "*",
        "*",
        "?",
        "[1-10]",
        "[09-11,2]",
        "[0-20/4]",
    ];
    for _ in 0..1000 {
        let mut pattern: Vec<&str> = (0..rng.usize(..4))
            .flat_map(|_| rng.choice(parts))
            .collect();
        pattern.insert(rng.usize(..=pattern.len()), rng.choice(["*", "?"]).unwrap());
        let pattern = pattern.concat();
        let expanded = in_process(Tool::HL_EXPAND, &[&pattern], &b""[..])
            .stdout
            .to_string();
        let is_matched = |name: &&String| {
            expanded
                .lines()
                .any(|p| matches(p.as_bytes(), name.as_bytes()))
        };
        let expected: Hosts = all.iter().filter(is_matched).cloned().collect();
        assert_eq!(evaluate(groups, &pattern), expected, "{pattern}");
    }
}
