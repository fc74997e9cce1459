# shellcheck shell=bash
# The rules are those of IEBCOPY's chapter in the DFSMSdfp Utilities manual.
. "$HERE/helpers.sh"

DDS=('A DD DSN=T.A,DISP=SHR' 'B DD DSN=T.B,DISP=SHR' 'OUT DD DSN=T.OUT,DISP=OLD')

set_up() {
    library T.A ONE=a1 TWO=a2
    library T.B TWO=b2 THREE=b3
    library T.OUT ONE=old
}

test_the_first_input_wins_unless_a_later_one_replaces() {
    set_up
    step S IEBCOPY "${DDS[@]}" <<<' COPY OUTDD=OUT,INDD=(A,B)' | codes 0
    same 'ONE=old THREE=b3 TWO=a2' "$(contents T.OUT)"
    step S IEBCOPY "${DDS[@]}" <<<' C O=OUT,I=((A,R),(B,R))' | codes 0
    same 'ONE=a1 THREE=b3 TWO=b2' "$(contents T.OUT)"
    step S IEBCOPY,PARM=RC4NOREP "${DDS[@]}" <<<' C O=OUT,I=A' | codes 4
}

test_select_renames_and_replaces_and_exclude_leaves_out() {
    set_up
    step S IEBCOPY "${DDS[@]}" <<'END' | codes 4
 COPY OUTDD=OUT
      INDD=(B,A)
 SELECT MEMBER=((TWO,DEUX),
               (ONE,,R),NONE)
      INDD=B
 EXCLUDE MEMBER=TW*
END
    expect 'IEB177I NONE IS SELECTED, BUT NO INPUT HAS IT' 'IEB147I ... 4'
    same 'DEUX=b2 ONE=a1 THREE=b3' "$(contents T.OUT)"
}

test_one_member_can_be_selected_under_several_names_but_no_name_twice() {
    set_up
    step S IEBCOPY "${DDS[@]}" <<<$' COPY OUTDD=OUT,INDD=(A,B)\n SELECT MEMBER=((TWO,X),(TWO,Y),TH*)' | codes 0
    same 'ONE=old THREE=b3 X=a2 Y=a2' "$(contents T.OUT)"
    step S IEBCOPY "${DDS[@]}" <<<$' COPY OUTDD=OUT,INDD=A\n SELECT MEMBER=((ONE,Z),(TWO,Z))' | codes 8
    expect '... Z IS NAMED TWICE'
}

test_a_faulty_step_copies_nothing_and_the_next_goes_on() {
    set_up
    jobdeck dataset import - 'T.WIDE(X)' --lrecl 90 <<<x 2>/dev/null
    step S IEBCOPY "${DDS[@]}" 'W DD DSN=T.WIDE,DISP=SHR' <<'END' | codes 8
 COPY OUTDD=OUT,INDD=A
 SELECT MEMBER=TWO
 EXCLUDE MEMBER=ONE
 COPY OUTDD=OUT,INDD=W
 COPY OUTDD=OUT,INDD=OUT
 COPY OUTDD=OUT,INDD=NONE
 COPY OUTDD=OUT,INDD=B
 SELECT MEMBER=THREE
END
    expect 'IEB109I ...' 'IEB124I ...' 'IEB153I ...' 'IEB157I NONE CANNOT BE OPENED...' 'IEB154I THREE ...'
    same 'ONE=old THREE=b3' "$(contents T.OUT)"
}

test_with_no_statements_a_dd_can_name_the_one_member() {
    set_up
    step S IEBCOPY 'SYSUT1 DD DSN=T.A(TWO),DISP=SHR' 'SYSUT2 DD DSN=T.OUT(ZWEI),DISP=OLD' </dev/null | codes 0
    same 'ONE=old ZWEI=a2' "$(contents T.OUT)"
}

test_a_library_comes_back_from_disk_and_from_tape() {
    seq 3000 | jobdeck dataset import - 'T.A(LONG)' --recfm VB --lrecl 20 2>/dev/null
    library T.A SHORT=s
    local unit
    for unit in SYSDA TAPE; do
        {
            step UNLOAD IEBCOPY 'SYSUT1 DD DSN=T.A,DISP=SHR' "SYSUT2 DD DSN=T.UN,DISP=(,PASS),UNIT=$unit" </dev/null
            step LOAD IEBCOPY 'SYSUT1 DD DSN=T.UN,DISP=(OLD,DELETE)' \
                "SYSUT2 DD DSN=T.$unit,DISP=(,CATLG),SPACE=(TRK,(9,9,9))" </dev/null
            step SAME IEBCOMPR 'SYSUT1 DD DSN=T.A,DISP=SHR' "SYSUT2 DD DSN=T.$unit,DISP=SHR" <<<' COMPARE TYPORG=PO'
        } | codes 0 0 0
        same "$(seq 3000)" "$(jobdeck dataset show "T.$unit(LONG)")"
    done
    step S IEBCOPY 'SYSUT1 DD DUMMY' 'SYSUT2 DD DSN=T.A,DISP=OLD' </dev/null | codes 8
    expect 'IEB178I ...'
}

# The records are laid out as the manual's appendix on the unload format has them. The second member's
# block is record 3 of the extent's second track, and it has an alias.
test_ibms_unloaded_format_is_loaded() {
    record() { printf '%04x0000%s' $((${#1} / 2 + 4)) "$1"; }
    zeros() { printf "%0$(($1 * 2))d" 0; }
    local directory=0032c1404040404040400000020 end=ffffffffffffffff00000000
    directory+=0c24040404040404000010300c34040404040404000010380$end
    {
        record "00ca6d0f020000080004900000000000$(zeros 10)000f$(zeros 24)"
        record "$(zeros 16)$(zeros 6)000a000e000b00000002$(zeros 244)"
        record "$(zeros 9)080100ffffffffffffffff$directory$(zeros 206)$(zeros 12)"
        record "00000000000a000e02000008d6d5c540e3e6d64000000000000a000e03000000"
        record "00000000000b000003000004c2c5c540"
        record "00000000000b000004000000"
    } | sed 's/../\\x&/g' >escaped
    printf '%b' "$(cat escaped)" >unloaded
    jobdeck dataset import unloaded T.UN --ebcdic --recfm VS --lrecl 400 2>/dev/null
    step S IEBCOPY 'SYSUT1 DD DSN=T.UN,DISP=SHR' 'SYSUT2 DD DSN=T.LIB,DISP=(,CATLG),SPACE=(TRK,(9,9,9))' </dev/null | codes 0
    same 'A=ONE A=TWO B=BEE C=BEE' "$(contents T.LIB)"
}
