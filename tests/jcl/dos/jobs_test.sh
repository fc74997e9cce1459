# shellcheck shell=bash
# shellcheck source=tools.sh
source "$HERE/tools.sh"

# The layouts are those of a DOS/360 printout and a DOS/VS console log.
test_listing_and_console_layout() {
    deck 0 <<'EOF'
// JOB PAY  WEEKLY RUN
* MOUNT NOTHING
/* A SILENT COMMENT
// UPSI 1                                                               00000010
/&
EOF
    expect '// JOB PAY  WEEKLY RUN                                                  09.00.00' \
        '* MOUNT NOTHING' \
        '// UPSI 1                                                               00000010' \
        'EOJ PAY                                                                 09.00.00,DURATION 00.00.00'
    refute SILENT

    run 0 output PAY SYSLOG
    expect 'BG // JOB PAY  WEEKLY RUN' '   DATE 01/02/77,CLOCK 09/00/00' 'BG * MOUNT NOTHING' 'BG EOJ PAY' \
        '   DATE 01/02/77,CLOCK 09/00/00,DURATION 00/00/00'
    refute UPSI
}

test_a_cancel_flushes_to_the_end_of_the_job() {
    deck 1 <<'EOF'
// JOB FIRST
ASSGN SYS020,X'00E'
// EXEC RPG
// JOB INDATA
/*
// EXEC STATE
ASSGN SYS020,UA
/&
// JOB SECOND
// LISTIO SYS020
/&
EOF
    expect '1C30A PROGRAM RPG IS THE RPG COMPILER, WHICH JOBDECK DOES NOT HAVE' '0S00I JOB FIRST CANCELED' \
        'EOJ FIRST ...' "  SYS020  X'00E'" 'deck.jcl:3:9: error: program RPG ...'
    same 'FIRST=CANCELED SECOND=CC 0000' "$(results)"
    run 0 jobs --json FIRST
    same '["CANCELED","NOT RUN"]' "$(json '[.jobs[0].steps[].result]')"
}

test_an_abend_leaves_no_data_for_job_control() {
    deck 1 <<'EOF'
// JOB FIRST
// EXEC CRASH
ONE
// JOB INDATA
/*
/&
// JOB SECOND
/&
EOF
    same 'FIRST=ABEND U0077 SECOND=CC 0000' "$(results)"
}

test_every_faulty_statement_is_shown() {
    deck 2 <<'EOF'
// JOB BAD
// ASSGM SYS004,X'280'
// EXEC SHOW
NOT A STATEMENT
/*
// UPSI 102
// OPTION LNK
/&
// JOB GOOD
/&
EOF
    expect '1S02D UNKNOWN STATEMENT ASSGM' '1I50I JOB BAD CANCELED' \
        'deck.jcl:2:4: error: unknown statement ASSGM [1S02D]' \
        "    2 | // ASSGM SYS004,X'280'" \
        '      |    ^~~~~ did you mean ASSGN?' \
        'deck.jcl:6:11: error: UPSI takes ... [1S03D]' \
        'deck.jcl:7:11: error: unknown option LNK [1S03D]'
    refute 'NOT A STATEMENT'
    same 'BAD=JCL ERROR GOOD=CC 0000' "$(results)"
}

test_unread_data_draws_one_error() {
    deck 2 <<'EOF'
// JOB J
// EXEC STATE
ALPHA
BETA
/*
/&
EOF
    expect 'deck.jcl:3:1: error: unknown statement ALPHA [1S01D]' '... the program before it did not read it'
    refute BETA
}

test_a_program_cannot_read_past_its_job() {
    deck 1 <<'EOF'
// JOB FIRST
// EXEC SHOW
NO END OF DATA
/&
// JOB SECOND
// EXEC GREEDY
/&
// JOB THIRD
/&
EOF
    data 'CARD NO END OF DATA'
    expect 'CARD NO END OF DATA' '0P72I ...'
    same 'FIRST=CC 0000 SECOND=CANCELED THIRD=CC 0000' "$(results)"
}

test_a_job_card_resets_switches_and_date() {
    deck 0 <<'EOF'
// JOB FIRST
// UPSI 101
// UPSI X10001
// DATE 12/31/69
// EXEC PGM=STATE,SIZE=(AUTO,20K),PARM='IT''S A LONG ONE THAT GOES ON AC
               ND ON'
// JOB SECOND
// EXEC STATE
SET DATE=25/12/80,UPSI=00000001
// EXEC STATE
/&
// JOB THIRD
// EXEC STATE
/&
EOF
    expect "UPSI 11000100 DAY 1969-12-31 PARM <IT'S A LONG ONE THAT GOES ON AND ON>" 'EOJ FIRST ...' \
        'UPSI 00000000 DAY 1977-01-02 PARM <>' 'UPSI 00000001 DAY 1980-12-25 PARM <>' \
        'UPSI 00000000 DAY 1980-12-25 PARM <>'
}

test_return_codes() {
    printf '%s\n' '// JOB J' "// EXEC RETURN,PARM='8'" "// EXEC RETURN,PARM='4'" '/&' >codes
    deck 1 <codes
    expect '1S55I LAST RETURN CODE WAS 0008' '1S55I LAST RETURN CODE WAS 0004'
    same 'J=CC 0008' "$(results)"
    deck 0 --max-rc 8 <codes

    sed 's/8/16/' codes | deck 1 --json
    same '["CC 0016","CC 0016","NOT RUN"]' "$(json '.jobs[0] | [.result, .steps[].result]')"
}

test_a_failed_compilation_is_not_linked() {
    deck 1 --json <<'EOF'
// JOB J
// OPTION LINK
// EXEC LUA
this is not Lua
/*
// EXEC LNKEDT
// EXEC
/&
EOF
    same '["CANCELED","CC 0008","NOT RUN","NOT RUN"]' "$(json '.jobs[0] | [.result, .steps[].result]')"
    expect 'deck.jcl:4:...error: ...' 'deck.jcl:6:4: error: nothing is linked, because LUA found errors [1S13D]'
}

test_go_links_and_runs_and_the_phase_lasts_for_the_job() {
    deck 2 <<'EOF'
// JOB FIRST
// EXEC LUA,GO
print("READ " .. jobdeck.read_card())
/*
ONE
// EXEC
TWO
/&
// JOB SECOND
// EXEC
/&
EOF
    expect 'READ ONE' 'READ TWO' '1S12D EXEC NAMES NO PROGRAM, AND NONE WAS LINKED'
}

test_log_options() {
    deck 0 <<'EOF'
// JOB J
// OPTION NOLOG
LOG
// UPSI 11
NOLOG
// OPTION LOG
// UPSI 00
/&
EOF
    expect '// UPSI 00'
    refute 'UPSI 11'
    run 0 output J SYSLOG
    expect 'BG // UPSI 11'
    refute 'UPSI 00'
}

test_pause() {
    printf '%s\n' '// JOB J' '// PAUSE MOUNT THE TAPE' '// EXEC STATE' '/&' >pause
    deck 0 <pause
    expect 'UPSI 00000000 ...' 'BG // PAUSE MOUNT THE TAPE' '   REPLY (DEFAULT):'
    deck 0 --reply 'MOUNT=// UPSI 1' <pause
    expect 'UPSI 10000000 ...' '   REPLY (RULE): // UPSI 1'
    deck 1 --reply 'MOUNT=CANCEL' <pause
    expect '1I20I ...'
    refute 'UPSI 0'

    run 0 run --operator pause <<<$'// upsi 01\n// upsi xx1\n'
    expect 'UPSI 01100000 ...' '   REPLY (OPERATOR): // upsi 01'
}

test_the_operator_decides_on_a_faulty_statement() {
    printf '%s\n' '// JOB J' '// UPSY 1' '// EXEC STATE' '/&' >faulty
    deck 0 --reply '1S02D=// UPSI 1' <faulty
    expect 'UPSI 10000000 ...'
    deck 0 --reply '1S02D=IGNORE' <faulty
    same 'J=CC 0004' "$(results)"
}

test_cards_outside_any_job() {
    deck 0 <<'EOF'
USERID DOSVS
* BEFORE
// JOB J
/&
MTC REW,X'280'
EOF
    same 'J=CC 0000' "$(results)"
    run 0 output J
    expect '* BEFORE' 'EOJ J ...' "MTC REW,X'280'"

    deck 0 <<<'// EXEC STATE'
    same 'NO NAME=CC 0000' "$(results)"
    deck 2 </dev/null
    expect 'jobdeck: error: deck.jcl holds no job'
    deck 0 <<<'// job lower'
    expect '... warning: job control is in lower case...' 'deck.jcl: warning: the deck ends before the /& of job LOWER'
}

test_text_past_column_80_is_refused() {
    printf '// JOB J\n// EXEC SHOW\n%081d\nMORE\n/*\n/&\n' 1 | deck 2
    expect 'deck.jcl:3:81: error: the line has 81 columns, and a card has 80'
    refute MORE
}

test_catal_without_the_linkage_editor_draws_a_warning() {
    printf '%s\n' '// JOB FORGOT' '// OPTION CATAL' ' PHASE LOST,*' '// EXEC LUA' 'print(1)' '/*' '/&' \
        '// JOB LINKED' '// OPTION CATAL' ' PHASE KEPT,*' '// EXEC LUA' 'print(1)' '/*' '// EXEC LNKEDT' '/&' | deck 0
    expect '...warning: job FORGOT ends with SYSLNK unlinked, so its phase is not catalogued'
    refute 'job LINKED ends'
}
