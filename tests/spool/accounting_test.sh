# shellcheck shell=bash disable=SC2119,SC2016
# The records, the report and the dump. Offsets are those of IBM's "MVS System Management Facilities".
# shellcheck source=tests/spool/accounting_helpers.sh
source "$HERE/accounting_helpers.sh"

test_a_job_is_accounted_however_it_ends_and_outlives_its_purge() {
    make_site
    printing RAN >deck
    run 0 run deck
    { printing QUEUED && printing DROPPED && printing UNSEEN && printf '//WRONG JOB\n//S EXEC PGN=X\n' && gated CUT; } >deck
    run 0 submit deck
    run 0 cancel DROPPED
    run 0 purge UNSEEN
    start_queue
    eventually test -e at-CUT
    kill_queue
    : >pass-CUT

    local wanted='CUT 1 1 1,DROPPED 1 0 1,QUEUED 1 1 0,RAN 1 1 0,WRONG 1 0 1'
    eventually field_is state ended,ended,ended,ended,interrupted
    same "$wanted" "$(sums '.job, .jobs, .steps, .failed' --by job)"
    run 0 purge 1 2 3 5 6
    same "$wanted" "$(sums '.job, .jobs, .steps, .failed' --by job)"
    dump_records
    same 6 "$(each number 5 1 | grep -o 26 | wc -l)"
}

test_lines_and_cards_are_those_of_the_outputs() {
    run 0 run --quiet "$ROOT/examples/sort-report/report.jcl"
    printf '%s\n' '// JOB PUNCH' '// EXEC MAINT' ' CATALS A.BOOK' ' BKEND' ONE TWO ' BKEND' '/*' '// EXEC SSERV' \
        ' PUNCH A.BOOK' '/*' '/&' '* A REMARK AFTER THE LAST JOB' >deck
    run 0 run deck
    for job in SALES PUNCH; do
        run 0 output "$job" --json
        same "$(json '[("listing", "punch") as $kind | [.outputs[] | select(.kind == $kind).records] | add // 0] | join(" ")')" \
            "$(sums '.lines, .cards' --job "$job")"
    done
    [ "$(sums .cards)" != 0 ]

    printing COPIES 10 | sed 's/SYSOUT=T/&,COPIES=3/' >deck
    run 0 run deck
    dump_records
    same 'T 30' "$(text -1 42 1) $(number -1 51 4)"
}

test_the_report_groups_and_selects() {
    { printing PAY && echo '//SKIP EXEC PGM=IEFBR14,COND=(0,EQ)' && echo '//LOST EXEC PGM=NOSUCH'; } >pay
    printing STOCK >stock
    run 1 run --user anna --clock 1977-01-31T23:59:59 pay stock
    run 0 run --user boris --clock 1977-02-01 stock stock

    same 'ANNA 2 3 1,BORIS 2 2 0' "$(sums '.user, .jobs, .steps, .failed')"
    same 'IEBGENER 4 0,NOSUCH 1 1' "$(sums '.program, .steps, .failed' --by program)"
    same 'ANNA PAY 1,ANNA STOCK 1,BORIS STOCK 2' "$(sums '.user, .job, .jobs' --by job,user)"
    same '1977-01-31 JOBD,1977-02-01 JOBD' "$(sums '.day, .system' --by day --by system)"
    same ANNA "$(sums .user --to 1977-01-31)"
    same BORIS "$(sums .user --from 1977-02-01 --to 1977-02-01)"
    same 'ANNA 1' "$(sums '.user, .jobs' --user 'a*' --job stock)"
    same '' "$(sums .user --system CP67)"

    run 0 account
    expect 'USER   JOBS  STEPS  FAILED  SECONDS ... CPU  LINES  CARDS' 'ANNA      2      3       1 ...' \
        'TOTAL     4      5       1 ...'
}

test_times_are_those_of_the_steps() {
    make_site '<program name="NAP" command="sleep 0.1"/>'
    printf '%s\n' '//NAPS JOB' '//A EXEC PGM=NAP' '//B EXEC PGM=NAP' >deck
    run 0 run deck
    (($(sums .milliseconds) >= 200))
    same "$(sqlite3 -separator ' ' site/site.db 'SELECT sum(milliseconds), sum(processor_milliseconds) FROM steps')" \
        "$(sums '.milliseconds, .processor_milliseconds')"
}

test_csv_holds_no_formula() {
    printf '// JOB @SUM\n/&\n' >deck
    for user in '=1+1' '+1' '-1' 'A,"B"'; do run 0 run --user "$user" deck; done
    run 0 account --by user,job --csv
    same $'user,job,jobs,steps,failed,milliseconds,processor_milliseconds,lines,cards\r' "$(head -n 1 out)"
    same "'+1|'@SUM|1 '-1|'@SUM|1 '=1+1|'@SUM|1 A,\"B\"|'@SUM|1" \
        "$(sqlite3 :memory: '.import --csv out report' 'SELECT user, job, jobs FROM report' | paste -sd' ')"
}

test_wrong_usage() {
    run 0 account --json
    same '[]' "$(json .accounts)"
    [ ! -e site ]

    run 2 account --by planet
    expect "...a report is by day, system, user, job or program, not 'planet'"
    run 2 account --by=
    for day in 1977-1-2 1977-02-30 1977-01-02T09:00 ''; do run 2 account --from "$day"; done
    run 2 account --from 1977-01-02 --to 1977-01-01
    run 2 account --csv --json
    run 2 account --user ANNA dump SMF.ALL
    expect '...--user is only for the report'
    run 2 account dump --clear --to 1977-01-02 SMF.ALL
    run 2 account dump 'SMF.ALL(MEMBER)'
    run 2 account dump 'not a name'

    make_site '<option name="system-id" value="TOOLONG"/>'
    run 2 account
    expect "...site.xml:...a system-id is 1 to 4 capital letters and digits, not 'TOOLONG'"
}

