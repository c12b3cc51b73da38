//! Every kind of input, as people and their programs save it.

use crate::support::samples::{Sample, SAMPLES};
use crate::support::{in_process, Outcome, Trickle};

fn read(sample: &Sample, input: impl AsRef<[u8]>) -> Outcome {
    in_process(sample.tool(), &sample.arguments(), input.as_ref())
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn marks_encodings_and_line_ends_change_nothing_however_the_bytes_arrive() {
    for sample in SAMPLES {
        let (clean, text) = (read(sample, sample.input).text(), sample.input);
        let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        for saved in [
            text.trim_end().into(),
            text.replace('\n', "\r").into_bytes(),
            utf16(&windows, u16::to_le_bytes),
            utf16(&windows, u16::to_be_bytes),
            windows.into_bytes(),
        ] {
            for most in [1, 2, 3, 7, usize::MAX] {
                let outcome = in_process(sample.tool(), &sample.arguments(), Trickle(&saved, most));
                assert_eq!(outcome.text(), clean, "{}", sample.command);
            }
        }
    }
}

#[test]
fn blank_lines_and_trailing_blanks_change_nothing_but_the_empty_answers() {
    let answers = |text: String| {
        let lines = text.lines().map(|line| line.trim_end().to_owned());
        lines
            .filter(|line| !line.is_empty() && line != "null")
            .collect::<Vec<_>>()
    };
    for sample in SAMPLES {
        let loose = format!("\n \n{}\n\n", sample.input.replace('\n', "  \n"));
        let clean = answers(read(sample, sample.input).text());
        assert_eq!(
            answers(read(sample, loose).text()),
            clean,
            "{}",
            sample.command
        );
    }
}

#[test]
fn what_is_not_text_is_named_with_its_cure() {
    for sample in SAMPLES {
        read(sample, utf16(sample.input, u16::to_le_bytes)).fails_with(&["UTF-16LE", "iconv"]);
        read(sample, utf16(sample.input, u16::to_be_bytes)).fails_with(&["UTF-16BE", "iconv"]);
        read(sample, b"\x1f\x8b\x08\0").fails_with(&["gzip", "zcat"]);
        read(sample, b"\xff\xfe\x00\xd8a\0b\0").fails_with(&["broken UTF-16"]);
    }
}

#[test]
fn a_bad_line_is_placed_alike_with_any_line_ends() {
    for sample in SAMPLES {
        let text = format!("{}{}\n", sample.input, sample.bad_line);
        let place = format!("stdin:{}:", text.lines().count());
        for end in ["\n", "\r\n", "\r"] {
            read(sample, text.replace('\n', end)).fails_with(&[&place]);
        }
    }
}
