# shellcheck shell=bash
# A real Slurm of two nodes on loopback. One scenario, because starting it takes seconds.
# shellcheck source=helpers.sh
source "$HERE/helpers.sh"

slurm_is_empty() {
    [ -z "$(squeue --noheader)" ]
}

nothing_is_left() {
    eventually nothing_is_staged
    eventually slurm_is_empty
}

one_job_is() {
    [ "$(squeue --noheader --format=%T)" = "$1" ]
}

programs_run_on_both_nodes() {
    remote_site "partition='batch' options='--nodelist=node1'"
    expect_deck "$ROOT"/tests/languages/cobol/fortran.{jcl,expected}
    expect 'JDK010I ... RAN ON NODE node1, AS SLURM JOB 1'

    remote_site "partition='batch' options='--nodelist=node2'"
    expect_deck "$ROOT"/tests/languages/cobol/vsam.{jcl,expected}
    expect 'JDK010I ... RAN ON NODE node2, AS SLURM JOB ...'
    same COMPLETED "$(squeue --noheader --states=all --format=%T | sort -u)"
    nothing_is_staged
}

a_wrong_partition_is_named() {
    remote_site "partition='nowhere'"
    run 1 run work.jcl
    expect '...did not start in partition nowhere: ...nvalid partition...' '... ABEND S822'
    nothing_is_left
    remote_site
}

a_killed_controller_leaves_nothing() {
    start_looping run work.jcl
    kill -KILL "$controller"
    nothing_is_left

    scontrol update PartitionName=batch State=DOWN
    jobdeck run work.jcl >out 2>err &
    eventually one_job_is PENDING
    kill -KILL $!
    nothing_is_left

    remote_site "partition='batch' wait='1'"
    run 1 run work.jcl
    expect '...no node was free within...' '... ABEND S822'
    nothing_is_left
    scontrol update PartitionName=batch State=UP
    remote_site
}

scancel_is_an_abend() {
    start_looping run work.jcl
    scancel "$(squeue --noheader --format=%i)"
    controller_ends_with 1
    expect '...Slurm cancelled the step on node...' '... ABEND S222'
    nothing_is_left
}

a_lost_node_is_an_abend() {
    start_looping run work.jcl
    scontrol update NodeName="$(squeue --noheader --format=%N)" State=DOWN Reason=test
    controller_ends_with 1
    expect '...the step was lost on node...' '... ABEND S2F3'
    nothing_is_left
}

the_operator_cancels() {
    run 0 submit work.jcl
    id=$(grep -o 'JOB[0-9]*' out)
    start_looping start --until-idle
    jobdeck cancel "$id" >/dev/null
    wait "$controller" || true
    run 0 jobs --json
    same '["CANCELED","ABEND S222"]' "$(json ".jobs[] | select(.id == \"$id\") | [.result, .steps[].result]")"
    run 0 output "$id"
    expect 'JDK010I WORK GO RAN ON NODE...' BEGUN
    nothing_is_left
}

time_runs_out() {
    work LOOP 'TIME=(,1)'
    run 1 run work.jcl
    expect 'JDK010I WORK GO RAN ON NODE...' BEGUN '... ABEND S322'
    nothing_is_left
}

test_two_nodes() {
    export SLURM_CONF=$PWD/cluster/slurm.conf
    trap '"$ROOT/scripts/local-slurm" stop cluster' EXIT
    trap 'exit 1' TERM INT
    "$ROOT/scripts/local-slurm" start cluster

    programs_run_on_both_nodes
    run 0 run "$HERE/install.deck"
    work LOOP
    a_wrong_partition_is_named
    a_killed_controller_leaves_nothing
    scancel_is_an_abend
    a_lost_node_is_an_abend
    data_sets_are_as_installed

    work LOOP
    the_operator_cancels
    time_runs_out
}
