# shellcheck shell=bash
# `jobdeck dataset layout`, and the fields that `show` prints. Images are written out from the EBCDIC chart and
# the decimal formats of Principles of Operation.
# shellcheck source=records.sh
source "$HERE/records.sh"

price_list() {
    copybook <<'END'
01  PART.
    05  NAME   PIC X(2).
    05  PRICE  PIC S9V99 COMP-3.
END
    bytes 4142 123C 4344 041D >host
    bytes C1C2 123C C3C4 041D >ebcdic
}

test_a_guess_is_not_exported_until_a_layout_is_attached() {
    price_list
    echo '<project><group name="A.GROUP" limit="2"/></project>' >jobdeck.xml
    run 0 project load
    run 0 dataset import host 'A.GROUP(+1)' --binary --lrecl 4
    run 0 dataset import host A.FLAT --binary --lrecl 4
    run 0 dataset import host 'A.LIB(M)' --binary --lrecl 4

    local name
    for name in A.FLAT 'A.LIB(M)' A.GROUP.G0001V00; do
        same 'unknown 2' "$(forms "$name")"
        run 2 dataset export "$name" file --ebcdic
        expect "...bytes 1 to 4 of record 1 of $name is not known: ..." "...jobdeck dataset layout '$name' --copybook FILE..."
        [ ! -e file ]
        run 2 dataset show "$name" --image
        jobdeck dataset export "$name" - --copybook record.cpy | cmp - ebcdic

        run 0 dataset layout "${name/.G0001V00/(0)}" --copybook record.cpy
        same 'mixed 2' "$(forms "$name")"
        jobdeck dataset export "$name" - --ebcdic | cmp - ebcdic
        jobdeck dataset export "$name" - --binary | cmp - host
    done
    run 0 site verify
}

test_whole_records_keep_their_image_and_programs_get_their_fields() {
    price_list
    run 0 dataset import ebcdic A.B --ebcdic --lrecl 4
    run 2 dataset show A.B --fields
    run 0 dataset layout A.B --copybook record.cpy
    refute warning
    same 'C1C2123C C3C4041D' "$(image A.B)"
    jobdeck dataset export A.B - --binary | cmp - host

    run 0 dataset show A.B
    same '' "$(cat err)"
    script -qec 'jobdeck dataset show A.B' /dev/null | grep -q 'the form of A.B is whole, with a layout'
    run 0 dataset show A.B --json
    same 'whole 2' "$(json '.forms[] | "\(.form) \(.records)"')"
    run 0 dataset show A.B --fields
    expect --exact 'NAME  PRICE' 'AB     1.23' 'CD    -0.41'
}

test_a_layout_that_does_not_suit_changes_nothing() {
    run 0 dataset import <(bytes 00070000 1C 4142 00070000 3C 4142) A.B --binary --recfm VB
    run 2 dataset layout A.B --layout-text 'N packed 1, ITEM 2 times by N (text 1)'
    expect '...record 2 of A.B: N is not a count from 0 to 2'
    run 2 dataset layout A.B --layout-text 'text 2, N binary 2'
    expect '...record 1 of A.B: it ends inside the field N'
    run 2 dataset layout A.B --layout-text 'N pakced 1'
    same 'unknown 2' "$(forms A.B)"

    price_list
    run 0 dataset import host A.WIDE --binary --lrecl 8
    run 2 dataset layout A.WIDE --copybook record.cpy
    expect '...the copybook describes 4 bytes, and the records have 8'
    run 0 dataset import /dev/null A.EMPTY --lrecl 4
    run 2 dataset layout A.EMPTY --copybook record.cpy
}

test_a_wrong_layout_is_replaced_only_when_the_user_insists() {
    price_list
    run 0 dataset import host A.B --binary --layout-text 'N packed 2, text 2'
    expect '...warning: record 1 of host: N, at byte 1, is not a packed number'
    run 2 dataset layout A.B --copybook record.cpy
    expect '...record 1 of A.B has a layout already, which disagrees about byte 4'
    run 0 dataset layout A.B --copybook record.cpy --reinterpret
    run 0 dataset layout A.B --layout-text 'CODE text 2, COST packed 2'
    same 'C1C2123C C3C4041D' "$(image A.B)"
}

test_an_import_with_a_wrong_layout_keeps_the_image_for_the_right_one() {
    price_list
    run 0 dataset import ebcdic A.B --layout-text 'N packed 2, text 2'
    expect '...the layout may not be this file...'
    run 2 dataset layout A.B --copybook record.cpy --reinterpret
    run 0 dataset layout A.B --copybook record.cpy
    same 'C1C2123C C3C4041D' "$(image A.B)"
}

