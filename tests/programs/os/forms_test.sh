# shellcheck shell=bash
# The OS utilities pass forms on, and observe images. ../forms.sh has the records.
. "$HERE/helpers.sh"
. "$HERE/../forms.sh"

# generate NAME INPUT OUTPUT [DCB]: an IEBGENER step, with its statements on standard input.
generate() {
    step "$1" "${PROGRAM:-IEBGENER}" "SYSUT1 DD DSN=$2,DISP=SHR" "SYSUT2 DD DSN=$3,DISP=(,CATLG)${4:+,$4}"
}

# printed: the lines of IEBPTPCH's that start with an equals sign.
printed() {
    grep '^=' out | xargs
}

test_a_copy_keeps_each_records_form() {
    make_data_sets
    local form
    for form in WHOLE MIXED SEVERAL UNKNOWN; do
        generate "$form" "T.$form" "C.$form" </dev/null
    done | codes 0 0 0 0
    for form in WHOLE MIXED SEVERAL; do
        same "${IMAGES[*]}" "$(images "C.$form")"
    done
    cmp <(jobdeck dataset export T.MIXED - --binary) <(jobdeck dataset export C.MIXED - --binary)
    [[ $(images C.UNKNOWN) = *'CODE 4' ]]
}

test_icegener_cuts_and_pads_the_image() {
    make_data_sets
    {
        PROGRAM=ICEGENER generate CUT T.SEVERAL C.CUT RECFM=FB,LRECL=8 </dev/null
        PROGRAM=ICEGENER generate PAD T.SEVERAL C.PAD RECFM=FB,LRECL=13 </dev/null
    } | codes 0 0
    same 'C1C2C3C412345C01 C5D5C44000041D00 D3C1E2E341424C00' "$(images C.CUT)"
    same "${IMAGES[0]}00 ${IMAGES[1]}00 ${IMAGES[2]}00" "$(images C.PAD)"
}

test_fields_keep_their_images_when_they_are_moved_cut_or_covered() {
    make_data_sets
    generate S T.SEVERAL C.OUT RECFM=FB,LRECL=10 <<'END' | codes 0
 GENERATE MAXFLDS=9,MAXLITS=9
 RECORD FIELD=(2,8,,8),FIELD=(3,5,,1),FIELD=(1,9,,4),FIELD=(2,6,,5),
               FIELD=(1,'*',,9)
END
    same '12345C02345C00015C00 00041DC1041D00005C00 41424C03424C00005C00' "$(images C.OUT)"
}

test_conversions_tell_the_type_so_no_form_leaves_a_doubt() {
    make_data_sets
    local form
    for form in WHOLE MIXED SEVERAL UNKNOWN; do
        generate "$form" "T.$form" "C.$form" RECFM=FB,LRECL=7 <<<$' GENERATE MAXFLDS=2\n RECORD FIELD=(3,5,PZ,1),FIELD=(3,10,ZP,6)'
    done | codes 0 0 0 0
    for form in WHOLE MIXED SEVERAL UNKNOWN; do
        same 'F1F2F3F4C5789E F0F0F0F4D1123F F4F1F4F2C4041D' "$(images "C.$form")"
    done
    jobdeck dataset export C.WHOLE - --binary | head -c 7 | cmp - <(printf '1234E\x78\x9E')
}

# X'00C1' is the number 193, so its second byte is the letter A.
test_ident_is_compared_with_the_image() {
    make_data_sets
    local form
    for form in WHOLE MIXED; do
        generate "$form" "T.$form" "C.$form" <<<$' GENERATE MAXGPS=1\n RECORD IDENT=(1,\'A\',9)'
        generate "N$form" "T.$form" "N.$form" <<<$' GENERATE MAXGPS=1\n RECORD IDENT=(2,\'AB\',5)'
    done | codes 0 0 0 0
    same "${IMAGES[*]:0:2} ${IMAGES[*]:0:2}" "$(images C.WHOLE) $(images C.MIXED)"
    same "${IMAGES[*]}" "$(images N.MIXED)"
    generate S T.UNKNOWN C.UNKNOWN <<<$' GENERATE MAXGPS=1\n RECORD IDENT=(3,\'END\',7)' | codes 0
}

test_compare_goes_by_images() {
    make_data_sets
    bytes "${IMAGES[0]}" "${IMAGES[1]/041D/042D}" "${IMAGES[2]}" | jobdeck dataset import - T.OTHER --ebcdic --lrecl 12 2>/dev/null
    local pair
    for pair in MIXED:WHOLE SEVERAL:MIXED UNKNOWN:UNKNOWN MIXED:OTHER; do
        step "${pair#*:}" IEBCOMPR "SYSUT1 DD DSN=T.${pair%:*},DISP=SHR" "SYSUT2 DD DSN=T.${pair#*:},DISP=SHR" </dev/null
    done | codes 0 0 0 8
    expect <<LINES
@exact
IEB221I RECORD 2 OF T.MIXED IS NOT EQUAL, FROM BYTE 7
SYSUT1     1 ${IMAGES[1]}
SYSUT2     1 ${IMAGES[1]/041D/042D}
END OF JOB - 3 RECORDS COMPARED
@end
LINES
    refute JDK020W

    jobdeck dataset export T.WHOLE - --binary | jobdeck dataset import - T.SAME --binary --lrecl 12 2>/dev/null
    step S IEBCOMPR 'SYSUT1 DD DSN=T.WHOLE,DISP=SHR' 'SYSUT2 DD DSN=T.SAME,DISP=SHR' </dev/null | codes 4
    expect '...bytes 1 to 12 of record 1 of T.SAME is not known...[JDK020W]'
}

