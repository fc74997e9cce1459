# shellcheck shell=bash
# What every shell test can call. tests/README.md describes it.

# run STATUS ARGUMENT...: runs jobdeck, which must exit with STATUS, into the files out and err.
run() {
    local wanted=$1 status=0
    shift
    jobdeck "$@" >out 2>err || status=$?
    [ "$status" = "$wanted" ] || fail "jobdeck $* exited with $status, not $wanted"
}

fail() {
    echo "$*"
    [ ! -f out ] || tail -n 120 out
    [ ! -f err ] || tail -n 60 err
    exit 1
}

# skip REASON: ends the test, which counts as skipped.
skip() {
    echo "$*" >"$SKIP_FILE"
    exit 0
}

# Is jobdeck built with the sanitizers?
is_sanitized() {
    [ "$(basename "$BUILD")" = sanitize ]
}

# For what a sanitized program cannot do: be packaged, or have its allocator replaced.
use_plain_build() {
    ! is_sanitized || BUILD=$(dirname "$BUILD") PATH=$BUILD:$PATH
}

# expect LINE...: the lines, or those on standard input, are in out and then err, whole and in this order.
# In a line, ... stands for any text. Between the lines @exact and @end, no other line may come.
# expect --exact LINE...: they are all that is in out.
expect() {
    local exact=0 files=(out err) missing
    if [ "${1:-}" = --exact ]; then
        exact=1 files=(out)
        shift
    fi
    if [ $# -gt 0 ]; then printf '%s\n' "$@"; else cat; fi >wanted
    missing=$(awk -v "exact=$exact" -f "$ROOT/tests/expect.awk" wanted "${files[@]}") || fail "missing, or out of order: $missing"
}

# refute TEXT: the text is nowhere in out or err.
refute() {
    ! grep -aqF -e "$1" out err || fail "unwanted: $1"
}

# same WANTED ACTUAL
same() {
    [ "$1" = "$2" ] || fail "wanted '$1', got '$2'"
}

# json FILTER: applies jq to out.
json() {
    jq --raw-output --compact-output "$1" out
}

# expect_deck DECK EXPECTED
expect_deck() {
    local options status text lines
    read -ra options <<<"$(sed -n 's/^@options //p' "$2" | tr '\n' ' ')"
    status=$(sed -n 's/^@status //p' "$2")

    cp "$1" .
    run "${status:-0}" run --clock 1977-01-02T09:00:00 "${options[@]}" "$(basename "$1")"
    mapfile -t lines < <(grep -vE '^(#|@(options|status|absent) )' "$2")
    expect "${lines[@]}"
    while IFS= read -r text; do refute "$text"; done < <(sed -n 's/^@absent //p' "$2")
}
