# shellcheck shell=bash

# deck CARD...: a job of these cards, in job.jcl.
deck() {
    printf '%s\n' '// JOB TEST' "$@" '/&' >job.jcl
}

TO_PRINTER=("// ASSGN SYS004,X'00C'" "// ASSGN SYS005,X'00E'")
TO_TAPE=("// ASSGN SYS004,X'00C'" "// ASSGN SYS005,X'280'")

test_punched_cards_and_check() {
    run 0 check --strict "$HERE/chain.jcl"
    run 0 run "$HERE/chain.jcl"
    run 0 output JOB00001 SYSPCH
    expect --exact 'RIVET              0001' 'RIVET    00042'
}

# Hercules' hetget is the independent reader.
test_leading_mark_follows_switch_4() {
    deck "${TO_TAPE[@]}" '// UPSI 001' '// EXEC CDTP' 'FIRST' '// EXEC NOTHING' '/*'
    run 0 check --strict job.jcl
    run 0 run --mount 280=marked.aws job.jcl
    hetget -n -a marked.aws marked.txt 2 F 80 80 >/dev/null
    same 'FIRST // EXEC NOTHING' "$(xargs <marked.txt)"

    deck "${TO_TAPE[@]}" '// UPSI 00101' '// EXEC CDTP' '// END' 'ONLY' '/*'
    run 0 run --mount 280=plain.aws job.jcl
    hetget -n -a plain.aws plain.txt 1 F 80 80 >/dev/null
    same ONLY "$(xargs <plain.txt)"
}

test_variable_records() {
    deck '// OPTION LINK' '// EXEC LUA' \
        'local file = jobdeck.open("V", {mode = "write", unit = "SYS011",' \
        '  format = "VB", length = 40, block = 44})' \
        'file:write("AB") file:write("CDREST") file:write(("E"):rep(30))' '/*' '// EXEC LNKEDT' "// TLBL V,'V'" \
        '// EXEC' "// ASSGN SYS004,X'280'" "// ASSGN SYS005,X'281'" '// TLBL UIN' '// TLBL UOUT' '// EXEC TPTP' \
        '// UTT TRF,FV,A=(6,44),B=(8,200),IR,OR' '// FS 5,1,8/6,1,5/CV' '// END' \
        "// ASSGN SYS004,X'281'" "// ASSGN SYS005,X'00E'" '// EXEC TPPR' '// UTP TLF,FV,A=(4,200),B=(120),IR' \
        '// FS 1,(X,2),1/CV' '// END' '// EXEC TPPR' '// UTP TLF,FV,A=(9,200),B=(120),IR' '// FS 9,1,1' '// END'
    run 1 run job.jcl
    expect 'NUMBER OF INPUT BLOCKS PROCESSED  000002' 'NUMBER OF OUTPUT BLOCKS PROCESSED 000001' \
        '0008B  A' '000CD  CREST' '0024E  EEEEE...' 'RECORD 1 HAS 8 BYTES, AND A GIVES IT A FIXED PART OF 9'
}

test_pages_sequence_and_forms_control() {
    deck 'SET LINECT=30' "${TO_PRINTER[@]}" '// EXEC CDPR' '// UCP TL,S2,Q=(1,2)' "// H1 LEFT" '// H2 RIGHT' '// END' \
        {10..24} 12 '/*' '// EXEC CDPR' '// UCP TL,SD' '// END' '1TOP' '+    OVER' '/*'
    run 0 run job.jcl
    expect "LEFT$(printf '%70s' '')RIGHT" 22 'PAGE  1' 'LEFT...' 23 'CARD 16 IS OUT OF SEQUENCE: 12 FOLLOWS 24' \
        'PAGE  2' '1S55I LAST RETURN CODE WAS 0004' 'TOP OVER'
}

test_a_field_that_is_no_number_is_told() {
    deck "${TO_TAPE[@]}" '// UPSI 001' '// EXEC CDTP' '// UCT TF,B=(2,2)' '// FS 1,(P,4,2),1' '// END' \
        '  12' '1234' '0X12' '/*'
    run 0 run job.jcl
    expect '2 FIELDS WERE NOT NUMBERS... RECORD 2' '1S55I LAST RETURN CODE WAS 0004'
}

# refused PROGRAM MESSAGE CARD...: check and run both refuse these control cards.
refused() {
    local command
    deck "// EXEC $1" "${@:3}" '/*'
    for command in check run; do
        run 2 "$command" job.jcl
        expect "job.jcl:...error: $2"
    done
}

test_faulty_control_cards() {
    refused TPTP "TPTP's card is // UTT" '// UTD TC' '// END'
    refused TPTP 'the records of A and B differ in length' '// UTT TR,FF,A=(80,80),B=(70,70)' '// END'
    refused TPTP 'the block is not a whole number of records' '// U TR,FF,A=(80,100)' '// END'
    refused TPTP 'fixed records need A=(record,block)' '// U FF' '// END'
    refused TPTP 'undefined records can only be copied...' '// U TR' '// END'
    refused TPTP '// END must follow...' '// U TC'
    refused DKDK 'DKDK expects its control cards here' '// UPSI 1'
    refused CDTP 'this type needs // FS cards' '// U TF' '// END' 'DATA'
    refused CDTP 'the field ends at 81, and the input record at 80' '// U TF' '// FS 1,1,1/2,80,1' '// END'
    refused CDPR 'the field would end at 160...' '// U TLF' '// FS 1,(X,80),1' '// END'
    refused CDTP 'a conversion is...' '// U TF' '// FS 1,(Q,1),1' '// END'
    refused CDTP 'column-binary cards are not supported' '// U I2' '// END'
    refused CDTP 'fields are selected only under...' '// FS 1,1,1' '// END'
    refused DKDK '2399 is not a type of disk' '// U E=(2399)' '// END'
    refused CLRDSK 'the lengths are written (K=key,D=data)' '// UCL B=(80)' '// END'
}

test_wrong_units_touch_nothing() {
    deck "// ASSGN SYS005,X'280'" '// EXEC CDTP' 'DATA' '/*'
    run 1 run job.jcl
    expect '4883I CDTP NEEDS A READER ON SYS004, AND UNIT 191 IS A DISK'

    deck "// ASSGN SYS004,X'280'" "// ASSGN SYS005,X'280'" '// UPSI 101' '// EXEC TPTP' '// END'
    run 1 run job.jcl
    expect '4883I SYS004 AND SYS005 ARE ONE TAPE...'

    deck "${TO_TAPE[@]}" '// EXEC CDTP' '// END' '// JOB DATA' '/*'
    run 1 run job.jcl
    expect '4881I ...' '...give // TLBL UOUT, or // UPSI XX1...'
    refute 'EOJ DATA'
}

# shellcheck disable=SC2016
test_a_failure_reaches_its_label() {
    deck '// ON $CANCEL GOTO AFTER' '// EXEC TPPR' '// END' '/. AFTER' '* REACHED'
    run 1 run job.jcl
    expect '* REACHED'
}
