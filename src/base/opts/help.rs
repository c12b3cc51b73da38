//! The page that `--help` prints.

use super::table::{Command, Opt};

pub(super) fn render<K: Copy + PartialEq>(command: &Command<K>) -> String {
    let name = command.name;
    let mut page = format!("{}\n\n", command.about);
    for (index, usage) in command.usage.iter().enumerate() {
        let label = if index == 0 { "Usage:" } else { "" };
        page += &format!("{label:6} {name} {usage}\n");
    }
    page += "\n";
    let width = command.all_options().map(|opt| label(opt).len()).max();
    let width = width.unwrap_or(0);
    for section in command.sections() {
        page.extend(section.heading.map(|heading| format!("{heading}:\n")));
        for opt in section.options {
            page += &format!("  {:width$}  {}\n", label(opt), opt.summary);
        }
    }
    page += &format!("\nExamples (more in man {name}):\n");
    for example in command.examples {
        page += &format!("  {example}\n");
    }
    page
}

/// `-x, --exclude LIST`, indented so that long names line up.
fn label(opt: &Opt) -> String {
    let indent = if opt.short.is_some() { "" } else { "    " };
    let names = opt.spellings().collect::<Vec<_>>().join(", ");
    match opt.value_name {
        Some(value) => format!("{indent}{names} {value}"),
        None => format!("{indent}{names}"),
    }
}
