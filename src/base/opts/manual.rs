//! The generated parts of a man page, in mdoc: its synopsis and its option list.

use super::table::{Command, Opt};

const BEGIN: &str = ".\\\" begin generated ";
const END: &str = ".\\\" end generated";

/// The tool's man page, with the text between each pair of markers rendered from the table.
pub(super) fn render<K: Copy + PartialEq>(command: &Command<K>) -> String {
    let mut page = String::new();
    let mut is_generated = false;
    for line in command.manual.split_inclusive('\n') {
        is_generated &= !line.starts_with(END);
        if !is_generated {
            page += line;
        }
        if let Some(part) = line.strip_prefix(BEGIN) {
            is_generated = true;
            page += &match part.trim_end() {
                "synopsis" => synopsis(command),
                _ => option_sections(command),
            };
        }
    }
    page
}

fn synopsis<K>(command: &Command<K>) -> String {
    let mut lines = String::new();
    for usage in command.usage {
        lines += &format!(".Nm {}\n", command.name);
        let mut words = usage.split(' ');
        while let Some(word) = words.next() {
            let mut element = word.to_owned();
            if word.starts_with('[') && !word.contains(']') {
                element = format!("{word} {}", words.next().unwrap_or_default());
            }
            lines += &synopsis_element(&element);
        }
    }
    lines
}

/// One of `-m`, `QUERY`, `[FILE]...` or `[-t TREE]`.
fn synopsis_element(element: &str) -> String {
    let optional = if element.starts_with('[') { "Op " } else { "" };
    let repeated = if element.ends_with("...") { " ..." } else { "" };
    let words = element.trim_matches(['[', ']', '.']).split(' ');
    let macros = words.map(|word| match word.strip_prefix('-') {
        Some(flag) => format!("Fl {flag}"),
        None => format!("Ar {word}"),
    });
    let macros = macros.collect::<Vec<_>>().join(" ");
    format!(".{optional}{macros}{repeated}\n")
}

/// An mdoc subsection for each heading.
fn option_sections<K: Copy + PartialEq>(command: &Command<K>) -> String {
    let mut text = String::new();
    for section in command.sections() {
        text.extend(section.heading.map(|heading| format!(".Ss {heading}\n")));
        text += &option_list(&section.options);
    }
    text
}

fn option_list(options: &[&Opt]) -> String {
    let mut list = ".Bl -tag -width Ds\n".to_owned();
    for opt in options {
        let flags = opt.spellings().map(|name| format!("Fl {}", &name[1..]));
        let flags = flags.collect::<Vec<_>>().join(" , ");
        let value = opt.value_name.map(|name| format!(" Ar {name}"));
        list += &format!(".It {flags}{}\n", value.unwrap_or_default());
        let (initial, rest) = opt.summary.split_at(1);
        let text = format!("{}{rest}. {}", initial.to_uppercase(), opt.details);
        list += &paragraph(&text, opt.value_name.unwrap_or_default());
    }
    list + ".El\n"
}

/// Plain sentences as mdoc. Backquoted text and the value's name are marked up, and each
/// sentence starts a line.
fn paragraph(text: &str, value_name: &str) -> String {
    let mut lines = Vec::new();
    let mut prose = String::new();
    for word in words(text) {
        let bare = word.trim_end_matches(['.', ',', ';', ':', ')']);
        let marked = mark_up(bare, value_name).map(|line| {
            let punctuation = word[bare.len()..].chars().flat_map(|mark| [' ', mark]);
            line.chars().chain(punctuation).collect::<String>()
        });
        if marked.is_some() || prose.len() + word.len() > 72 {
            lines.push(std::mem::take(&mut prose));
        }
        match marked {
            Some(line) => lines.push(line),
            None if prose.is_empty() && word.starts_with(['.', '\'']) => prose = literal(word),
            None if prose.is_empty() => prose = word.replace('\\', "\\e"),
            None => prose = format!("{prose} {}", word.replace('\\', "\\e")),
        }
        if word.ends_with('.') {
            lines.push(std::mem::take(&mut prose));
        }
    }
    lines.push(prose);
    lines.retain(|line| !line.is_empty());
    lines.join("\n") + "\n"
}

/// Splits at spaces outside backquotes.
fn words(text: &str) -> impl Iterator<Item = &str> {
    let mut quoted = false;
    let words = text.split(move |character| {
        quoted ^= character == '`';
        character == ' ' && !quoted
    });
    words.filter(|word| !word.is_empty())
}

/// The macro line for a word, if it needs one.
fn mark_up(word: &str, value_name: &str) -> Option<String> {
    let Some((before, rest)) = word.split_once('`') else {
        let is_value = value_name.split(['|', '=']).any(|name| name == word);
        return (is_value && !word.is_empty()).then(|| format!(".Ar {word}"));
    };
    let (quoted, after) = rest.split_once('`')?;
    let is_flag = |flag: &&str| {
        let name = flag.trim_start_matches('-');
        name.starts_with(|first: char| first.is_ascii_lowercase() || "DVX0".contains(first))
            && name.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'-')
    };
    let mut line = match quoted.strip_prefix('-').filter(is_flag) {
        Some(flag) => format!("Fl {flag}"),
        None => format!("Ql {}", literal(quoted)),
    };
    if !before.is_empty() {
        line = format!("Pf {} {line}", literal(before));
    }
    if !after.is_empty() {
        line = format!("{line} Ns {}", literal(after));
    }
    Some(format!(".{line}"))
}

/// Text that roff is to take as it stands: not as a macro, an escape or punctuation.
fn literal(text: &str) -> String {
    let escaped = text.replace('\\', "\\e").replace('"', "\\(dq");
    let escaped = escaped.replace('\'', "\\(aq").replace(' ', " \\&");
    match text.ends_with(['.', ',', ';', ':', ')', ']', '?', '!', '|']) {
        true => format!("\\&{escaped}\\&"),
        false => format!("\\&{escaped}"),
    }
}
