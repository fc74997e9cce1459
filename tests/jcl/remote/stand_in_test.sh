# shellcheck shell=bash
# The controller and a real node process, with scripts in place of Slurm's commands.
# shellcheck source=helpers.sh
source "$HERE/helpers.sh"
PATH=$HERE/stand_in:$PATH

# A deck of another test must give that test's listing when its programs run on a node.
gives_its_listing() {
    remote_site
    expect_deck "$ROOT/tests/$1.jcl" "$ROOT/tests/$1.expected"
    expect 'JDK010I ... RAN ON THE CONTROLLER' 'JDK010I ... RAN ON NODE far, AS SLURM JOB 7'
    nothing_is_staged
    [ ! -f scancel.calls ]
}

test_c_has_the_console_switches_and_other_phases() { gives_its_listing languages/c/services; }
test_lua_has_its_whole_table() { gives_its_listing languages/lua/api; }
test_forms_and_doubts_travel() { gives_its_listing supervisor/layouts; }
test_programs_call_each_other() { gives_its_listing supervisor/calls; }
test_programs_allocate_files() { gives_its_listing supervisor/allocation; }
test_cobol_has_vsam() { gives_its_listing languages/cobol/vsam; }
test_cobol_has_direct_and_indexed_files() { gives_its_listing languages/cobol/dos_files; }
test_pli_has_keyed_files() { gives_its_listing jcl/dos/files/keyed_pli; }

test_a_sort_larger_than_a_message() {
    remote_site "partition='big' options='--mem=1G  --time=5'"
    seq 40000 | shuf --random-source="$BUILD/jobdeck" | xargs printf '%08d\n' >numbers
    run 0 dataset import numbers T.IN --recfm FB --lrecl 80
    printf '%s\n' '//J JOB' '//S EXEC PGM=SORT' '//SYSOUT DD SYSOUT=*' '//SORTIN DD DSN=T.IN,DISP=SHR' \
        '//SORTOUT DD DSN=T.OUT,DISP=(NEW,CATLG)' '//SYSIN DD *' ' SORT FIELDS=(1,8,CH,A)' >sort.jcl
    run 0 run sort.jcl
    expect 'JDK010I J S RAN ON NODE far...'
    grep -q -- '--mem=1G --time=5 .*--partition=big' srun.calls

    run 0 dataset show T.OUT
    sort numbers | cmp - out
}

test_a_running_clock_keeps_the_controllers_zone() {
    remote_site
    printf '%s\n' '//J JOB' '//S EXEC LUACLG' '//COMPILE.SYSIN DD *' 'print("HOUR", jobdeck.now().hour)' >hour.jcl
    before=$(date -u +%-H)
    TZ=UTC0 run 0 run hour.jcl
    grep -qE "^HOUR +($before|$(date -u +%-H))\$" out || fail 'the node showed its own time'
}

test_a_lost_node_changes_nothing() {
    remote_site
    run 0 run "$HERE/install.deck"
    work LOOP

    # The words are Slurm 22.05's.
    while IFS='|' read -r abend words; do
        echo "$words" >srun.says
        start_looping run work.jcl
        kill -KILL "$(<srun.id)"
        controller_ends_with 1
        expect "work.jcl:2:...: error: ... on node far: ${words:-srun ended}...[JDK012I]" "... WORK     ABEND $abend"
        nothing_is_staged
    done <<'END'
S2F3|
S2F3|srun: error: Node failure on far
S322|slurmstepd-far: error: *** STEP 7.0 ON far CANCELLED AT 2001-02-03T04:05:06 DUE TO TIME LIMIT ***
S222|slurmstepd-far: error: *** STEP 7.0 ON far CANCELLED AT 2001-02-03T04:05:06 ***
END
    data_sets_are_as_installed
}

test_a_refused_write_ends_the_step() {
    remote_site '' '<option name="space" value="strict"/>'
    run 0 run "$HERE/install.deck"
    work FULL
    sed -i 's|^//PLAIN.*|//PLAIN DD DSN=\&\&SMALL,SPACE=(TRK,1),RECFM=FB,LRECL=80|' work.jcl
    run 1 run work.jcl
    expect '... WORK     ABEND SD37'
    refute BEGUN
    nothing_is_staged
    data_sets_are_as_installed
}

test_a_store_that_is_lent_is_in_use() {
    remote_site
    run 0 run "$HERE/install.deck"
    work LOOP
    start_looping run work.jcl

    for class in L A; do
        work NEW '' $class
        sed 's|^//PLAIN.*|//PLAIN DD DUMMY|' work.jcl >second.jcl
        [ $class = L ] && node=$(<srun.id)
        if jobdeck run second.jcl >second 2>&1; then fail 'two jobs wrote one store'; fi
        grep -q 'T.KEYED is open for output in another job' second
    done
    kill -KILL "$node"
    controller_ends_with 1
    data_sets_are_as_installed
}

test_what_a_dead_guard_left_is_swept() {
    remote_site
    run 0 run "$HERE/install.deck"
    orphan=jobdeck-JOB00009-0123456789abcdef@$(uname -n)
    mkdir "shared/$orphan" "shared/${orphan}.elsewhere" shared/other
    touch "shared/$orphan/store-1"

    work NEW
    run 0 run work.jcl
    same "--name=$orphan" "$(<scancel.calls)"
    same "$orphan.elsewhere other" "$(cd shared && echo *)"
}

test_a_step_that_cannot_start() {
    remote_site
    run 0 run "$HERE/install.deck"
    work NEW

    if PATH=/nowhere "$BUILD/jobdeck" run work.jcl >out 2>err; then fail 'it ran without srun'; fi
    expect 'JDK010I WORK GO REACHED NO NODE' '...error: the step did not start in partition batch: srun is not on...' \
        '...apt-get install slurm-client' '... ABEND S822'

    remote_site "partition='batch' command='/bin/true'"
    run 1 run work.jcl
    expect '... ABEND S822'
    nothing_is_staged

    rmdir shared
    run 1 run work.jcl
    expect '...cannot make a directory in .../shared: No such file or directory...' '... ABEND S822'

    remote_site "partition='batch' wait='soon'"
    run 1 run work.jcl
    expect '.../site.xml:1: error: the wait of class A is not a positive number of seconds'
    data_sets_are_as_installed
}
