# shellcheck shell=bash
# The console's requests, by curl. Where the command line gives the same report, the two must agree.
# shellcheck source=site.sh
source "$HERE/site.sh"

# agrees PATH FILTER ARGUMENT...: the filter gives the same of the answer and of the command's JSON.
agrees() {
    local path=$1 filter=$2 served
    shift 2
    call 200 GET "$path"
    served=$(json "$filter")
    run 0 "$@" --json
    same "$(json "$filter")" "$served"
}

output_id() {
    call 200 GET "/api/jobs/$1"
    json ".outputs[] | select(.name == \"$2\") | .id"
}

test_only_the_page_is_public() {
    local method path
    start_service --initiators 0
    ask 200 GET /
    expect '<!DOCTYPE html>' 'Content-Type: text/html; charset=utf-8'
    ask 200 GET /console/views/queue.js
    expect 'Content-Type: text/javascript; charset=utf-8'
    ask 404 GET /console/..%2Fconsole.c
    ask 404 GET /console/..%2F..%2F..%2Fbase/site.xml

    sed -n 's|.*{"\([A-Z]*\)", "\(/api/[^"]*\)".*|\1 \2|p' "$ROOT/server/console/console.c" | tr '*' 1 >routes
    [ "$(wc -l <routes)" -gt 20 ] || fail "the routes were not found"
    while read -r method path; do
        ask 401 "$method" "$path" --header 'X-CSRF-ZOSMF-HEADER: true'
    done <routes
}

test_a_deck_is_checked_and_nothing_is_queued() {
    start_service --initiators 0
    call 200 POST /api/check --data-binary "@$HERE/faulty.jcl"
    same '[2,[4,25,"IEF630I"],[5,35,"IEF643I"]]' "$(json '[.errors, (.diagnostics[] | [.line, .column, .code])]')"

    call 200 POST /api/check --data-binary "@$HERE/nightly.jcl"
    same '["7 cards cards read","SALES.TODAY disk write","1 card cards read"]' \
        "$(json '[.jobs[0].steps[0].files[] | "\(.name) \(.medium) \(.use)"]')"
    same 'if REPORT.RC = 0: tape' "$(json '.jobs[0].steps[2] | "\(.condition): \(.files[1].medium)"')"

    call 200 POST /api/check --data-binary ''
    same 1 "$(json .errors)"
    printf '//J JOB\n//* \xff\xfe\n' >broken.jcl
    call 200 POST /api/check --data-binary @broken.jcl
    same true "$(json '.errors > 0')"
    call 400 POST /api/jobs --data-binary ''

    call 200 GET /api/jobs
    same '[]' "$(json .jobs)"
}

test_commands_move_a_job_through_the_queue() {
    start_service --initiators 0
    call 200 POST '/api/jobs?hold=true' --data-binary "@$HERE/nightly.jcl"
    same '["JOB00001"]' "$(json .jobs)"
    call 200 GET /api/jobs/JOB00001
    same 'NIGHTLY held ADMIN' "$(json '.job | "\(.name) \(.state) \(.user)"')"
    call 200 GET /api/jobs/JOB00001/deck
    cmp out "$HERE/nightly.jcl"

    call 409 POST /api/jobs/JOB00001/restart
    call 404 POST /api/jobs/JOB00001/fold
    call 200 POST /api/jobs/JOB00001/release
    run 0 start --until-idle
    call 409 POST /api/jobs/JOB00001/hold
    call 200 GET /api/jobs/JOB00001/flow
    same '["ORDER","REPORT","BACKUP","ALERT"]' "$(json '[.steps[].name]')"

    call 200 POST '/api/jobs/JOB00001/restart?step=REPORT'
    same JOB00002 "$(json .id)"
    call 200 POST /api/jobs/JOB00002/cancel
    call 200 POST /api/jobs/JOB00001/purge
    call 404 GET /api/jobs/JOB00001
    run 0 jobs --json
    same '["JOB00002 CANCELED"]' "$(json '[.jobs[] | "\(.id) \(.result)"]')"
}

test_the_queue_comes_in_pages() {
    printf '//J%d JOB\n// EXEC PGM=IEFBR14\n' {1..205} >many.jcl
    run 0 submit many.jcl
    run 0 hold JOB00007
    run 0 cancel JOB00008
    start_service --initiators 0

    call 200 GET /api/jobs
    same '[100,"JOB00205","JOB00106",true]' "$(json '[(.jobs | length), .jobs[0].id, .jobs[-1].id, .more]')"
    same '[203,1,1]' "$(json '.counts | [.waiting, .held, .ended]')"
    call 200 GET '/api/jobs?before=JOB00006'
    same '[5,false]' "$(json '[(.jobs | length), .more]')"
    call 200 GET '/api/jobs?before=JOB00001'
    same '[]' "$(json .jobs)"
    call 200 GET '/api/jobs?state=held'
    same '["J7"]' "$(json '[.jobs[].name]')"
    call 200 GET '/api/jobs?name=j20?'
    same 6 "$(json '.jobs | length')"
    call 400 GET '/api/jobs?state=lost'
    call 400 GET '/api/jobs?before=yesterday'
}

