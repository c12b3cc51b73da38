//! Filtering records with `-m`.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::support::{command, tool, Outcome};

pub fn matching(query: &str, options: &[&str], input: &str) -> Outcome {
    tool("cq", &[&["-m", query], options].concat())
        .stdin(input)
        .run()
}

/// Whether `query` holds for the one record in `input`.
#[track_caller]
pub fn holds(query: &str, input: &str) -> bool {
    let outcome = matching(query, &["-q"], input);
    assert_ne!(outcome.status, 2, "{}", outcome.stderr);
    outcome.status == 0
}

const R: &str = r#"{"version":1,"execution":{"R_lite":[
    {"rank":"4-5","children":{"core":"0-47","gpu":"0-3"}},{"rank":"0","children":{"core":"0-7"}}],
    "nodelist":["login","n[8-9]"],"properties":{"ssd":"0,5","a100":"4-5"}}}"#;

#[test]
fn an_option_in_the_place_of_the_query_is_told_where_to_go() {
    tool("cq", &["-m", "--print", "name", "state:idle"])
        .run()
        .fails_with(&["takes a query, not '--print'", "after the query"]);
}

#[test]
fn empty_arrays_hold_or_fail_by_their_operator() {
    for (operator, expected) in [
        ("and", true),
        ("or", true),
        ("properties", true),
        ("not", false),
        ("hostlist", false),
        ("ranks", false),
        ("a", false),
    ] {
        assert_eq!(
            holds(&format!(r#"{{"{operator}":[]}}"#), "a=1"),
            expected,
            "{operator}"
        );
    }
}

#[test]
fn a_pattern_covers_the_whole_item_and_a_capital_makes_case_count() {
    for (pattern, expected) in [
        ("a*b*c", true),
        ("*?c", true),
        ("ab", false),
        ("A*C", false),
        ("Ab*", true),
        ("ab*bxbc", false),
    ] {
        assert_eq!(
            holds(&format!("v:{pattern}"), "v=Abxbc"),
            expected,
            "{pattern}"
        );
    }
}

#[test]
fn integers_of_64_bits_compare_exactly() {
    let record = r#"{"id":18446744073709551615}"#;
    assert!(holds("id:>18446744073709551614", record));
    assert!(!holds("id:18446744073709551614", record));
}

#[test]
fn a_plus_separates_items_only_in_the_state() {
    let record = "State=IDLE+DRAIN Flags=IDLE+DRAIN";
    assert!(holds("STATE:drain", record));
    assert!(!holds("flags:drain", record));
}

#[test]
fn hostlists_and_idsets_are_never_enumerated() {
    let job = r#"{"nodelist":"n[1-999999999999]","ranks":"0-999999999999"}"#;
    assert!(holds(
        "hostlist:n[999999999999-9999999999999] ranks:999999999999-9999999999999",
        job
    ));
    assert!(!holds(
        "hostlist:m[1-999999999999]|ranks:1000000000000-9999999999999",
        job
    ));
}

#[test]
fn keys_and_strings_are_compared_with_their_escapes_decoded() {
    assert!(holds("a.b:\u{e9}", r#"{"\u0061":{"\u0042":"x,\u00e9"}}"#));
}

#[test]
fn print_joins_elements_and_finds_with_commas() {
    let record = r#"{"a":[1,[null,"x\ty"],[],{"k": 2}],"p":[{"q":1},{},{"q":[2,3]}],"e":[]}"#;
    matching("{}", &["--print", "a,e,p.q"], record).prints("1,,x y,,{\"k\":2}\t\t1,2,3\n");
}

#[test]
fn an_r_stands_for_its_ranks_in_ascending_order() {
    matching(
        "{}",
        &["--print", "rank,hostname,properties,ncores,ngpus"],
        R,
    )
    .prints("0\tlogin\tssd\t8\t0\n4\tn8\ta100\t48\t4\n5\tn9\tssd,a100\t48\t4\n");
}

#[test]
fn a_broken_r_is_refused_before_any_rank_is_printed() {
    for (right, wrong, words) in [
        (r#""rank":"0""#, r#""rank":"5""#, "rank 5 is given twice"),
        ("n[8-9]", "n[8-999999999999]", "number of hosts"),
        ("0-47", "47-0", "stdin:2:"),
        (r#""core":"0-7""#, "", "no core"),
    ] {
        let outcome = matching("{}", &[], &R.replace(right, wrong)).fails_with(&[words]);
        assert_eq!(outcome.stdout, "");
    }
}

#[test]
fn each_names_the_arrays_of_an_object_that_lacks_the_right_one() {
    matching("{}", &["--each", "jobs"], r#"{"nodes":[]}"#).fails_with(&["'jobs'", "'nodes'"]);
    matching("{}", &["--each", "jobs"], r#"{"jobs":[7]}"#).fails_with(&["stdin:1:10:"]);
}

#[test]
fn a_lower_case_word_does_not_end_a_value_among_capitalised_keys() {
    let record = "NodeName=n1 Reason=prolog job=42\r\n   failed  \r\n   Owner=(null)\r\n";
    matching("-owner:*", &["--print", "reason"], record).prints("prolog job=42 failed\n");
    matching("{}", &[], record).prints(&record.replace('\r', ""));
}

#[test]
fn a_malformed_record_is_placed_and_what_came_before_it_stays() {
    for (input, place) in [
        ("{\"a\":1}\n{\"a\":01}\n", "stdin:2:6:"),
        ("{\"a\":1}\n{\"a\":\n", "stdin:2:6:"),
        ("[{\"a\":1},]", "stdin:1:10:"),
        ("[{\"a\":1}", "stdin:1:9:"),
    ] {
        let outcome = matching("a:1", &[], input).fails_with(&[place]);
        assert_eq!(outcome.stdout, "{\"a\":1}\n");
    }
    matching("a:1", &[], "NODE STATE\nn1 idle\n").fails_with(&["stdin:1:1:", "heading"]);
}

#[test]
fn a_record_nests_1024_levels() {
    let record = |depth: usize| {
        format!(
            "{{\"a\":{}1{}}}",
            "[".repeat(depth - 1),
            "]".repeat(depth - 1)
        )
    };
    assert!(holds("a:1", &record(1024)));
    matching("a:1", &[], &record(1025)).fails_with(&["1024"]);
}

#[test]
fn a_field_that_no_record_has_is_named_even_if_its_test_never_ran() {
    let outcome = matching(
        "cpus:8|stat:idle",
        &["--print", "rack"],
        r#"{"cpus":8,"state":null}"#,
    );
    assert_eq!(outcome.status, 0);
    for words in ["warning:", "'stat', 'rack'", "did you mean 'state'?"] {
        assert!(outcome.stderr.contains(words), "{}", outcome.stderr);
    }
    matching("-stat:idle", &["--limit", "1"], "a=1\na=2\n").prints("a=1\n");
    matching("-state:idle", &["-c"], r#"{"state":null}"#).prints("1\n");
}

#[test]
fn a_missing_field_gets_a_hint_at_the_likely_slip() {
    let node = "NodeName=n1 CPUTot=64 State=IDLE";
    let jobs = r#"{"ids":[1],"jobs":[{"id":1,"steps":[{}]}]}"#;
    for (query, input, hint) in [
        ("hosts:n1", node, "hostlist:LIST or give --preset requires"),
        ("rack:1 cputot>=64", node, "missing: write 'cputot:>=64'"),
        ("(State=IDLE)", node, "missing: write 'State:IDLE'"),
        ("state==idle", node, "missing: write 'state:idle'"),
        ("state!=idle", node, "missing: write '-state:idle'"),
        ("state:run", jobs, "give --each jobs"),
    ] {
        let outcome = matching(query, &[], input);
        assert_eq!(outcome.status, 1);
        assert!(outcome.stderr.contains(hint), "{}", outcome.stderr);
    }
    for outcome in [
        matching("name:a=b", &[], node),
        matching("{}", &["--print", "rack"], node),
        matching("state:run", &["--each", "jobs"], jobs),
    ] {
        let hint = outcome.stderr.split_once("hint: ").unwrap().1;
        assert!(hint.starts_with("the first record has"), "{hint}");
    }
    matching("a=b", &["-c"], "name=a=b").prints("1\n");
}

#[test]
fn each_draws_one_warning_if_there_are_records_that_are_not_json() {
    let run = tool("cq", &["--each", "nodes", "-cm", "a:1", "empty", "n", "n"]);
    let outcome = run.file("empty", "\n").file("n", "a=1\n").run();
    assert_eq!((outcome.status, outcome.stdout), (0, "2\n".into()));
    assert_eq!(outcome.stderr.lines().count(), 1);
    assert!(outcome.stderr.starts_with("cq: n: warning: --each"));
}

#[test]
fn a_slow_producer_gets_each_record_answered_as_it_ends() {
    let mut cq = command("cq");
    cq.args(["-m", "{}", "--print", "a"]);
    let mut child = cq
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for padding in [0, 300_000, 5] {
        writeln!(input, "{{{}\"a\":{padding}}}", "\n".repeat(padding)).unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), padding.to_string());
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_term_that_slipped_out_of_the_query_gets_a_hint() {
    matching("gpu", &["-old"], "").fails_with(&["-old: cannot open", "one argument"]);
}

#[test]
fn a_pattern_sees_the_hosts_inside_a_folded_list() {
    let jobs = "JobID|NodeList\n1|c[01-02]\n2|c[10-11]\n3|g1,c05\n4|n[1-999999999999]\n";
    let ids = |query| {
        tool("cq", &["-m", query, "--print=jobid"])
            .stdin(jobs)
            .run()
    };
    ids("nodelist:c0*").prints("1\n3\n");
    ids("-nodelist:c?1").prints("3\n4\n");
}

#[test]
fn values_joined_by_a_bar_or_a_plus_are_warned_of() {
    let nodes = "Name|State\na|IDLE+DRAIN+POWERED_DOWN\nb|MIXED\n";
    let warning = |query| tool("cq", &["-m", query]).stdin(nodes).run().stderr;
    assert!(warning("state:idle|mixed").contains("write 'state:idle,mixed'"));
    assert!(warning("state:idle+drain").contains("write 'state:idle state:drain'"));
    assert_eq!(warning("state:idle|b"), "");
}
