//! Each limit from both sides, and inputs that are merely large.

use super::{eval, pdi, with_tree};

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|number| line(number) + "\n").collect()
}

#[test]
fn a_sum_of_200_000_terms_works() {
    let sum = ["$a*2"; 200_000].join("+");
    pdi(&["-Da=3"]).stdin(sum).run().prints("1200000\n");
}

#[test]
fn an_expression_has_at_most_four_million_pieces() {
    let sum = |terms: usize| pdi(&[]).stdin("1+".repeat(terms - 1) + "1").run();
    sum(2_000_000).prints("2000000\n");
    sum(2_000_002).fails_with(&["4,000,000"]);
}

#[test]
fn brackets_nest_64_deep() {
    let nested = |depth| format!("{}0{}", "$a[(".repeat(depth), ")]".repeat(depth));
    eval(&["-Da=[0]", &nested(32)]).prints("0\n");
    eval(&["-Da=[0]", &format!("({})", nested(32))]).fails_with(&["64 deep"]);
}

#[test]
fn a_width_or_precision_is_at_most_4096() {
    assert_eq!(eval(&["-Da=0.5", "${a:4096.4096f}"]).text().len(), 4099);
    eval(&["-Da=1", "${a:4097}"]).fails_with(&["4096"]);
    let resolving = with_tree("plugins: {a: '${a:.4097}'}", &["--resolve"]);
    resolving.run().fails_with(&["4096"]);
}

#[test]
fn yaml_and_json_nest_128_deep() {
    let nested = |depth| "[".repeat(depth) + &"]".repeat(depth);
    let object = |depth: usize| format!("{{\"logging\": {}}}", nested(depth - 1));
    for arguments in [&["--check"][..], &["-l", "-q", "1"]] {
        pdi(arguments).stdin(object(128)).run().prints("");
        pdi(arguments).stdin(object(129)).run().fails_with(&["128"]);
    }
    let by_alias = format!("a: &a {}\nb: [*a]", nested(127));
    pdi(&["--check"]).stdin(by_alias).run().fails_with(&["128"]);
}

#[test]
fn datatypes_nest_64_deep() {
    let chain = |uses: usize| {
        let types = lines(uses - 1, |n| format!("  t{}: t{n}", n + 1));
        pdi(&["--check"]).stdin(format!(
            "types:\n  t0: int\n{types}data: {{a: t{}}}",
            uses - 1
        ))
    };
    chain(64).run().prints("");
    chain(65).run().fails_with(&["64 deep"]);
}

#[test]
fn a_long_cycle_of_types_does_not_overflow_the_stack() {
    let types = lines(50_000, |n| format!("  t{n}: t{}", (n + 1) % 50_000));
    let run = with_tree(&format!("types:\n{types}data: {{a: t0}}"), &["1"]);
    run.run().fails_with(&["'t0' is defined by itself"]);
}

#[test]
fn includes_nest_32_deep() {
    let chain = |depth: usize| {
        let last = pdi(&["--check", "0"]).file(depth.to_string(), "");
        (0..depth).fold(last, |run, n| {
            run.file(n.to_string(), format!("include: {}", n + 1))
        })
    };
    chain(32).run().prints("");
    chain(33).run().fails_with(&["32 deep"]);
}

#[test]
fn a_document_has_at_most_a_million_nodes() {
    let thousand = format!("&a [{}]", ["1"; 999].join(","));
    let check = |ones| {
        let list = format!("[{thousand}{}{}]", ",*a".repeat(998), ",1".repeat(ones));
        pdi(&["--check"]).stdin(list).run()
    };
    check(999).prints("");
    check(1000).fails_with(&["1,000,000"]);
}

#[test]
fn aliases_may_not_multiply_a_long_scalar() {
    let list = format!("[&a {}{}]", "x".repeat(1 << 16), ",*a".repeat(1025));
    pdi(&["--check"]).stdin(list).run().fails_with(&["64 MiB"]);
}

#[test]
fn tag_directives_are_few() {
    let check = |count| {
        let directives = lines(count, |n| format!("%TAG !t{n}! x"));
        pdi(&["--check"]).stdin(directives + "---\n").run()
    };
    check(64).prints("");
    check(65).fails_with(&["%TAG"]);
}

#[test]
fn a_layout_has_at_most_a_million_parts() {
    let tuple = |part, count| {
        format!(
            "{{type: tuple, elements: [{}]}}",
            vec![part; count].join(",")
        )
    };
    let decode = |count| {
        let (row, whole) = (tuple("char", 1000), tuple("row", count));
        let tree = format!("types: {{row: {row}}}\ndata: {{a: {whole}}}");
        with_tree(&tree, &["--decode", "a"]).run()
    };
    decode(999).prints("");
    decode(1000).fails_with(&["1,000,000"]);
}

#[test]
fn a_buffer_to_decode_has_at_most_a_gibibyte() {
    let tree = "data: {a: {type: array, subtype: char, size: 1024*1024*1024+$more}}";
    let decode = |more| with_tree(tree, &[more, "--decode", "a"]).run();
    decode("-Dmore=0").prints("");
    decode("-Dmore=1").fails_with(&["1 GiB"]);
}
