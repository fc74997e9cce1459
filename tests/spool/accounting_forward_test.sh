# shellcheck shell=bash disable=SC2119
# A second site forwards its accounting. The rules are those of Ferrini, Signore and Stefanelli (CNUCE, 1974).
# shellcheck source=tests/spool/accounting_helpers.sh
source "$HERE/accounting_helpers.sh"

ALL='.job, .user, .jobs, .steps, .failed, .milliseconds, .processor_milliseconds, .lines, .cards'

at_branch() {
    run "$1" "${@:2}" --site branch
}

work_at_branch() {
    idle "$1" >deck
    at_branch 0 run --quiet deck
}

sites_agree() {
    [ "$(sums "$ALL" --by user,job --site branch)" = "$(sums "$ALL" --by user,job --system CP67)" ]
}

# ebcdic LINE...: those cards. X'FF' is written as ~.
ebcdic() {
    printf '%-80s' "$@" | iconv -t IBM037 | LC_ALL=C tr '\241' '\377'
}

# The cards that wait go into the file `cards`.
punch_cards() {
    at_branch 0 account forward --flush --command 'cat >>cards'
}

test_a_file_is_two_buffers_and_a_record_four_cards() {
    make_branch
    work_at_branch 6
    at_branch 0 account forward --command 'cat >>cards'
    expect '0 cards sent in 0 files; 18 waiting'
    work_at_branch 1
    at_branch 0 account forward --command 'cat >>cards'
    expect '19 cards sent in 1 file; 2 waiting'
    same 1600 "$(wc -c <cards)"
    cmp -n 16 cards <(ebcdic '/*PRIORITY     ~')

    run 0 submit --json cards
    same '[]' "$(json .jobs)"
    expect 'accounting cards: 19 recorded, 0 here already'
    dump_records
    same '128 128 128 128 128' "$(each number 5 1)"
    same '338 338 338 338 258' "$(each number 0 2)"
    same "$(tail -c +81 cards | od -An -v -tx1 | tr -d ' \n')" "$(each hex 18 320 | tr -d ' ')"

    work_at_branch 3
    at_branch 0 account forward --buffers 1 site
    expect '9 cards sent in 1 file; 2 waiting'
    at_branch 0 account forward --flush site
    sites_agree
}

test_the_reader_ends_the_job_and_the_file_where_hasp_does() {
    local heading='/*PRIORITY     ~'
    ebcdic '//FIRST JOB' '//S EXEC PGM=IEBGENER' '//SYSPRINT DD DUMMY' '//SYSIN DD DUMMY' '//SYSUT2 DD SYSOUT=*' \
        '//SYSUT1 DD *' 'DATA' "$heading" A B C D E "$heading" F '/*PRIORITY     9' '//SECOND JOB' \
        '//S EXEC PGM=IEFBR14' "$heading" G '//NOT A JOB' '// JOB THIRD' '/&' "$heading" H >deck
    run 0 check --strict deck
    [ ! -e site ]

    run 0 submit deck
    same 'FIRST,SECOND,THIRD 0,9 os,os,dos' "$(field name) $(field priority | cut -d, -f1,2) $(field dialect)"
    dump_records
    same 'A E F G H' "$(each text 18 80)"
    same '338 98 98 178 98' "$(each number 0 2)"
    run 0 start --until-idle
    same 'CC 0000,CC 0000,CC 0000' "$(field result)"
    run 0 output FIRST SYSUT2
    same DATA "$(xargs <out)"

    run 0 run deck
    expect 'accounting cards: 9 recorded, 0 here already' '... FIRST ... CC 0000' '... THIRD ... CC 0000'
    run 2 run --scratch deck
    expect '...a scratch site takes no accounting cards...'
}

test_a_job_may_carry_a_file_as_data() {
    ebcdic '//CARRY JOB' '//S EXEC PGM=IEBGENER' '//SYSPRINT DD DUMMY' '//SYSIN DD DUMMY' \
        '//SYSUT2 DD SYSOUT=(A,INTRDR)' '//SYSUT1 DD DATA,DLM=$$' '/*PRIORITY     ~' CARRIED '$$' >deck
    run 0 submit deck
    refute 'accounting cards'
    run 0 start --until-idle
    same 'CC 0000' "$(field result)"
    dump_records
    same '128 CARRIED' "$(number 0 5 1) $(text 0 18 80)"
}

test_cards_may_come_twice_in_part_and_in_any_order() {
    make_branch
    work_at_branch 2
    punch_cards
    mv cards first
    work_at_branch 1
    punch_cards

    head -c 240 first | run 0 submit -
    run 0 submit cards
    run 0 submit first cards
    expect 'accounting cards: 4 recorded, 5 here already'
    sites_agree

    run 0 account dump --clear SMF.ALL
    run 0 run first
    expect 'accounting cards: 0 recorded, 6 here already'
}

test_a_sender_that_goes_back_to_a_backup_loses_and_repeats_nothing() {
    make_branch
    at_branch 0 account forward site
    work_at_branch 1
    cp -r branch backup
    work_at_branch 1
    at_branch 0 account forward --flush site

    printing LATER >deck
    run 0 run --site backup deck
    run 0 account forward --site backup --flush site
    same 'IDLE1 2,LATER 1' "$(sums '.job, .jobs' --by job)"
}

test_results_and_alphabets_arrive_as_they_were() {
    make_branch
    printf '// JOB РАСЧЕТ\n/&\n' >russian
    printf '// JOB PRÜFUNG\n/&\n' >german
    printf '%s\n' '//LOST JOB' '//S EXEC PGM=NOSUCH' '//T EXEC PGM=IEFBR14' '//WRONG JOB' '//S EXEC PGN=X' >english
    at_branch 2 run russian german english
    at_branch 0 account forward --flush site
    same 'LOST 1 1,PRÜFUNG 0 0,WRONG 0 1,РАСЧЕТ 0 0' "$(sums '.job, .steps, .failed' --by job)"
    sites_agree
}

