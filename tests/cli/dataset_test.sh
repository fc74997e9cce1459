# shellcheck shell=bash

bytes() { printf '%b' "$(tr -d ' ' <<<"$*" | sed 's/../\\x&/g')"; }

copybook() { sed 's/^/       /' >record.cpy; }

stored() { jobdeck dataset show "$1" --hex --json | jq -r '.records | join(" ")'; }

test_lines_go_in_and_come_back() {
    printf 'Größe\r\n\r\ntab\there   \r\n' >lines.txt
    run 0 dataset import lines.txt pay.fixed --lrecl 8
    run 0 dataset import lines.txt PAY.VARYING --recfm VB
    same $'Größe\n\ntab\there' "$(jobdeck dataset export PAY.FIXED -)"
    same "$(tr -d '\r' <lines.txt)" "$(jobdeck dataset export PAY.VARYING -)"

    run 0 dataset export PAY.VARYING records --binary
    same '00 09 00 00' "$(head -c 4 records | od -An -tx1 | xargs)"
    run 0 dataset import records PAY.COPY --binary --recfm VB
    same "$(stored PAY.VARYING)" "$(stored PAY.COPY)"

    run 0 dataset list 'PAY.F*' --json
    same '[["PAY.FIXED","FB",8,3]]' "$(json '[.datasets[] | [.name, .recfm, .lrecl, .records]]')"
}

test_a_faulty_import_changes_nothing() {
    run 0 dataset import - A.OLD --lrecl 4 <<<kept
    run 2 dataset import - A.OLD <<<$'good\ntoo long'
    expect '<stdin>:2:5: error: the line has 8 characters, and a record of A.OLD holds 4'
    run 2 dataset import - A.NEW --binary --lrecl 4 <<<12345
    expect '...record 2 of -, at offset 4, is cut short'
    run 2 dataset import - 'A.OLD(MEMBER)' <<<x
    run 2 dataset import - 'A.9' <<<x

    same kept "$(jobdeck dataset show A.OLD)"
    run 0 dataset list --json
    same 1 "$(json '.datasets | length')"
}

test_translating_what_is_not_text_is_never_silent() {
    bytes C1 C2 40 40 F1 F2 01 2C >mixed
    run 2 dataset import mixed A.B
    expect '...mixed is EBCDIC, not lines of text'
    run 0 dataset import mixed A.B --ebcdic --lrecl 8
    refute warning
    run 2 dataset export A.B out.txt
    [ ! -e out.txt ]
}

# 118.625 is X'4276A000' in IBM's floating point (Principles of Operation), and X'42ED4000' in IEEE's.
test_each_field_is_converted_as_its_usage_asks() {
    copybook <<'END'
01  R.
    05  NAME    PIC X(2) VALUE 'A.'.
        88  NOBODY VALUE 'NO' 'N.'.
    05  ZONED   PIC S9V9.
    05  EDITED  PIC -9.9.
    05  PAIR    OCCURS 2 TIMES INDEXED BY I.
        10  CODE-1  PIC X.
        10  PACKED  PIC S9(3) COMP-3.
    05  FLAG    PIC X.
    05  ALIGNED PIC 9(4) COMP SYNC.
    05  HOSTED  PIC 9(4) COMP-5.
    05  REAL    COMP-1.
    05  APART   PIC S9 SIGN LEADING SEPARATE.
END
    bytes C1C2 F1D2 60F14BF2 C1123C C2456D E8 40 C1C2 0102 4276A000 4EF1 >ebcdic
    run 0 dataset import ebcdic A.B --copybook record.cpy
    refute warning
    same 4142314B2D312E3241123C42456D5920C1C202010040ED422B31 "$(stored A.B)"
    jobdeck dataset export A.B - --copybook record.cpy | cmp - ebcdic
}

