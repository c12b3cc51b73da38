//! The rules of `hl-expand` and `hl-compress`.

use crate::recorded;
use crate::support::{shell, tool, Outcome};

fn expand(arguments: &[&str]) -> Outcome {
    tool("hl-expand", arguments).run()
}

fn compress(arguments: &[&str]) -> Outcome {
    tool("hl-compress", arguments).run()
}

#[test]
fn the_recorded_cases_pass() {
    recorded::replay("hostlist");
    recorded::replay("hostlist-core");
}

#[test]
fn the_vectors_of_the_rfc_expand_as_it_says() {
    expand(&[""]).prints("");
    for (list, hosts) in [
        ("foox,fooy,fooz", "foox,fooy,fooz"),
        ("[1-3,5-6]", "1,2,3,5,6"),
        ("foo[1-5]", "foo1,foo2,foo3,foo4,foo5"),
        (
            "foo[0-4]-eth2",
            "foo0-eth2,foo1-eth2,foo2-eth2,foo3-eth2,foo4-eth2",
        ),
        ("foo1,foo1,foo1", "foo1,foo1,foo1"),
        ("[00-02]", "00,01,02"),
        ("[00-2]", "00,01,02"),
        ("foo[1,1,2,1]", "foo1,foo1,foo2,foo1"),
        ("[005,4,11-13]", "005,004,011,012,013"),
    ] {
        expand(&["--strict", "-d,", list]).prints(&format!("{hosts}\n"));
    }
}

#[test]
fn an_error_shows_its_place_a_caret_and_a_hint() {
    let run = tool("hl-expand", &["-f", "nodes.txt"]);
    let outcome = run.file("nodes.txt", "n1\n\ngpu[1,16-9]\n").run();
    let message = "hl-expand: nodes.txt:3:7: range runs downward\n  gpu[1,16-9]\n        ^^^^\n  hint: write 9-16\n";
    assert_eq!((outcome.status, outcome.stderr.as_str()), (2, message));
    assert_eq!(outcome.stdout, "n1\n");
}

#[test]
fn common_slips_are_told_what_to_write() {
    for (arguments, words) in [
        (&["n[1-4"][..], "'[' is not closed"),
        (&["n[1..4]"], "a range is written 1-4"),
        (&["n[1-n4]"], "only numbers go in brackets"),
        (&["n[1, 2]"], "a group holds no blanks"),
        (&["n[1\u{2013}4]"], "an en dash"),
        (&["n1\u{a0}n2"], "a no-break space"),
        (&["--uniq", "n1"], "did you mean --unique?"),
        (&["-n", "-0", "n1"], "the last is -1"),
        (&["-n", "1:3", "n1"], "write positions as in"),
        (&["--limit", "two", "n1"], "-4 for the last four"),
        (&["--repeat", "2(3)", "n1"], "36(x2),8"),
        (
            &["--repeat", "1,1", "n1"],
            "counts for 2 hosts, but the list has 1",
        ),
        (
            &["--dialect", "lsf", "n1"],
            "rfc29, flux, slurm, clustershell",
        ),
        (
            &["--field", "nodlist", "id nodelist"],
            "did you mean 'nodelist'?",
        ),
        (&["-x", "@-"], "standard input is needed twice"),
    ] {
        expand(arguments).fails_with(&[words]);
    }
}

#[test]
fn each_kind_of_warning_is_given_once_and_not_when_strict() {
    let input = "node\nn[01,2] n[03,4]\nn1:4\nn2:4\n";
    let outcome = tool("hl-expand", &["-c"]).stdin(input).run();
    assert_eq!((outcome.status, &outcome.stdout[..]), (0, &b"7\n"[..]));
    assert_eq!(outcome.stderr.matches("warning:").count(), 3);
    let strict = tool("hl-expand", &["-c", "--strict"]).stdin(input);
    strict.run().prints("7\n");
}

#[test]
fn only_the_first_line_with_a_host_can_be_a_heading() {
    for options in ["-c", "-lc"] {
        let late = tool("hl-expand", &[options]).stdin("n1\nnode\n").run();
        assert_eq!(late.stderr, "");
        let first = tool("hl-expand", &[options])
            .stdin("# x\n\nrack node\n")
            .run();
        assert!(first.stderr.contains("stdin:3:6: warning:"), "{first:?}");
    }
}

#[test]
fn a_short_folded_list_is_withheld_after_an_error() {
    let outcome = tool("hl-compress", &[]).stdin("n1\nn2\nn[\n").run();
    assert_eq!(outcome.fails_with(&["stdin:3:"]).stdout, "");
}

#[test]
fn a_bad_row_prints_nothing_of_itself() {
    let outcome = tool("hl-expand", &["-l"])
        .stdin("n[1-2]\nn3,n[\nn4\n")
        .run();
    assert_eq!(outcome.fails_with(&["stdin:2:"]).stdout, "n1,n2\n");
}

#[test]
fn a_limit_ends_an_endless_input_but_hides_no_bad_operand() {
    shell("yes n1 | hl-expand --limit 2")
        .run()
        .prints("n1\nn1\n");
    expand(&["--limit", "1", "n1", "n["]).fails_with(&["argument 4"]);
}

