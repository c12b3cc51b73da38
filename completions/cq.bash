# Printed by cq --generate complete-bash; do not edit.
_cq() {
    local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
    # bash cuts --option=value into three words.
    if [[ $word == = ]]; then
        word=
    elif [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    COMPREPLY=()
    case $previous in
        -m|--match) return ;;
        --print) return ;;
        --limit) return ;;
        --each) return ;;
        -f|--file) compopt -o default 2>/dev/null; return ;;
        --preset) mapfile -t COMPREPLY < <(compgen -W 'requires' -- "$word"); return ;;
        --default) return ;;
        --alias) return ;;
        --split) return ;;
        --combine) return ;;
        -j|--threads) return ;;
        --generate) mapfile -t COMPREPLY < <(compgen -W 'man complete-bash complete-zsh complete-fish' -- "$word"); return ;;
    esac
    if [[ $word == -* ]]; then
        mapfile -t COMPREPLY < <(compgen -W '-m --match --print --json -c --count -q --quiet --limit --each -f --file --pretty --decompile --check --preset --default --alias --split --combine -j --threads --generate -h --help -V --version' -- "$word")
    elif [[ $COMP_LINE =~ \ (-m|--match)[\ =] ]]; then
        compopt -o default 2>/dev/null
    fi
}
complete -F _cq cq
