# shellcheck shell=bash
# The record is the text AB and +1234 in packed decimal, whose image on IBM's system is C1 C2 01 23 4C.

LAYOUT='layout = "NAME text 2, AMOUNT packed 3"'
RECORD='"AB\x01\x23\x4C"'

# lua_step LINE...: the statements that link these lines and run them.
lua_step() {
    printf '%s\n' '// OPTION LINK,NOLIST' '// EXEC LUA' "$@" '/*' '// EXEC LNKEDT'
}

# reader_of_sysipt CARD...: shows in hexadecimal how SYSIPT's first record starts, once these cards assign it.
reader_of_sysipt() {
    lua_step 'local file = jobdeck.open("SYSIPT",' "{$LAYOUT})" \
        'print("READ " .. ("%02X"):rep(3):format(file:read():byte(3, 5)))'
    printf '%s\n' "$@" '// EXEC' '/&'
}

# punch_job OPTIONS: punches the record on the tape in drive 280.
punch_job() {
    echo '// JOB PUNCH'
    lua_step 'local file <close> = jobdeck.open("SYSPCH", {mode = "write",' "$1})" "file:write($RECORD)"
    printf '%s\n' "// ASSGN SYSPCH,X'280'" '// EXEC' '/&'
}

test_syspch_on_tape_holds_the_image_and_sysipt_reads_it_back() {
    punch_job "$LAYOUT" >deck
    run 0 run --mount 280=cards.aws deck
    same e5c1c201234c40 "$(od -An -tx1 -j6 -N7 cards.aws | tr -d ' ')"

    { echo '// JOB READ' && reader_of_sysipt "// ASSGN SYSIPT,X'280'"; } >deck
    run 0 run --mount 280=cards.aws deck
    expect 'READ 01234C'
}

test_punching_bytes_of_unknown_meaning_is_a_warning() {
    punch_job '' >deck
    run 0 run --mount 280=cards.aws deck
    expect '...JDK020W...' '...PUNCH ...CC 0004'
}

# disk_job LENGTH LAYOUT RECORD: writes a file, and reads it as SYSIPT.
disk_job() {
    local labels=("// DLBL IJSYSIN,'CARDS',0" '// EXTENT SYS008,,1,0,100,10')

    echo '// JOB DISK'
    lua_step "local file <close> = jobdeck.open('IJSYSIN', {mode = 'write'," "format = 'F', length = $1," "$2})" \
        "file:write($3)"
    printf '%s\n' "${labels[@]}" '// EXEC'
    reader_of_sysipt "${labels[@]}" '// ASSGN SYSIPT,SYS008'
}

test_sysipt_on_disk_has_the_form_of_its_file() {
    disk_job 80 "$LAYOUT" "$RECORD" >deck
    run 0 run deck
    expect 'READ 01234C' '...DISK ...CC 0000'

    disk_job 81 'layout = "STACKER text 1, NAME text 2, AMOUNT packed 3"' "'V' .. $RECORD" >deck
    run 0 run deck
    expect 'READ 01234C' '...DISK ...CC 0000'
}
