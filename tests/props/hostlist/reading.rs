//! Reading hostlists, however the input is laid out or cut.

use fastrand::Rng;
use hpc_filters::Tool;

use super::generate::{self, pick, DIALECTS};
use super::{lines, model, run};
use crate::support::{in_process, Trickle};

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
fn racks_of_any_name_length_are_read_and_printed_name_for_name() {
    let mut rng = Rng::with_seed(46);
    for _ in 0..150 {
        let tail = "-ib0.example".repeat([0, 0, 1, 3, 6, 20, 21][rng.usize(..7)]);
        let (first_rack, width) = ([1, 95, 995][rng.usize(..3)], rng.usize(..4));
        let (nodes, kept) = (rng.u32(1..150), [1.0, 0.97, 0.5][rng.usize(..3)]);
        let mut names = Vec::new();
        for rack in first_rack..first_rack + 12 {
            let ids = (1..=nodes).filter(|_| rng.f64() < kept);
            names.extend(ids.map(|node| format!("r{rack}n{node:0width$}{tail}")));
        }
        for _ in 0..rng.usize(..4).min(names.len()) {
            let index = rng.usize(..names.len());
            let at = rng.usize(..names[index].len());
            names[index].replace_range(at..=at, pick(&mut rng, &["7", "x"]));
        }
        let input = names.join(pick(&mut rng, &["\n", ",", " slots=4\n"]));
        let folded = model::fold(&names, "rfc29");
        run(Tool::HL_COMPRESS, "rfc29", &[], &input).prints(&lines([&folded]));
        run(Tool::HL_EXPAND, "rfc29", &[], &folded).prints(&lines(&names));
        run(Tool::HL_EXPAND, "rfc29", &["-d", "; "], &folded).prints(&lines([names.join("; ")]));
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
