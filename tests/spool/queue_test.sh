# shellcheck shell=bash
# shellcheck source=tests/spool/helpers.sh
source "$HERE/helpers.sh"

test_a_submitted_job_waits_and_gives_what_run_gives() {
    local deck=$ROOT/examples/os-job/ledger.jcl
    run 0 run --scratch --clock 1977-01-02 --user anna "$deck"
    mv out direct

    run 0 submit --clock 1977-01-02 --user anna "$deck"
    same JOB00001 "$(head -n 1 out)"
    run 0 jobs --json 1
    same '["waiting",null,"ANNA","1977-01-02T00:00:00"]' "$(json '.jobs[0] | [.state, .result, .user, .submitted]')"

    run 0 start --until-idle
    expect 'JOB00001 ... CC 0000'
    run 0 output JOB00001
    cmp -n "$(wc -c <out)" out direct
}

test_jobs_run_by_class_then_priority_then_age() {
    make_site
    { marking OLD && marking BEE ,CLASS=B && marking URGENT ,PRTY=9 && marking NEW &&
        echo '/*PRIORITY 12' && marking FIRST && marking SEA ,CLASS=C,PRTY=15; } >deck
    run 0 submit deck
    same 'JOB00001 JOB00002 JOB00003 JOB00004 JOB00005 JOB00006' "$(paste -sd' ' out)"

    run 0 start --until-idle --classes BA
    same 'BEE FIRST URGENT OLD NEW' "$(marks)"
    same ended,ended,ended,ended,ended,waiting "$(field state)"

    : >marks
    run 0 submit deck
    run 0 alter JOB00010 --priority 14 --class z
    run 0 start --until-idle
    same 'SEA SEA NEW FIRST URGENT OLD BEE' "$(marks)"
}

test_hold_release_cancel_and_purge() {
    make_site
    { marking ONE && marking TWO ,TYPRUN=HOLD && marking THREE && marking FOUR; } >deck
    run 0 submit deck
    run 0 hold 1
    run 0 cancel THREE
    run 0 start --until-idle
    same FOUR "$(marks)"
    same 'null,null,CANCELED,CC 0000' "$(field result)"
    run 0 output THREE
    expect 'IEF450I JOB THREE WAS CANCELED BEFORE IT RAN'

    run 2 release 4 2
    expect '...error: JOB00004 has ended, so it cannot be released'
    run 2 cancel 4
    run 2 purge 1 99
    run 0 purge 1
    run 0 start --until-idle
    same 'FOUR TWO' "$(marks)"

    run 0 purge --older-than 1
    same JOB00002,JOB00003,JOB00004 "$(field id)"
    run 0 purge --older-than 0
    marking FIVE | run 0 submit -
    same JOB00005 "$(field id)"
}

test_faults_of_a_deck() {
    make_site '<limit name="queued-jobs" value="3"/>'
    marking GOOD >good
    { marking LONG && printf '%081d\n' 1; } >long
    run 2 submit good long
    expect 'long:3:81: error: ...'
    run 2 submit good /dev/null
    run 2 submit --clock never good
    run 2 submit good good good good
    expect '...error: the queue would hold 4 jobs, and has room for 3'
    same '' "$(field id)"

    { marking GOOD && marking BAD '' '//IN DD DSN=A,DSIP=SHR'; } >deck
    run 0 submit deck
    run 0 start --until-idle
    expect 'deck:5:15: error: unknown DD keyword DSIP ...'
    same 'CC 0000,JCL ERROR' "$(field result)"
}

test_a_password_is_not_stored() {
    printf '%s\n' '//J JOB ,USER=ANNA,' '//  PASSWORD=SESAME' '// EXEC PGM=IEFBR14' | run 0 submit -
    ! grep -raq SESAME site || fail 'the site has the password'
    run 0 start --until-idle
    same 'CC 0000' "$(field result)"
}

test_options_and_large_decks_wait_with_the_job() {
    mkdir elsewhere
    {
        printf '%s\n' '// JOB COPY' '// OPTION NOLIST' '// EXEC LUA,GO' \
            'local tape <close> = jobdeck.open("SYS011", {mode = "write", format = "F",' \
            '  length = 80, labels = "none"})' 'for card in jobdeck.cards() do tape:write(card) end' \
            'print(jobdeck.ask("WHO?"), "ПРИВЕТ")' '/*'
        seq 9000
        printf '%s\n' '/*' '/&'
    } >deck
    run 0 submit --mount 280=cards.aws --reply WHO=ANNA deck
    rm deck
    (cd elsewhere && jobdeck start --until-idle --quiet)
    run 0 output 1
    expect 'ANNA...ПРИВЕТ'
    run 0 tape get cards.aws 1
    seq 9000 | cmp - out

    run 0 restart 1
    run 0 purge 1
    run 0 output 2 INPUT
    expect 9000
    run 0 purge 2
    same '' "$(ls site/spool)"
}

