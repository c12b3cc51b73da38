//! ClusterShell, python-hostlist, Slurm and pdsh agree with us on random clusters.

use fastrand::Rng;

use crate::support::{project_path, tool, Folder};

/// Names in the order of a job: mostly ascending, with gaps, and each name once.
fn cluster(rng: &mut Rng, suffixes: &[&str]) -> Vec<String> {
    let mut names = Vec::new();
    for prefix in ["n", "gpu-", "r1n", "r2n", "r10n"] {
        let (width, suffix) = (rng.usize(..5), suffixes[rng.usize(..suffixes.len())]);
        let (start, kept) = (rng.u32(..110), [0.0, 0.6, 1.0][rng.usize(..3)]);
        let ids = (start..start + 14).filter(|_| rng.f64() < kept);
        names.extend(ids.map(|id| format!("{prefix}{id:0width$}{suffix}")));
    }
    names.push("login".into());
    let turn = rng.usize(..names.len());
    names.rotate_left(turn);
    names
}

fn words(text: &str) -> Vec<String> {
    text.split_whitespace().map(str::to_owned).collect()
}

fn sorted(mut names: Vec<String>) -> Vec<String> {
    names.sort();
    names
}

fn output(program: &str, arguments: &[&str], input: &str) -> String {
    tool(program, arguments)
        .stdin(input)
        .run()
        .text()
        .trim_end()
        .to_owned()
}

fn fold(dialect: &str, names: &[String]) -> String {
    output("hl-compress", &["--dialect", dialect], &names.join("\n"))
}

fn expand(dialect: &str, list: &str) -> Vec<String> {
    words(&output("hl-expand", &["--dialect", dialect, list], ""))
}

/// Both directions, for a peer that treats lists as sets.
fn agrees_as_a_set(program: &str, dialect: &str, expanding: &[&str], folding: &[&str]) {
    let mut rng = Rng::with_seed(1);
    for _ in 0..15 {
        let names = cluster(&mut rng, &["", "", "-ib", "-eth0"]);
        let (ours, plain) = (fold(dialect, &names), names.join(","));
        let read = words(&output(program, &[expanding, &[&ours]].concat(), ""));
        assert_eq!(sorted(read), sorted(names.clone()), "{ours}");
        let theirs = output(program, &[folding, &[&plain]].concat(), "");
        assert_eq!(sorted(expand(dialect, &theirs)), sorted(names), "{theirs}");
    }
}

#[test]
#[ignore = "needs nodeset, from ClusterShell"]
fn clustershell_reads_our_lists_and_we_read_its() {
    agrees_as_a_set("nodeset", "clustershell", &["-e"], &["-f"]);
}

#[test]
#[ignore = "needs hostlist, from python-hostlist"]
fn python_hostlist_reads_our_lists_and_we_read_its() {
    agrees_as_a_set("hostlist", "clustershell", &["-e"], &["-c"]);
}

#[test]
#[ignore = "needs a C compiler and libslurm"]
fn slurm_reads_our_lists_in_order_and_we_read_its() {
    let folder = Folder::new();
    let driver = folder.0.join("slurm-hostlist");
    let driver = driver.to_str().unwrap();
    let source = project_path("tests/peers/slurm-hostlist.c");
    let compile = tool("cc", &["-o", driver]).arg(source).arg("-lslurm");
    compile.run().prints("");
    let mut rng = Rng::with_seed(2);
    for _ in 0..40 {
        let names = cluster(&mut rng, &["", "", "-ib"]);
        for dialect in ["slurm", "flux"] {
            let ours = fold(dialect, &names);
            assert_eq!(words(&output(driver, &[&ours], "")), names, "{ours}");
        }
        let theirs = output(driver, &[], &names.join("\n"));
        assert_eq!(expand("slurm", &theirs), names, "{theirs}");
    }
}

#[test]
#[ignore = "needs pdsh"]
fn pdsh_reads_our_lists_and_we_gather_its_output() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..10 {
        let names = cluster(&mut rng, &["", "-ib"]);
        // The exec module runs the command here, once for each name.
        let arguments = [
            "-R",
            "exec",
            "-f",
            "1",
            "-w",
            &fold("flux", &names),
            "echo",
            "up",
        ];
        let answers = output("pdsh", &arguments, "");
        let gathered = output("hl-compress", &["--field=1", "--sep=:"], &answers);
        assert_eq!(gathered, format!("{}: up", fold("rfc29", &names)));
    }
}