test_print_shows_images_and_says_where_it_guesses() {
    make_data_sets
    list() { step "$1" IEBPTPCH "SYSUT1 DD DSN=T.$1,DISP=SHR" 'SYSUT2 DD SYSOUT=*' <<<$' PRINT MAXFLDS=3,MAXLITS=1\n RECORD FIELD=(1,\'=\',,1),'"$2"; }

    list SEVERAL 'FIELD=(12,1,XE,2)' | codes 0
    same "${IMAGES[*]/#/=}" "$(printed)"
    list MIXED 'FIELD=(4,9,,2),FIELD=(3,5,PZ,6)' | codes 0
    expect '=.XYZ12345+' '=A12300041-' '=.04J41424+'
    list UNKNOWN 'FIELD=(4,1,XE,2),FIELD=(3,5,PZ,10)' | codes 0
    same '=C1C2C3C412345+ =C5D5C44000041- =D3C1E2E341424+' "$(printed)"
    list UNKNOWN 'FIELD=(3,5,XE,2)' | codes 4
    expect '...bytes 5 to 7 of record 1 of T.UNKNOWN is not known...[JDK020W]'

    step S IEBPTPCH 'SYSUT1 DD DSN=T.MIXED,DISP=SHR' 'SYSUT2 DD DSN=C.CARDS,DISP=(,CATLG),RECFM=FB,LRECL=80' <<<' PUNCH STOPAFT=1' | codes 0
    same "${IMAGES[0]}" "$(images C.CARDS | cut -c1-24)"
}

test_generated_records_have_the_images_that_their_statements_give() {
    make_data_sets
    step S IEBDG 'IN DD DSN=T.SEVERAL,DISP=SHR' 'OUT DD DSN=C.OUT,DISP=(,CATLG),RECFM=FB,LRECL=14' \
        'OVER DD DSN=C.OVER,DISP=(,CATLG),RECFM=FB,LRECL=12' <<'CARDS' | codes 0
 DSD OUTPUT=(OUT),INPUT=(IN)
 FD NAME=P,LENGTH=3,PICTURE=3,P'123',INDEX=1,SIGN=-
 FD NAME=B,LENGTH=2,FORMAT=BI,INDEX=64
 FD NAME=F,LENGTH=1,FILL=X'0C'
 FD NAME=I,LENGTH=5,INPUT=IN,FROMLOC=5
 FD NAME=Z,LENGTH=2,FORMAT=ZD,SIGN=-
 CREATE NAME=(P,B,F,I,Z),FILL=X'25'
 END
 DSD OUTPUT=(OVER),INPUT=(IN)
 FD NAME=MARK,LENGTH=1,STARTLOC=8,FILL='*'
 CREATE INPUT=IN,NAME=MARK
 END
CARDS
    same '00123D00010C12345C0102F0D125 00124D00410C00041D00C1F0D125 00125D00810C41424C0003F0D125' "$(images C.OUT)"
    same 'C1C2C3C412345C5C02E7E8E9 C5D5C44000041D5CC1F1F2F3 D3C1E2E341424C5C03F0F4D1' "$(images C.OVER)"
}

test_members_keep_their_forms_through_a_copy_and_an_unload() {
    make_data_sets
    local library='SPACE=(TRK,(9,9,9))' unit
    {
        generate SEVERAL T.SEVERAL 'T.LIB(SEVERAL)' "$library" </dev/null
        step UNKNOWN IEBGENER 'SYSUT1 DD DSN=T.UNKNOWN,DISP=SHR' 'SYSUT2 DD DSN=T.LIB(UNKNOWN),DISP=OLD' </dev/null
        step COPY IEBCOPY 'SYSUT1 DD DSN=T.LIB,DISP=SHR' "SYSUT2 DD DSN=C.COPY,DISP=(,CATLG),$library" </dev/null
        for unit in SYSDA TAPE; do
            step UNLOAD IEBCOPY 'SYSUT1 DD DSN=T.LIB,DISP=SHR' "SYSUT2 DD DSN=T.UN,DISP=(,PASS),UNIT=$unit" </dev/null
            step LOAD IEBCOPY 'SYSUT1 DD DSN=T.UN,DISP=(OLD,DELETE)' "SYSUT2 DD DSN=C.$unit,DISP=(,CATLG),$library" </dev/null
        done
    } | codes 0 0 0 0 0 0 0
    for unit in COPY SYSDA TAPE; do
        same "${IMAGES[*]}" "$(images "C.$unit(SEVERAL)")"
        same "$(images T.UNKNOWN)" "$(images "C.$unit(UNKNOWN)")"
    done
}

test_an_update_keeps_the_forms_of_old_cards_and_new() {
    make_data_sets
    {
        PROGRAM=ICEGENER generate CARDS T.SEVERAL T.CARDS RECFM=FB,LRECL=80 </dev/null
        step NUMBER IEBUPDTE 'SYSUT1 DD DSN=T.CARDS,DISP=SHR' 'SYSUT2 DD DSN=T.OLD,DISP=(,CATLG)' \
            <<<$'./ CHANGE\n./ NUMBER SEQ1=ALL,NEW1=10,INCR=10'
        printf './ CHANGE COLUMN=9\n%-72s%08d\n%-72s%08d\n' NEW 15 '        QRST' 20 |
            step CHANGE IEBUPDTE 'SYSUT1 DD DSN=T.OLD,DISP=SHR' 'SYSUT2 DD DSN=T.NEW,DISP=(,CATLG)'
    } | codes 0 0 0
    same "${IMAGES[0]} D5C5E6404040404040404040 C5D5C44000041D00D8D9E2E3 ${IMAGES[2]}" \
        "$(images T.NEW | xargs -n 2 | cut -c1-24 | xargs)"
}
