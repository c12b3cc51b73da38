# Printed by rangestr --generate complete-bash; do not edit.
_rangestr() {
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
        -d|--delimiter) return ;;
        --limit) return ;;
        --max) return ;;
        --contains) return ;;
        --fit) return ;;
        --generate) mapfile -t COMPREPLY < <(compgen -W 'man complete-bash complete-zsh complete-fish' -- "$word"); return ;;
    esac
    if [[ $word == -* ]]; then
        mapfile -t COMPREPLY < <(compgen -W '-f --file -d --delimiter --limit --max -c --count --contains --fit --check --short --full --json --pretty --infer --generate -h --help -V --version' -- "$word")
    fi
}
complete -F _rangestr rangestr
