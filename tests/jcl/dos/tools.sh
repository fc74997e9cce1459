# shellcheck shell=bash
# deck STATUS [OPTION...]: runs the deck on standard input, on a site that has the programs of tools.jcl.
deck() {
    cat >deck.jcl
    [ -d site ] || run 0 run --quiet "$ROOT/tests/jcl/dos/tools.jcl"
    run "$1" run --clock 1977-01-02T09:00:00 "${@:2}" deck.jcl
}

# results: each job of the last deck as NAME=RESULT, from the summary.
results() {
    sed -n 's/^JOB[0-9]\{5\} \(NO NAME\|[^ ]*\) */\1=/p' err | paste -sd ' '
}

# data LINE...: the lines that SHOW and GET printed are just these.
data() {
    same "$(printf '%s\n' "$@")" "$(sed -nE 's/^\f//; /^(CARD|RECORD) /s/ *$//p' out)"
}
