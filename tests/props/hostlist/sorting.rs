//! Sorting hosts, against the model and on any number of threads.

use fastrand::Rng;
use hpc_filters::Tool;

use super::generate::{pick, texts};
use super::{lines, model, run};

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
