//! Quantities, states and resource lists, and the messages about them.

use super::matching::{holds, matching};
use crate::support::tool;

#[test]
fn the_same_amount_is_equal_however_it_is_written() {
    for (query, record) in [
        ("time:0.1h", "time=6:00"),
        ("time:60.1s", "time=1:00.100"),
        ("timelimit:1-12:30", "timelimit=2190"),
        ("mem:1.5t", "mem=1610612736kb"),
        ("reqmem:0", "reqmem=0n"),
        ("timelimit:infinite", "timelimit=UNLIMITED"),
        (
            "time:2026-03-01T08:00Z",
            "time=2026-03-01T03:00:00.000-0500",
        ),
    ] {
        assert!(holds(query, record), "{query}");
    }
}

#[test]
fn a_day_on_which_the_clocks_change_has_all_of_its_hours() {
    // From 2026-10-24 23:59:59 to 2026-10-26 00:00:00 in Central Europe; the 25th has 25 hours.
    let times = "t=1792879199\nt=1792879200\nt=1792969199\nt=1792969200\n";
    let run = tool("cq", &["-m", "t:2026-10-25"]).stdin(times);
    let outcome = run.env("TZ", "CET-1CEST,M3.5.0,M10.5.0/3").run();
    outcome.prints("t=1792879200\nt=1792969199\n");
}

#[test]
fn the_numbers_that_slurm_has_for_unknown_pass_no_comparison() {
    let node = r#"{"cpu_load":4294967294,"free_memory":-2}"#;
    assert!(!holds("cpu_load:>100|free_memory:<1G", node));
    assert!(holds("free_memory:-2", node));
}

#[test]
fn resources_add_up_in_every_spelling() {
    for (list, gpus) in [
        ("gpu:(null):2(IDX:0,1)", "2"),
        ("gpu:1g.5gb:7,gpu:3090:2,mps:400", "9"),
        ("gres:gpu:a100:2", "2"),
        (r"gres\/gpumem=8G,gres\/gpu=1,gres\/gpu:a100=1", "1"),
        ("N/A", "0"),
    ] {
        let record = format!(r#"{{"gres":"{list}"}}"#);
        matching("{}", &["--print", "ngpus"], &record).prints(&format!("{gpus}\n"));
    }
    matching("{}", &["--print", "tres.mem"], "TRES=mem=512M,mem=1.5G").prints("2G\n");
    assert!(holds("gres.gpu.1g.5gb:7", "Gres=gpu:1g.5gb:7"));
}

#[test]
fn a_state_gives_the_same_answer_each_time_that_it_comes() {
    let states = [
        r#"{"i":1,"st":"F"}"#,
        r#"{"i":2,"state":"F"}"#,
        r#"{"i":3,"state":"F","state_flags":["FAILED"]}"#,
        r#"{"i":4,"state":["X","FAILED"]}"#,
    ];
    let input = states.concat().repeat(2);
    matching("state:failed -state:x", &["--print", "i"], &input).prints("1\n3\n1\n3\n");
}

#[test]
fn many_alternatives_accept_what_each_would() {
    let many = "a,b,c,d,e,f,g,Hh,ii,j*,7,9007199254740993,1e3";
    let records = "v=hh\nv=Hh\nv=II\nv=jk\nv=7.0\nv=9007199254740992\nv=1000\n";
    matching(&format!("v:{many}"), &["--print", "v"], records).prints("Hh\nII\njk\n7.0\n1000\n");
}

#[test]
fn a_comparison_that_cannot_be_made_says_what_to_write() {
    for (query, hint) in [
        ("reqmem:>500m", "write 'reqmem:>500M'"),
        ("elapsed:>1G", "it is a duration"),
        ("start:>1h", "write a date"),
        ("cpus:>1G", "write a plain number"),
    ] {
        let record = "ReqMem=4G Elapsed=10:00 Start=2026-03-01T08:00:00 CPUs=4";
        matching(query, &[], record).fails_with(&["stdin:1:", hint]);
    }
}

#[test]
fn a_slip_that_never_passed_gets_its_right_spelling() {
    for (query, hint) in [
        ("state:!down", "write '-state:down'"),
        ("cpus:=8", "write 'cpus:8'"),
        ("gres:gpu:a100:4+", "write 'gres.gpu.a100:4+'"),
        ("gres:gres/gpu>=4", "write 'gres.gpu:>=4'"),
        ("reqmem:1-8G", "write 'reqmem:>=1G reqmem:<=8G'"),
        ("reqmem:1000-8000", "with units"),
        ("nodelist:n[4-1]", "not a hostlist"),
    ] {
        let record = "State=IDLE CPUs=8 Gres=gpu:a100:8 ReqMem=4G NodeList=n2";
        let outcome = matching(query, &[], record);
        assert_eq!(outcome.status, 1);
        assert!(outcome.stderr.contains(hint), "{}", outcome.stderr);
    }
}
