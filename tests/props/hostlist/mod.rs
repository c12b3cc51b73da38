//! Properties of hl-expand and hl-compress.

mod generate;
mod library;
mod model;

use std::collections::{HashMap, HashSet};

use fastrand::Rng;
use hpc_filters::hostlist::Hostlist;
use hpc_filters::Tool;

use self::generate::{cluster, grids, hostlist, pick, texts, DIALECTS};
use crate::support::{in_process, Outcome, Trickle};

fn lines(items: impl IntoIterator<Item = impl ToString>) -> String {
    let lines = items.into_iter().map(|item| item.to_string() + "\n");
    lines.filter(|line| line != "\n").collect()
}

fn run(tool: Tool, dialect: &str, options: &[&str], input: &str) -> Outcome {
    in_process(
        tool,
        &[&["--dialect", dialect], options].concat(),
        input.as_bytes(),
    )
}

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
fn a_compact_list_is_the_shortest_of_the_three_texts() {
    let mut rng = Rng::with_seed(42);
    for round in 0..600 {
        let (dialect, texts) = (pick(&mut rng, &DIALECTS), texts(&mut rng));
        let (mut text, mut names) = match round % 3 {
            0 => hostlist(&mut rng, dialect),
            _ => grids(&mut rng, texts),
        };
        if rng.bool() {
            let kept = [0.97, 0.5, 0.05][rng.usize(..3)];
            names.retain(|_| rng.f64() < kept);
            rng.shuffle(&mut names);
            text = lines(&names);
        }
        run(Tool::HL_COMPRESS, dialect, &["--compact"], &text)
            .prints(&lines([model::compact(&names, dialect)]));
    }
}

#[test]
fn neighbours_that_differ_in_any_number_fold_as_the_model_does() {
    let mut rng = Rng::with_seed(43);
    for _ in 0..400 {
        let (dialect, texts) = (pick(&mut rng, &DIALECTS), texts(&mut rng));
        let (mut ids, changes) = (vec!["1"; texts.len() - 1], rng.usize(1..6));
        let long = "9".repeat(20);
        let name = |_| {
            for _ in 0..rng.usize(..=changes) {
                let at = rng.usize(..ids.len());
                ids[at] = pick(
                    &mut rng,
                    &["1", "2", "3", "9", "10", "01", "09", "", &long[1..], &long],
                );
            }
            let parts = texts.iter().zip(ids.iter().chain([&""]));
            parts.flat_map(|(text, id)| [*text, id]).collect()
        };
        let names: Vec<String> = (0..300).map(name).collect();
        let input = names.join(pick(&mut rng, &["\n", ",", "\r\n", "\n\n", " a=1\n"]));
        run(Tool::HL_COMPRESS, dialect, &[], &input).prints(&lines([model::fold(&names, dialect)]));
        run(Tool::HL_EXPAND, dialect, &[], &input).prints(&lines(&names));
        run(Tool::HL_EXPAND, dialect, &["-n", "7-250"], &input).prints(&lines(&names[7..=250]));
    }
}

#[test]
fn rows_that_are_alike_but_for_their_heads_are_read_as_any_others() {
    let mut rng = Rng::with_seed(45);
    for _ in 0..300 {
        let dialect = pick(&mut rng, &DIALECTS);
        let group = pick(
            &mut rng,
            &["[0-1]", "[1,3-4]", "[09-10]", "[9-10]", "[2,2]", "[10,09]"],
        );
        let (tail, odd) = (
            pick(&mut rng, &["", "-ib", ".hsn0.org"]),
            [0, 3, 30][rng.usize(..3)],
        );
        let row = |number: usize| match rng.usize(..100) < odd {
            true => {
                pick(
                    &mut rng,
                    &[
                        "b1n[0-1]",
                        "b100n1",
                        "b1000[0-1]",
                        "7100n[0-1]",
                        "b100n[0-2]",
                    ],
                )
                .to_owned()
                    + tail
            }
            false => format!("b{}n{group}{tail}", 100 + number / (1 + odd % 2)),
        };
        let rows: Vec<String> = (0..400).map(row).collect();
        let mut names: Vec<String> = rows.iter().flat_map(|row| generate::expand(row)).collect();
        let gap = pick(&mut rng, &["\n", ","]);
        let input = [&rows, &names][rng.usize(..2)].join(gap);
        run(Tool::HL_COMPRESS, dialect, &[], &input).prints(&lines([model::fold(&names, dialect)]));
        run(Tool::HL_EXPAND, dialect, &["-n", "7-500"], &input).prints(&lines(&names[7..=500]));
        run(Tool::HL_EXPAND, dialect, &["-c"], &input).prints(&lines([names.len()]));
        model::sort(&mut names);
        run(Tool::HL_EXPAND, dialect, &["-s"], &input).prints(&lines(&names));
    }
}

