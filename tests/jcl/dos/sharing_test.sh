# shellcheck shell=bash
# A job that holds something stops at a PAUSE, so that the other comes at a known moment.
source "$HERE/tools.sh"

until_it_says() {
    for _ in $(seq 400); do
        grep -qs "$1" "$2" && return
        sleep 0.025
    done
    cat "$2"
    false
}

# start_holder DECK: runs it up to its PAUSE HOLDING.
start_holder() {
    [ -d site ] || run 0 run --quiet "$HERE/tools.jcl"
    mkfifo replies
    jobdeck run --operator "$1" 0<>replies >holder.out 2>holder.err &
    holder=$!
    trap 'kill "$holder" 2>/dev/null || true' EXIT
    until_it_says HOLDING holder.err
}

# behind_holder WHAT COMMAND...: the command must wait for that, and then succeed.
behind_holder() {
    jobdeck "${@:2}" >out 2>err &
    local waiter=$!
    until_it_says "wait.* for $1" err
    echo >replies
    wait "$holder"
    wait "$waiter"
}

work_file_job() {
    printf '%s\n' "// JOB $1" "// DLBL FILE,'SYSTEM.WORK.1',0" '// EXTENT SYS001,,1,0,1190,200' \
        '// EXEC PUT' "DATA OF $1" '/*' "$2" '// EXEC GET' '/&'
}

records() {
    grep '^RECORD' "$1" | sed 's/ *$//'
}

test_two_runs_read_back_their_own_work_files() {
    work_file_job ANN '// PAUSE HOLDING' >ann
    work_file_job BOB '' >bob
    start_holder ann
    behind_holder 'the drives' run bob

    same 'RECORD DATA OF ANN' "$(records holder.out)"
    same 'RECORD DATA OF BOB' "$(records out)"
}

test_the_queue_waits_for_the_work_files_of_a_run() {
    work_file_job ANN '// PAUSE HOLDING' >ann
    work_file_job BOB '' >bob
    start_holder ann
    run 0 submit bob
    jobdeck start --until-idle >queue.out 2>&1 &
    queue=$!
    sleep 0.3
    echo >replies
    wait "$holder" "$queue"

    same 'RECORD DATA OF ANN' "$(records holder.out)"
    run 0 output BOB SYSLST
    same 'RECORD DATA OF BOB' "$(records out)"
}

test_an_os_job_and_a_command_leave_a_dos_job_its_file() {
    printf '%s\n' '//INIT JOB' '//A EXEC PGM=ICEGENER' \
        '//SYSUT2 DD DSN=C.LOG,DISP=(NEW,CATLG),UNIT=2311,VOL=SER=WORK01,' \
        '//  SPACE=(TRK,20),DCB=(RECFM=FB,LRECL=80,BLKSIZE=800)' '//SYSUT1 DD *' HEAD >first
    printf '%s\n' '//CHANGE JOB' '//A EXEC PGM=ICEGENER' '//SYSUT2 DD DSN=C.LOG,DISP=OLD' '//SYSUT1 DD *' NEW >change
    printf '%s\n' '// JOB READER' "// DLBL FILE,'C.LOG'" '// EXTENT SYS008,WORK01' '// EXEC GET' \
        '// PAUSE HOLDING' '// EXEC GET' '/&' >reader
    run 0 run --quiet "$HERE/tools.jcl"
    run 0 run --quiet first
    start_holder reader

    run 1 dataset delete C.LOG
    expect '...C.LOG is in use by another job...'
    behind_holder 'data sets' run change
    same $'RECORD HEAD\nRECORD HEAD' "$(records holder.out)"
    run 0 dataset show C.LOG
    expect --exact NEW
}

test_a_job_gives_up_its_files_at_its_end() {
    { work_file_job ANN '' | sed 's/SYSTEM.WORK.1/OF.ANN/; s/SYS001/SYS008/; s/1190,200/100,10/' && printf '%s\n' '// JOB NEXT' '// PAUSE HOLDING' '/&'; } >ann
    printf '%s\n' '//CLAIM JOB' '//A EXEC PGM=IEFBR14' \
        '//D DD DSN=OF.ANN,DISP=OLD,UNIT=2311,VOL=SER=WORK01' >claim
    start_holder ann

    timeout 20 jobdeck run --quiet claim >out 2>err
    refute waits
    echo >replies
    wait "$holder"
}

test_standard_labels_stay_those_of_the_run_that_stored_them() {
    labels_job() {
        printf '%s\n' "// JOB $1" '// OPTION PARSTD' "// DLBL FILE,'FILE.OF.$1',0" \
            "// EXTENT SYS008,,1,0,$2,10" '// OPTION USRLABEL' "$3" '// EXEC PUT' "DATA OF $1" '/*' '// EXEC GET' '/&'
    }
    labels_job ANN 100 '// PAUSE HOLDING' >ann
    labels_job BOB 200 '' >bob
    start_holder ann
    behind_holder 'the drives' run bob

    same 'RECORD DATA OF ANN' "$(records holder.out)"
    same 'RECORD DATA OF BOB' "$(records out)"
    run 0 disk vtoc WORK01
    expect '...FILE.OF.ANN...' '...FILE.OF.BOB...'
}

test_libr_defines_a_library_beside_a_run_that_has_the_drives() {
    work_file_job ANN '// PAUSE HOLDING' >ann
    printf '%s\n' '// JOB DEFINE' "// DLBL MINE,'MY.LIBRARY',99/365" '// EXTENT SYS008,,1,0,100,20' \
        '// EXEC LIBR' ' DEFINE LIB=MINE' '/*' '/&' >define
    start_holder ann
    jobdeck run define >out 2>err &
    definer=$!
    until_it_says 'CC 00\|waiting for' err
    echo >replies
    wait "$holder"
    wait "$definer"

    expect '...DEFINE ...CC 0000'
    same 'RECORD DATA OF ANN' "$(records holder.out)"
}
