//! `hl-compress -b` against a map from each host to its lines.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use fastrand::Rng;
use hpc_filters::Tool;

use crate::support::in_process;

fn compress(arguments: &[&str], input: &str) -> String {
    in_process(Tool::HL_COMPRESS, arguments, input.as_bytes()).text()
}

/// Lines of output, and what each host has said in them.
fn random_output(rng: &mut Rng) -> (String, BTreeMap<u32, Vec<&'static str>>) {
    let (mut input, mut said) = (String::new(), BTreeMap::<_, Vec<_>>::new());
    for _ in 0..rng.usize(..30) {
        let (first, text) = (rng.u32(..12), rng.choice(["a", "a", "", " b: c"]).unwrap());
        let last = first + rng.choice([0, 0, 0, 5]).unwrap();
        input += &match rng.u8(..3) {
            0 if first == last => format!("n{first}: {text}\n"),
            1 if first == last => format!(" n{first}\t: {text}\r\n"),
            _ => format!("n[{first}-{last}]: {text}\n"),
        };
        (first..=last).for_each(|host| said.entry(host).or_default().push(text));
    }
    (input, said)
}

#[test]
fn hosts_are_joined_just_if_all_their_lines_are_the_same() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..500 {
        let (input, said) = random_output(&mut rng);
        let mut by_answer = BTreeMap::<_, Vec<u32>>::new();
        for (host, answer) in said {
            by_answer.entry(answer).or_default().push(host);
        }
        let mut blocks: Vec<_> = by_answer.into_iter().collect();
        blocks.sort_by_key(|(_, hosts)| (Reverse(hosts.len()), hosts[0]));
        let mut expected = String::new();
        for (answer, hosts) in &blocks {
            let names: Vec<String> = hosts.iter().map(|host| format!("n{host}")).collect();
            let label = compress(&[], &names.join(","));
            expected.extend((answer.iter()).map(|text| format!("{}: {text}\n", label.trim_end())));
        }
        assert_eq!(compress(&["-bl"], &input), expected, "{input}");
        assert_eq!(compress(&["-bl"], &expected), expected);
        assert_eq!(compress(&["-bc"], &input), format!("{}\n", blocks.len()));
    }
}
