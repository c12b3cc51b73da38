//! Tables, read by `--field` and by `cq -m`.

use fastrand::Rng;
use hpc_filters::Tool;

use crate::support::in_process;

fn pick<'a>(rng: &mut Rng, words: &[&'a str]) -> &'a str {
    words[rng.usize(..words.len())]
}

/// With `-i` alone, many rows are ruled out by their text. An `-X` after it turns that off.
#[test]
fn ruling_a_row_out_by_its_text_agrees_with_reading_its_hosts() {
    const NUMBERS: &[&str] = &[
        "0", "1", "3", "7", "9", "00", "02", "08", "10", "12", "30", "011",
    ];
    let mut rng = Rng::with_seed(40);
    for _ in 0..6000 {
        let mut list = || {
            let mut expression = || {
                let mut range = || match rng.bool() {
                    true => pick(&mut rng, NUMBERS).to_owned(),
                    false => format!("{}-{}", pick(&mut rng, NUMBERS), pick(&mut rng, NUMBERS)),
                };
                let (first, second) = (range(), range());
                let ids = match rng.u8(..3) {
                    0 => pick(&mut rng, NUMBERS).to_owned(),
                    1 => format!("[{first}]"),
                    _ => format!("[{first},{second}]"),
                };
                let stem = pick(&mut rng, &["n", "n", "n", "n1", "m", "nn", ""]);
                format!(
                    "{stem}{ids}{}",
                    pick(&mut rng, &["", "", "", "", "-ib", "0", "]"])
                )
            };
            let (first, second) = (expression(), expression());
            if rng.u8(..4) == 0 {
                format!("{first},{second}")
            } else {
                first
            }
        };
        let hosts = list();
        let row = format!(
            "id|hosts|note\n7|{hosts}{}\n",
            pick(&mut rng, &["|x", "|x", "", "|x|y"])
        );
        let wanted = pick(
            &mut rng,
            &["n3", "n08,n11", "n[10-12]-ib,m1", "n[0-9],n02", "n110,n"],
        );
        let dialect = pick(
            &mut rng,
            &["--dialect=flux", "--dialect=clustershell", "--strict", "-u"],
        );
        let field = pick(&mut rng, &["--field=2", "--field=hosts"]);
        let quick = [field, "--sep=|", dialect, "-i", wanted];
        let plain = [&quick[..], &["-X", ""]].concat();
        let run = |arguments: &[&str]| in_process(Tool::HL_EXPAND, arguments, row.as_bytes());
        assert_eq!(run(&quick), run(&plain), "{row} {wanted}");
    }
}

#[test]
fn the_cells_of_a_table_that_is_padded_as_slurm_does_it_are_read_back() {
    let mut rng = Rng::with_seed(41);
    for _ in 0..2000 {
        let cells = [
            pick(&mut rng, &["7", "1234_[1-9]"]),
            pick(&mut rng, &["batch", "gpu", ""]),
            pick(&mut rng, &["run", "a b c", "two words", "n\u{e9} x"]),
            pick(&mut rng, &["ana", "bo"]),
            pick(&mut rng, &["n[1-4]", "(Nodes are down)", ""]),
        ];
        let line = |[id, queue, name, user, hosts]: [&str; 5]| {
            format!("{id:>12} {queue:>9} {name:>12} {user:>8} {hosts}\n")
        };
        let table = line(["JOBID", "PARTITION", "NAME", "USER", "NODELIST"]) + &line(cells);
        let arguments = ["-m", "{}", "--print", "jobid,partition,name,user,nodelist"];
        in_process(Tool::CQ, &arguments, table.as_bytes()).prints(&(cells.join("\t") + "\n"));
    }
}