#[test]
fn huge_lists_are_worked_on_by_ranges() {
    let huge = "n[0-999999999999]-ib";
    compress(&[huge, "-x", "n5-ib"]).prints("n[0-4,6-999999999999]-ib\n");
    compress(&["-s", "n[500-999999999999]-ib,n[0-499]-ib"]).prints(&format!("{huge}\n"));
    compress(&["-su", "r2n[0-999999999999]", "r1n[5,0-999999999999]"])
        .prints("r1n[0-999999999999],r2n[0-999999999999]\n");
    expand(&["-n", "-1", "r[1-999999]n[0-999999998/7]x1"]).prints("r999999n999999994x1\n");
    expand(&[
        "-q",
        "[0-9999999999][0-9999999999][0-9999999999][0-9999999999]",
    ])
    .prints("");
}

#[test]
fn many_groups_cost_their_sum_and_not_their_product() {
    let odd: Vec<String> = (0..500).map(|id| (2 * id + 1).to_string()).collect();
    let grid = format!("n[{}]", odd.join(",")).repeat(6);
    let count = |options: &[&str]| expand(&[&["-c", &grid], options].concat());
    count(&["-u", &grid]).prints(&format!("{}\n", 500u64.pow(6)));
    count(&["-x", &"n1".repeat(6)]).prints(&format!("{}\n", 500u64.pow(6) - 1));
    count(&["-i", &"n[0-5]".repeat(6)]).prints("729\n");
    let deep = "n[0-9]".repeat(16);
    for options in ["-u", "-s", "--compact"] {
        compress(&["--dialect=clustershell", options, &deep]).prints(&format!("{deep}\n"));
    }
}

#[test]
fn digits_before_a_group_leave_it_a_range() {
    let slurm = |list| compress(&["--dialect=slurm", list]);
    slurm("r[1-999999999]n0[00-99]").prints("r[1-999999999]n[000-099]\n");
    slurm("n[1-2][000000000000-999999999999]").prints("n[1000000000000-2999999999999]\n");
}

#[test]
fn only_the_repeats_that_a_sort_keeps_are_gone_through() {
    let sorted = compress(&[
        "-s",
        "--dialect=slurm",
        "r[1-999999999]n[1-999999999]",
        "r5n5",
    ]);
    sorted.prints("r[1-4]n[1-999999999],r5n[1-5,5-999999999],r[6-999999999]n[1-999999999]\n");
}

#[test]
fn a_host_that_comes_again_and_again_is_held_once() {
    for names in ["n1,login,n2-ib0", "r[1-900]n[1-900],r[2-901]n[2-901]"] {
        let once = compress(&["-su", names]).text();
        let script = format!("yes '{names}' | head -n 200000 | hl-compress -j1 -su");
        shell(&script).run().prints(&once);
    }
}

#[test]
fn a_template_cannot_make_a_name_too_long() {
    let template = format!("%s{}", "x".repeat(1022));
    compress(&["-O", &template, "n[8-9]"]).prints(&format!("n[8-9]{}\n", "x".repeat(1022)));
    compress(&["-O", &template, "n[9-10]"]).fails_with(&["1024 bytes"]);
}

#[test]
fn a_word_in_the_place_of_an_operator_is_warned_of() {
    let outcome = compress(&["-e", "n[1-4] not n2"]);
    assert_eq!(outcome.stdout, "n[1-4],not\n");
    assert!(
        outcome.stderr.contains("'!' for a difference"),
        "{outcome:?}"
    );
}

#[test]
fn limits_hold_exactly() {
    let name = |length: usize| format!("{}[1,10]", "a".repeat(length - 2));
    expand(&["-c", &name(1024)]).prints("2\n");
    expand(&["-c", &name(1025)]).fails_with(&["1024 bytes"]);
    expand(&["-c", &"[1-2]".repeat(16)]).prints("65536\n");
    expand(&["-c", &"[1-2]".repeat(17)]).fails_with(&["at most 16"]);
    expand(&["n[9999999999999999999]"]).prints("n9999999999999999999\n");
    expand(&["n[10000000000000000000]"]).fails_with(&["19 digits"]);
    let most = "a[1-9999999999999999999],b[1-8446744073709551616]";
    expand(&["-c", most]).prints("18446744073709551615\n");
    expand(&["-n", "-1", most]).prints("b8446744073709551616\n");
    expand(&["-c", most, "c"]).fails_with(&["2^64-1"]);
}

#[test]
fn a_name_that_never_ends_is_refused_at_once() {
    for options in ["", "-l"] {
        let script = format!("yes n | tr -d '\\n' | hl-compress {options}");
        shell(&script)
            .run()
            .fails_with(&["stdin:1:1:", "1024 bytes"]);
    }
    shell("hl-compress < /dev/zero").run().fails_with(&["NUL"]);
}

#[test]
fn a_list_that_names_a_file_is_warned_of() {
    let run = tool("hl-compress", &["n[1-2]", "-x", "drained"]);
    let outcome = run.file("drained", "n1\n").run();
    assert_eq!(outcome.stdout, "n[1-2]\n");
    assert!(outcome.stderr.contains("put @ before it"), "{outcome:?}");
}

#[test]
fn cq_does_not_enumerate_a_record_of_many_groups() {
    let record = format!("host={}\n", "n[0-9]".repeat(15));
    let count = |hosts: &str| {
        let run = tool("cq", &["-cm", &format!("hostlist:{hosts}")]);
        run.stdin(&record).run().stdout
    };
    assert_eq!(count("n[1-9999/2]"), "0\n");
    assert_eq!(count(&"n9".repeat(15)), "1\n");
    assert_eq!(count(&format!("{}n[10-9999]", "n9".repeat(14))), "0\n");
}
