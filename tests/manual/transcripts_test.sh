# shellcheck shell=bash
# shellcheck source=tests/manual/transcript.sh
source "$HERE/transcript.sh"

# on_a_new_site PAGE
on_a_new_site() (
    cd "$(mktemp -d)" || exit
    ln -s "$ROOT/examples" examples
    export JOBDECK_SITE=$PWD/site USER=ann
    play_page "$1"
)

test_every_page_prints_what_it_shows() {
    local page failed=''
    for page in "$ROOT/README.md" "$ROOT"/docs/*.md; do
        on_a_new_site "$page" || { failed=yes && echo "=== in $page"; }
    done
    [ ! "$failed" ] || fail "the manual is wrong"
}

# plays LINE...: is this transcript true?
plays() {
    printf '%s\n' '```console' "$@" '```' >page.md
    on_a_new_site "$PWD/page.md" >verdict
}

test_a_transcript_must_be_whole_and_true() {
    plays '$ seq 4' 1 ... 4 '$ false    # exits with 1' || fail "a true transcript is refused"
    ! plays '$ seq 3' 1 3 || fail "a line is left out"
    ! plays '$ seq 3' 1 2 || fail "the end is left out"
    ! plays '$ seq 3' || fail "all the output is left out"
    ! plays '$ true' 1 || fail "there is no such output"
    ! plays '$ false' '$ true' || fail "the status is wrong"
}
