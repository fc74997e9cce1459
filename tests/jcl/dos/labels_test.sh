# shellcheck shell=bash
# shellcheck source=tools.sh
source "$HERE/tools.sh"

test_user_labels_last_until_a_later_step_gives_its_own() {
    deck 1 <<'EOF'
// JOB J
// ASSGN SYS005,X'192'
// DLBL FILE,'A FILE'
// EXTENT SYS005,,,,10,1
// EXEC PUT
KEPT
/*
// EXEC GET
// TLBL OTHER
// EXEC GET
/&
EOF
    data 'RECORD KEPT'
    expect 'RECORD KEPT' '4881I THE JOB HAS NO DLBL FOR DISK FILE FILE'
}

test_standard_labels_outlive_the_run_and_are_searched_in_order() {
    deck 0 <<'EOF'
// JOB J
// ASSGN SYS005,X'192'
// OPTION STDLABEL
// DLBL FILE,'SYSTEM.WIDE'
// EXTENT SYS005,,,,10,1
// OPTION USRLABEL
// EXEC PUT
STANDARD
/*
// OPTION PARSTD
// DLBL FILE,'PARTITION'
// EXTENT SYS005,,,,11,1
// EXEC PUT
PARTITION
/*
/&
EOF
    deck 2 <<'EOF'
// JOB SPOILT
// OPTION PARSTD
// DLBL FILE,'NEVER.STORED',77/400
/&
// JOB J
// ASSGN SYS005,X'192'
// EXEC GET
// OPTION PARSTD
// OPTION STDLABEL=ADD
// TLBL ANOTHER
// EXEC GET
/&
EOF
    data 'RECORD PARTITION' 'RECORD STANDARD'
}

test_retention() {
    deck 0 <<'EOF'
// JOB J
// ASSGN SYS005,X'192'
// DLBL FILE,'DEFAULT'
// EXTENT ,,,,10,1
// EXEC PUT
/*
// DLBL FILE,'DAYS',30
// EXTENT ,,,,11,1
// EXEC PUT
/*
// DLBL FILE,'DATE',98/032
// EXTENT ,,,,12,1
// EXEC PUT
/*
// DLBL FILE,'FOREVER',99/365
// EXTENT ,,,,13,1
// EXEC PUT
/*
/&
EOF
    run 0 disk vtoc WORK01
    expect '...DEFAULT ... 1977-01-09...' '...DAYS ... 1977-02-01...' '...DATE ... 1998-02-01...' \
        '...FOREVER ... never...'
}

test_labels_that_do_not_fit_the_site() {
    deck 1 <<'EOF'
// JOB PACK
// ASSGN SYS005,X'192'
// DLBL FILE
// EXTENT SYS005,OTHER1,1,0,10,1
// EXEC PUT
/&
// JOB TRACKS
// ASSGN SYS005,X'192'
// DLBL FILE
// EXEC PUT
/&
// JOB ABSENT
// ASSGN SYS005,X'192'
// DLBL FILE,'NO SUCH'
// EXEC GET
/&
EOF
    expect '4855A FILE FILE WANTS PACK OTHER1, AND UNIT 192 HAS PACK WORK01' \
        '4860I NEW FILE FILE NEEDS AN EXTENT...' "4201I FILE 'NO SUCH' IS NOT ON PACK WORK01"
}

test_the_old_label_statements() {
    deck 0 --mount 280=old.aws <<'EOF'
// JOB J
// ASSGN SYS005,X'192'
// VOL SYS005,FILE
// DLAB 'OLD DISK FILE                               1WORK01',         X
               0001,77001,78032,'0000000000000',SD
// XTENT 1,0,000005003,000006002,'WORK01',SYS005
// EXEC PUT
ON DISK
/*
// DLBL FILE,'OLD DISK FILE'
// EXEC GET
// ASSGN SYS005,X'280'
// VOL SYS005,FILE
// TPLAB 'OLD TAPE FILE    TAPE0100010001000101 77002 77100'
// EXEC PUT
ON TAPE
/*
// EXEC GET
/&
EOF
    data 'RECORD ON DISK' 'RECORD ON TAPE'
    run 0 disk vtoc WORK01
    expect '...OLD DISK FILE ...1978-02-01...53+10'
    hetmap -l old.aws >out
    expect "Volume Serial ... 'TAPE01'" "Dataset ID ... 'OLD TAPE FILE    '" "Expiration Date ... ' 77100'"
}

test_labels_that_cannot_be_read_are_not_taken_for_a_missing_file() {
    printf '%s\n' '// JOB LOOK' '// OPTION LINK,NOLIST' '// EXEC LUA' \
        'if jobdeck.has_file("RATES") then jobdeck.open("RATES") end' '/*' '// EXEC LNKEDT' '// EXEC' '/&' >deck
    run 0 run deck
    sqlite3 site/site.db "INSERT INTO standard_labels (pool, cards) VALUES (2, CAST('// DLBL (' AS BLOB))"
    run 2 run deck
    expect '...the standard labels...'
}

test_idcams_opens_catalogued_data_sets_without_labels() {
    printf '%s\n' '//MAKE JOB' '//A EXEC PGM=ICEGENER' '//SYSUT2 DD DSN=P.LIB(M),DISP=(NEW,CATLG),SPACE=(TRK,(5,5,5))' \
        '//SYSUT1 DD *' MEMBER '//B EXEC PGM=ICEGENER' '//SYSUT2 DD DSN=S.X,DISP=(NEW,CATLG),SPACE=(TRK,5)' \
        '//SYSUT1 DD *' PLAIN >first
    printf '%s\n' '// JOB COPY' '// EXEC IDCAMS' ' REPRO INDATASET(P.LIB(M)) OUTDATASET(S.X)' '/*' '/&' >copy
    run 0 run first copy
    run 0 dataset show S.X
    expect --exact MEMBER
}
