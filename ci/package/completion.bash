# Bash completion for dgcert. Commands, options and claims come from the program itself.
_dgcert() {
    local word=${COMP_WORDS[COMP_CWORD]} command=${COMP_WORDS[1]} choices=
    local rules='gauss lobatto radau-right radau-left'
    case ${COMP_WORDS[COMP_CWORD - 1]} in
    --rk) choices='euler ssprk2 ssprk3 ssprk43 ssprk104 rk4 lsrk54 dopri5 backward-euler crank-nicolson' ;;
    --flux) choices='upwind central lf' ;;
    --mass) choices='exact lobatto' ;;
    --init) choices='l2 radau' ;;
    --format) choices='csv c' ;;
    --kernel) choices='auto avx512 avx2 portable plain' ;;
    --basis) choices="legendre legendre-sqrt legendre-orthonormal legendre-physical equispaced $rules" ;;
    rule | --rule) choices=$rules ;;
    basis) choices='legendre radau-right radau-left' ;;
    verify) choices=$("$1" verify --list --json | grep -o '"id": "[^"]*' | cut -d '"' -f 4) ;;
    esac
    if [ "$COMP_CWORD" -eq 1 ]; then
        choices="$("$1" --help | sed -n 's/^  \([a-z-]*\)  .*/\1/p') --help --version"
    elif [[ $word == -* ]]; then
        choices=$("$1" "$command" --help 2>/dev/null | sed -n 's/^  \(--[a-z0-9-]*\).*/\1/p')
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _dgcert dgcert
