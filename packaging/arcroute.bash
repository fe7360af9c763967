# Completion for bash, and for zsh after bashcompinit. The words come from the program's own help.
_arcroute() {
    local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} choices=
    if ((COMP_CWORD == 1)); then
        choices=$("$1" --help | sed -n 's/^  \([a-z][a-z-]*\) .*/\1/p')
    elif [[ $word == -* ]]; then
        choices=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null | sed -n 's/^  \(--[a-z-]*\).*/\1/p')
    elif [[ $previous == --* ]]; then
        choices=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null | grep -A1 -e "^  $previous " |
            sed -n 's/.*(one of: \([^;)]*\).*/\1/p' | tr -d ,)
    elif [[ $previous == keys ]]; then
        choices="add list revoke"
    elif [[ $previous == jobs ]]; then
        choices="list show cancel delete"
    fi
    COMPREPLY=($(compgen -W "$choices" -- "$word"))
}
complete -o default -F _arcroute arcroute