#[test]
fn many_names_of_any_shape_sort_as_the_model_does() {
    let mut rng = Rng::with_seed(46);
    for round in 0..24 {
        let (texts, spread) = (texts(&mut rng), [3, 40, 3000, u64::MAX / 2][round % 4]);
        let name = |index: u64| match round % 3 {
            0 => (0..rng.usize(1..20))
                .map(|_| pick(&mut rng, &["a", "a", "a", "a", "b"]))
                .collect(),
            _ => {
                let ids = (1..texts.len()).map(|at| {
                    (rng.u64(..spread) + index / [1, 700][at % 2] * (round as u64 % 2)).to_string()
                });
                texts
                    .iter()
                    .zip(ids.chain([String::new()]))
                    .map(|(text, id)| format!("{text}{id}"))
                    .collect()
            }
        };
        let mut names: Vec<String> = (0..[9000, 60_000][usize::from(round < 3)])
            .map(name)
            .collect();
        let input = lines(&names);
        model::sort(&mut names);
        run(Tool::HL_EXPAND, "flux", &["-s"], &input).prints(&lines(&names));
        names.dedup();
        run(Tool::HL_EXPAND, "flux", &["-su"], &input).prints(&lines(&names));
    }
}

#[test]
fn the_fast_paths_fold_and_sort_as_the_model_does_and_expand_back() {
    let mut rng = Rng::with_seed(30);
    for _ in 0..120 {
        let dialect = pick(&mut rng, &DIALECTS);
        let mut names = cluster(&mut rng, 3);
        let gap = pick(
            &mut rng,
            &[
                "\n",
                "\n",
                "\r\n",
                "\r",
                ",",
                ", ",
                " slots=4\n",
                " # 1\n\n",
            ],
        );
        let input = names.join(gap);
        let folded = run(Tool::HL_COMPRESS, dialect, &[], &input).text();
        assert_eq!(folded, lines([model::fold(&names, dialect)]));
        run(Tool::HL_EXPAND, dialect, &[], &folded).prints(&lines(&names));
        model::sort(&mut names);
        run(Tool::HL_EXPAND, dialect, &["-s"], &input).prints(&lines(&names));
        model::unique(&mut names);
        let folded = lines([model::fold(&names, dialect)]);
        run(Tool::HL_COMPRESS, dialect, &["-su"], &input).prints(&folded);
    }
}

#[test]
fn a_wrong_byte_among_like_names_is_found_where_it_is() {
    let mut rng = Rng::with_seed(31);
    for _ in 0..200 {
        let mut names: Vec<String> = (0..700).map(|id| format!("n{id:05}-ib")).collect();
        let (line, column) = (rng.usize(..700), rng.usize(..9));
        let wrong = pick(&mut rng, &["]", "=", "\x10", "\u{b5}"]);
        names[line].replace_range(column..=column, wrong);
        let place = format!("stdin:{}:{}:", line + 1, column + 1);
        run(Tool::HL_COMPRESS, "flux", &[], &lines(&names)).fails_with(&[&place]);
    }
}

