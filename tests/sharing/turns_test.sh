# shellcheck shell=bash disable=SC2317
# The rules of docs/sharing.md, one meeting at a time. A job is stopped at the right moment by a question to its operator.
# shellcheck source=tests/server/service.sh
source "$ROOT/tests/server/service.sh"
# shellcheck source=tests/sharing/programs.sh
source "$HERE/programs.sh"

declare -A PROCESS OPERATOR

# DO obeys the words of its parameter. `>F` opens a file anew and `+F` extends it, each with the job's name as a record;
# `<F` prints it; `F=operands` allocates it; and `?` asks the operator.
prepare() {
    catalog DO LUA <<'END'
for word in jobdeck.parameter:gmatch("%S+") do
  local mode = ({[">"] = "write", ["+"] = "append"})[word:sub(1, 1)]
  local name = word:sub(2)
  local unit = name == "IJSYS01" and "SYS001" or nil
  if word == "?" then
    jobdeck.ask("GO ON?")
  elseif word:find("=") then
    jobdeck.allocate(word:match("(%w+)=(.*)"))
  elseif mode then
    jobdeck.open(name, {mode = mode, unit = unit, format = "FB", length = 80})
      :write(jobdeck.job_name)
  else
    local file <close> = jobdeck.open(name, {unit = unit})
    for record in file:records() do jobdeck.say("READ " .. record) end
  end
end
END
    echo HEAD >head.txt
}

# start NAME CARD...: runs the job in the background, into NAME.out.
start() {
    local descriptor
    printf '%s\n' "${@:2}" >"$1.jcl"
    rm -f "$1.replies" && mkfifo "$1.replies"
    exec {descriptor}<>"$1.replies"
    jobdeck run --operator "$1.jcl" <"$1.replies" >"$1.out" 2>&1 &
    PROCESS[$1]=$! OPERATOR[$1]=$descriptor
    trap 'kill "${PROCESS[@]}" 2>/dev/null || true' EXIT
}

has_said() {
    kill -0 "${PROCESS[$1]}" 2>/dev/null || fail "$1 ended without saying $2: $(cat "$1.out")"
    grep -qF "$2" "$1.out"
}

says() {
    wait_until has_said "$@"
}

# pause NAME CARD...: starts it, and returns when it asks.
pause() {
    start "$@"
    says "$1" 'GO ON?'
}

go_on() {
    echo YES >&"${OPERATOR[$1]}"
}

# ends STATUS NAME: leaves its output in out.
ends() {
    local status=0
    wait "${PROCESS[$2]}" || status=$?
    unset "PROCESS[$2]"
    cp "$2.out" out
    : >err
    same "$1" $status
}

# holds NAME RECORD...
holds() {
    run 0 dataset show "$1"
    expect --exact "${@:2}"
}

# now STATUS CARD...: runs a job to its end.
now() {
    printf '%s\n' "${@:2}" >now.jcl
    run "$1" run now.jcl
}

test_a_dos_job_reads_back_its_own_work_file() {
    local bob=('// JOB BOB' "// EXEC DO,PARM='>IJSYS01'" "// EXEC DO,PARM='<IJSYS01'" '/&')
    prepare
    pause ANN '// JOB ANN' "// EXEC DO,PARM='>IJSYS01'" "// EXEC DO,PARM='? <IJSYS01'" '/&'
    start BOB "${bob[@]}"
    says BOB 'waiting for the drives'

    printf '%s\n' "${bob[@]//BOB/QUEUED}" | run 0 submit -
    jobdeck start --until-idle >queue.out 2>&1 &
    PROCESS[queue]=$!
    is_running() { jobdeck jobs --state running | grep -q QUEUED; }
    wait_until is_running

    go_on ANN
    ends 0 ANN
    expect '...READ ANN...'
    ends 0 BOB
    expect '...READ BOB...'
    ends 0 queue
    run 0 output QUEUED SYSLOG
    expect '...READ QUEUED...'
}

