//! Completion scripts for bash, zsh and fish.

use super::table::{Command, Offer, Opt};

fn heading(name: &str, shell: &str) -> String {
    format!("# Printed by {name} --generate complete-{shell}; do not edit.\n")
}

/// The options that make the operands file names.
fn file_modes<K: Copy + PartialEq>(command: &Command<K>) -> Vec<&'static Opt> {
    let options = command.own_options();
    let modes = options.filter(|(key, _)| command.file_operands_with.contains(key));
    modes.map(|(_, opt)| opt).collect()
}

/// The options whose values can name groups.
fn group_options<K: Copy + PartialEq>(command: &Command<K>) -> Vec<&'static Opt> {
    let options = command.all_options();
    options.filter(|opt| opt.offer == Offer::Groups).collect()
}

/// A pipeline, in the words of any shell, that prints `SOURCE:NAME` and `NAME` for each group.
fn group_names(tool: &str) -> String {
    format!("command {tool} --list-groups </dev/null 2>/dev/null | sed 's/ .*//; s/^@//; p; s/^[^:]*://'")
}

/// The lines of the bash function that complete the names of groups. bash may cut words at `@`, `:`
/// and `=`, so these lines match the command line itself. They then extend `$2`, the text that bash
/// will replace.
fn bash_groups<K: Copy + PartialEq>(command: &Command<K>) -> String {
    let options = joined_spellings(group_options(command), "|");
    if options.is_empty() {
        return String::new();
    }
    let names = group_names(command.name);
    format!(
        r#"    local name group=" ({options})[ =]*('[^']*|\"[^\"]*|[^ ]*)@([[:alnum:]._:=-]*)$"
    if [[ ${{COMP_LINE:0:COMP_POINT}} =~ $group ]]; then
        local typed=${{BASH_REMATCH[3]}}
        while read -r name; do
            [[ $name == "$typed"* ]] && COMPREPLY+=("$2${{name#"$typed"}}")
        done < <({names})
        return
    fi
"#
    )
}

fn joined_spellings<'a>(options: impl IntoIterator<Item = &'a Opt>, separator: &str) -> String {
    let spellings = options.into_iter().flat_map(Opt::spellings);
    spellings.collect::<Vec<_>>().join(separator)
}

pub(super) fn bash<K: Copy + PartialEq>(command: &Command<K>) -> String {
    let reply = |offer: Offer| match offer {
        Offer::Nothing | Offer::Groups => String::new(),
        Offer::Files => "compopt -o default 2>/dev/null; ".to_owned(),
        Offer::Choices(words) => {
            let words = words.join(" ");
            format!("mapfile -t COMPREPLY < <(compgen -W '{words}' -- \"$word\"); ")
        }
    };
    let mut values = String::new();
    for opt in command.all_options().filter(|opt| opt.value_name.is_some()) {
        let names = joined_spellings([opt], "|");
        values += &format!("        {names}) {}return ;;\n", reply(opt.offer));
    }
    let modes = joined_spellings(file_modes(command), "|");
    let files = "compopt -o default 2>/dev/null";
    let operands = match command.operands {
        Offer::Files => format!("    else\n        {files}\n"),
        _ if modes.is_empty() => String::new(),
        _ => format!("    elif [[ $COMP_LINE =~ \\ ({modes})[\\ =] ]]; then\n        {files}\n"),
    };
    let (name, function) = (command.name, command.name.replace('-', "_"));
    let options = joined_spellings(command.all_options(), " ");
    let groups = bash_groups(command);
    heading(name, "bash")
        + &format!(
            r#"_{function}() {{
    local word=${{COMP_WORDS[COMP_CWORD]}} previous=${{COMP_WORDS[COMP_CWORD - 1]}}
    # bash cuts --option=value into three words.
    if [[ $word == = ]]; then
        word=
    elif [[ $previous == = ]]; then
        previous=${{COMP_WORDS[COMP_CWORD - 2]}}
    fi
    COMPREPLY=()
{groups}    case $previous in
{values}    esac
    if [[ $word == -* ]]; then
        mapfile -t COMPREPLY < <(compgen -W '{options}' -- "$word")
{operands}    fi
}}
complete -F _{function} {name}
"#
        )
}

