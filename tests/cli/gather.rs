//! `hl-compress -b`.

use hpc_filters::Tool;

use crate::support::{in_process, tool, Outcome, Trickle};

fn gather(options: &[&str], input: &str) -> Outcome {
    let arguments = [&["-bl"], options].concat();
    tool("hl-compress", &arguments).stdin(input).run()
}

#[test]
fn the_result_is_the_same_however_the_bytes_arrive() {
    let text = "\u{feff}n1: 1%\r2%\r\nn2: 1%\r2%\n\r\nn1: \u{e9}\r\nn2: \u{e9}";
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for input in [text.as_bytes(), &utf16] {
        for most in [1, 2, 3, 7, usize::MAX] {
            let outcome = in_process(Tool::HL_COMPRESS, &["-bl"], Trickle(input, most));
            outcome.prints("n[1-2]: 1%\r2%\nn[1-2]: \u{e9}\n");
        }
    }
}

#[test]
fn a_line_that_is_no_answer_is_copied_as_it_stands() {
    let strays = "srun: error: n2\n clush : n3\n: x\n,: x\n(null): x\nn[1-: x\nn[1-: y\nn1 n2: x\n";
    let outcome = gather(&[], &format!("n1: a\n{strays}"));
    assert_eq!((outcome.status, &outcome.stdout), (0, &"n1: a\n".into()));
    assert_eq!(outcome.stderr, strays);
}

#[test]
fn a_line_is_not_taken_for_a_like_one_of_another_host() {
    let input = "n1: a\nn2: a\nn3: a\nn1: b\r\r\nn2: b\r\nn3: bc\n";
    gather(&[], input).prints("n1: a\nn1: b\r\nn2: a\nn2: b\nn3: a\nn3: bc\n");
    let outcome = gather(&[], "n1,srun: a\nn1: b\nsrun: b\n");
    assert_eq!(outcome.stderr, "srun: b\n");
}

#[test]
fn the_hosts_of_a_label_are_chosen_one_by_one() {
    let options = ["-i", "n[2-9]", "-x", "n3"];
    gather(&options, "n[1-4]: a\nn1: b\nn5: a\n").prints("n[2,4-5]: a\n");
}

#[test]
fn a_label_of_too_many_hosts_is_refused_at_once() {
    gather(&[], "n[1-999999999999]: a\n").fails_with(&["too many hosts"]);
}

#[test]
fn a_position_given_for_a_host_draws_a_warning() {
    assert!(gather(&["-x0"], "n0: a\n").stderr.contains("use -n"));
    gather(&["-x0"], "0: a\n1: a\n").prints("1: a\n");
}

#[test]
fn options_that_mean_nothing_here_are_refused() {
    for option in ["-c", "-q", "-Xn1", "-en1", "--limit=1", "--split=2", "-O%s"] {
        gather(&[option], "n1: a\n").fails_with(&["cannot be used with"]);
    }
    gather(&["-su", "--compact", "-"], "n1: a\n").prints("n1: a\n");
}

#[test]
fn lines_that_all_end_in_cr_draw_a_warning_but_a_progress_bar_does_not() {
    assert!(gather(&[], "n1: a\rn2: a\r").stderr.contains("CR alone"));
    gather(&[], "n1: a\nn1: 1%\r2%\r").prints("n1: a\nn1: 1%\r2%\r\n");
}