test_a_bad_file_is_refused_whole() {
    make_branch
    work_at_branch 1
    punch_cards

    for damage in '0 9' '30 X' '29 13' '47 ?' '55 -' '79 X'; do
        cp cards bad
        printf %s "${damage#* }" | iconv -t IBM037 | dd of=bad bs=1 seek=$((160 + ${damage% *})) conv=notrunc status=none
        run 2 submit bad
        expect 'bad:3:...columns ... of this accounting card must hold ...'
    done
    run 2 check bad
    head -c 200 cards | run 2 submit -
    same '' "$(sums .jobs)"

    at_branch 2 submit cards
    expect '...the accounting cards come from this site...'
    work_at_branch 1
    at_branch 2 account forward --flush misprint
    [ ! -e misprint ]
    at_branch 1 account forward --flush --command false
    at_branch 2 account forward --buffers 0 site
    at_branch 0 account forward --flush site
    expect '3 cards sent...'
}

test_clearing_keeps_what_has_not_been_forwarded() {
    make_branch
    work_at_branch 7
    at_branch 0 account forward site
    at_branch 0 account dump --clear SMF.FIRST
    expect '19 records dumped...'
    at_branch 0 account forward --flush site
    at_branch 0 account dump --clear SMF.SECOND
    expect '2 records dumped...'

    work_at_branch 1
    at_branch 0 account forward --flush site
    same '8 8' "$(sums '.jobs, .steps')"
}

test_after_a_crash_the_partial_buffer_goes_too() {
    make_site
    run 0 start --until-idle --site central
    gated ACTIVE >deck
    run 0 submit deck
    start_queue
    eventually test -e at-ACTIVE
    kill_queue
    : >pass-ACTIVE
    eventually field_is state interrupted
    run 0 account forward central
    same 'ACTIVE 1 1 1' "$(sums '.job, .jobs, .steps, .failed' --by job --site central)"

    # The forwarder itself dies, just after the reader has taken a file.
    idle 7 >deck
    run 0 run deck
    # shellcheck disable=SC2016
    run 137 account forward --command 'jobdeck submit --site central - && kill -9 $PPID'
    run 0 account forward central
    expect '21 cards sent in 2 files; 0 waiting'
    same 8 "$(sums .jobs --site central)"
}

test_a_follower_outlasts_the_reader_and_flushes_at_its_end() {
    make_branch
    work_at_branch 7
    jobdeck account forward --site branch --follow --command 'test -e open && jobdeck submit -' 2>follower.log &
    follower=$!
    trap 'kill -9 "$follower" 2>/dev/null || true' EXIT
    eventually grep -q 'warning: .* failed' follower.log
    : >open
    eventually grep -q '19 recorded' follower.log

    kill "$follower"
    wait "$follower"
    trap - EXIT
    sites_agree
}

# The branch's queue, its forwarder and the reader are each killed at a moment of their own.
kill_both_sides() {
    local longest=$1 reader forwarder
    reader=$(printf 'timeout -s KILL 0.%03d jobdeck submit -' $((RANDOM % longest + 1)))

    jobdeck submit --site branch deck >>ids
    start_queue --site branch
    jobdeck account forward --site branch --buffers 1 \
        --command "flock -s readers $reader || { echo killed; false; }" >>forwarder.log 2>&1 &
    forwarder=$!
    sleep "$(printf '0.%03d' $((RANDOM % longest)))"
    kill_queue
    sleep "$(printf '0.%03d' $((RANDOM % longest)))"
    kill -9 "$forwarder" 2>/dev/null || true
    wait "$forwarder" || [ $? != 137 ] || echo sender >>killed
}

files_taken() {
    grep -c recorded forwarder.log || true
}

branch_is_quiet() {
    [[ $(jobdeck jobs --site branch) != *running* ]]
}

test_kills_on_both_sides_lose_no_card_and_repeat_none() {
    local rounds=50 longest=20 round before
    ! is_sanitized || rounds=20
    RANDOM=${SEED:-1974}
    make_branch
    idle 5 >deck
    : >forwarder.log

    # The span follows the machine's speed, so that the kills keep falling amid the work.
    for ((round = 1; round <= rounds; round++)); do
        before=$(files_taken)
        kill_both_sides "$longest" 2>/dev/null
        if (($(files_taken) > before + 1)); then
            longest=$((longest * 4 / 5 + 2))
        elif (($(files_taken) == before)); then
            longest=$((longest < 700 ? longest * 5 / 4 : longest))
        fi
    done
    flock readers true
    eventually branch_is_quiet
    at_branch 0 start --until-idle --quiet
    at_branch 0 account forward --flush --buffers 100 site

    same $((rounds * 5)) "$(wc -l <ids)"
    same $((rounds * 5)) "$(sums .jobs)"
    same "$(jobdeck jobs --site branch --json | jq '[.jobs[].steps[]] | length')" "$(sums .steps)"
    sites_agree
    grep -q killed forwarder.log || fail 'no reader was killed'
    [ -s killed ] || fail 'no forwarder was killed'
    echo "killed: $(wc -l <killed) forwarders, $(grep -c '^killed' forwarder.log) readers;" \
        "$(sums .failed) jobs interrupted; $(grep -c ', [1-9].* here already' forwarder.log || true) files came again" \
        >"${REPORT:-/dev/null}"
}
