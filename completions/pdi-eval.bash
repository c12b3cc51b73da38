# Printed by pdi-eval --generate complete-bash; do not edit.
_pdi_eval() {
    local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
    # bash cuts --option=value into three words.
    if [[ $word == = ]]; then
        word=
    elif [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    COMPREPLY=()
    case $previous in
        -t|--tree) compopt -o default 2>/dev/null; return ;;
        --root) return ;;
        -D|--define) return ;;
        --values) compopt -o default 2>/dev/null; return ;;
        -f|--file) compopt -o default 2>/dev/null; return ;;
        --decode) return ;;
        -j|--threads) return ;;
        --generate) mapfile -t COMPREPLY < <(compgen -W 'man complete-bash complete-zsh complete-fish' -- "$word"); return ;;
    esac
    if [[ $word == -* ]]; then
        mapfile -t COMPREPLY < <(compgen -W '-t --tree --root -D --define --values -f --file -l --lines -q --quiet --layout --resolve --check --decode --json --pretty -j --threads --generate -h --help -V --version' -- "$word")
    elif [[ $COMP_LINE =~ \ (--check)[\ =] ]]; then
        compopt -o default 2>/dev/null
    fi
}
complete -F _pdi_eval pdi-eval
