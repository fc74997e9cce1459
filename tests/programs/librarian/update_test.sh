# shellcheck shell=bash

# card TEXT COLUMNS_73_TO_80
card() {
    printf '%-72s%s\n' "$1" "$2"
}

# maint STATUS STATEMENT...: runs them after cataloguing book A.B afresh.
maint() {
    local status=$1
    shift
    {
        printf '%s\n' '// JOB U' '// EXEC MAINT' " CATALS A.B,${LEVEL:-3.4}" ' BKEND'
        card ONE 00010010
        card TWO 00020020
        card THREE 00030030
        card FOUR 00040040
        printf '%s\n' ' BKEND' "$@" '/*' '/&'
    } >deck.jcl
    run "$status" run --max-rc 0 deck.jcl
}

book() {
    jobdeck library show source "${1:-A.B}" | tr -s ' ' | paste -sd,
}

level() {
    jobdeck library list source --json | jq -r '.members[] | select(.name == "A.B") | .level'
}

ORIGINAL='ONE 00010010,TWO 00020020,THREE 00030030,FOUR 00040040'

test_changes_and_numbering() {
    maint 0 ' UPDATE A.B' ') ADD 10' NEW ') REP 0020,0030' X Y Z ') ADD 40' LAST ') END'
    same 'ONE 00010000,NEW 0001,X 0002,Y 0003,Z 0004,FOUR 00040005,LAST 0006' "$(book)"
    same 3.5 "$(level)"

    maint 0 ' UPDATE A.B,,,5,TAGS' ') DEL 10' ') ADD 10' NEW ') DEL 30,40' ') END 7.0'
    same 'NEW TAGS0000,TWO TAGS0005' "$(book)"
    same 7.0 "$(level)"

    maint 0 ' UPDATE A.B,,,FS' ') REP 200' "$(card NEW 000250)" ') END'
    same 'ONE 00010010,NEW 000250,THREE 00030030,FOUR 00040040' "$(book)"
}

# DOS/360 lists such an update in these columns, gives 3U30I for the card with no number, and keeps both books.
test_an_unnumbered_card_is_added_with_a_warning() {
    maint 1 ' UPDATE A.B,B.B,,NO' ') DEL 0020' ') ADD 0030' NEW ') END'
    expect '    ) DEL 0020' "       $(card TWO 00020020)                   DELETE" '    ) ADD 0030' \
        "       $(card THREE 00030030)" "       $(card NEW '        ')                   ADD" '    ) END' \
        '3U30I INVALID SEQUENCE...'
    same 'ONE 00010010,THREE 00030030,NEW,FOUR 00040040' "$(book)"
    same "$ORIGINAL" "$(book B.B)"
}

test_a_faulty_update_changes_nothing() {
    maint 1 ' UPDATE A.B' ') DEL 10' ') DEL 25' ') END' \
        ' UPDATE A.B' ') DEL 30' ') DEL 20' ') END' \
        ' UPDATE A.B' ') DEL 30,20' ') END' \
        ' UPDATE A.B' ') DEL 10' STRAY ') END' \
        ' UPDATE A.B' ') ADD' ') END' \
        ' UPDATE A.B,A.OLD' ') DEL 10' ') END 1' \
        ' UPDATE A.B,A.B' ') END' \
        ' UPDATE A.B,,,11' ') END' \
        ' UPDATE A.B,,,,TOOLONG' ') END' \
        ' UPDATE A.NONE' ') END' \
        ' UPDATE A.B' ') DEL 10'
    expect '3U30I BOOK A.B HAS NO CARD WITH 25 IN COLUMNS 77-80' '3U30I CARD 20 IS ALREADY PASSED...' \
        '3U30I CARD 20 IS ALREADY PASSED...' '3U10I ...' '3U21I ...' '3M21D A CHANGE LEVEL...' '3M54I ...' \
        '3M21D THE NUMBERING...' '3M21D A TAG...' '3M33I ...' '3M34D ...'
    same "$ORIGINAL" "$(book)"
    run 2 library show source A.OLD
}

test_change_levels() {
    LEVEL=3.255,C maint 1 ' UPDATE A.B' ') END' ' UPDATE A.B,,3.4' ') END'
    expect '3U31I ...' '3U31I ...'
    same "$ORIGINAL" "$(book)"

    LEVEL=3.255,C maint 0 ' UPDATE A.B,,3.255' ') END' ' UPDATE A.B,,4.0' ') END 127.255' ' UPDATE A.B' ') END'
    same 0.0 "$(level)"
}

test_a_catalogued_book_and_its_update_are_whole() {
    maint 0 ' UPDATE A.B,A.OLD' ') ADD 0020' 'NEW' ') END'
    same $'whole 1 5\nwhole 1 4' "$(sqlite3 "$JOBDECK_SITE/site.db" "SELECT CAST(forms AS TEXT) FROM members ORDER BY name" | xargs -n 3)"
}