#[test]
fn the_result_does_not_depend_on_where_reads_end() {
    let mut rng = Rng::with_seed(32);
    let pieces = [
        "n1",
        "n[2-4]",
        " ",
        ",",
        "\n",
        "\r\n",
        "\r",
        " a=b ",
        "# c,[",
        "None assigned",
        "node",
        "x:",
    ];
    for _ in 0..500 {
        let text: String = (0..rng.usize(..14))
            .map(|_| pick(&mut rng, &pieces))
            .collect();
        let utf16 = format!("\u{feff}{text}#\u{1f600}");
        let utf16: Vec<u8> = utf16.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for (input, options) in [
            (text.as_bytes(), "-u"),
            (text.as_bytes(), "-l"),
            (&utf16, "-l"),
        ] {
            let whole = in_process(Tool::HL_EXPAND, &[options], input);
            let trickle = Trickle(input, rng.usize(1..5));
            assert_eq!(
                in_process(Tool::HL_EXPAND, &[options], trickle),
                whole,
                "{text:?}"
            );
        }
    }
}

#[test]
fn a_line_longer_than_the_buffer_is_cut_only_between_expressions() {
    let mut rng = Rng::with_seed(33);
    for gap in [",", " "] {
        let (mut text, mut names) = (String::new(), Vec::new());
        for _ in 0..60_000 {
            let id = rng.u32(..1000);
            text += &format!("n[{id},7]x{gap}");
            names.extend([format!("n{id}x"), "n7x".into()]);
        }
        let ignored = "a,[b".repeat(60_000);
        text += &format!("last key={ignored} # {ignored} c\nend");
        names.extend(["last".into(), "end".into()]);
        run(Tool::HL_EXPAND, "flux", &[], &text).prints(&lines(&names));
    }
}

#[test]
fn a_long_group_means_what_its_items_mean_one_by_one() {
    let mut rng = Rng::with_seed(35);
    for _ in 0..300 {
        let (digits, prefix) = (rng.usize(1..11), pick(&mut rng, &["n", "r7n", "n7"]));
        let mut items = Vec::new();
        for _ in 0..rng.usize(1..400) {
            let first = rng.u64(..10u64.pow(digits as u32));
            let last = first + rng.u64(..4);
            items.push(match rng.u8(..120) {
                0 => format!("{first}-{last}/2"),
                1..=50 => format!("{first:0digits$}"),
                _ => format!("{first:0digits$}-{last:0digits$}"),
            });
        }
        let slips = ["22-11", "11-22-33", "11-", "1x", "11.22", ""];
        let is_wrong = rng.u8(..4) == 0;
        if is_wrong {
            let widen = |id: &str| id.repeat(digits);
            let slip = pick(&mut rng, &slips)
                .replace("11", &widen("1"))
                .replace("22", &widen("2"));
            items.insert(rng.usize(..items.len()), slip.replace("33", &widen("3")));
        }
        let together = format!("{prefix}[{}]", items.join(","));
        let apart = format!("{prefix}[{}]", items.join(&format!("],{prefix}[")));
        let limit = format!("--limit={}", rng.usize(..900));
        for options in [&["-u"][..], &["-c"], &[&limit]] {
            let [ours, plain] =
                [&together, &apart].map(|text| run(Tool::HL_EXPAND, "flux", options, text));
            match is_wrong {
                true => drop(ours.fails_with(&["stdin:1:"])),
                false => assert_eq!(ours, plain, "{together}"),
            }
        }
    }
}

#[test]
fn shuffled_ids_sort_alike_whether_they_are_close_or_far_apart() {
    let mut rng = Rng::with_seed(36);
    for _ in 0..30 {
        let (span, drift) = (1 << rng.u32(6..22), rng.u64(..40));
        let id = |rng: &mut Rng, index: u64| 5_000_000 + rng.u64(..span) - drift * index;
        let mut names: Vec<String> = (0..rng.u64(..6000))
            .map(|index| format!("n{}", id(&mut rng, index)))
            .collect();
        names.extend((0..rng.u64(..200)).map(|id| format!("n{}", 5_000_000 + id)));
        names.extend(rng.bool().then(|| "n9999999".to_owned()));
        let input = lines(&names);
        model::sort(&mut names);
        model::unique(&mut names);
        run(Tool::HL_EXPAND, "flux", &["-su"], &input).prints(&lines(&names));
    }
}

