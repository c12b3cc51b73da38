//! `--field`, in hl-expand and hl-compress.

use crate::support::{tool, Outcome};

fn expand(options: &[&str], table: &str) -> Outcome {
    tool("hl-expand", options).stdin(table).run()
}

#[test]
fn the_recorded_cases_pass() {
    crate::recorded::replay("tables");
}

#[test]
fn quotes_in_a_csv_host_field_are_undone_and_put_back() {
    let table = "\"a\"\"1,a\"\"3\",x\n";
    let run = |name| tool(name, &["--field=1", "--sep=,"]).stdin(table).run();
    run("hl-expand").prints("a\"1,x\na\"3,x\n");
    run("hl-compress").prints("\"a\"\"[1,3]\",x\n");
}

#[test]
fn a_table_whose_columns_have_moved_is_warned_of() {
    let squeue = "NAME NODELIST(REASON)\na (Nodes are DOWN)\nmy job n1\nyour job n2\n";
    let message = expand(&["--field=nodelist"], squeue).stderr;
    assert!(message.starts_with("hl-expand: stdin:3:1: warning: this row has more"));
    assert_eq!(message.matches("warning").count(), 1);
    for (field, table, words) in [
        (
            "1",
            "n1,5\" disk\nn2,\"two\nlines\"\n",
            "2:4: warning: a quoted field",
        ),
        (
            "host",
            "comment,host,id\na,b,n1,7\n",
            "2:8: warning: this row has more",
        ),
        ("host", "host;rack\n", "--sep ';'"),
    ] {
        let message = expand(&["--field", field, "--sep=,"], table).stderr;
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn the_separator_in_the_name_of_a_job_does_not_hide_its_hosts() {
    let options = ["--field=nodelist", "--sep=|", "-i", "n2"];
    expand(&options, "JobName|NodeList|\na|b|n[1-2]|\n").prints("JobName|NodeList|\na|b|n2|\n");
}

#[test]
fn dashes_make_one_title_of_several_words() {
    let top = "Job id  Exec Host\n------- ---------\n";
    for name in ["exec host", "host"] {
        let table = format!("{top}7       n[1-2]\n");
        expand(&["--field", name], &table).prints(&format!("{top}7       n1\n7       n2\n"));
    }
    expand(&["--field", "exec host"], "Exec Host\n").fails_with(&["stdin:1:1", "no column"]);
}

#[test]
fn only_the_first_heading_and_its_dashes_are_printed() {
    let run = tool("hl-compress", &["--field=host", "-f", "a", "-f", "b"]);
    let run = run.file("a", "id host\n-- ----\n7  n1\n");
    let outcome = run.file("b", "id host\n-- ----\n7  n2\n").run();
    outcome.prints("id host\n-- ----\n7  n[1-2]\n");
}

#[test]
fn a_host_that_answers_pdsh_with_several_lines_is_warned_of() {
    let compress = |rows| {
        tool("hl-compress", &["--field=1", "--sep=:"])
            .stdin(rows)
            .run()
    };
    for rows in ["n1: a\nn1: b\nn1: c\n", "n[1-2]: a\nn2: b\n"] {
        let message = compress(rows).stderr;
        assert!(message.starts_with("hl-compress: stdin:2:1: warning:") && message.contains("-b"));
        assert_eq!(message.matches("warning").count(), 1);
    }
    compress("n1: a\nn2,n2: b\n").prints("n1: a\nn[2,2]: b\n");
}
