# shellcheck shell=bash
# Records keep their forms on every medium that a DD statement can name. The record is the text AB and the packed
# number +1234, whose image is C1C2 01234C (IBM's Principles of Operation, and code page 037).
# shellcheck source=tests/jcl/os/helpers.sh
source "$HERE/helpers.sh"

IMAGE=C1C201234C
OTHER=C3C401678D

# A.MIXED has the first image with a layout, and A.WHOLE the second without one.
prepare() {
    site "$@"
    printf '%s\n' '       01 R.' '          05 T PIC XX.' '          05 N PIC S9(5) COMP-3.' >r.cpy
    printf '\xC1\xC2\x01\x23\x4C' >mixed.bin
    printf '\xC3\xC4\x01\x67\x8D' >whole.bin
    run 0 dataset import mixed.bin A.MIXED --copybook r.cpy
    run 0 dataset import whole.bin A.WHOLE --ebcdic --lrecl 5
}

# image_is NAME HEXADECIMAL
image_is() {
    run 0 dataset export "$1" image.bin --ebcdic
    refute JDK020W
    same "$2" "$(od -An -v -tx1 image.bin | tr -d ' \n' | tr a-f A-F)"
}

test_unlike_forms_meet_in_every_kind_of_data_set() {
    prepare
    job 0 <<END
//J JOB
// EXEC PGM=IDCAMS
//SYSPRINT DD DUMMY
//SYSIN DD *
 DEFINE GDG (NAME(A.GROUP) LIMIT(5))
$(copy DSN=A.MIXED,DISP=SHR 'DSN=&&T,DISP=(NEW,PASS)')
$(copy DSN=A.WHOLE,DISP=SHR 'DSN=&&T,DISP=(MOD,PASS)')
$(copy 'DSN=&&T,DISP=(OLD,PASS)' 'DSN=A.PDS(BOTH),DISP=(NEW,CATLG)')
$(copy 'DSN=A.PDS(BOTH),DISP=SHR' 'DSN=A.GROUP(+1),DISP=(NEW,CATLG)')
$(copy DSN=A.MIXED,DISP=SHR 'DSN=A.GROUP(+2),DISP=(NEW,CATLG)')
// EXEC PGM=ICEGENER
//SYSUT1 DD DSN=A.WHOLE,DISP=SHR
// DD DSN=A.GROUP,DISP=SHR
// DD DSN=A.PDS(BOTH),DISP=SHR
//SYSUT2 DD DSN=A.ALL,DISP=(NEW,CATLG)
$(copy DSN=A.MIXED,DISP=SHR DSN=A.WHOLE,DISP=MOD)
END
    image_is 'A.PDS(BOTH)' $IMAGE$OTHER
    image_is 'A.GROUP(-1)' $IMAGE$OTHER
    image_is A.ALL $OTHER$IMAGE$IMAGE$OTHER$IMAGE$OTHER
    image_is A.WHOLE $OTHER$IMAGE
}

test_the_punch_and_a_system_library_get_the_image() {
    local card
    prepare
    card=$IMAGE$(printf '40%.0s' $(seq 75))
    job 0 <<END
//J JOB
// EXEC PGM=SORT
//SYSOUT DD DUMMY
//SORTIN DD DSN=A.MIXED,DISP=SHR
//SORTOUT DD DSN=A.CARD,DISP=(NEW,CATLG)
//SYSIN DD *
 OPTION COPY
 OUTREC BUILD=(1,5,80:X)
$(copy DSN=A.CARD,DISP=SHR 'DSN=SYS1.PROCLIB(CARD),DISP=SHR')
$(copy 'DSN=SYS1.PROCLIB(CARD),DISP=SHR' 'DSN=A.BACK,DISP=(NEW,CATLG)')
$(copy DSN=A.CARD,DISP=SHR SYSOUT=B)
END
    same "$card" "$(jobdeck output last SYSUT2 --binary | od -An -v -tx1 | tr -d ' \n' | tr a-f A-F)"
    image_is A.BACK "$card"
}

# The count of bytes in use, an entry of a name, its position and no user data, and the last entry.
test_a_directory_block_has_text_names_and_binary_numbers() {
    prepare
    job 0 <<END
//J JOB
$(copy DSN=A.MIXED,DISP=SHR 'DSN=A.PDS(AB),DISP=(NEW,CATLG)')
$(copy 'DSN=A.PDS,DISP=SHR,RECFM=F,LRECL=256,BLKSIZE=256' 'DSN=A.BLOCKS,DISP=(NEW,CATLG)')
END
    image_is A.BLOCKS "001AC1C240404040404000010100FFFFFFFFFFFFFFFF$(printf '00%.0s' $(seq 234))"
}

test_a_host_file_holds_records_as_a_program_has_them() {
    mkdir host
    # shellcheck disable=SC2016
    prepare "<directory path='/u' host='$PWD/host' access='write'/>" '<program name="CP" command="cp $DD_IN $DD_OUT"/>'
    to_path() { copy "DSN=$1,DISP=SHR" "PATH='/u/$1',PATHOPTS=(OCREAT,OWRONLY)"; }
    job 0 <<END
//J JOB
$(to_path A.MIXED)
// EXEC PGM=CP
//IN DD DSN=A.MIXED,DISP=SHR
//OUT DD DSN=A.COPY,DISP=(NEW,CATLG),LIKE=A.MIXED
END
    printf 'AB\x01\x23\x4C' | cmp - host/A.MIXED
    image_is A.COPY $IMAGE

    jobdeck run - <<<"//J JOB"$'\n'"$(to_path A.WHOLE)" >out 2>err || true
    expect '...bytes 1 to 5 of record 1 of /u/A.WHOLE is not known...[JDK020W]' '...CC 0004'

    run 0 dataset layout A.WHOLE --copybook r.cpy
    job 0 <<<"//J JOB"$'\n'"$(to_path A.WHOLE)"
    printf 'CD\x01\x67\x8D' | cmp - host/A.WHOLE
}
