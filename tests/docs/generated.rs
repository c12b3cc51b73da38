//! The files that come from the option tables. `UPDATE_DOCS=1` rewrites them.

use std::collections::HashSet;

use crate::support::{project_path, tool, tool_names};

#[test]
fn man_pages_and_completions_match_the_option_tables() {
    let mut stale = Vec::new();
    for name in tool_names() {
        for (what, file) in [
            ("man", format!("man/{name}.1")),
            ("complete-bash", format!("completions/{name}.bash")),
            ("complete-zsh", format!("completions/_{name}")),
            ("complete-fish", format!("completions/{name}.fish")),
        ] {
            let fresh = tool(&name, &["--generate", what]).run().text();
            let path = project_path(&file);
            if std::fs::read_to_string(&path).is_ok_and(|committed| committed == fresh) {
                continue;
            }
            match std::env::var_os("UPDATE_DOCS") {
                Some(_) => std::fs::write(path, fresh).unwrap(),
                None => stale.push(file),
            }
        }
    }
    let cure = "UPDATE_DOCS=1 cargo test --test docs";
    assert!(stale.is_empty(), "{stale:?} are stale; run {cure}");
}

#[test]
fn help_fits_a_screen_and_names_no_option_twice() {
    for name in tool_names() {
        let help = tool(&name, &["--help"]).run().text();
        assert!(help.lines().count() <= 50, "{help}");
        assert!(help.lines().all(|line| line.len() <= 80), "{help}");
        let mut seen = HashSet::new();
        for line in help.lines() {
            let words = line.split([' ', ',']).filter(|word| !word.is_empty());
            for option in words.take_while(|word| word.starts_with('-')) {
                assert!(seen.insert(option), "{name} has {option} twice");
            }
        }
        assert!(seen.contains("--help"));
    }
}
