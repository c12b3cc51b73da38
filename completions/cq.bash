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
        -f|--file) compopt -o default 2>/dev/null; return ;;
        --default) return ;;
        --alias) return ;;
        --split) return ;;
        --combine) return ;;
        --preset) mapfile -t COMPREPLY < <(compgen -W 'requires' -- "$word"); return ;;
        -m|--match) return ;;
        --limit) return ;;
        --print) return ;;
        --each) return ;;
        -j|--threads) return ;;
        --generate) mapfile -t COMPREPLY < <(compgen -W 'man complete-bash complete-zsh complete-fish' -- "$word"); return ;;
    esac
    if [[ $word == -* ]]; then
        mapfile -t COMPREPLY < <(compgen -W '-f --file --default --alias --split --combine --preset --pretty --decompile --check -m --match -c --count -q --quiet --limit --print --each -j --threads --generate -h --help -V --version' -- "$word")
    elif [[ $COMP_LINE =~ \ (-m|--match)[\ =] ]]; then
        compopt -o default 2>/dev/null
    fi
}
complete -F _cq cq
