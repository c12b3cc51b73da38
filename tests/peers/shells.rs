//! The completions work in real bash, zsh and fish.

use crate::support::{project_path, tool};

const GROUPS: &str = "gpu: n1\nrack1: n2\n";

/// What is typed before Tab, and the last word after it. The only file is `nodes.txt`.
const CASES: &[(&str, &str)] = &[
    ("hl-expand --dial", "--dialect"),
    ("hl-expand --dialect sl", "slurm"),
    ("hl-compress --dialect=cl", "--dialect=clustershell"),
    ("hl-compress -f no", "nodes.txt"),
    ("hl-compress --file=no", "--file=nodes.txt"),
    ("hl-compress no", "no"),
    ("hl-expand -x no", "no"),
    ("hl-expand --list-g", "--list-groups"),
    ("hl-expand -e @gp", "@gpu"),
    ("hl-compress n1 -x @local:ra", "@local:rack1"),
    ("hl-compress --expr=@gpu,@ra", "--expr=@gpu,@rack1"),
    ("hl-compress @gp", "@gp"),
    ("rangestr --inf", "--infer"),
    ("rangestr --generate complete-z", "complete-zsh"),
    ("rangestr no", "no"),
    ("cq --preset r", "requires"),
    ("cq no", "no"),
    ("cq -m gpu no", "nodes.txt"),
    ("cq -m no", "no"),
    ("rsl-subst no", "nodes.txt"),
    ("rsl-subst --get no", "no"),
    ("pdi-eval -t no", "nodes.txt"),
    ("pdi-eval no", "no"),
    ("pdi-eval --check no", "nodes.txt"),
];

/// Types each case into `shell` on a terminal. A function in the tool's place prints its last word.
fn check_on_a_terminal(shell: &str, setup: &str) {
    let mut keys = format!("{setup}\n");
    for (typed, _) in CASES {
        let name = typed.split(' ').next().unwrap();
        keys += &format!("{name}() {{ printf '\\n%s:%s\\n' last \"${{@: -1}}\"; }}\n{typed}\t\n");
    }
    let terminal = tool("script", &["-qec", shell, "/dev/null"]).file("nodes.txt", GROUPS);
    let terminal = terminal.env("HOSTLIST_GROUPS", "nodes.txt");
    let terminal = terminal.env("TERM", "vt100").env("HISTFILE", "/dev/null");
    let terminal = terminal.env("COMPLETIONS", project_path("completions"));
    let screen = terminal.stdin(keys + "exit\n").run().text();
    let words = screen.lines().filter_map(|line| line.strip_prefix("last:"));
    let words: Vec<&str> = words
        .map(|word| word.trim_end_matches(['\r', '=']))
        .collect();
    let expected: Vec<&str> = CASES.iter().map(|(_, word)| *word).collect();
    assert_eq!(words, expected, "{screen}");
}

#[test]
#[ignore = "needs bash and script"]
fn bash_completes_options_values_and_files() {
    check_on_a_terminal(
        "bash --norc -i",
        r#"for file in "$COMPLETIONS"/*.bash; do . "$file"; done"#,
    );
}

#[test]
#[ignore = "needs zsh and script"]
fn zsh_completes_options_values_and_files() {
    check_on_a_terminal(
        "zsh -f -i",
        "fpath=($COMPLETIONS $fpath); autoload compinit; compinit -u -D",
    );
}

#[test]
#[ignore = "needs fish"]
fn fish_completes_options_values_and_files() {
    for (typed, expected) in CASES {
        let name = typed.split(' ').next().unwrap();
        let script = format!("source $COMPLETIONS/{name}.fish; complete -C '{typed}'");
        let fish = tool("fish", &["--no-config", "-c", &script]).file("nodes.txt", GROUPS);
        let offers = fish
            .env("HOSTLIST_GROUPS", "nodes.txt")
            .env("COMPLETIONS", project_path("completions"))
            .run()
            .text();
        let offers: Vec<&str> = offers
            .lines()
            .filter_map(|line| line.split('\t').next())
            .collect();
        let wanted: &[&str] = if typed.ends_with(expected) {
            &[]
        } else {
            &[expected]
        };
        assert_eq!(offers, wanted, "{typed}");
    }
}
