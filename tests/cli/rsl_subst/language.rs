//! The syntax, and the meaning of variables.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;

use super::{rewrites, rsl_subst, run};

#[test]
fn every_operator_and_nesting_is_kept() {
    rewrites(
        "",
        &[
            (
                "+(&(a=1)(|(b != 2)(c<3)))(d<=4)(e>5)(f >= 6)",
                r#"+(&(a="1")(|(b!="2")(c<"3")))(d<="4")(e>"5")(f>="6")"#,
            ),
            ("a=x((y)z)()", r#"a="x" (("y") "z") ()"#),
            ("&(a=)", "&(a=)"),
        ],
    );
}

#[test]
fn clauses_without_an_operator_are_a_conjunction() {
    rewrites("", &[("(a=1) (b=2)", r#"&(a="1")(b="2")"#)]);
}

#[test]
fn each_kind_of_quote_is_escaped_by_doubling_it() {
    rewrites(
        "",
        &[
            (r#"a="x""y" 'x''"'"#, r#"a="x""y" "x'""""#),
            ("a=^%x%%y% ^§©§§§ ^^^", r#"a="x%y" "©§" """#),
            (r#"a="C:\dir\" \n"#, r#"a="C:\dir\" "\n""#),
        ],
    );
}

#[test]
fn an_attribute_is_quoted_unless_it_is_a_plain_word() {
    rewrites("", &[("('In_1'=)(a.b=)(''=)", r#"&(In_1=)("a.b"=)(""=)"#)]);
}

#[test]
fn a_comment_is_white_space_up_to_the_first_closer() {
    rewrites(
        "",
        &[
            ("(**)a(* (* **)=x(*) *)y", r#"a="x" "y""#),
            ("a='(*' $(* x) *", r#"a="(*" "x" "*""#),
        ],
    );
}

#[test]
fn parts_join_by_a_hash_or_by_touching_a_reference() {
    rewrites(
        "-DX=x",
        &[
            ("a=1 # '2'#$(X)", r#"a="12x""#),
            (r#"a=1$(X)"2 3"$(X)"#, r#"a="1x2 3x""#),
            ("a=$(X)(**)4", r#"a="x" "4""#),
        ],
    );
}

#[test]
fn a_definition_may_build_on_the_one_before() {
    let source = r#"&(rsl_substitution=(TOP "/t")(DATA $(TOP)"/d"))(a=$(DATA)/f '$(TOP)')"#;
    let expected = r#"&(rsl_substitution=("TOP" "/t") ("DATA" "/t/d"))(a="/t/d/f" "$(TOP)")"#;
    rewrites("", &[(source, expected)]);
}

#[test]
fn a_binding_holds_from_its_definition_to_the_end_of_its_request() {
    rewrites(
        "--no-defs",
        &[
            (
                "&(a=$(V))(rsl_substitution=(V 1)(V $(V)2))(a=$(V) $(v))",
                r#"&(a="")(a="12" "")"#,
            ),
            (
                "&(RSL_Substitution=(V 1))(|(rslsubstitution=(V 2))(a=$(V)))(a=$(V))",
                r#"&(|(a="2"))(a="1")"#,
            ),
            ("&(rsl_substitution=(N V)($(N)1 x))(a=$(V1))", r#"&(a="x")"#),
        ],
    );
}

#[test]
fn the_jobs_of_a_multi_request_see_final_bindings_but_not_each_other() {
    rewrites(
        "--no-defs",
        &[
            ("+(rsl_substitution=(V 1))(a=$(V))", r#"+(a="")"#),
            (
                "&(&(+(a=$(V)$(W)))(rsl_substitution=(V 1)))(rsl_substitution=(V 2)(W 3))",
                r#"&(&(+(a="13")))"#,
            ),
        ],
    );
}

#[test]
fn only_an_equals_relation_defines() {
    let source = "&(rsl_substitution!=(V 1))(rsl_attributes=(V 2))(a=$(V))";
    rewrites("--no-defs --get a", &[(source, "")]);
}

#[test]
fn a_definition_beats_an_option_which_beats_the_environment_and_the_default() {
    let source =
        "&(rsl_substitution=(A file))(a=$(A) $(B) $(C x) $(EMPTY x) $(UNSET_ x) $(UNSET_))";
    let options = [
        "--get=a", "-DA=1", "-DB=1", "-DB=k=v", "--env", "-e", source,
    ];
    let run = rsl_subst(&options)
        .env("B", "env")
        .env("C", "env")
        .env("EMPTY", "");
    run.run().prints("file\nk=v\nenv\n\nx\n\n");
}

#[test]
fn the_environment_is_unseen_unless_asked_for() {
    rewrites("", &[("a=$(PATH)", r#"a="""#)]);
}

#[test]
fn strict_names_an_undefined_variable_but_passes_over_an_unused_default() {
    run("--strict", "a=x$(NOPE)").fails_with(&["stdin:1:4:", "'NOPE'"]);
    rewrites(
        "--strict -DV=1",
        &[("a=$(V $(NOPE)) $(NOPE '')", r#"a="1" """#)],
    );
}

#[test]
fn bytes_that_are_not_utf8_pass_through() {
    let definition = OsStr::from_bytes(b"-D\xfe=\xff");
    let outcome = rsl_subst(&[])
        .arg(definition)
        .stdin(b"a=^\xe5x\xe5$(\xfe)")
        .run();
    assert_eq!(outcome.stdout, &b"a=\"x\xff\"\n"[..]);
    run("--json --get a", b"a=Malm\xf6").prints("[\"Malm\u{fffd}\"]\n");
}

#[test]
fn line_ends_and_encodings_change_nothing_outside_quotes() {
    let source = "\u{feff}&\r\n(a=é\r'x\r\ny')\r\n";
    let utf16: Vec<u8> = source.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for saved in [source.as_bytes(), &utf16] {
        run("", saved).prints("&(a=\"é\" \"x\r\ny\")\n");
    }
}
