# shellcheck shell=bash
# shellcheck source=tools.sh
source "$HERE/tools.sh"

catalog_procedures() {
    deck 0 <<'EOF'
// JOB CATALOG
// EXEC MAINT
 CATALP PLAIN
// UPSI 1                                                               SWITCH
// EXEC STATE                                                           FIRST
// EXEC SHOW                                                            SECOND
/+
 CATALP WITHDATA,DATA=YES
// EXEC SHOW
INSIDE
/*
/+
 CATALP ENDLESS
// EXEC PROC=ENDLESS
/+
 CATALS A.STEPS
 BKEND
// EXEC STATE
 BKEND
/*
/&
EOF
}

test_procedures() {
    catalog_procedures
    deck 2 <<'EOF'
// JOB J
// EXEC PROC=PLAIN
OUTSIDE
/*
// EXEC PROC=WITHDATA
// EXEC PROC=ENDLESS
/&
// JOB MISSING
// EXEC PROC=NOSUCH
/&
EOF
    data 'CARD OUTSIDE' 'CARD INSIDE'
    expect 'UPSI 10000000 ...' 'CARD OUTSIDE' 'EOP PLAIN' 'CARD INSIDE' 'EOP WITHDATA' \
        'proc(ENDLESS):1:14: error: procedures are nested more than 15 deep...' \
        'deck.jcl:9:14: error: procedure NOSUCH is not in the library...'
}

test_overrides() {
    catalog_procedures
    deck 0 <<'EOF'
// JOB J
// EXEC PROC=PLAIN,OV
// UPSI 01                                                              SWITCH M
// DATE 07/04/76                                                        FIRST  B
// UPSI 1                                                               FIRST  A
// EXEC STATE                                                           FIRST  A
*                                                                       SECOND D
// OVEND
/&
EOF
    expect 'UPSI 01000000 DAY 1976-07-04 ...' 'UPSI 11000000 DAY 1976-07-04 ...' 'EOP PLAIN'
    refute 'EXEC SHOW'
}

test_power_entries() {
    catalog_procedures
    deck 0 <<'EOF'
* $$ JOB JNM=NIGHT,CLASS=2,PRI=5,DISP=H,USER='PAYROLL'
* $$ LST CLASS=Q,COPY=2
// JOB ONE
* $$ SLI A.STEPS
* $$ LST DB
// EXEC SHOW
BEFORE
* $$ PUN CLASS=P
* $$A$SUP1 IS ONLY A COMMENT
/*
/&
// JOB TWO
// EXEC SHOW
* $$EOJ
* $$JOB OLD,,,BG
// JOB THREE
/&
* $$ EOJ
EOF
    expect 'UPSI 00000000 ...' 'CARD BEFORE' "CARD * \$\$A\$SUP1 IS ONLY A COMMENT"
    refute 'CARD * $$ PUN'
    run 0 jobs --json --last 3
    same '[["ONE","NIGHT","2"],["TWO","NIGHT","2"],["THREE","OLD","0"]]' \
        "$(json '[.jobs[] | [.name, .entry, .class]]')"
    run 0 output ONE --json
    same '["Q","B"]' "$(json '[.outputs[] | select(.name == "SYSLST") | .class]')"
    run 0 output THREE INPUT
    same $'* $$JOB OLD,,,BG\n// JOB THREE\n/&\n* $$ EOJ' "$(cat out)"
}

test_punch_goes_back_to_the_reader() {
    deck 0 <<'EOF'
* $$ JOB JNM=PARENT
* $$ PUN DISP=I
// JOB PARENT
// EXEC PUNCH
./ JOB CHILD
.&
/*
/&
* $$ JOB JNM=LATER
// JOB LATER
/&
EOF
    same 'PARENT=CC 0000 CHILD=CC 0000 LATER=CC 0000' "$(results)"
}

test_faulty_power_statements() {
    deck 2 <<'EOF'
* $$ JOB JNM=A,COLOR=RED
// JOB A
// EXEC STATE
/&
* $$ EOJ
* $$ JOB JNM=B
// JOB B
* $$ SLI NOSUCH
/&
* $$ EOJ
EOF
    expect "deck.jcl:1:16: error: unknown operand COLOR of POWER's JOB [1R33D]" \
        'deck.jcl:8:10: error: book A.NOSUCH is not in the source library [1QC0I]'
    refute UPSI
}