test_a_dos_job_waits_for_a_data_set_that_an_os_job_has_alone() {
    prepare
    now 0 '//INIT JOB' "// EXEC PGM=DO,PARM='>F'" '//F DD DSN=C.LOG,DISP=(NEW,CATLG),UNIT=2311,VOL=SER=WORK01'
    pause OS '//OS JOB' '// EXEC PGM=ICEGENER' '//SYSUT1 DD DSN=C.LOG,DISP=OLD' '//SYSUT2 DD DSN=&&T,DISP=(NEW,PASS)' \
        "// EXEC PGM=DO,PARM='?'" '// EXEC PGM=ICEGENER' '//SYSUT1 DD DSN=&&T,DISP=OLD' '//SYSUT2 DD DSN=C.LOG,DISP=OLD'
    start DOS '// JOB DOS' "// DLBL F,'C.LOG'" '// EXTENT SYS008,WORK01' "// EXEC DO,PARM='+F'" '/&'
    says DOS 'waiting for C.LOG'

    run 1 dataset import head.txt C.LOG
    expect '...C.LOG is in use by another job...'
    holds C.LOG INIT

    go_on OS
    ends 0 OS
    ends 0 DOS
    holds C.LOG INIT DOS
}

test_a_dos_file_does_not_overwrite_the_tracks_of_a_running_job() {
    prepare
    pause OS '//OS JOB' "// EXEC PGM=DO,PARM='>F'" '//F DD DSN=&&T,DISP=(NEW,PASS),UNIT=2311,VOL=SER=WORK01' \
        "// EXEC PGM=DO,PARM='? <F'" '//F DD DSN=&&T,DISP=OLD'
    run 0 disk vtoc WORK01 --json
    track=$(json '[.. | .first_track? // empty] | min')
    start DOS '// JOB DOS' "// DLBL F,'OVER'" "// EXTENT SYS008,WORK01,1,0,$track,1" "// EXEC DO,PARM='>F'" '/&'
    says DOS 'waiting for SYS'

    go_on OS
    ends 0 OS
    expect '...READ OS...'
    ends 0 DOS
}

test_updates_of_one_member_take_turns() {
    local job
    seq 3000 | awk '{ printf "%-72s%08d\n", "OLD", $1 * 100 }' >M
    run 0 library add C.PDS M
    for job in $(seq 12); do
        start "U$job" "//U$job JOB" '// EXEC PGM=IEBUPDTE,PARM=MOD' '//SYSPRINT DD DUMMY' '//SYSUT1 DD DSN=C.PDS,DISP=SHR' \
            '//SYSUT2 DD DSN=C.PDS,DISP=SHR' '//SYSIN DD *' './ CHANGE NAME=M' "$(printf '%-72s%08d' NEW "$job")" './ ENDUP'
    done
    for job in $(seq 12); do ends 0 "U$job"; done
    same 12 "$(jobdeck library show C.PDS M | grep -c ^NEW)"
}

test_an_older_copy_replaces_nothing() {
    local name again
    prepare
    for name in C.LOG 'C.PDS(M)' C.REREAD 'C.PDS(REREAD)'; do
        # A job that has read the new version too may still write the old one.
        [[ $name == *REREAD* ]] && again='<F' || again=
        run 0 dataset import head.txt "$name"
        pause SLOW '//SLOW JOB' "// EXEC PGM=DO,PARM='<F'" "//F DD DSN=$name,DISP=SHR" \
            "// EXEC PGM=DO,PARM='? $again >F'" "//F DD DSN=$name,DISP=SHR"
        now 0 '//QUICK JOB' "// EXEC PGM=DO,PARM='+F'" "//F DD DSN=$name,DISP=SHR"

        go_on SLOW
        ends 1 SLOW
        expect "...$name was changed by another job after it was read here..."
        holds "$name" HEAD QUICK

        now 0 '//AGAIN JOB' "// EXEC PGM=DO,PARM='<F >F'" "//F DD DSN=$name,DISP=SHR" \
            "// EXEC PGM=DO,PARM='+F'" "//F DD DSN=$name,DISP=SHR" "// EXEC PGM=DO,PARM='+F'" "//F DD DSN=$name,DISP=SHR"
        holds "$name" AGAIN AGAIN AGAIN
    done
}

