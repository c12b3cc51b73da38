//! Set expressions, and the files that define groups.

use crate::recorded;
use crate::support::{shell, tool, Outcome};

/// Folds the hosts of `expression`, with groups from a file of this name and content.
fn hosts(name: &str, content: impl AsRef<[u8]>, expression: &str) -> Outcome {
    let run = tool("hl-compress", &["--groups", name, "-e", expression]);
    run.file(name, content).run()
}

/// A file of each kind whose group `a` is `n[1-3]`, and a line that does not fit that kind.
const KINDS: [(&str, &str, &str); 4] = [
    (
        "g.yaml",
        "# caf\u{e9}\ns:\n  b: n[1-2]\n  a: '@b,n3'\n",
        "  c: {d: e}",
    ),
    ("pools", "# caf\u{e9}\nb:\tn[1-2]\na: @b n3\n", "c n4"),
    ("genders", "# caf\u{e9}\nn[1-2]\ta,b\nn3 a\n", "n4 a b"),
    (
        "slurm.conf",
        "# caf\u{e9}\nNodeName=n[1-2],\\\nn3\tFeatures=a\n",
        "NodeName=n4 a",
    ),
];

#[test]
fn the_recorded_cases_pass() {
    recorded::replay("groups");
}

#[test]
fn group_files_are_read_as_people_save_them() {
    for (name, text, _) in KINDS {
        let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        for saved in [
            text.trim_end().into(),
            text.replace('\n', "\r").into_bytes(),
            format!("\n{}\n", text.replace('\n', "  \n")).into_bytes(),
            windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            windows.into_bytes(),
        ] {
            hosts(name, saved, "@a").prints("n[1-3]\n");
        }
    }
}

#[test]
fn a_bad_line_is_an_error_with_its_place_even_if_no_wanted_group_is_on_it() {
    for (name, text, bad_line) in KINDS {
        let place = format!("{name}:{}:", text.lines().count() + 1);
        hosts(name, format!("{text}{bad_line}\n"), "@a").fails_with(&[&place]);
    }
}

#[test]
fn a_fault_in_a_definition_is_placed_in_its_file() {
    for (name, text, place) in [
        ("g.yaml", "s:\n  a: 'n1,@nope'\n", ":2:10: unknown group"),
        ("g.yaml", "s:\n  a:\n  - n1\n  - n[3-2]\n", ":4:7: range"),
        ("g.yaml", "s:\n  a: \"n\\x31,@nope\"\n", ":2:6: unknown"),
        ("pools", "b: n1\na: @b & \n", ":2:8: expected hosts"),
        ("genders", "n1 a\nn[3-2] b\n", ":2:3: range"),
        (
            "s.conf",
            "NodeName=n1,\\\n n2\n",
            ":2:2: expected Key=Value",
        ),
        ("s.conf", "NodeName=n1,\\\nn[3-2]\n", ":2:3: range"),
        (
            "s.conf",
            "SwitchName=a Switches=b\n",
            ":1:23: unknown group",
        ),
    ] {
        hosts(name, text, "@a").fails_with(&[&format!("{name}{place}")]);
    }
}

#[test]
fn nothing_is_printed_before_an_unknown_group_is_found() {
    let run = tool("hl-expand", &["--groups=g", "n[1-99999]", "-e", "@gpuu"]);
    let outcome = run.file("g", "gpu: n1\n").run();
    assert_eq!(outcome.fails_with(&["did you mean 'gpu'?"]).stdout, "");
}

#[test]
fn a_list_that_is_neither_file_nor_group_is_refused_as_both() {
    let run = |more: &[&str]| {
        let arguments = [&["--groups=g", "n[1-2]", "-x"], more].concat();
        tool("hl-expand", &arguments).file("g", "gpu: n1\n").run()
    };
    run(&["@gpuu"]).fails_with(&["no file 'gpuu'", "unknown group 'gpuu'"]);
    run(&["@gpu", "--strict"]).fails_with(&["gpu: cannot open"]);
    run(&["@gpu"]).prints("n2\n");
}

#[test]
fn groups_from_standard_input_leave_none_for_the_hosts() {
    let run = tool("hl-expand", &["--groups=-", "-x", "@a"]).stdin("a: n1\n");
    run.run().fails_with(&["needed twice"]);
}

