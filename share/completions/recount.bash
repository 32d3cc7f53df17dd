# shellcheck shell=bash
# Completion for recount. Commands and flags come from its own help, so they match the installed version.

_recount() {
    local program=$1 current=$2 previous=$3 words
    if [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    case $previous in
    --method) words='auto hash exact stac approxmc2 approxmc1 simulate' ;;
    --simd) words='auto off' ;;
    --arithmetic) words='auto rational float' ;;
    --solver) words='auto native cryptominisat' ;;
    --format) words='d4 c2d' ;;
    --project) words='named all' ;;
    --output) words='approxmc competition json' ;;
    *)
        if ((COMP_CWORD == 1)); then
            words="--help $("$program" --help | sed -n 's/^  recount \([a-z-][a-z-]*\).*/\1/p')"
        elif [[ $current == -* ]]; then
            words=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null | grep -o -- '--[a-z][a-z-]*')
        else
            return
        fi
        ;;
    esac
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "${current#=}")
}

complete -o default -F _recount recount