test_jobs_that_share_a_library_do_not_wait() {
    prepare
    run 0 dataset import head.txt 'C.PDS(A)'
    pause ANN '//ANN JOB' "// EXEC PGM=DO,PARM='+F ?'" '//F DD DSN=C.PDS(A),DISP=SHR'
    now 0 '//BOB JOB' "// EXEC PGM=DO,PARM='<A >B'" '//A DD DSN=C.PDS(A),DISP=SHR' '//B DD DSN=C.PDS(B),DISP=SHR'
    expect '...READ HEAD...'
    refute waiting
    run 0 dataset import head.txt 'C.PDS(C)'
    run 1 dataset delete C.PDS

    go_on ANN
    ends 0 ANN
    holds 'C.PDS(A)' HEAD ANN
    holds 'C.PDS(B)' BOB
}

test_the_job_that_would_complete_a_deadlock_fails() {
    local name dds=('//X DD DSN=C.X,DISP=SHR' '//Y DD DSN=C.Y,DISP=SHR' '//Z DD DSN=C.Z,DISP=SHR')
    prepare
    for name in X Y Z; do run 0 dataset import head.txt C.$name; done
    pause ANN '//ANN JOB' "// EXEC PGM=DO,PARM='+X ? +Y'" "${dds[@]}"
    pause BOB '//BOB JOB' "// EXEC PGM=DO,PARM='+Y ? +Z'" "${dds[@]}"
    pause CAT '//CAT JOB' "// EXEC PGM=DO,PARM='+Z ? +X'" "${dds[@]}"
    go_on ANN
    says ANN 'waiting for C.Y'
    go_on BOB
    says BOB 'waiting for C.Z'
    go_on CAT

    ends 1 CAT
    expect '...JOB0...  IKJ56225I CANNOT WAIT FOR C.X...'
    expect '...cannot wait for C.X: the job that has it is waiting for this one...'
    ends 0 BOB
    ends 0 ANN
    holds C.X HEAD ANN
    holds C.Y HEAD BOB ANN
}

test_a_job_that_waits_to_start_holds_nothing_and_can_be_cancelled() {
    prepare
    run 0 dataset import head.txt C.X
    run 0 dataset import head.txt C.Y
    for busy in X Y; do
        pause ANN '//ANN JOB' "// EXEC PGM=DO,PARM='?'" "//F DD DSN=C.$busy,DISP=OLD"
        start BOB '//BOB JOB' "// EXEC PGM=DO,PARM='>X >Y'" '//X DD DSN=C.X,DISP=OLD' '//Y DD DSN=C.Y,DISP=OLD'
        says BOB 'waits for data sets'
        run 0 dataset import head.txt "C.$(tr XY YX <<<$busy)"

        run 0 cancel last
        ends 1 BOB
        expect '...BOB...CANCELED'
        go_on ANN
        ends 0 ANN
    done
    holds C.X HEAD
    holds C.Y HEAD
}

test_a_file_that_a_step_allocates_is_held_and_recovered() {
    prepare
    run 0 dataset import head.txt C.OLD
    pause ANN '//ANN JOB' "// EXEC PGM=DO,PARM='F=DSN=C.OLD,DISP=OLD'" \
        "// EXEC PGM=DO,PARM='G=DSN=C.NEW,DISP=(NEW,CATLG,DELETE) >G ?'"
    now 1 '//BOB JOB' "// EXEC PGM=DO,PARM='F=DSN=C.OLD,DISP=SHR'"
    expect '...cannot allocate F: C.OLD is in use by another job...'

    kill -KILL "${PROCESS[ANN]}"
    ends 137 ANN
    now 0 '//BOB JOB' "// EXEC PGM=DO,PARM='F=DSN=C.OLD,DISP=SHR <F'"
    run 0 dataset list --json
    same C.OLD "$(json '.datasets[].name')"
}

test_clearing_up_after_a_dead_job_spares_what_was_written_since() {
    prepare
    pause ANN '//ANN JOB' "// EXEC PGM=DO,PARM='?'" '//F DD DSN=C.NEW,DISP=(NEW,CATLG,DELETE),RECFM=FB,LRECL=80'
    kill -KILL "${PROCESS[ANN]}"
    ends 137 ANN

    run 0 dataset import head.txt C.NEW
    now 0 '//BOB JOB' "// EXEC PGM=DO,PARM='<F'" '//F DD DSN=C.NEW,DISP=SHR'
    holds C.NEW HEAD
}

