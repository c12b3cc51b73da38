//! nodeset, nodeattr and dshbak agree with us on random group files, expressions and output.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use crate::support::{tool, Folder};

type Hosts = BTreeSet<String>;

fn words(text: &str) -> Hosts {
    text.split_whitespace().map(str::to_owned).collect()
}

fn hostlist(rng: &mut Rng) -> String {
    let (head, width) = rng.choice([("n", 1), ("n", 1), ("gpu-", 3)]).unwrap();
    let first = rng.u32(..14);
    let last = first + rng.u32(1..12);
    format!("{head}[{first:0width$}-{last:0width$}]")
}

/// Hostlists and some of `groups`, with operators between them.
fn expression(rng: &mut Rng, groups: &[String]) -> String {
    let term = |rng: &mut Rng| match rng.choice(groups) {
        Some(group) if rng.bool() => group.clone(),
        _ => hostlist(rng),
    };
    let mut text = term(rng);
    for _ in 0..rng.usize(..5) {
        text.extend(rng.choice([',', ',', '!', '&', '^']));
        text += &term(rng);
    }
    text
}

/// A YAML file of two sources, and ways to name its groups.
fn yaml_groups(rng: &mut Rng) -> (String, Vec<String>) {
    let (mut file, mut references) = (String::new(), Vec::new());
    for source in ["rack", "role"] {
        file += &format!("{source}:\n");
        let mut known = references.clone();
        for name in ["g1", "g2", "g3", "all"] {
            let (first, second) = (expression(rng, &known), expression(rng, &known));
            file += &match rng.bool() {
                true => format!("  {name}: '{first}'\n"),
                false => format!("  {name}: ['{first}', '{second}']\n"),
            };
            known.push(format!("@{name}"));
            references.push(format!("@{source}:{name}"));
        }
        references.extend([format!("@{source}:g[1-3]"), format!("@{source}:*")]);
    }
    (file, references)
}

#[test]
#[ignore = "needs nodeset, from ClusterShell"]
fn expressions_over_a_clustershell_folder_give_what_nodeset_gives() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..8 {
        let (folder, (file, mut references)) = (Folder::new(), yaml_groups(&mut rng));
        let settings = "[Main]\ndefault: role\nautodir: $CFGDIR/groups.d\n";
        folder.write("clustershell/groups.conf", settings);
        folder.write("clustershell/groups.d/site.yaml", &file);
        references.extend(["@g2", "@*", "n1*", "gpu-00?"].map(str::to_owned));
        for _ in 0..5 {
            let text = expression(&mut rng, &references);
            let [ours, theirs] = ["hl-expand", "nodeset"].map(|program| {
                let run = tool(program, &["-e", &text]).env("XDG_CONFIG_HOME", &folder.0);
                let outcome = run.run();
                assert_eq!(outcome.status, 0, "{program}: {}", outcome.stderr);
                words(&outcome.stdout.to_string())
            });
            assert_eq!(ours, theirs, "{file}{text}");
        }
    }
}

/// genders refuses to give a host one attribute twice, so each line has attributes of its own.
fn genders(rng: &mut Rng) -> (String, Vec<String>) {
    let (mut file, mut attributes) = ("# a site\nlonely\n".to_owned(), Vec::new());
    for line in 0..6 {
        let (flag, key) = (format!("flag{line}"), format!("key{line}"));
        file += &format!("{}\t{flag},{key}=v{line} # note\n", hostlist(rng));
        attributes.extend([flag, format!("{key}=v{line}"), key]);
    }
    file += "n[1-9] os=a,bmc=%n-ipmi\nn[10-19],gpu-003 os=b\n";
    attributes.extend(["os", "os=a", "os=b", "bmc=n7-ipmi"].map(str::to_owned));
    (file, attributes)
}

#[test]
#[ignore = "needs nodeattr, from genders"]
fn expressions_over_a_genders_file_give_what_nodeattr_gives() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..20 {
        let (file, attributes) = genders(&mut rng);
        let output = |program, arguments: &[&str]| {
            words(&tool(program, arguments).file("genders", &file).run().text())
        };
        let ours = |text: &str| output("hl-expand", &["--groups=genders", "-e", text]);
        assert_eq!(
            ours("@*"),
            output("nodeattr", &["-f", "genders", "-n", "-A"])
        );
        let mut query = rng.choice(&attributes).unwrap().clone();
        let mut text = format!("@{query}");
        for _ in 0..5 {
            let theirs = output("nodeattr", &["-f", "genders", "-n", &query]);
            assert_eq!(ours(&text), theirs, "{file}{query}");
            let operators = [(",", "||"), (",", "||"), ("&", "&&"), ("!", "--")];
            let (our_operator, their_operator) = rng.choice(operators).unwrap();
            let attribute = rng.choice(&attributes).unwrap();
            text = format!("{text}{our_operator}@{attribute}");
            query = format!("({query}){their_operator}{attribute}");
        }
    }
}

/// The hosts of each answer, from output in which they stand between two rules.
fn blocks(output: &str) -> BTreeMap<String, Hosts> {
    let parts: Vec<&str> = output.split("----------------\n").skip(1).collect();
    let expand = |list: &str| words(&tool("hl-expand", &["--dialect=flux", list]).run().text());
    (parts
        .chunks(2)
        .map(|block| (block[1].to_owned(), expand(block[0]))))
    .collect()
}

#[test]
#[ignore = "needs dshbak, from pdsh"]
fn gathered_output_has_the_blocks_of_dshbak() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..20 {
        let mut input = String::new();
        for _ in 0..rng.usize(1..60) {
            let text = rng
                .choice(["up", "up", "up", "down: 1 ", "  x", ""])
                .unwrap();
            input += &format!("n{}: {text}\n", rng.u32(..25));
        }
        let [ours, theirs] = [("hl-compress", "-b"), ("dshbak", "-c")]
            .map(|(program, option)| blocks(&tool(program, &[option]).stdin(&input).run().text()));
        assert!(!ours.is_empty());
        assert_eq!(ours, theirs, "{input}");
    }
}
