//! Folding names into a hostlist, against the model.

use fastrand::Rng;
use hpc_filters::hostlist::Hostlist;
use hpc_filters::Tool;

use super::generate::{cluster, grids, hostlist, pick, texts, DIALECTS};
use super::{lines, model, run};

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
