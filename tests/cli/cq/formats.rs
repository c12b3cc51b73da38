//! The text formats, as schedulers print them and as people and spreadsheets save them.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use super::matching::matching;
use crate::support::command;

#[test]
fn a_heading_that_comes_again_is_not_a_row() {
    let round = "Tue Mar  3 09:15:00 2026\nNODELIST STATE\n-------- -----\nn1        idle\n\n";
    matching("-state:down", &["--print", "nodelist"], &round.repeat(2)).prints("n1\nn1\n");
}

#[test]
fn a_row_of_empty_cells_is_a_blank_line() {
    let table = "host,state\nn1,idle\n,\nn2,down\n";
    matching("-state:down", &["--print", "host"], table).prints("n1\n");
}

#[test]
fn cells_may_be_quoted_wherever_a_spreadsheet_would_quote_them() {
    for table in [
        "\"host\";\"note\"\n\"n1\";\"a;\"\"b\"\"\"\n",
        "host\tnote\nn1\t\"a;\"\"b\"\"\"\t\n",
        "host, note\nn1, \"a;\"\"b\"\"\" \n",
        "| host | note |\n|---|:---:|\n| n1 | a;\"b\" |\n",
    ] {
        matching("host:n1", &["--print", "note"], table).prints("a;\"b\"\n");
    }
    matching("{}", &["--print", "a"], "a\tb\n\"x\" y\t\"\n").prints("\"x\" y\n");
}

#[test]
fn a_hostlist_that_has_been_cut_short_draws_a_warning() {
    let table = "NODELIST   STATE\nn[001-01   idle\n";
    let message = matching("-hostlist:n002", &[], table).stderr;
    assert!(
        message.contains("stdin:2:1: warning: 'n[001-01' has been cut"),
        "{message}"
    );
    matching("state:idle", &["-c"], table).prints("1\n");
}

#[test]
fn a_comma_in_a_number_draws_a_warning() {
    for table in ["host;load\nn1;1,5\n", "host,load\nn1,\"128,000\"\n"] {
        let outcome = matching("load:>2", &[], table);
        assert!(outcome.stderr.contains("stdin:2:"), "{}", outcome.stderr);
        assert!(outcome.stderr.contains("list of numbers"));
    }
    matching("ids:2", &["-c"], "host|ids\nn1|1,2\n").prints("1\n");
}

#[test]
fn a_table_with_none_of_the_fields_is_refused_with_the_likely_slip() {
    let table = "NODELIST CPUS\nn1 8\n";
    matching("cpu:8", &[], table).fails_with(&["did you mean 'CPUS'?", "'NODELIST', 'CPUS'"]);
    matching("cpus>4", &[], table).fails_with(&["write 'cpus:>4'"]);
}

#[test]
fn a_malformed_row_or_attribute_is_placed() {
    matching("a:1", &[], "a,b\n1,2\n1,2,3\n").fails_with(&["stdin:3:4:", "more cells"]);
    matching("a:1", &[], "n1\n  a = 1\n\nn2\n  a 1\n").fails_with(&["stdin:5:3:"]);
}

#[test]
fn a_job_cannot_name_itself_into_another_partition() {
    let job = "JobId=1 JobName=x UserId=a GroupId=b Partition=gpu\n   UserId=ana(1) GroupId=g(1)\n   Partition=batch\n";
    matching("{}", &["--print", "user,partition"], job).prints("ana(1)\tbatch\n");
}

#[test]
fn a_comment_of_very_many_lines_is_one_field() {
    let job = format!(
        "Id=1\n Comment=a\n{}\n B=2\nId=2\n",
        "b\n\n".repeat(1_000_000)
    );
    matching("{}", &["--print", "id,b"], &job).prints("1\t2\n2\t\n");
}

#[test]
fn a_slow_producer_gets_each_format_answered_as_soon_as_a_record_has_ended() {
    for (start, record) in [
        ("a|b\n", "#|x\n"),
        ("a  b\n-- --\n", "#  x\n"),
        ("", "a=#\n  b=x\n\n"),
        ("n1\n", "  a = #\n\nn2\n"),
    ] {
        let mut cq = command("cq");
        cq.args(["-m", "{}", "--print", "a"]);
        let mut child = (cq.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()).unwrap();
        let mut input = child.stdin.take().unwrap();
        let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
        write!(input, "{start}").unwrap();
        for number in ["1", "2", "3"] {
            write!(input, "{}", record.replace('#', number)).unwrap();
            assert_eq!(answers.next().unwrap().unwrap(), number);
        }
        drop(input);
        assert!(child.wait().unwrap().success());
    }
}
