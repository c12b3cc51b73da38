# Printed by hl-compress --generate complete-bash; do not edit.
_hl_compress() {
    local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
    # bash cuts --option=value into three words.
    if [[ $word == = ]]; then
        word=
    elif [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    COMPREPLY=()
    local name group=" (-e|--expr|-x|--exclude|-i|--intersect|-X|--xor|--find)[ =]*('[^']*|\"[^\"]*|[^ ]*)@([[:alnum:]._:=-]*)$"
    if [[ ${COMP_LINE:0:COMP_POINT} =~ $group ]]; then
        local typed=${BASH_REMATCH[3]}
        while read -r name; do
            [[ $name == "$typed"* ]] && COMPREPLY+=("$2${name#"$typed"}")
        done < <(command hl-compress --list-groups </dev/null 2>/dev/null | sed 's/ .*//; s/^@//; p; s/^[^:]*://')
        return
    fi
    case $previous in
        -f|--file) compopt -o default 2>/dev/null; return ;;
        -e|--expr) return ;;
        -x|--exclude) return ;;
        -i|--intersect) return ;;
        -X|--xor) return ;;
        -n|--nth) return ;;
        --limit) return ;;
        --repeat) return ;;
        --find) return ;;
        --split) return ;;
        -O|--format) return ;;
        --field) return ;;
        --sep) return ;;
        --groups) compopt -o default 2>/dev/null; return ;;
        --dialect) mapfile -t COMPREPLY < <(compgen -W 'rfc29 flux slurm clustershell' -- "$word"); return ;;
        -j|--threads) return ;;
        --generate) mapfile -t COMPREPLY < <(compgen -W 'man complete-bash complete-zsh complete-fish' -- "$word"); return ;;
    esac
    if [[ $word == -* ]]; then
        mapfile -t COMPREPLY < <(compgen -W '-f --file -e --expr -x --exclude -i --intersect -X --xor -u --unique -s --sort -n --nth --limit --repeat -c --count --find --split -q --quiet -O --format --list-groups --compact -b --gather -l --lines --field --sep --groups --dialect --strict -j --threads --generate -h --help -V --version' -- "$word")
    fi
}
complete -F _hl_compress hl-compress
