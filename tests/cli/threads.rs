//! Output, messages and status do not depend on the threads.

use crate::support::samples::{Kind, Sample, SAMPLES};
use crate::support::{shell, Outcome};

/// Large enough that several pieces are in flight.
const SIZE: usize = 1_100_000;

fn parallel_samples() -> impl Iterator<Item = &'static Sample> {
    let is_parallel = |sample: &&Sample| {
        let starts = ["hl-", "cq -m", "rsl-subst -l", "pdi-eval -l"];
        sample.kind != Kind::Whole && starts.iter().any(|start| sample.command.starts_with(start))
    };
    SAMPLES.iter().filter(is_parallel)
}

fn from_a_file(command: &str, threads: u32, input: &str) -> Outcome {
    let script = format!("set -f; command='{command}'; $command -j {threads} < input");
    shell(&script).file("input", input).run()
}

#[test]
fn one_thread_and_many_agree_from_a_file_and_from_a_pipe() {
    for sample in parallel_samples() {
        let input = sample.repeated(SIZE).replace('\n', "\r\n");
        let alone = from_a_file(sample.command, 1, &input);
        assert_eq!((alone.status, alone.stderr.as_str()), (0, ""));
        assert!(
            from_a_file(sample.command, 8, &input) == alone,
            "{}",
            sample.command
        );
        assert!(
            sample.binary(&[]).stdin(&input).run() == alone,
            "{}",
            sample.command
        );
    }
}

#[test]
fn a_bad_line_in_the_middle_has_the_same_place_and_the_same_output_before_it() {
    for sample in parallel_samples() {
        let before = format!("{}{}\n", sample.repeated(SIZE - 300_000), sample.bad_line);
        let input = format!("{before}{}{}\n", sample.repeated(300_000), sample.bad_line);
        let place = format!("stdin:{}:", before.lines().count());
        let alone = from_a_file(sample.command, 1, &input).fails_with(&[&place]);
        assert!(
            from_a_file(sample.command, 8, &input) == alone,
            "{}",
            sample.command
        );
    }
}

#[test]
fn warnings_long_lines_and_long_answers_keep_their_order() {
    let ordinary = "n1\nn2\n".repeat(100_000);
    let (long_line, long_comment) = ("n3,".repeat(500_000), "# [".repeat(100_000));
    let odd = format!("x:1\n{long_line}\nn[01,2] {long_comment}\nn[1-200000]\n");
    let input = format!("{ordinary}{odd}{ordinary}{odd}");
    for command in ["hl-compress", "hl-expand -l"] {
        let alone = from_a_file(command, 1, &input);
        assert_eq!(alone.stderr.matches("warning:").count(), 2);
        assert!(from_a_file(command, 8, &input) == alone, "{command}");
    }
}

#[test]
fn work_goes_on_when_no_thread_can_be_started() {
    let input = "n1\nn2\n".repeat(SIZE / 6);
    // No system can give a thread a stack of this size.
    let script = "RUST_MIN_STACK=4611686018427387904 hl-expand -c -f input";
    let count = format!("{}\n", input.lines().count());
    shell(script).file("input", input).run().prints(&count);
}

#[test]
fn a_very_long_group_is_expanded_alike_with_any_delimiter_and_threads() {
    // The large range is more than a draft may hold, and the last item is padded by the first.
    let items: String = (0..90_000)
        .map(|id| format!("{:07}-{:07},", 5 * id, 5 * id + id % 3))
        .collect();
    for last in ["0000001", "1"] {
        let input = format!("n[{items}1000000-1200000,{items}{last}]-ib");
        let whole = from_a_file("hl-expand --dialect=rfc29 -d \\t", 1, &input).text();
        assert!(whole.ends_with("\tn0000001-ib\n"));
        for threads in [1, 8] {
            let parts = from_a_file("hl-expand --dialect=rfc29", threads, &input).text();
            assert!(parts == whole.replace('\t', "\n"));
        }
    }
}
