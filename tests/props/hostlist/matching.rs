//! Matching one hostlist against another in cq.

use std::collections::HashSet;

use fastrand::Rng;
use hpc_filters::hostlist::Hostlist;
use hpc_filters::Tool;

use super::generate::pick;
use crate::support::in_process;

#[test]
fn cq_finds_a_common_host_exactly_when_two_lists_have_one() {
    let mut rng = Rng::with_seed(37);
    let large = |rng: &mut Rng| {
        let (first, step) = (rng.u32(..3000), rng.u32(1..6));
        let prefix = pick(rng, &["n", "n1", "n[1-2]", "n[01,7]-", "r[1-3/2]n"]);
        let last = first + step * [0, 3, 1100][rng.usize(..3)];
        format!("{prefix}[{first}-{last}/{step}]")
    };
    let names =
        |text: &str| -> HashSet<String> { text.parse::<Hostlist>().unwrap().iter().collect() };
    let mut matches = 0;
    for _ in 0..600 {
        let (query, record) = (
            format!("{},{}", large(&mut rng), large(&mut rng)),
            large(&mut rng),
        );
        let expected = !names(&query).is_disjoint(&names(&record));
        let (query, record) = (format!("hostlist:{query}"), format!("NodeList={record}"));
        let outcome = in_process(Tool::CQ, &["-qm", &query], record.as_bytes());
        assert_eq!(outcome.status == 0, expected, "{query} {record}");
        matches += usize::from(expected);
    }
    assert!(matches > 30);
}
