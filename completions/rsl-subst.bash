# Printed by rsl-subst --generate complete-bash; do not edit.
_rsl_subst() {
    local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
    # bash cuts --option=value into three words.
    if [[ $word == = ]]; then
        word=
    elif [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    COMPREPLY=()
    case $previous in
        -e) return ;;
        -D|--define) return ;;
        --max-expansion) return ;;
        --get) return ;;
        --service) mapfile -t COMPREPLY < <(compgen -W 'arc gram' -- "$word"); return ;;
        -j|--threads) return ;;
        --generate) mapfile -t COMPREPLY < <(compgen -W 'man complete-bash complete-zsh complete-fish' -- "$word"); return ;;
    esac
    if [[ $word == -* ]]; then
        mapfile -t COMPREPLY < <(compgen -W '-e -l --lines -D --define --env --strict --max-expansion --no-defs --split --get -0 --null --json --pretty --check --service -j --threads --generate -h --help -V --version' -- "$word")
    else
        compopt -o default 2>/dev/null
    fi
}
complete -F _rsl_subst rsl-subst