test_power_entries() {
    entry() {
        printf '%s\n' "* \$\$ JOB JNM=$1,$2" "// JOB ${1}1" '// EXEC LUA,GO' 'return 4' '/*' '/&' \
            "// JOB ${1}2" '// EXEC LUA,GO' 'print("SECOND")' '/*' '/&' '* $$ EOJ'
    }
    { entry DEE DISP=D && entry AITCH DISP=H && entry KAY DISP=K,PRI=9 && entry ELL DISP=L,CLASS=B; } >deck
    run 0 submit deck
    run 0 start --until-idle
    expect 'JOB00003 KAY      CC 0004' 'JOB00001 DEE      CC 0004'
    same DEE,AITCH,KAY,ELL,KAY "$(field name)"
    same ended,held,ended,held,held "$(field state)"
    run 0 output DEE
    expect 'EOJ DEE1 ...' SECOND 'EOJ DEE2 ...'

    run 0 release 2 4
    run 0 start --until-idle
    same DEE,AITCH,KAY,ELL,KAY,ELL "$(field name)"
    same ended,ended,ended,ended,held,held "$(field state)"
}

test_the_jobs_of_a_dos_deck_share_one_machine() {
    cat >deck <<'END'
// JOB WRITER
ASSGN SYS020,X'283'
// EXEC MAINT
 CATALS A.BOOK
 BKEND
// JOB DATA
 BKEND
/*
/&
// JOB READER
// MTC REW,SYS020
/&
END
    run 0 submit deck
    same WRITER,READER "$(field name)"
    run 0 start --until-idle --initiators 3
    same 'CC 0000,CC 0000' "$(field result)"
}

test_dos_decks_that_are_submitted_together_share_one_machine() {
    printf '%s\n' '// JOB FIRST' "ASSGN SYS020,X'283'" '/&' >first
    printf '%s\n' '// JOB SECOND' '// MTC REW,SYS020' '/&' >second
    run 0 submit first second
    run 0 start --until-idle --initiators 2
    same 'CC 0000,CC 0000' "$(field result)"
}

test_a_job_ends_at_the_next_even_without_its_last_card() {
    printf '%s\n' '// JOB ONE' '// EXEC MINE' '// JOB TWO' '// EXEC MINE' \
        '* $$ JOB JNM=THREE,DISP=H' '// JOB INNER' '// EXEC MINE' '* $$ JOB JNM=FOUR' '// JOB INNER' | run 0 submit -
    same ONE,TWO,THREE,FOUR "$(field name)"
    same waiting,waiting,held,waiting "$(field state)"
}

test_jobs_with_one_image_take_turns_whatever_its_path() {
    make_site
    gated FIRST | run 0 submit --mount 280=reel.aws -
    marking SECOND | run 0 submit --mount 280=site/../reel.aws -
    marking OTHER | run 0 submit -
    start_queue --until-idle --initiators 2

    eventually field_is state running,waiting,ended
    touch pass-FIRST
    wait "$queue"
    same 'OTHER SECOND' "$(marks)"
}

test_a_run_says_that_it_waits_for_the_drives() {
    printf '%s\n' '// JOB REWIND' "// MTC REW,X'280'" '// PAUSE HOLDING' '/&' >deck
    mkfifo replies
    jobdeck run --quiet --operator deck 0<>replies 2>console &
    holder=$!
    trap 'kill "$holder" 2>/dev/null || true' EXIT
    eventually grep -q HOLDING console

    jobdeck run --quiet deck 2>err &
    eventually grep -q 'waiting for the drives' err
    echo >replies
    wait
    same 'CC 0000,CC 0000' "$(field result)"
}

test_a_power_entry_without_a_name_takes_its_first_jobs() {
    printf '%s\n' '* $$ JOB CLASS=B' '// JOB ONE' '/&' '// JOB TWO' '/&' '* $$ EOJ' \
        '* $$ JOB JNM=NAMED' '// JOB THREE' '/&' '* $$ EOJ' | run 0 submit -
    same ONE,NAMED "$(field name)"
    run 2 output ONE
    expect '...error: JOB00001 is waiting, and has no listing yet'
}

test_listing_the_jobs_takes_little_memory() {
    seq 8000 | sed 's|.*|//J& JOB\n// EXEC PGM=IEFBR14|' | run 0 submit -
    ({ is_sanitized || ulimit -d 10000; } && run 0 jobs --json)
    same '[8000,"J1","J8000"]' "$(json '.jobs | [length, first.name, last.name]')"
    ({ is_sanitized || ulimit -d 10000; } && run 0 jobs)
    same 8001 "$(wc -l <out)"
}

# Root gives up its right to write everywhere.
test_a_site_that_cannot_be_written_can_be_read() {
    local reader=()
    ((EUID)) || reader=(setpriv --bounding-set=-dac_override)
    "${reader[@]}" true || skip 'root cannot give up its rights here'

    export JOBDECK_SITE=$PWD/'odd?#%41'
    printf '%s\n' '// JOB DONE' '/&' | run 0 run -
    printf '%s\n' '// JOB LATER' '/&' | run 0 submit -
    chmod -R a-w "$JOBDECK_SITE"
    trap 'chmod -R u+w "$JOBDECK_SITE"' EXIT

    "${reader[@]}" jobdeck output DONE >out
    expect 'EOJ DONE ...'
    "${reader[@]}" jobdeck site verify
    ! "${reader[@]}" jobdeck hold LATER 2>err || fail 'the job was held'
    expect '...this account can only read the site'
}

test_the_internal_reader_feeds_the_queue() {
    make_site '<initiator name="1" classes="B"/><initiator name="2" classes="A"/>'
    cat >deck <<'END'
//PARENT JOB
// EXEC PGM=IEBGENER
//SYSPRINT DD DUMMY
//SYSIN DD DUMMY
//SYSUT2 DD SYSOUT=(,INTRDR)
//SYSUT1 DD DATA,DLM=$$
//CHILD JOB ,CLASS=B
// EXEC PGM=MARK,PARM=&WORD
//LATER JOB ,TYPRUN=HOLD
// EXEC PGM=IEFBR14
$$
END
    run 0 submit --set WORD=HELLO deck
    run 0 start --until-idle
    same PARENT,CHILD,LATER "$(field name)"
    same ended,ended,held "$(field state)"
    same HELLO "$(marks)"
}

test_jobs_that_need_the_same_data_set_take_turns() {
    make_site
    local new=DISP=\(,CATLG\),RECFM=FB,LRECL=80
    { gated MAKER "//A DD DSN=A,$new" "//B DD DSN=B,$new" &&
        gated WRITER '//B DD DSN=B,DISP=OLD' '//A DD DSN=A,DISP=OLD' &&
        gated READER1 '//A DD DSN=A,DISP=SHR' && gated READER2 '//A DD DSN=A,DISP=SHR' && gated OTHER &&
        gated OTHER; } >deck
    run 0 submit deck
    start_queue --until-idle --initiators 4

    eventually field_is state running,waiting,waiting,waiting,running,waiting
    touch pass-MAKER pass-OTHER
    eventually field_is state ended,running,waiting,waiting,ended,ended
    touch pass-WRITER
    eventually field_is state ended,ended,running,running,ended,ended
    touch pass-READER1 pass-READER2
    wait "$queue"
    same 'CC 0000,CC 0000,CC 0000,CC 0000,CC 0000,CC 0000' "$(field result)"
}

test_a_running_job_is_cancelled_with_its_listing() {
    make_site
    cat >deck <<'END'
//LOOP JOB
//SPIN EXEC LUACLG
//COMPILE.SYSIN DD *
print("SO FAR")
while true do end
//GO.NEW DD DSN=HALF,DISP=(,CATLG,DELETE)
//AFTER EXEC PGM=MARK,PARM=AFTER,COND=EVEN
END
    { gated HOST && marking NEXT; } >>deck
    run 0 submit deck
    start_queue --until-idle

    eventually field_is step SPIN.GO,null,null
    run 2 purge LOOP
    run 0 cancel LOOP
    eventually test -e at-HOST
    run 0 cancel HOST
    wait "$queue"

    same 'CANCELED,CANCELED,CC 0000' "$(field result)"
    same ended,ended,ended "$(field state)"
    same NEXT "$(marks)"
    same '' "$(data_sets)"
}

test_a_job_that_will_not_listen_is_killed() {
    printf '%s\n' '// JOB DEAF' '// PAUSE WAITING' '/&' >deck
    mkfifo silence
    jobdeck run --operator deck 0<>silence 2>console &
    eventually grep -q WAITING console
    run 0 cancel DEAF
    same ended "$(field state)"
    same CANCELED "$(field result)"
}

test_a_queue_stops_when_its_jobs_have_ended() {
    make_site
    start_queue
    gated SLOW | run 0 submit -
    eventually test -e at-SLOW
    kill -TERM "$queue"
    touch pass-SLOW
    wait "$queue"
    same 'CC 0000' "$(field result)"
}

test_twenty_submitters_and_two_queues_lose_nothing() {
    make_site
    for client in $(seq 20); do
        for job in 1 2 3; do marking "J${client}X$job"; done >"deck$client"
    done
    start_queue --initiators 2
    seq 20 | xargs --max-procs=20 -I{} jobdeck submit deck{} >ids
    run 0 start --until-idle
    kill -TERM "$queue"
    wait "$queue"

    same 60 "$(sort -u ids | wc -l)"
    same '60 60' "$(wc -l <marks) $(sort -u marks | wc -l)"
    run 0 jobs --json --state ended
    same 60 "$(json '[.jobs[] | select(.result == "CC 0000")] | length')"
}