test_unknown_records_can_be_declared_whole() {
    price_list
    run 0 dataset import <(iconv -f IBM037 -t ISO-8859-1 ebcdic) A.B --binary --lrecl 4
    run 2 dataset export A.B file --ebcdic
    expect '...--layout-text whole...'
    run 2 dataset layout A.B --copybook record.cpy
    expect '...the layout suits A.B only if every byte was translated from EBCDIC'
    run 0 dataset layout A.B --layout-text whole
    run 0 dataset layout A.B --copybook record.cpy
    jobdeck dataset export A.B - --ebcdic | cmp - ebcdic
}

# As text in page 037, X'31' is X'F1' and X'41' is X'C1', so the keys change places once they are binary.
test_a_cluster_is_ordered_by_its_new_layout() {
    printf '%s\n' '//DEFINE JOB' '//S EXEC PGM=IDCAMS' '//SYSPRINT DD SYSOUT=*' '//SYSIN DD *' \
        ' DEFINE CLUSTER(NAME(A.K) KEYS(1 0) RECORDSIZE(2 2) TRACKS(1))' | run 0 run -
    run 0 dataset import <(bytes 4158 3159) A.K --binary
    run 2 dataset layout A.K --layout-text 'KEY binary 2, text 1'
    run 0 dataset layout A.K --layout-text 'KEY binary 1, NAME text 1'
    run 0 dataset show A.K --csv
    expect --exact KEY,NAME 49,Y 65,X
    run 0 site verify
}

# 118.625 is X'4276A000' in IBM's floating point.
test_fields_are_exact() {
    bytes 1234567890123456789012345678901D F0F0C5 FFFE FFFE 4276A000 012C C16B7F 4040 00FF >ebcdic
    run 0 dataset import ebcdic A.B --layout-text 'BIG packed 16 scale 2, SMALL zoned 3 scale 4, SIGNED native 2,
        PLAIN binary 2 unsigned, REAL float 4, ROUND packed 2 scale -3, WORDS text 3, UNSET packed 2, bytes 2'
    run 0 dataset show A.B --csv
    expect --exact BIG,SMALL,SIGNED,PLAIN,REAL,ROUND,WORDS,UNSET,35-36 \
        "-12345678901234567890123456789.01,0.0005,-2,65534,118.625,12000,\"A,\"\"\",,X'00FF'"
    run 0 dataset show A.B --fields --json
    expect '...{"BIG": -12345678901234567890123456789.01, "SMALL": 0.0005, ...'
    same 'A,"' "$(json '.records[0].WORDS')"
}

test_tables_have_subscripts_and_each_record_its_own_fields() {
    copybook <<'END'
01  R.
    05  KIND   PIC X.
    05  TITLE  PIC X(4).
    05  GRID   REDEFINES TITLE.
        10  LINE-1 OCCURS 2.
            15  CELL PIC 9 COMP-3 OCCURS 2.
END
    bytes C8 C1C2C3C4 C7 1F2F3F4F >ebcdic
    run 0 dataset import ebcdic A.B --copybook record.cpy --layout TITLE:KIND=H --layout GRID
    run 0 dataset show A.B --csv
    expect --exact 'KIND,TITLE,"CELL(1,1)","CELL(1,2)","CELL(2,1)","CELL(2,2)"' H,ABCD,,,, G,,1,2,3,4
    run 0 dataset show A.B --fields --json --count 1
    same '[{"KIND":"H","TITLE":"ABCD"}]' "$(json .records)"
}

test_a_project_states_layouts_and_block_descriptors() {
    price_list
    bytes 000C0000 00080000 C1C2123C >blocks
    cat >jobdeck.xml <<'END'
<project>
  <data name="A.BLOCKS" file="blocks" bdw="yes" layout-text="NAME text 2, PRICE packed 2"/>
  <data name="A.HOST" file="host" binary="yes" copybook="record.cpy"/>
</project>
END
    run 0 project load
    same C1C2123C "$(image A.BLOCKS)"
    same 'C1C2123C C3C4041D' "$(image A.HOST)"

    sed -i s/PRICE/COST/ jobdeck.xml
    run 0 project load
    run 0 dataset show A.BLOCKS --csv
    expect --exact NAME,COST AB,123
}

test_a_library_export_gives_the_image_of_binary_cards() {
    { bytes 4142 123C && printf '%76s' ''; } >card
    run 0 dataset import card 'A.LIB(M)' --binary --lrecl 80
    run 2 library export A.LIB files
    run 0 dataset layout 'A.LIB(M)' --layout-text 'text 2, packed 2'
    run 0 library export A.LIB files
    head -c 5 files/M | cmp - <(bytes C1C2 123C 40)
}
