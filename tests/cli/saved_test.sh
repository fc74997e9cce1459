# shellcheck shell=bash
# Every reader of text gets the files in saved/, saved in every way, and must give what it gives for the clean file.

as_marked() { printf '\xEF\xBB\xBF' && cat; }
as_joined() { sed '1s/^/\xEF\xBB\xBF/; $s/^/\xEF\xBB\xBF/'; }
as_dos() { sed 's/$/\r/' && printf '\x1A'; }
as_mac() { tr '\n' '\r'; }
as_unended() { head -c -1; }
as_padded() { sed 's/$/   /'; }
as_pasted() { sed 's/ /\xC2\xA0/g; s/\xC2\xA0/\xE2\x80\xAF/'; }
as_notepad() { sed 's/$/\r/' | iconv -t UTF-16 && printf '\x1A'; }
as_wide() { iconv -t UTF-16BE; }
as_windows() { iconv -t CP1252; }
as_ebcdic_lines() { iconv -t IBM037; }
as_uss() { iconv -t IBM037 | tr '\045' '\025'; }
as_converted_uss() { as_uss | iconv -f IBM037; }
as_cards() { iconv -t LATIN1 | dd cbs=80 conv=block status=none | iconv -f LATIN1 -t IBM037; }
as_tabbed() { iconv -t LATIN1 | LC_ALL=C unexpand --all | iconv -f LATIN1; }
as_spaced() { printf '\n  \n' && cat; }

WAYS='marked joined dos mac unended padded pasted notepad wide windows ebcdic_lines uss converted_uss cards tabbed spaced'

# Each of these reads the file `saved`, with the options given.
by_dos() { jobdeck run --scratch --clock 1977-01-02 saved "$@" | grep '^<'; }
by_os() { jobdeck run --scratch --clock 1977-01-02 saved "$@" | grep -A2 '^Höbel'; }
by_template() { jobdeck generate --no-check saved "$@"; }
by_rows() { jobdeck generate --no-check - --rows saved "$@" <<<'<{{ NAME }}><{{ TOWN }}>'; }
by_library() { jobdeck library add source saved --as A.SAVED "$@" >&2 && jobdeck library show source A.SAVED; }
by_import() { jobdeck dataset import saved A.SAVED "$@" >&2 && jobdeck dataset export A.SAVED -; }

by_program_form() {
    jobdeck pens hand-in program PAY saved "$@" >&2 && jobdeck pens show PAY
}

by_data_form() {
    jobdeck pens hand-in data PAY saved "$@" >&2 && jobdeck pens show PAY data STAFF
}

by_copybook() {
    printf '\xC8\xCC\x12\x3C' | jobdeck dataset import - A.PACKED --copybook saved "$@" >&2 &&
        jobdeck dataset export A.PACKED - --binary | od -An -tx1
}

# reads_alike READER FILE LINE...: the lines are in the clean result. `options` has what a way needs to be told.
reads_alike() {
    local reader=$1 file=$HERE/saved/$2 way told
    cp "$file" saved
    "by_$reader" >out 2>err || fail "$reader refuses the clean file"
    expect "${@:3}"
    mv out clean

    for way in $WAYS; do
        told=${options[$way]:-}
        [ "$told" != "is data" ] || continue
        "as_$way" <"$file" >saved
        # shellcheck disable=SC2086
        "by_$reader" $told >out 2>err || fail "$reader refuses the file as $way"
        diff clean out || fail "$reader misreads the file as $way"
        if [ "$way" = windows ]; then expect '...warning: ...Windows-1252' '...--encoding'; else refute warning; fi
    done
}

test_every_reader_takes_every_way_of_saving() {
    local -A options=()
    local last
    last=$(printf '%-72sSEQ00010' last)

    reads_alike dos dos.deck '<Höbel           ¬x ...>' '<    ...    >' "<$last>"
    reads_alike os os.deck 'Höbel           ¬x' '' "$last"
    reads_alike rows rows.csv '<Höbel><Bad Ems>' '<last><¬x, y>'
    reads_alike copybook record.cpy ' 48 f6 12 3c'
    reads_alike program_form program.txt 'print("Höbel")          -- ¬x ... PAY00020'
    reads_alike data_form form.txt '0010|Höbel      ¬x'
    reads_alike template template.tpl '// JOB SAVED' 'Höbel ¬x' '' 'last            card'

    options=([spaced]='is data')
    reads_alike library lines.txt 'Höbel           ¬x' '' "$last"
    options=([spaced]='is data' [cards]='--encoding 037' [tabbed]='--tabs 8')
    reads_alike import lines.txt 'Höbel           ¬x' '' "$last"
}

test_cyrillic_is_read_or_its_encoding_is_asked_for() {
    local reader encoding
    printf '%s\n' 'сорок,ручку' 'шурупы,трость' >text

    for reader in library import template; do
        for encoding in UTF-16 UTF-16LE UTF-16BE; do
            iconv -t $encoding text >saved
            "by_$reader" | cmp - text
        done
        for encoding in CP1251 KOI8-R CP866; do
            iconv -t $encoding text >saved
            ! "by_$reader" >out 2>err || fail "$reader guesses at $encoding"
            expect 'saved:1: error: the text is not UTF-8, and its encoding cannot be told' '...--encoding...'
            "by_$reader" --encoding $encoding | cmp - text
        done

        iconv -t IBM880 text | tr '\045' '\025' >saved
        "by_$reader" >out 2>err
        expect 'saved:1: warning: the text is EBCDIC, and is read in code page 037...' '...--encoding...DKOI...'
        "by_$reader" --encoding DKOI | cmp - text
    done
}

