# Printed by hl-expand --generate complete-bash; do not edit.
_hl_expand() {
    local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
    # bash cuts --option=value into three words.
    if [[ $word == = ]]; then
        word=
    elif [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    COMPREPLY=()
    case $previous in
        -f|--file) compopt -o default 2>/dev/null; return ;;
        -x|--exclude) return ;;
        -i|--intersect) return ;;
        -X|--xor) return ;;
        -n|--nth) return ;;
        --limit) return ;;
        --repeat) return ;;
        --find) return ;;
        --split) return ;;
        -O|--format) return ;;
        -d|--delimiter) return ;;
        --field) return ;;
        --sep) return ;;
        --dialect) mapfile -t COMPREPLY < <(compgen -W 'rfc29 flux slurm clustershell' -- "$word"); return ;;
        -j|--threads) return ;;
        --generate) mapfile -t COMPREPLY < <(compgen -W 'man complete-bash complete-zsh complete-fish' -- "$word"); return ;;
    esac
    if [[ $word == -* ]]; then
        mapfile -t COMPREPLY < <(compgen -W '-f --file -x --exclude -i --intersect -X --xor -u --unique -s --sort -n --nth --limit --repeat -c --count --find --split -q --quiet -O --format -d --delimiter -0 --null -l --lines --field --sep --dialect --strict -j --threads --generate -h --help -V --version' -- "$word")
    fi
}
complete -F _hl_expand hl-expand