#[test]
fn a_group_without_its_mark_draws_a_warning_unless_it_is_a_host_there() {
    let groups = "cpu: n[1-2]\ngpu: n2\n";
    let outcome = hosts("g", groups, "@cpu!n9!gpu");
    assert_eq!((outcome.status, &outcome.stdout), (0, &"n[1-2]\n".into()));
    assert!(outcome.stderr.contains("write @gpu"), "{outcome:?}");
    hosts("g", groups, "@cpu,gpu!n1!gpu!n9").prints("n2\n");
}

#[test]
fn a_number_beside_a_name_draws_a_warning_in_an_expression_too() {
    assert!(hosts("g", "", "n1 4").stderr.contains("--field"));
    hosts("g", "a1: n2\n", "n1,4 ! n3 @a[1] 5").prints("[4-5],n[1-2]\n");
}

#[test]
fn groups_nest_128_deep_in_whatever_order_they_are_asked_for() {
    let parenthesised = |name: String| format!("{}{name}{}", "(".repeat(128), ")".repeat(128));
    let link = |level: usize| format!("g{level}: {}\n", parenthesised(format!("@g{}", level - 1)));
    let groups = format!("g1: n1\n{}", (2..=129).map(link).collect::<String>());
    hosts("g", &groups, "@g128").prints("n1\n");
    hosts("g", &groups, "@g129").fails_with(&["128 deep"]);
    hosts("g", &groups, "@g[1-129]").fails_with(&["128 deep"]);
}

#[test]
fn a_long_expression_does_not_copy_its_left_side_for_each_operator() {
    let steps = (1..40_000).map(|id| format!("!n{id}^m{id},n{id}"));
    let groups = format!("a: n[1-199999/2]{}\n", steps.collect::<String>());
    let expected = "m[1-39999],n[1-39999]\n";
    hosts("g", groups, "@a!n[40000-199999]").prints(expected);
}

#[test]
fn patterns_are_neither_expanded_nor_tried_on_hosts_of_another_family() {
    let groups = "all: n[1-999999999999],g[08-12]-ib\n";
    hosts("g", groups, "g[10-999999999999]*").prints("g[10-12]-ib\n");
    hosts("g", groups, "n*").prints("n[1-999999999999]\n");
    hosts("g", groups, "g?[8,0]-*b").prints("g[08,10]-ib\n");
}

#[test]
fn a_value_for_each_host_costs_nothing_until_it_is_asked_for() {
    let genders = "n[1-999999999999] cpu,bmc=%n-ipmi\nn[1-2] up=%n.%n\n";
    hosts("genders", genders, "@cpu&@bmc&@up=n2.n2").prints("n2\n");
    hosts("genders", genders, "@bmc=n1-ipmi").fails_with(&["%n", "groups"]);
}

#[test]
fn a_second_yaml_document_is_refused_unless_it_is_empty() {
    hosts("g.yaml", "---\ns: {a: n1}\n---\n# end\n", "@*").prints("n1\n");
    hosts("g.yaml", "s: {a: n1}\n---\nt: {b: n2}\n", "@*").fails_with(&["g.yaml:2:1"]);
}

#[test]
fn a_partition_can_name_node_sets_with_brackets() {
    let config = "PartitionName=p Nodes=r[1-2],n9\nNodeSet=r1 Nodes=n1\nNodeSet=r2 Nodes=n2\n";
    hosts("s.conf", config, "@p").prints("n[1-2,9]\n");
}

#[test]
fn a_pasted_space_hides_no_line_or_key_of_slurm() {
    let config = "NodeName=n1\n\u{a0}NodeName=n2\n";
    hosts("s.conf", config, "@*").fails_with(&["s.conf:2:1", "no-break space"]);
    let config = "NodeName=n1 CPUs=2\u{a0}Features=a\n";
    hosts("s.conf", config, "@*").fails_with(&["s.conf:1:19", "no-break space"]);
    hosts("s.conf", "caf\u{e9}\u{a0}\nNodeName=n1\n", "@*").prints("n1\n");
}

#[test]
fn files_that_each_include_the_next_twice_are_refused() {
    let script = "for i in $(seq 30); do printf 'Include %s\\n' $((i+1)) $((i+1)) >$i; done
        touch 31; hl-expand --groups slurm:1 -e '@*'";
    shell(script).run().fails_with(&["more than 1000 times"]);
}

#[test]
fn a_clustershell_folder_is_read_without_its_hidden_files() {
    let run = tool("hl-expand", &["--groups=cs", "-e", "@*"]);
    let run = run.file("cs/groups.d/a.yaml", "s: {a: n1}");
    run.file("cs/groups.d/.a.yaml", "[").run().prints("n1\n");
}