# The listing is large enough to be a file of its own, and to reach the window in many pieces.
test_a_window_of_a_listing_is_what_sed_shows() {
    local path
    run_long_report 60000
    jobdeck output LONG SYSLST >listing
    start_service --initiators 0
    path=/api/jobs/LONG/outputs/$(output_id LONG SYSLST)

    call 200 GET "$path?from=45001&count=1000"
    same "$(sed -n 45001,46000p listing)" "$(json '.lines[]')"
    same "$(wc -l <listing)" "$(json .total)"
    same $(($(head -n 45000 listing | grep -c $'^\f$') + 1)) "$(json .page)"
    call 200 GET "$path?count=100"
    same "$(head -n 100 listing)" "$(json '.lines[]')"
    grep -q '"\\f"' out || fail "no page break came through"
    call 200 GET "$path?from=999999"
    same '[]' "$(json .lines)"

    call 200 GET "$path?find=line%205999"
    same "$(grep -n 'LINE 5999' listing | cut -d: -f1)" "$(json '.matches[]')"
    call 200 GET "$path?find=LINE"
    same '[1000,true]' "$(json '[(.matches | length), .more]')"
    call 200 GET "$path?find=L.NE("
    same '[]' "$(json .matches)"

    call 200 GET "$path/text"
    cmp out listing
    call 400 GET "$path?from=0"
    call 400 GET "$path?count=1001"
    call 404 GET /api/jobs/LONG/outputs/99
    call 404 GET /api/jobs/LONG/outputs/site.db/text
}

test_libraries_and_data_sets() {
    printf '%s\n' 'FIRST CARD' 'ВТОРАЯ КАРТА' >book.txt
    run 0 library add source book.txt --as A.BOOK
    run 0 run --quiet "$HERE/nightly.jcl"
    write_dos_file
    start_service --initiators 0

    agrees /api/libraries .libraries library list
    agrees '/api/members?library=source' .members library list source
    agrees '/api/search?pattern=first%20c.rd' .matches library grep --ignore-case 'first c.rd'
    agrees '/api/datasets?pattern=sales' .datasets dataset list sales
    call 200 GET '/api/member?library=source&member=a.book&from=2'
    same '[2,"ВТОРАЯ КАРТА"]' "$(json '[.total, .lines[]]')"
    call 200 GET '/api/member/text?library=source&member=A.BOOK'
    cmp out book.txt
    call 404 GET '/api/member?library=source&member=../site.xml'
    call 404 GET '/api/members?library=/etc'
    call 400 GET '/api/search?pattern=('
    call 400 GET /api/members

    call 200 GET '/api/records?name=sales.today&from=7'
    same '[7,"VARNA     MAGNETIC TAPE   003700"]' "$(json '[.total, .lines[]]')"
    call 200 GET '/api/records?volume=WORK01&name=PARTS%20LIST&hex=true'
    same 'C2D6D3E3 40404040' "$(json '.lines[0][:17]')"
    call 404 GET '/api/records?volume=WORK01&name=NONE'
    call 404 GET '/api/records?name=NO.SUCH'
}

test_packs_and_tapes() {
    run 0 run --quiet "$HERE/nightly.jcl"
    write_dos_file
    run 0 tape init outside.aws OUT001
    head -c -100 site/tapes/library/SAL001.aws >site/tapes/torn.aws
    start_service --initiators 0

    agrees /api/packs .volumes disk list
    agrees /api/packs/work01 . disk vtoc WORK01
    call 200 GET /api/packs/PUB001
    same '["SALES.TODAY",null]' "$(json '.files[0] | [.name, .expires]')"
    call 404 GET /api/packs/NOSUCH

    call 200 GET /api/tapes
    same '["torn.aws","library/SAL001.aws"]' "$(json '[.tapes[].name]')"
    agrees '/api/tape?name=library/SAL001.aws' 'del(.diagnostics)' tape map site/tapes/library/SAL001.aws
    call 200 GET '/api/tape?name=torn.aws'
    same 'SAL001 error' "$(json '"\(.volume) \(.diagnostics[0].severity)"')"
    call 404 GET '/api/tape?name=../../outside.aws'
    call 404 GET "/api/tape?name=$PWD/outside.aws"
}

test_pens() {
    hand_in_program
    run 0 pens batch
    start_service --initiators 0

    agrees /api/pens 'map_values(map(del(.status)))' pens board
    call 200 GET /api/pens/pay
    same 'to be run, compile in JOB00001' "$(json '"\(.card.status), \(.history[0].work) in \(.history[0].job)"')"
    call 200 GET /api/pens/PAY/scheme
    expect '  <title>Debug scheme PAY</title>' 'Content-Type: image/svg+xml'
    call 404 GET /api/pens/NOBODY
}
