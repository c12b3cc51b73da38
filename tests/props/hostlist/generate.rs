//! Random hostlists, together with the names that they stand for.

use fastrand::Rng;

pub const DIALECTS: [&str; 4] = ["rfc29", "flux", "slurm", "clustershell"];

/// Few enough that lists overlap; with digits beside groups, and runs of digits that are too long.
const TEXTS: [&str; 12] = [
    "n",
    "n",
    "n",
    "",
    "",
    "r",
    "-ib",
    "-e2",
    "n1",
    "0",
    "x12345678901234567",
    "a1b2c3d4e5f6g7h8i9j0k1l2m3n4o5p",
];

pub fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

fn group(rng: &mut Rng, dialect: &str, longest: u64) -> (String, Vec<String>) {
    let (mut items, mut ids, mut least) = (Vec::new(), Vec::new(), 0);
    for index in 0..rng.usize(1..4) {
        let near = [0, 0, 0, 8, 95, 9_999_999_999_999_999_900][rng.usize(..6)];
        let first: u64 = near + rng.u64(..6);
        let (last, step) = (
            first + rng.u64(..longest),
            rng.usize(1..9).saturating_sub(5).max(1),
        );
        let written = format!("{first:0width$}", width = [0, 0, 0, 2, 3][rng.usize(..5)]);
        if index == 0 && dialect == "rfc29" && written.len() > 1 && written.starts_with('0') {
            least = written.len();
        }
        let width = written.len().max(least);
        ids.extend(
            (first..=last)
                .step_by(step)
                .map(|id| format!("{id:0width$}")),
        );
        items.push(match (first == last, step) {
            (true, _) => written,
            (false, 1) => format!("{written}-{last}"),
            (false, _) => format!("{written}-{last}/{step}"),
        });
    }
    (format!("[{}]", items.join(",")), ids)
}

fn expression(rng: &mut Rng, dialect: &str) -> (String, Vec<String>) {
    let groups = [0, 1, 1, 1, 2, 3][rng.usize(..6)];
    let mut text = pick(rng, &TEXTS).to_owned();
    let mut names = vec![text.clone()];
    for _ in 0..groups {
        let (written, ids) = group(rng, dialect, [24, 5, 2][groups - 1]);
        let after = pick(rng, &TEXTS);
        text += &format!("{written}{after}");
        let extend = |name: &String| {
            ids.iter()
                .map(|id| format!("{name}{id}{after}"))
                .collect::<Vec<_>>()
        };
        names = names.iter().flat_map(extend).collect();
    }
    names.retain(|name| !name.is_empty());
    (text, names)
}

/// A few expressions, some of them twice.
pub fn hostlist(rng: &mut Rng, dialect: &str) -> (String, Vec<String>) {
    let mut parts: Vec<_> = (0..rng.usize(..5))
        .map(|_| expression(rng, dialect))
        .collect();
    if !parts.is_empty() && rng.bool() {
        parts.push(parts[rng.usize(..parts.len())].clone());
    }
    let (texts, names): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
    (texts.join(","), names.concat())
}

/// Stretches of names as clusters have them: dense, ragged or shuffled, with the counting number
/// anywhere in the name.
pub fn cluster(rng: &mut Rng, stretches: usize) -> Vec<String> {
    let long_suffix = ".a-very-long-domain-name-that-goes-on.cluster.example.org";
    let mut names = Vec::new();
    for _ in 0..stretches {
        let prefix = pick(
            rng,
            &["n", "node", "r2n", "", "10.0.", "a-rather-long-prefix-"],
        );
        let suffix = pick(rng, &["", "", "-ib", "-eth0", ".r1.dc2", long_suffix]);
        let start: u64 = [0, 0, 850, 99_700, 99_999_800, 123_456_789_012_345_600][rng.usize(..6)];
        let (width, kept) = (
            [0, 3, 8, 12][rng.usize(..4)],
            [1.0, 1.0, 0.999, 0.7][rng.usize(..4)],
        );
        let ids = start + rng.u64(..150)..start + rng.u64(150..900);
        let first = names.len();
        names.extend(
            ids.filter(|_| rng.f64() < kept)
                .map(|id| format!("{prefix}{id:0width$}{suffix}")),
        );
        if rng.u8(..4) == 0 {
            rng.shuffle(&mut names[first..]);
        }
        // A name that is nearly like its neighbours must not pass for one of them.
        if let Some(name) = names.get_mut(first + rng.usize(..900)) {
            let at = rng.usize(..name.len());
            name.replace_range(at..=at, pick(rng, &["7", "x", "-", "."]));
        }
    }
    names
}

/// Overlapping grids of one or two shapes that have several numbers, as a hostlist and as names.
/// Some are large enough to be held as ranges, and some ids repeat or differ only in width.
pub fn grids(rng: &mut Rng, texts: &[&str]) -> (String, Vec<String>) {
    const GROUPS: [&str; 16] = [
        "1",
        "2",
        "02",
        "[1-2]",
        "[0-3]",
        "[1-5]",
        "[2-6]",
        "[8-11]",
        "[08-10]",
        "[10,09,9]",
        "[2,1,2]",
        "[1,1,4]",
        "[1,3,5-6]",
        "[4-6,1-4]",
        "[1-7/3]",
        "0[1-3]",
    ];
    let grid = |rng: &mut Rng| {
        let (last, numbers) = texts.split_last().unwrap();
        let long = rng.usize(..2 * numbers.len());
        let numbers = numbers
            .iter()
            .enumerate()
            .map(|(index, text)| match index == long {
                true => format!(
                    "{text}[{}-{}]",
                    rng.u8(..9),
                    rng.u8(9..[0, 0, 0, 90, 20][texts.len()])
                ),
                false => format!("{text}{}", pick(rng, &GROUPS)),
            });
        numbers.collect::<String>() + last + pick(rng, &["", "", "", "", "x"])
    };
    let grids: Vec<String> = (0..rng.usize(1..5)).map(|_| grid(rng)).collect();
    (
        grids.join(","),
        grids.iter().flat_map(|grid| expand(grid)).collect(),
    )
}

/// The texts round the numbers of some names.
pub fn texts(rng: &mut Rng) -> &'static [&'static str] {
    let shapes: [&[&str]; 5] = [
        &["n", "-ib", ""],
        &["r", "n", ""],
        &["n", ".dc", ".org"],
        &["x", "c", "n", ""],
        &["", ".", "-", "-e"],
    ];
    shapes[rng.usize(..shapes.len())]
}

/// The names of one expression, padded item by item.
pub fn expand(expression: &str) -> Vec<String> {
    let Some((head, rest)) = expression.split_once('[') else {
        return vec![expression.to_owned()];
    };
    let (items, tail) = rest.split_once(']').unwrap();
    let ids = items.split(',').flat_map(|item| {
        let (range, step) = item.split_once('/').unwrap_or((item, "1"));
        let (first, last) = range.split_once('-').unwrap_or((range, range));
        let values = first.parse::<u64>().unwrap()..=last.parse().unwrap();
        let width = first.len();
        (values.step_by(step.parse().unwrap())).map(move |id| format!("{id:0width$}"))
    });
    let tails = expand(tail);
    let with_tails = |id: String| tails.iter().map(move |tail| format!("{head}{id}{tail}"));
    ids.flat_map(with_tails).collect()
}