pub(super) fn zsh<K: Copy + PartialEq>(command: &Command<K>) -> String {
    let action = |offer: Offer| match offer {
        Offer::Nothing => "()".to_owned(),
        Offer::Files => "_files".to_owned(),
        Offer::Groups => format!("_{}_groups", command.name),
        Offer::Choices(words) => format!("({})", words.join(" ")),
    };
    let name = command.name;
    let mut script = format!("#compdef {name}\n{}", heading(name, "zsh"));
    script += &format!("local operands='{}'\n", action(command.operands));
    let modes = joined_spellings(file_modes(command), "|");
    if !modes.is_empty() {
        script += &format!("(( ${{words[(I)({modes})(|=*)]}} )) && operands=_files\n");
    }
    if !group_options(command).is_empty() {
        let offer = format!("compadd -- ${{(f)\"$({})\"}}", group_names(name));
        script += &format!("_{name}_groups() {{\n    compset -P '*@' && {offer}\n}}\n");
    }
    script += "_arguments -s -S \\\n";
    for opt in command.all_options() {
        let summary = escaped(opt.summary, "\\[]:").replace('\'', "'\\''");
        for spelling in opt.spellings() {
            let joint = if spelling.starts_with("--") { "=" } else { "+" };
            script += &match opt.value_name {
                Some(value) => {
                    let action = action(opt.offer);
                    format!("    '*{spelling}{joint}[{summary}]:{value}:{action}' \\\n")
                }
                None => format!("    '*{spelling}[{summary}]' \\\n"),
            };
        }
    }
    script + "    \"*:operand:$operands\"\n"
}

pub(super) fn fish<K: Copy + PartialEq>(command: &Command<K>) -> String {
    let names = |opt: &Opt| {
        let short = opt.short.map(|letter| format!(" -s {letter}"));
        let long = opt.long.map(|name| format!(" -l {name}"));
        short.unwrap_or_default() + &long.unwrap_or_default()
    };
    let name = command.name;
    let mut script = heading(name, "fish");
    if !group_options(command).is_empty() {
        let names = group_names(name);
        script += &format!(
            r#"function __{name}_groups
    set -l typed (commandline -ct | string replace -r -- '^(--[a-z]+=|-[a-zA-Z])?["\']?' '')
    set -l start (string match -r -- '.*@' $typed); or return
    string join \n -- $start({names})
end
"#
        );
    }
    if command.operands != Offer::Files {
        let modes: String = file_modes(command).into_iter().map(names).collect();
        script += &match modes.is_empty() {
            true => format!("complete -c {name} -f\n"),
            false => format!("complete -c {name} -f -n 'not __fish_seen_argument{modes}'\n"),
        };
    }
    for opt in command.all_options() {
        let value = match (opt.value_name, opt.offer) {
            (None, _) => String::new(),
            (_, Offer::Nothing) => " -x".to_owned(),
            (_, Offer::Files) => " -r -F".to_owned(),
            (_, Offer::Groups) => format!(" -x -a '(__{name}_groups)'"),
            (_, Offer::Choices(words)) => format!(" -x -a '{}'", words.join(" ")),
        };
        let summary = escaped(opt.summary, "\\'");
        script += &format!("complete -c {name}{}{value} -d '{summary}'\n", names(opt));
    }
    script
}

/// `text` with a backslash before each character that is in `special`.
fn escaped(text: &str, special: &str) -> String {
    let pairs = text
        .chars()
        .map(|c| (special.contains(c).then_some('\\'), c));
    let characters = pairs.flat_map(|(escape, c)| escape.into_iter().chain([c]));
    characters.collect()
}
