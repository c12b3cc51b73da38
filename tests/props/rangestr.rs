//! Properties of `rangestr`.

use fastrand::Rng;
use hpc_filters::Tool;

use crate::support::{in_process, Outcome};

fn rangestr(arguments: &[&str]) -> Outcome {
    in_process(Tool::RANGESTR, arguments, &b""[..])
}

fn listed(count: &str) -> Vec<u64> {
    let text = rangestr(&[count.trim()]).text();
    text.lines().map(|line| line.parse().unwrap()).collect()
}

/// A closed count, and its values worked out one by one.
fn random_count(rng: &mut Rng) -> (String, Vec<u64>) {
    let (min, operand) = (rng.u64(2..40), rng.u64(2..9));
    let far = (u64::MAX >> rng.u32(..60)).max(min);
    let range = |min: u64, max: u64, step: &str, next: &dyn Fn(u64) -> Option<u64>| {
        let values = std::iter::successors(Some(min), |&value| next(value));
        (
            format!("{min}-{max}{step}"),
            values.take_while(|&value| value <= max).collect(),
        )
    };
    let near = far.saturating_sub(rng.u64(..500)).max(1);
    match rng.u8(..5) {
        0 => range(near, far, "", &|value| value.checked_add(1)),
        1 => range(near, far, &format!(":{operand}"), &|value| {
            value.checked_add(operand)
        }),
        2 => range(min, far, &format!(":{operand}:*"), &|value| {
            value.checked_mul(operand)
        }),
        3 => range(min, far, &format!(":{operand}:^"), &|value| {
            value.checked_pow(operand as u32)
        }),
        _ => {
            let values: Vec<u64> = (min..min + 20).filter(|_| rng.bool()).chain([99]).collect();
            let items: Vec<String> = values.iter().map(u64::to_string).collect();
            (format!("[{}]", items.join(",")), values)
        }
    }
}

#[test]
fn count_contains_and_fit_agree_with_the_listed_values() {
    let mut rng = Rng::with_seed(45);
    for _ in 0..1000 {
        let (count, values) = random_count(&mut rng);
        assert_eq!(listed(&count), values, "{count}");
        let probe = values[rng.usize(..values.len())].saturating_add_signed(rng.i64(-1..=1));
        let ask = |option: &str| rangestr(&[option, &probe.to_string(), &count]);
        let below: Vec<String> = values
            .iter()
            .filter(|&&value| value <= probe)
            .map(|value| format!("{value}\n"))
            .collect();

        assert_eq!(ask("--max").stdout, below.concat(), "{count}");
        assert_eq!(
            ask("--fit").stdout,
            below.last().cloned().unwrap_or_default(),
            "{count}"
        );
        assert_eq!(
            ask("--contains").status == 0,
            values.contains(&probe),
            "{count}"
        );
        rangestr(&["-c", &count]).prints(&format!("{}\n", values.len()));
        let first = rangestr(&["--limit", &below.len().to_string(), &count]);
        first.prints(&below.concat());
    }
}

#[test]
fn each_spelling_reads_back_to_the_same_values() {
    let mut rng = Rng::with_seed(46);
    for _ in 0..500 {
        let (count, values) = random_count(&mut rng);
        for mode in [
            &["--short"][..],
            &["--full"],
            &["--json"],
            &["--json", "--pretty"],
        ] {
            let spelling = rangestr(&[mode, &[&count]].concat()).text();
            assert_eq!(listed(&spelling), values, "{count} as {spelling}");
        }
    }
}

#[test]
fn the_inferred_count_has_exactly_the_given_values() {
    let mut rng = Rng::with_seed(47);
    for _ in 0..500 {
        let (count, values) = random_count(&mut rng);
        let mut numbers: Vec<String> = values.iter().map(u64::to_string).collect();
        rng.shuffle(&mut numbers);
        let inferred = rangestr(&["--infer", &numbers.join(" ")]).text();
        assert_eq!(listed(&inferred), values, "{count} as {inferred}");
        let was_range = !count.contains(',') && values.len() >= 3;
        assert!(
            !(was_range && inferred.contains(',')),
            "{count} as {inferred}"
        );
    }
}
