//! Selecting hosts and printing them, against the same steps on a vector.

use std::collections::HashMap;

use fastrand::Rng;
use hpc_filters::Tool;

use super::generate::{cluster, grids, hostlist, pick, texts, DIALECTS};
use super::{lines, model, run};

/// Makes a random hostlist, and its names.
type Generator<'a> = &'a dyn Fn(&mut Rng) -> (String, Vec<String>);

/// Random selection options, applied to `names`. False if they ask for a missing position.
fn select(rng: &mut Rng, generate: Generator, names: &mut Vec<String>) -> (Vec<String>, bool) {
    let mut options: Vec<String> = Vec::new();
    if rng.u8(..6) == 0 && !names.is_empty() {
        let (cut, early, late) = (rng.usize(..names.len()), rng.usize(..3), rng.usize(..3));
        let early_counts = format!("{early},").repeat(cut);
        let counts = format!("{early_counts}{late}(x{})", names.len() - cut);
        options.extend(["--repeat".into(), counts]);
        let repeat =
            |(at, name): (_, &String)| vec![name.clone(); if at < cut { early } else { late }];
        *names = names.iter().enumerate().flat_map(repeat).collect();
    }
    for _ in 0..rng.usize(..3) {
        let option = pick(rng, &["-x", "-x", "-i", "-X"]);
        let (mut written, mut list) = generate(rng);
        let share = [0.0, 0.0, 0.01, 0.3, 0.9][rng.usize(..5)];
        for name in names.iter().filter(|_| rng.f64() < share) {
            written += &format!(",{name}");
            list.push(name.clone());
        }
        model::combine(names, option, &list);
        options.extend([option.into(), written]);
    }
    if rng.u8(..3) == 0 {
        options.push("-u".into());
        model::unique(names);
    }
    if rng.u8(..3) == 0 {
        options.push("-s".into());
        model::sort(names);
    }
    let found = rng.u8(..4) > 0 || pick_positions(rng, &mut options, names);
    if rng.u8(..4) == 0 {
        let (limit, sign) = (rng.usize(..40), pick(rng, &["", "-"]));
        options.push(format!("--limit={sign}{limit}"));
        match sign {
            "" => names.truncate(limit),
            _ => drop(names.drain(..names.len().saturating_sub(limit))),
        }
    }
    (options, found)
}

fn pick_positions(rng: &mut Rng, options: &mut Vec<String>, names: &mut Vec<String>) -> bool {
    let count = names.len();
    let (single, from) = (rng.usize(..=count), rng.usize(..=count));
    let (first, back) = (rng.usize(..=count / 2), rng.usize(1..=count / 2 + 1));
    options.push(format!("-n{single},{from}-,{first}--{back}"));
    let found = single < count && first + back <= count;
    *names = match found {
        true => [
            &names[single..=single],
            &names[from..],
            &names[first..=count - back],
        ]
        .concat(),
        false => Vec::new(),
    };
    found
}

/// Compares every kind of output for a random list and selection with the model's.
fn check_selection(rng: &mut Rng, dialect: &str, generate: Generator) {
    let (text, mut names) = generate(rng);
    let (options, found) = select(rng, generate, &mut names);
    let options: Vec<&str> = options.iter().map(String::as_str).collect();
    let check = |tool, more: &[&str], expected: String| {
        let outcome = run(tool, dialect, &[&options, more].concat(), &text);
        let got = (outcome.status, outcome.stdout.to_string());
        assert_eq!(
            got,
            (i32::from(!found), expected),
            "{dialect} {options:?} {more:?} {text}"
        );
    };
    check(Tool::HL_EXPAND, &[], lines(&names));
    check(Tool::HL_EXPAND, &["-d", ", "], lines([names.join(", ")]));
    check(Tool::HL_EXPAND, &["-c"], lines([names.len()]));
    check(
        Tool::HL_COMPRESS,
        &[],
        lines([model::fold(&names, dialect)]),
    );
    let halves = <[_; 2]>::from(names.split_at(names.len().div_ceil(2)));
    let folded = halves.map(|half| model::fold(half, dialect));
    check(Tool::HL_COMPRESS, &["--split=2"], lines(folded));

    let (before, after) = (pick(rng, &["", "0", "v"]), pick(rng, &["0", "-ib0", "x"]));
    let renamed: Vec<String> = names
        .iter()
        .map(|name| format!("{before}{name}{after}"))
        .collect();
    let template = format!("-O{before}%s{after}");
    check(Tool::HL_EXPAND, &[&template], lines(&renamed));
    check(
        Tool::HL_COMPRESS,
        &[&template],
        lines([model::fold(&renamed, dialect)]),
    );

    let wanted = &names[names.len() / 3..];
    let firsts: HashMap<&String, usize> = names
        .iter()
        .enumerate()
        .rev()
        .map(|(at, name)| (name, at))
        .collect();
    let positions = wanted.iter().map(|name| firsts[name]);
    check(
        Tool::HL_EXPAND,
        &["--find", &model::fold(wanted, dialect)],
        lines(positions),
    );
}

#[test]
fn any_selection_in_any_dialect_equals_the_same_steps_on_a_vector() {
    let mut rng = Rng::with_seed(29);
    for _ in 0..1000 {
        let dialect = pick(&mut rng, &DIALECTS);
        check_selection(&mut rng, dialect, &|rng| hostlist(rng, dialect));
    }
}

#[test]
fn any_selection_from_names_with_several_numbers_equals_the_same_steps_on_a_vector() {
    let mut rng = Rng::with_seed(41);
    for _ in 0..500 {
        let (dialect, texts) = (pick(&mut rng, &DIALECTS), texts(&mut rng));
        check_selection(&mut rng, dialect, &|rng| grids(rng, texts));
    }
}

#[test]
fn repeats_are_dropped_after_a_sorted_start_of_any_length() {
    let mut rng = Rng::with_seed(43);
    for stretches in (1..8).cycle().take(50) {
        let unsorted = cluster(&mut rng, stretches);
        let mut names = unsorted.clone();
        model::sort(&mut names);
        model::unique(&mut names);
        names.truncate(rng.usize(names.len() / 2..=names.len()));
        names.extend(unsorted);
        let input = lines(&names);
        model::unique(&mut names);
        let outcome = run(Tool::HL_EXPAND, "rfc29", &["-u"], &input);
        assert_eq!(outcome.stdout.to_string(), lines(&names));
    }
}