#[test]
fn cq_finds_a_common_host_exactly_when_two_lists_have_one() {
    let mut rng = Rng::with_seed(37);
    let large = |rng: &mut Rng| {
        let (first, step) = (rng.u32(..3000), rng.u32(1..6));
        let prefix = pick(rng, &["n", "n1", "n[1-2]", "n[01,7]-", "r[1-3/2]n"]);
        let last = first + step * [0, 3, 1100][rng.usize(..3)];
        format!("{prefix}[{first}-{last}/{step}]")
    };
    let names =
        |text: &str| -> HashSet<String> { text.parse::<Hostlist>().unwrap().iter().collect() };
    let mut matches = 0;
    for _ in 0..600 {
        let (query, record) = (
            format!("{},{}", large(&mut rng), large(&mut rng)),
            large(&mut rng),
        );
        let expected = !names(&query).is_disjoint(&names(&record));
        let (query, record) = (format!("hostlist:{query}"), format!("NodeList={record}"));
        let outcome = in_process(Tool::CQ, &["-qm", &query], record.as_bytes());
        assert_eq!(outcome.status == 0, expected, "{query} {record}");
        matches += usize::from(expected);
    }
    assert!(matches > 30);
}

#[test]
fn grids_with_holes_fold_as_the_model_does() {
    let mut rng = Rng::with_seed(38);
    let groups = [
        "[0]", "[0-1]", "[0-2]", "[0-9]", "[8-11]", "[08-10]", "[2,1,2]", "[1,1,4]",
    ];
    for _ in 0..400 {
        let dialect = pick(&mut rng, &DIALECTS);
        let numbers = ["x", "c", "s", "n"][rng.usize(..3)..].iter();
        let mut grid: String = numbers
            .flat_map(|&text| [text, pick(&mut rng, &groups)])
            .collect();
        grid += pick(&mut rng, &["", "", "-ib"]);
        let mut names: Vec<String> = grid.parse::<Hostlist>().unwrap().iter().collect();
        let kept = [1.0, 0.98, 0.7][rng.usize(..3)];
        names.retain(|_| rng.f64() < kept);
        if names.is_empty() {
            continue;
        }
        let folded = lines([model::fold(&names, dialect)]);
        run(Tool::HL_COMPRESS, dialect, &[], &lines(&names)).prints(&folded);
        rng.shuffle(&mut names);
        let shuffled = lines(&names);
        model::sort(&mut names);
        names.dedup();
        let folded = lines([model::fold(&names, dialect)]);
        run(Tool::HL_COMPRESS, dialect, &["-su"], &shuffled).prints(&folded);
    }
}

#[test]
fn families_that_take_turns_are_each_read_as_they_are() {
    let mut rng = Rng::with_seed(39);
    for _ in 0..60 {
        let kinds = rng.usize(2..5);
        let (mut names, mut input) = (Vec::new(), String::new());
        for _ in 0..600 {
            let (prefix, gap) =
                [("n", "\n"), ("n1", "\r\n"), ("r2n", " a=1\n"), ("g", ",")][rng.usize(..kinds)];
            names.push(format!("{prefix}{}", rng.u32(..120)));
            input += &format!("{}{gap}", names[names.len() - 1]);
        }
        run(Tool::HL_EXPAND, "flux", &[], &input).prints(&lines(&names));
    }
}

#[test]
fn threads_sort_as_one_thread_does() {
    let mut rng = Rng::with_seed(40);
    let names = (0..150_000).map(|_| match rng.u8(..100) {
        0 => "login".to_owned(),
        1 => format!("n[{}-30001/9000]", rng.u32(..30_000)),
        _ => format!("n{}", rng.u32(..30_000)),
    });
    let input = lines(names);
    for option in ["-s", "-su"] {
        let [alone, shared] = ["-j1", "-j2"]
            .map(|threads| run(Tool::HL_COMPRESS, "flux", &[option, threads], &input));
        assert!(alone.status == 0 && alone == shared);
    }
}