test_what_is_ambiguous_names_its_option() {
    as_cards <"$HERE/saved/lines.txt" >saved
    run 2 dataset import saved A.B
    expect '...saved is EBCDIC...' '...--ebcdic and --lrecl N...--encoding'

    printf 'A\nB\tC\n' >saved
    run 0 dataset import saved A.B
    expect 'saved:2: warning: a tab is kept as one character...' '...--tabs 8...--tabs keep...'
    by_import --tabs keep 2>err | cmp - saved
    refute warning

    printf '\t\t%060d\n' 0 >saved
    by_library >out 2>err
    expect "$(printf '%8s%060d' '' 0)" 'saved:1: warning: tabs are taken to stop at every fourth column...' '...--tabs...'
    same "$(printf '%16s%060d' '' 0)" "$(by_library --tabs 8)"

    printf '\xEF\xBB\xBFA\r\xF6\r\xF6' >saved
    run 2 dataset import saved A.B
    expect 'saved:2: error: this line is not UTF-8, though other text in the file is'
}

test_text_past_column_80_is_never_dropped() {
    local reader file
    while read -r reader file; do
        sed "\$s/\$/$(printf '%80s' X)/" "$HERE/saved/$file" >saved
        ! "by_$reader" >out 2>err || fail "$reader takes a long line"
        expect '...error: ...80...'
    done <<'CASES'
os os.deck
dos dos.deck
template template.tpl
copybook record.cpy
program_form program.txt
library lines.txt
import lines.txt
CASES
}

test_lower_case_job_control_is_folded_and_data_is_not() {
    local dialect
    for dialect in dos os; do
        cp "$HERE/saved/$dialect.deck" saved
        "by_$dialect" >clean
        sed -i '/^\//s/.*/\L&/' saved
        "by_$dialect" 2>err | cmp - clean
        same 1 "$(grep -c 'warning: job control is in lower case' err)"
        run 0 check saved
        run 2 check --strict saved
        expect 'saved:1...: error: job control is in lower case...'
    done
}

test_the_case_of_a_value_is_kept_where_it_may_be_meant() {
    cat >saved <<'DECK'
/*priority 5
//j job
//p proc word=one
//s exec pgm=iefbr14,parm=(&word,'Two')
//  pend
// SET DIR=/u/ann
//a exec p
// if a.s.rc = 0 then
//B EXEC PGM=iefbr14,PARM=Three&DIR
//in dd data,
//   dlm=zz
//not jcl
zz
//out dd dsn=a.b,disp=(new,catlg)
// endif
DECK
    run 0 check --expand saved
    expect "...PGM=IEFBR14,PARM=(ONE,'Two')" '...PGM=IEFBR14,PARM=Three/u/ann' '...DSN=A.B,DISP=(NEW,CATLG)' '...1 warning'
}

# The bytes are those of GOST 19768's table of DKOI K1, whose letters are in the order of KOI. Hercules reads the tape.
test_a_russian_deck_goes_to_tape_and_back() {
    local deck capitals=ЮАБЦДЕФГХИЙКЛМНОПЯРСТУЖВЬЫЗШЭЩЧЪЁ small=юабцдефгхийклмнопярстужвьызшэщчъё
    printf '%s\n' '// JOB PENSION  РАСЧЁТ ЗА МАРТ' "* $capitals" "* $small" '* $[!]^' "$(printf '%-72sКАРТА010' '*')" \
        '// EXEC LUA,GO' 'print("ИТОГО")' '/*' '/&' >russian
    printf '%s\n' '//WRITER JOB' '//COPY EXEC PGM=ICEGENER' '//SYSUT2 DD UNIT=280,LABEL=(,NL),BLKSIZE=80,DISP=(,KEEP)' \
        '//SYSUT1 DD DATA,DLM=ZZ' "$(sed 's/\$/¤/; s/\^/¬/' russian)" ZZ | iconv -t UTF-16 >writer
    run 0 run --mount 280=deck.aws writer

    hetget -n deck.aws cards 1 U 0 80 >/dev/null
    same b8b9babbbcbdbebfcacbcccdcecfdadbdcdddedfeaebecedeeeffafbfcfdfe5763 "$(od -An -tx1 -j82 -N33 cards | tr -d ' \n')"
    same 767778808a8b8c8d8e8f909a9b9c9d9e9fa0aaabacadaeafb0b1b2b3b4b5b6b744 "$(od -An -tx1 -j162 -N33 cards | tr -d ' \n')"
    same ' 5b 4a 4f 5a 5f' "$(od -An -tx1 -j242 -N5 cards)"

    jobdeck tape get --code-page DKOI deck.aws 1 | cmp - russian
    for deck in deck.aws cards; do
        run 0 run --code-page DKOI $deck
        expect '// JOB PENSION  РАСЧЁТ ЗА МАРТ...' "* $capitals" "* $small" '* $[!]^' '* ... КАРТА010' ИТОГО
    done
}
