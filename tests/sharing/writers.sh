# shellcheck shell=bash
# Every kind of writer, for race_test.sh. Each is called with a number, and succeeds if its work was reported as done.
# An updater adds the card of that number to what is there. A replacer leaves that card as the only one.
#
# DSN and DD are the name and the DD operands of what they write. DLBL is its DOS label, and LIBRARY a book's library.

card() {
    printf '%-72s%08d\n' "CARD $1" "$1"
}

lines() {
    printf '%s\n' "$@"
}

by_run() {
    jobdeck run -
}

by_queue() {
    local id result
    id=$(jobdeck submit --json - | jq --raw-output '.jobs[0].id')
    until result=$(jobdeck jobs "$id" --json | jq --exit-status --raw-output '.. | objects | select(.state == "ended") | .result'); do
        sleep 0.05
    done
    jobdeck output "$id"
    [ "$result" = 'CC 0000' ]
}

# os NUMBER LINE...: runs an OS job in the way that BY names. No step runs after one that failed.
os() {
    lines "//W$1 JOB COND=(0,NE)" "${@:2}" | "by_${BY:-run}"
}

dos() {
    lines "// JOB W$1" "${@:2}" '/&' | "by_${BY:-run}"
}

# The jobs of the queue are those of `run`, started in another way.
queued() {
    BY=queue "$@"
}

os_extend() {
    os "$1" '// EXEC PGM=ICEGENER' "//SYSUT2 DD $DD,DISP=MOD" '//SYSUT1 DD *' "$(card "$1")"
}

os_copy_back() {
    os "$2" '// EXEC PGM=SORT' "//SORTIN DD $DD,DISP=$1" '// DD *' "$(card "$2")" '//SORTOUT DD DSN=&&COPY,DISP=(,PASS)' \
        '//SYSOUT DD SYSOUT=*' '//SYSIN DD *' ' SORT FIELDS=(73,8,CH,A)' '// EXEC PGM=NAP,PARM=30' \
        '// EXEC PGM=IEBGENER' '//SYSPRINT DD SYSOUT=*' '//SYSIN DD DUMMY' \
        '//SYSUT1 DD DSN=&&COPY,DISP=OLD' "//SYSUT2 DD $DD,DISP=$1"
}

os_sort_in_place() {
    os "$1" '// EXEC PGM=SORT' "//SORTIN DD $DD,DISP=SHR" '// DD *' "$(card "$1")" "//SORTOUT DD $DD,DISP=SHR" \
        '//SYSOUT DD SYSOUT=*' '//SYSIN DD *' ' SORT FIELDS=(73,8,CH,A)'
}

# os_lua ACTION NUMBER: the actions are those of change.lua.
os_lua() {
    os "$2" "// EXEC PGM=CHANGE,PARM='$1 $2'" "//F DD $DD,DISP=SHR"
}

os_allocate() {
    os "$2" "// EXEC PGM=CHANGE,PARM='rewrite $2 $DD,DISP=$1'"
}

os_repro() {
    os "$2" '// EXEC PGM=IDCAMS' '//SYSPRINT DD SYSOUT=*' "//OUT DD $DD,DISP=$1" '//IN DD *' "$(card "$2")" \
        '//SYSIN DD *' ' REPRO INFILE(IN) OUTFILE(OUT)'
}

os_iebupdte() {
    os "$1" '// EXEC PGM=IEBUPDTE,PARM=MOD' '//SYSPRINT DD SYSOUT=*' '//SYSUT1 DD DSN=RACE.PDS,DISP=SHR' \
        '//SYSUT2 DD DSN=RACE.PDS,DISP=SHR' '//SYSIN DD *' './ CHANGE NAME=M' "$(card "$1")" './ ENDUP'
}

os_replace() {
    os "$1" '// EXEC PGM=ICEGENER' "//SYSUT2 DD $DD,DISP=SHR" '//SYSUT1 DD *' "$(card "$1")"
}

os_new_generation() {
    os "$1" '// EXEC PGM=ICEGENER' "//SYSUT2 DD DSN=$DSN(+1),DISP=(NEW,CATLG)" '//SYSUT1 DD *' "$(card "$1")"
}

os_path() {
    os "$2" "// EXEC PGM=CHANGE,PARM='$1 $2'" "//F DD $DD"
}

dos_lua() {
    dos "$2" "$DLBL" "// EXEC CHANGE,PARM='$1 $2'"
}

# The records wait in the work file that every DOS job has.
dos_copy_back() {
    dos "$1" "$DLBL" "// EXEC CHANGE,PARM='unload $1'" "// EXEC NAP,PARM='30'" "// EXEC CHANGE,PARM='reload $1'"
}

dos_maint() {
    dos "$1" "$DLBL" '// EXEC MAINT' ' UPDATE L.M' ') ADD 0000' "CARD $1" ') END' '/*'
}

dos_catalog() {
    dos "$1" "$DLBL" '// EXEC MAINT' ' CATALS L.M' ' BKEND' "$(printf '%-76s0000' "CARD $1")" ' BKEND' '/*'
}

dialogue() {
    dos "$1" "$DLBL" '// EXEC NIGHTWRK' 'BOOK L.M' "ADD TOP CARD $1" SAVE END '/*'
}

command_import() {
    card "$1" >"card.$1"
    jobdeck dataset import "card.$1" "$DSN"
}

command_new_generation() {
    DSN="$DSN(+1)" command_import "$1"
}

command_add() {
    printf '%-76s0000\n' "CARD $1" >"card.$1"
    jobdeck library add "$LIBRARY" "card.$1" --as L.M
}

rest() {
    curl --silent --show-error --fail-with-body --noproxy '*' --globoff --cookie cookies \
        --header 'X-CSRF-ZOSMF-HEADER: true' "$@" "$URL/zosmf/restfiles/ds/$DSN"
}

rest_put() {
    card "$1" | rest --request PUT --header 'Content-Type: text/plain' --data-binary @- "${@:2}"
}

rest_edit() {
    rest --dump-header "headers.$1" --output "text.$1" || { cat "text.$1"; return 1; }
    card "$1" >>"text.$1"
    sort -k 3 "text.$1" | rest --request PUT --header 'Content-Type: text/plain' --data-binary @- \
        --header "If-Match: $(sed -n 's/^ETag: \(.*\)\r/\1/p' "headers.$1")"
}

pens_keep_source() {
    jobdeck pens keep-source M
}

pens_correct() {
    printf '%04d|CARD %d\n' "$1" "$1" | jobdeck pens hand-in data-changes M -
}
