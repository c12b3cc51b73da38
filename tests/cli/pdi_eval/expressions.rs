//! Expressions and formats.

use super::{eval, pdi};

#[test]
fn text_that_is_not_one_whole_operation_is_a_string() {
    let texts = [
        "08",
        "1e3",
        "0x",
        "1 >= 2",
        "1.5e",
        "",
        "99999999999999999999 apples",
    ];
    eval(&texts).prints(&(texts.join("\n") + "\n"));
}

#[test]
fn literals_may_be_octal_hexadecimal_signed_or_have_a_point() {
    eval(&["010", "-0X1f", "09.5", "1.e2", "1--1"]).prints("8\n-31\n9.5\n100\n2\n");
}

#[test]
fn escapes_may_follow_one_another() {
    eval(&["-D", "a=1", r"\\\$\\$a\$"]).prints("\\$\\1$\n");
}

#[test]
fn integers_never_wrap() {
    eval(&["-9223372036854775808 % -1"]).prints("0\n");
    eval(&["-9223372036854775808 - 1"]).fails_with(&["argument 1:22", "overflow"]);
    eval(&["-q", "1.0e19"]).fails_with(&["64-bit"]);
}

#[test]
fn a_fraction_is_true_as_an_operand_and_false_as_a_condition() {
    eval(&["0.5 & 1"]).prints("1\n");
    assert_eq!(eval(&["-q", "0.5"]).status, 1);
}

#[test]
fn truth_words_come_in_three_spellings() {
    eval(&["-q", "y", "Yes", "TRUE", "On"]).prints("");
    assert_eq!(eval(&["-q", "N", "Off"]).status, 1);
    eval(&["-q", "yEs"]).fails_with(&["not an integer"]);
}

#[test]
fn the_likely_slip_is_named() {
    let fails = |expr: &str, hint: &str| {
        eval(&["-q", "-Di=1", "-Ddir=a", "-Dg={size: 1}", expr]).fails_with(&[hint]);
    };
    fails("f_$i.h5", "${i}.h5");
    fails("${dir}/${dir}", "//");
    fails("$i >= 1", "no >=");
    fails("$g.szie", "'size'");
    fails("$dri", "'dir'");
    fails("$g[i]", "write $ before");
    fails(r"a\b", r"\\");
}

#[test]
fn results_before_an_error_stay_and_none_is_printed_in_part() {
    let outcome = pdi(&[]).stdin("1\n  a$(1/0)\n2\n").run();
    assert_eq!(outcome.fails_with(&["stdin:2:7"]).stdout, "1\n");
}

#[test]
fn a_float_without_a_type_has_its_shortest_digits() {
    let format =
        |value: &str, spec: &str| eval(&[&format!("-Dv={value}"), &format!("${{v:{spec}}}")]);
    format("0.0001", "").prints("0.0001\n");
    format("0.00001", "").prints("1e-05\n");
    format("1e20", "#").prints("1.e+20\n");
    format("1.5e300", "+012").prints("+0001.5e+300\n");
    format("-0.0", ".1f").prints("-0.0\n");
    format("255.0", "#x").prints("0xff\n");
}

#[test]
fn a_character_is_laid_out_as_a_string() {
    eval(&["-Dv=65", "${v:-^3c}"]).prints("-A-\n");
    eval(&["-Dv=128", "${v:c}"]).fails_with(&["0 to 127"]);
    eval(&["-Dv=65", "${v:+c}"]).fails_with(&["no sign"]);
}
