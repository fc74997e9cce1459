# shellcheck shell=bash

# shellcheck source=records.sh
source "$HERE/records.sh"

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

test_binary_records_are_not_taken_for_lines() {
    bytes C1 C2 40 40 F1 F2 01 2C >mixed
    run 2 dataset import mixed A.B
    expect '...mixed is EBCDIC, not lines of text'
    run 0 dataset import mixed A.B --ebcdic --lrecl 8
    refute warning
    jobdeck dataset export A.B - --ebcdic | cmp - mixed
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
    expect '...record 1 of ebcdic: no rule says which alternative BODY is, at byte 4'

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
    run 0 dataset show A.B --csv
    expect --exact 'N,ITEM(1),ITEM(2),TAIL' 0,,,A 2,7,8,B
    bytes 00060000 4F C1 >ebcdic
    run 2 dataset import ebcdic A.B --copybook record.cpy
    expect '...N is not a count from 0 to 3'
}

# A descriptor is a length that counts its own 4 bytes, and then a segment code: 1 first, 3 middle and 2 last
# (DFSMS Using Data Sets, "Variable-Length Record Formats").
test_block_descriptors_are_stated_or_refused() {
    bytes 00110000 00070000 C1C1C1 00060000 C2C2 000D0000 00090000 C3C3C3C3C3 >blocks
    local options
    for options in '--ebcdic --recfm VB' '--binary --recfm VB' '--ebcdic --lrecl 10'; do
        # shellcheck disable=SC2086
        run 2 dataset import - A.B $options < <(cat blocks)
        expect '...- starts with block descriptors (BDW)'
    done
    run 0 dataset import blocks A.B --ebcdic --bdw --lrecl 9 --blksize 17
    run 0 dataset show A.B
    expect --exact AAA BB CCCCC
    jobdeck dataset export A.B - --ebcdic --bdw | cmp - blocks
    jobdeck dataset export A.B - --ebcdic | cmp - <(bytes 00070000 C1C1C1 00060000 C2C2 00090000 C3C3C3C3C3)

    run 0 dataset import blocks A.DATA --ebcdic --recfm VB --no-bdw
    same '00070000C1C1C100060000C2C2 00090000C3C3C3C3C3' "$(image A.DATA)"

    bytes 000A0000 00060100 C1C2 000A0000 00060300 C3C4 00090000 00050200 C5 >spanned
    run 0 dataset import spanned A.SPANNED --ebcdic --bdw --recfm VBS --lrecl 9 --blksize 10
    same C1C2C3C4C5 "$(image A.SPANNED)"
    jobdeck dataset export A.SPANNED - --ebcdic --bdw | cmp - spanned
    run 2 dataset import <(head -c 20 spanned) A.SPANNED --ebcdic --bdw
    expect '...lacks its last segment'
    run 2 dataset import <(head -c 29 blocks) A.B --ebcdic --bdw
    expect '...record 3 of ..., at offset 17, is cut short'
    run 2 dataset import <(bytes 00070000 C1C1C1) A.B --ebcdic --bdw
    run 2 dataset import blocks A.FIXED --ebcdic --bdw --recfm FB --lrecl 10
    expect '...only variable records have block descriptors'
}

# IEEE's double has 53 bits where IBM's has 56, and X'2020' is blanks in the host's page.
test_an_export_gives_back_bytes_that_a_program_cannot_hold() {
    bytes 4110000000000000 001C 41FFFFFFFFFFFFFF 001C 4110000000000000 2020 >ebcdic
    run 0 dataset import ebcdic A.B --layout-text 'REAL float 8, N packed 2'
    same 'mixed 1, whole 2' "$(forms A.B)"
    jobdeck dataset export A.B - --ebcdic | cmp - ebcdic
}

# The left bracket is X'BA' in page 037 and X'AD' in 1047.
test_another_code_page_changes_only_text() {
    run 0 dataset import <(bytes BA 01BA) A.B --ebcdic --lrecl 3
    run 2 dataset export A.B file --ebcdic --code-page 1047
    run 0 dataset layout A.B --layout-text 'text 1, binary 2'
    jobdeck dataset export A.B - --ebcdic --code-page 1047 | cmp - <(bytes AD 01BA)
}

test_another_code_page_keeps_each_letter_or_refuses() {
    echo 'šž' | run 0 dataset import - A.B --code-page 1112 --lrecl 2
    jobdeck dataset export A.B - --ebcdic --code-page 870 | cmp - <(printf 'šž' | iconv -f UTF-8 -t IBM870)
    same 'šž' "$(jobdeck dataset export A.B - --code-page 037)"
    run 2 dataset export A.B file --ebcdic --code-page 037
    expect '...byte 1 of record 1 of A.B is U+0161, which code page 037 lacks'

    run 0 dataset import <(bytes 9F A4) A.EURO --code-page 1140 --layout-text 'text 1, binary 1'
    jobdeck dataset export A.EURO - --ebcdic --code-page 1142 | cmp - <(bytes 5A A4)
    run 2 dataset export A.EURO file --ebcdic --code-page 037
}

test_record_descriptors_are_not_silently_data() {
    bytes 00050000 C1 00070000 C2C3C4 >variable
    run 0 dataset import variable A.B --ebcdic --lrecl 6
    expect '...variable seems to have record descriptors (RDW)...'
    run 0 dataset import variable A.B --ebcdic --lrecl 6 --no-bdw
    refute warning
    run 2 dataset import variable A.C --ebcdic --bdw
    expect '...it may have only record descriptors...'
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