test_the_dump_has_the_layouts_of_smf() {
    { printing PAY 7 "(D42,'R 7'),CLASS=C,PRTY=9" && echo '//SKIP EXEC PGM=IEFBR14,COND=(0,EQ)' &&
        echo '//LOST EXEC PGM=NOSUCH'; } >deck
    run 1 run --user anna --clock 2001-02-03T04:05:06 deck
    run 0 purge PAY
    sqlite3 site/site.db 'UPDATE accounting SET processor_milliseconds = 655370 WHERE sequence IN (1, 4)'
    dump_records

    same '4 4 4 5 6 6 26' "$(each number 5 1)"
    same 'JOBD JOBD JOBD JOBD JOBD JOBD JOBD' "$(each text 14 4)"
    same 'PAY PAY PAY PAY PAY PAY PAY' "$(each text 18 8)"
    same 'ANNA ANNA ANNA ANNA ANNA ANNA ANNA' "$(each text 34 8)"
    same "$(((4 * 3600 + 5 * 60 + 6) * 100)) 0101034f" "$(number 3 6 4) $(hex 3 10 4)"
    same 0101034f "$(each hex 30 4 | tr ' ' '\n' | sort -u)"

    same '1 IEBGENER COPY 0000 00 65537' \
        "$(number 0 42 1) $(text 0 58 8) $(text 0 66 8) $(hex 0 55 2) $(hex 0 87 1) $(number 0 109 3)"
    same '2 01' "$(number 1 42 1) $(hex 1 87 1)"
    same '3 0806 02' "$(number 2 42 1) $(hex 2 55 2) $(hex 2 87 1)"

    same "3 $(wc -l <deck) 0806 9 02 C 65537" \
        "$(number 3 42 1) $(number 3 51 4) $(hex 3 55 2) $(number 3 57 1) $(hex 3 66 1) $(text 3 75 1) $(number 3 117 3)"
    same '2 3 D42 3 R 7' "$(number 3 120 1) $(number 3 121 1) $(text 3 122 3) $(number 3 125 1) $(text 3 126 3)"
    same "$(number 3 0 2)" $((97 + $(number 3 96 1)))

    same 'A 3 T 1 7 0001' \
        "$(text 4 42 1) $(number 4 56 1) $(text 5 42 1) $(number 5 56 1) $(number 5 51 4) $(text 5 68 4)"

    local events=$((50 + $(number 6 50 2)))
    local actuals=$((events + $(number 6 "$events" 2)))
    same '2 JOB00001 C 0101034f' "$(number 6 46 2) $(text 6 60 8) $(text 6 89 1) $(hex 6 $((events + 40)) 4)"
    same "$(wc -l <deck) $(sums .lines)" "$(number 6 $((actuals + 4)) 4) $(number 6 $((actuals + 8)) 4)"
    same "$(number 6 0 2)" $((actuals + $(number 6 "$actuals" 2)))
}

test_a_dump_takes_a_period_and_keeps_other_alphabets() {
    printf '// JOB РАСЧЕТ\n/&\n' >deck
    run 0 run --clock 1977-01-01 deck
    run 0 run --clock 1977-01-02 deck
    dump_records --from 1977-01-02 --code-page 1025
    same '0077002f 0077002f' "$(each hex 10 4)"
    same РАСЧЕТ "$(text 0 18 8 IBM1025)"

    run 0 account dump SMF.ALL
    run 0 dataset show SMF.ALL
    expect '...РАСЧЕТ...'

    run 0 account dump --file direct.smf
    run 0 dataset export SMF.ALL exported.smf --ebcdic
    cmp direct.smf exported.smf
}

test_manx_and_many_take_turns_and_nothing_goes_undumped() {
    printf '%s\n' '//GDG JOB' '//S EXEC PGM=IDCAMS' '//SYSPRINT DD SYSOUT=*' '//SYSIN DD *' \
        ' DEFINE GDG (NAME(SMF.DUMP) LIMIT(9))' >deck
    run 0 run deck
    run 0 account dump --clear 'SMF.DUMP(+1)'
    expect '3 records dumped to SMF.DUMP.G0001V00...' 'SYS1.MANX is empty, and SYS1.MANY is recording'
    same '' "$(sums .jobs)"

    idle 2 >deck
    run 0 run deck
    run 2 account dump --clear 'SMF.DUMP(0)'
    expect '...SMF.DUMP.G0001V00 is there already...'
    run 2 account dump --clear --file deck
    run 3 account dump --clear --file nowhere/smf
    same 2 "$(sums .jobs)"
    run 0 account dump --clear 'SMF.DUMP(+1)'
    expect '6 records dumped to SMF.DUMP.G0002V00...' 'SYS1.MANY is empty, and SYS1.MANX is recording'
}

# The limit on a file's size lets the switch be committed, and then kills the dump.
test_a_dump_that_was_cut_short_is_made_again() {
    idle 1 >deck
    run 0 run deck
    sqlite3 site/site.db 'INSERT INTO accounting (type, time) SELECT 5, time FROM accounting, generate_series(1, 9999)
                          WHERE sequence = 1'
    (ulimit -f 200 && ! jobdeck account dump --clear --file smf) 2>/dev/null
    run 0 run deck
    same 10001 "$(sums .jobs --by system)"

    run 0 account dump --clear --file smf
    expect '10002 records dumped...' 'SYS1.MANX is empty, and SYS1.MANY is recording'
    same 1 "$(sums .jobs)"
}