test_redefinitions_that_disagree_need_a_layout() {
    copybook <<'END'
01  R.
    05  KIND    PIC X.
    05  WORD    PIC XX.
    05  DIGITS  REDEFINES WORD PIC 99.
    05  BODY    PIC XX.
    05  AMOUNT  REDEFINES BODY PIC S999 COMP-3.
END
    bytes E3 F1F2 C1C2 D5 F1F2 123C >ebcdic
    run 2 dataset import ebcdic A.B --copybook record.cpy
    expect 'record.cpy:5:16: error: BODY and the items that redefine it disagree on whether byte 4 is text'
    run 2 dataset import ebcdic A.B --copybook record.cpy --layout AMOUNT:KIND=N
    expect "...record 1 of ebcdic: no layout is given for BODY when KIND is 'T'"

    run 0 dataset import ebcdic A.B --copybook record.cpy --layout AMOUNT:KIND=N --layout BODY
    same '5431324142 4E3132123C' "$(stored A.B)"
    run 0 dataset import ebcdic A.B --copybook record.cpy --layout AMOUNT
    expect '...warning: record 1 of ebcdic: AMOUNT, at byte 4, is not a packed number'
}

test_a_table_of_varying_length_moves_the_fields_after_it() {
    copybook <<'END'
01  R.
    05  N     PIC 9 COMP-3.
    05  ITEM  PIC 9 COMP-3 OCCURS 0 TO 3 DEPENDING ON N.
    05  TAIL  PIC X.
END
    bytes 00060000 0F C1 00080000 2F 7F 8F C2 >ebcdic
    run 0 dataset import ebcdic A.B --copybook record.cpy
    same '0F41 2F7F8F42' "$(stored A.B)"
    bytes 00060000 4F C1 >ebcdic
    run 2 dataset import ebcdic A.B --copybook record.cpy
    expect '...N is not a count from 0 to 3'
}

test_generations_roll_and_a_full_group_needs_force() {
    echo '<project><group name="A.GROUP" limit="2" scratch="yes"/></project>' >jobdeck.xml
    run 0 project load
    local text
    for text in one two three; do
        run 0 dataset import - 'A.GROUP(+1)' <<<$text
    done
    same two "$(jobdeck dataset show 'a.group(-1)')"
    run 2 dataset show 'A.GROUP(-2)'
    run 2 dataset delete A.GROUP
    run 0 dataset delete A.GROUP --force
    run 0 dataset list --json
    same '[]' "$(json .datasets)"
}

test_library_commands_work_on_partitioned_data_sets() {
    mkdir files
    echo 'short' >files/one.txt
    printf '%0100d\n' 7 >files/two.txt
    run 2 library add A.CARDS files
    run 2 library list A.CARDS
    run 0 library add A.WIDE files --recfm VB --lrecl 104
    run 0 library grep '07$' a.wide
    expect 'A.WIDE(TWO):1:000...07'
    run 0 library export A.WIDE copies
    cmp copies/TWO files/two.txt

    run 0 dataset delete 'A.WIDE(ONE)'
    run 0 library add A.LOAD --load
    run 2 library add A.LOAD files
    run 0 library list --json
    same '[["A.LOAD","load",0],["A.WIDE","partitioned",1]]' \
        "$(json '[.libraries[] | select(.volume) | [.name, .kind, .members]]')"
}

test_a_keyed_cluster_is_loaded_shown_and_deleted_whole() {
    printf '%s\n' '//DEFINE JOB' '//S EXEC PGM=IDCAMS' '//SYSPRINT DD SYSOUT=*' '//SYSIN DD *' \
        ' DEFINE CLUSTER(NAME(A.K) KEYS(3 0) RECORDSIZE(9 9) TRACKS(1))' | run 0 run -
    run 0 dataset import - A.K <<<$'ABC one\n123 two'
    run 2 dataset import - A.K <<<$'456 new\n456 twice'
    same $'ABC one\n123 two' "$(jobdeck dataset show A.K)"
    run 2 dataset delete A.K.DATA
    run 0 dataset delete A.K
}
