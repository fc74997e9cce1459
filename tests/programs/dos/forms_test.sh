# shellcheck shell=bash
# The DOS utilities pass forms on, and observe images. ../forms.sh has the records.
. "$HERE/../forms.sh"

# job CARD...: job.jcl, which writes the disk files MIXED and UNKNOWN and goes on with these cards.
job() {
    printf '%s\n' '// JOB FORMS' '// OPTION LINK' '// EXEC LUA' "$(write_records MIXED "$LAYOUT")" "$(write_records UNKNOWN '')" \
        '/*' '// EXEC LNKEDT' "// ASSGN SYS004,X'192'" "// DLBL MIXED,'MIXED',0" '// EXTENT SYS004,,,,10,1' \
        "// DLBL UNKNOWN,'UNKNOWN',0" '// EXTENT SYS004,,,,11,1' '// EXEC' "$@" '/&' >job.jcl
}

# to_disk INPUT OUTPUT CARD...
to_disk() {
    printf '%s\n' "// ASSGN SYS005,X'192'" "// DLBL UIN,'$1'" "// DLBL UOUT,'$2',0" '// EXTENT SYS005,,,,12,1' '// EXEC DKDK' \
        "${@:3}" '// END'
}

# to_printer INPUT CARD...
to_printer() {
    printf '%s\n' "// ASSGN SYS005,X'00E'" "// DLBL UIN,'$1'" '// EXEC DKPR' "${@:2}" '// END'
}

listed() {
    grep -E '^([0-9A-F]{2}){4,}( |$)' out | xargs
}

test_a_copy_is_listed_as_its_image() {
    job "$(to_disk MIXED COPY)" "$(to_printer COPY '// UDP TL,FF,A=(12,24),OX')" "$(to_printer COPY '// UDP TD,FF,A=(12,24),OC')"
    run 0 run job.jcl
    same "${IMAGES[*]}" "$(listed)"
    expect '     1      1    12 ABCD..*..XYZ' '     1      2    12 END ....A123'
    refute JDK020W
}

test_selected_fields_keep_their_images() {
    job "$(to_disk MIXED FIELDS '// UDD TRF,FF,A=(12,24),B=(14,14)' '// FS 8,2,13/5,(U,3,5),1/10,(P,3,2),6/6,2,8/9,(X,1),10')" \
        "$(to_printer FIELDS '// UDP TL,FF,A=(14,14),OX')"
    run 0 run job.jcl
    same 'F1F2F3F4C5789E345CF0F2400102 F0F0F0F4D1123F041DC3F14000C1 F4F1F4F2C4041D424CF0F3400003' "$(listed)"
}

test_only_a_field_of_untold_type_leaves_a_doubt() {
    job "$(to_printer UNKNOWN '// UDP TLF,FF,A=(12,24)' '// FS 1,(X,4),1/5,(U,3,5),10')"
    run 0 run job.jcl
    same 'C1C2C3C4 1234E C5D5C440 0004J D3C1E2E3 4142D' "$(listed)"
    refute JDK020W

    job "$(to_printer UNKNOWN '// UDP TLF,FF,A=(12,24)' '// FS 5,(X,3),1')"
    run 0 run job.jcl
    expect '1S55I LAST RETURN CODE WAS 0004' '...bytes 5 to 7 of record 1 of UNKNOWN is not known...[JDK020W]'
}

# Hercules' hetget is the independent reader.
test_a_tape_holds_the_image_and_its_packed_fields_unpack() {
    job "// ASSGN SYS005,X'280'" "// DLBL UIN,'MIXED'" '// UPSI 10101' '// EXEC DKTP' '// UDT TC,FF,A=(12,24),B=(12,24),OR' '// END' \
        "// ASSGN SYS004,X'280'" "// ASSGN SYS005,X'00E'" '// EXEC TPPR' '// UTP TLF,FF,A=(12,24),IR' '// FS 5,(X,5),1/5,(U,3,5),12' \
        '// END' '// EXEC DITTO' "\$\$DITTO TD INPUT=SYS004,NBLKS=1" "\$\$DITTO EOJ" '/*'
    run 0 run --mount 280=tape.aws job.jcl
    same '12345C0102 1234E 00041D00C1 0004J 41424C0003 4142D' "$(listed)"
    expect '...ZONE CCCC13500EEECDC40010CFFF' '...NUMR 123424C12789554004D01123'
    hetget -n tape.aws raw 1 F 12 24 >/dev/null
    cmp raw <(bytes "${IMAGES[@]}")
}

test_a_cleared_file_has_its_fill_code() {
    job "// ASSGN SYS005,X'192'" "// DLBL UOUT,'CLEAR',0" '// EXTENT SYS005,,,,12,1' '// EXEC CLRDSK' "// UCL B=(K=0,D=4),X'1C'" \
        '// END' "$(to_printer CLEAR '// UDP TL,FF,A=(4,4),OX')"
    run 0 run job.jcl
    same 1C1C1C1C "$(listed | xargs -n 1 | sort -u)"
    refute JDK020W
}
