//! What `--check` knows of ARC and GRAM. The recorded cases have one example of each finding.

use super::run;

/// The attribute that each finding starts with, in order.
fn findings(options: &str, source: &str) -> Vec<String> {
    let outcome = run(&format!("--check {options}"), source);
    let messages = outcome.stderr.lines();
    let messages =
        messages.filter(|line| line.starts_with("rsl-subst:") && !line.contains("warning"));
    let found = Vec::from_iter(messages.map(|line| line.split('\'').nth(1).unwrap().to_owned()));
    assert_eq!(outcome.status, i32::from(!found.is_empty()), "{source}");
    found
}

#[track_caller]
fn says(source: &str, words: &[&str]) {
    let message = run("--check", source).stderr;
    assert!(words.iter().all(|it| message.contains(it)), "{message}");
}

#[test]
fn findings_come_in_source_order_whatever_their_kind() {
    let source = "&(executable=a)(countpernode=2)(walltim=5)(memory=4GB)(executable=b)";
    let expected = ["countpernode", "walltim", "memory", "executable"];
    assert_eq!(findings("", source), expected);
}

#[test]
fn each_line_is_checked_by_itself() {
    let message = run("--check -l", "(count=2)\n(count=x)\n(count=3)\n").stderr;
    assert_eq!(message.matches("stdin:").count(), 1);
    assert!(message.contains("stdin:2:2:"), "{message}");
}

#[test]
fn times_pass_only_in_the_forms_that_arc_reads() {
    let passes = |time: &str| findings("", &format!("walltime=\"{time}\"")).is_empty();
    for time in [
        "90",
        " 90 ",
        "1h30",
        "2 Weeks",
        "1 day, 2 hours and 5",
        "1h,",
        "P2W",
        "PT1H30M",
    ] {
        assert!(passes(time), "{time}");
    }
    for time in [
        "", "-5", "1 30", "1:30", "1.5", "1 year", "3 MO", "h", "P", "PT", "PT5", "P1x",
    ] {
        assert!(!passes(time), "{time}");
    }
}

#[test]
fn a_misread_size_or_time_comes_with_the_number_that_was_meant() {
    says("memory=4GB", &["for 4 MB", "write 4096,"]);
    says("disk=\"1.5 TiB\"", &["for 1 MB", "write 1572864,"]);
    says("walltime=01:30:00", &["for 0", "write 90,"]);
    says("walltime=2-00:00:01", &["write 2881,"]);
    says("walltime=\"1.5 hours\"", &["for 0", "write 90,"]);
    says("cputime=\"2 months\"", &["for 2 minutes", "write 86400,"]);
}

#[test]
fn a_value_that_depends_on_an_undefined_variable_may_be_anything() {
    let definitions = "&(rsl_substitution=(A $(NO))(B x$(A)))";
    assert!(findings("", &format!("{definitions}(memory=$(B))")).is_empty());
    assert!(findings("", &format!("{definitions}(+(memory=$(B)))")).is_empty());
    assert_eq!(
        findings("-DNO=1", &format!("{definitions}(memory=$(B))")),
        ["memory"]
    );
    assert_eq!(findings("", "(memory=$(NO 4GB))(disk=$(NO 4))"), ["memory"]);
    assert!(findings(
        "",
        "(memory=$(NO))(memory=1)(join=yes)(stdout=$(NO))(stderr=e)"
    )
    .is_empty());
}

#[test]
fn rules_do_not_reach_across_a_choice() {
    let source = "&(gridtime=1)(join=yes)(stdout=a)(|(walltime=1)(stderr=b))";
    assert!(findings("", source).is_empty());
    assert_eq!(
        findings("", "|(&(gridtime=1)(&(cputime=1)))(a=1)"),
        ["gridtime"]
    );
    assert!(findings("", "&(gmlog=x)(|(&(arguments=a)(arguments=b)))").is_empty());
}

#[test]
fn a_shared_clause_is_reported_once_if_any_piece_makes_it_wrong() {
    let shared = "&(executable=x)(countpernode=2)(executables=a b)(inputfiles=(b \"\"))";
    let whole = "(&(count=2)(inputfiles=(a \"\")))";
    assert!(findings("--split", &format!("{shared}(+{whole}{whole})")).is_empty());
    let source = format!("{shared}(+{whole}(queue=q)(queue=r){whole})");
    assert_eq!(
        findings("--split", &source),
        ["countpernode", "executables"]
    );
    assert!(findings("", &source).is_empty());
}

#[test]
fn pieces_do_not_lend_each_other_clauses() {
    let source = "&(+(&(join=yes)(stdout=e))(&(stdout=o)(inputfiles=(a \"\")))(executables=a))\
                  (stderr=e)(executable=x)";
    assert_eq!(findings("--split", source), ["executables"]);
    let source = "+(executable=x)(count=1)";
    assert_eq!(findings("--split --service gram", source), ["executable"]);
}

#[test]
fn shared_files_are_not_compared_again_for_every_piece() {
    let each =
        |form: &str| String::from_iter((0..30_000).map(|n| form.replace('N', &n.to_string())));
    let (names, files, pieces) = (each(" fN"), each("(fN \"\")"), each("(jobname=N)"));
    let source =
        format!("&(executable=x)(executables={names})(+(&(inputfiles={files})(+{pieces})))");
    run("--check --split", source).prints("");
}
