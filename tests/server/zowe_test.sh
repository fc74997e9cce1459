# shellcheck shell=bash
# The real client. Each command takes it a second or two to start, so each is made to count.
# shellcheck source=service.sh
source "$HERE/service.sh"

ZOWE=$ROOT/build/zowe/node_modules/.bin/zowe

need_zowe() {
    [ -x "$ZOWE" ] || skip "Zowe CLI is not installed: run make setup"
    mkdir home
}

zowe() {
    env -u http_proxy -u HTTP_PROXY -u https_proxy -u HTTPS_PROXY ZOWE_CLI_HOME="$PWD/home" FORCE_COLOR=0 \
        "$ZOWE" "$@" --host 127.0.0.1 --port "$PORT" --protocol http --user ADMIN --password "$PASSWORD" \
        >out 2>err || fail "zowe $* failed"
}

test_zowe_works_with_jobs() {
    need_zowe
    start_service

    zowe jobs submit local-file "$HERE/sort.jcl" --view-all-spool-content
    expect '...Spool file: JESMSGLG...' '...Spool file: SORTOUT ...Step: SORT...' APPLE BANANA CHERRY

    run 0 dataset import "$HERE/endless.jcl" 'A.JCL(ENDLESS)'
    zowe jobs submit data-set 'A.JCL(ENDLESS)'
    expect 'jobid:...JOB00002'
    zowe jobs cancel job JOB00002
    zowe jobs list jobs
    expect 'JOB00002 CANCELED ENDLESS...OUTPUT' 'JOB00001 CC 0000...PAY#SORT OUTPUT'
    zowe jobs view job-status-by-jobid JOB00001
    expect 'retcode: CC 0000'

    zowe jobs delete job JOB00001
    run 0 jobs --json
    same '["JOB00002"]' "$(json '[.jobs[].id]')"
}

test_zowe_works_with_data_sets() {
    need_zowe
    start_service --initiators 0
    mkdir members
    printf '%s\n' 'Grüße' '' '  INDENTED' >members/first.txt
    echo OTHER >members/second.txt

    zowe files create data-set-partitioned A.LIB
    zowe files upload dir-to-pds members A.LIB
    zowe files delete data-set 'A.LIB(SECOND)' --for-sure
    zowe files download all-members A.LIB --directory back
    same first.txt "$(ls back)"
    cmp members/first.txt back/first.txt

    head -c 1000 "$BUILD/jobdeck" >records
    zowe files create data-set-sequential A.DATA --record-length 100
    zowe files upload file-to-data-set records A.DATA --binary
    zowe files download data-set A.DATA --binary --file returned
    cmp records returned

    zowe files delete data-set A.LIB --for-sure
    zowe files list data-set 'A.*' --attributes --response-format-json
    same 'A.DATA PS FB 100' "$(json '.data.apiResponse.items[] | "\(.dsname) \(.dsorg) \(.recfm) \(.lrecl)"')"
}