# Each reader stays open on a pipe that is full. LMDB's own limit is 126.
test_a_cluster_has_any_number_of_readers() {
    local reader readers=()
    now 0 '//L JOB' '// EXEC PGM=IDCAMS' '//SYSPRINT DD DUMMY' '//SYSIN DD *' \
        ' DEFINE CLUSTER (NAME(T.K) KEYS(6 0) RECSZ(80 80))' ' REPRO IFILE(I) ODS(T.K)' '//I DD *' "$(seq -f '%06.0f' 4000 | sed "s/$/$(printf '%070d' 0)/")"

    exec 9>gate && flock 9
    for reader in $(seq 130); do
        { jobdeck dataset show T.K 2>>errors || true; } 9>&- |
            { head -c 6 >>started; echo >>"ready"; flock --shared gate true; } 9>&- &
        readers+=($!)
    done
    all_are_ready() { [ "$(wc -l <ready)" = "$reader" ]; }
    touch ready
    wait_until all_are_ready
    flock --unlock 9
    wait "${readers[@]}"
    same $((130 * 6)) "$(wc -c <started)"
}

open_host_directory() {
    mkdir host && cp head.txt host/f
    cat >"$JOBDECK_SITE/site.xml" <<END
<site><directory path="/u" host="$PWD/host" access="write"/>
<program name="FETCH" command="echo FETCHED >$PWD/host/f"/></site>
END
}

test_a_job_may_replace_a_host_file_that_it_changed_itself() {
    local dd="//F DD PATH='/u/f',FILEDATA=TEXT"
    prepare
    open_host_directory
    now 0 '//ANEW JOB' "// EXEC PGM=DO,PARM='<F'" "$dd,PATHDISP=DELETE" "// EXEC PGM=DO,PARM='>F'" "$dd,PATHOPTS=OCREAT"
    same ANEW "$(cat host/f)"

    now 0 '//OWN JOB' "// EXEC PGM=DO,PARM='<F'" "$dd" '// EXEC PGM=FETCH' "// EXEC PGM=DO,PARM='<F >F'" "$dd"
    expect '...READ ANEW...' '...READ FETCHED...'
    same OWN "$(cat host/f)"

    pause SLOW '//SLOW JOB' "// EXEC PGM=DO,PARM='<F ?'" "$dd" '// EXEC PGM=FETCH' "// EXEC PGM=DO,PARM='>F'" "$dd"
    now 0 '//QUICK JOB' "// EXEC PGM=DO,PARM='+F'" "$dd"
    go_on SLOW
    ends 1 SLOW
    expect '.../u/f was changed by another job after it was read here...'
}

test_two_opens_in_one_job_lose_no_record() {
    local dd
    prepare
    open_host_directory
    run 0 dataset import head.txt C.LOG
    run 0 dataset import head.txt 'C.PDS(M)'
    for dd in DSN=C.LOG,DISP=SHR 'DSN=C.PDS(M),DISP=SHR' "PATH='/u/f',FILEDATA=TEXT"; do
        now 1 '//TWICE JOB' "// EXEC PGM=DO,PARM='+F +G'" "//F DD $dd" "//G DD $dd"
        expect '...while it was open, so these changes are not kept...'
    done
    holds C.LOG HEAD TWICE
    holds 'C.PDS(M)' HEAD TWICE
    same 'HEAD TWICE' "$(xargs <host/f)"
}

test_a_free_that_is_refused_deletes_nothing() {
    prepare
    catalog FREE LUA <<<'jobdeck.say(select(2, pcall(jobdeck.free, "F", "DELETE")))'
    run 0 dataset import head.txt C.X
    run 0 dataset import head.txt C.Y
    pause ANN '//ANN JOB' "// EXEC PGM=DO,PARM='?'" '//F DD DSN=C.Y,DISP=SHR'
    now 0 '//BOB JOB' '// EXEC PGM=FREE' '//F DD DSN=C.X,DISP=SHR' '// DD DSN=C.Y,DISP=SHR'
    expect '...cannot free F: C.Y is in use by another job...'

    go_on ANN
    ends 0 ANN
    holds C.X HEAD
}
