# shellcheck shell=bash
# Does a piece of work again and again on a copy of one site, each time with another call failing (shim.c).
#
# $FAULTS chooses the points. A number is how many to draw, with the seed $FAULT_SEED; `distinct` is all that
# differ in their callers; `all` is all.

# What a failure must name.
CAUSES='No space left|disk (is|may be) full|Input/output error|disk I/O error|out of memory|Cannot allocate memory'

# faulty ARGUMENT...: runs jobdeck with the fault. Its output is added to out and err.
faulty() {
    LD_PRELOAD=$PWD/shim.so FAULT_KIND=$kind FAULT_POINT=$point FAULT_COUNTER=$PWD/counter \
        FAULT_SURVEY=$PWD/survey jobdeck "$@" >>out 2>>err
}

# Of a run of writes from one or two places, such as the pages of a commit, only the ends are distinct.
distinct_points() {
    if [ "$kind" = memory ]; then
        awk '!seen[$2]++ { print $1 }' survey
    else
        sort -n survey | awk '{ from[NR] = $2 }
            END { for (n = 1; n <= NR; n++) if (from[n] != from[n - 2] || from[n] != from[n + 2]) print n }'
    fi
}

choose_points() {
    case $1 in
    all) cut -d ' ' -f 1 survey ;;
    distinct) distinct_points ;;
    *) distinct_points | awk -v seed="${FAULT_SEED:-1}" 'BEGIN { srand(seed) } { print rand(), $1 }' |
        sort -n | awk -v most="$1" 'NR <= most { print $2 }' ;;
    esac
}

# The work's status is that of its first command to fail.
attempt() {
    : >out
    : >err
    : >counter
    status=0
    "$work" || status=$?
}

# A process that died may leave a stray for the next one to clear away.
require_whole_site() {
    [ -e site/site.db ] || return 0
    jobdeck site verify >verdict 2>&1 || fail "$(<verdict)"
    [[ $status != 0 || $(<verdict) != *warning:* ]] || fail "$(<verdict)"
}

try_point() {
    rm -rf site results
    mkdir results
    [ ! -d before ] || cp -a before site
    attempt

    case $status in
    0) ;;
    1 | 3) grep -Eq "$CAUSES" err out || fail "status $status, and no cause is given" ;;
    *) fail "status $status" ;;
    esac
    require_whole_site
    "${work}_check"
    [ "$status" != 0 ] || return 0

    kind=none attempt
    same "0 on the rerun" "$status on the rerun"
    require_whole_site
    "${work}_check"
}

# sweep WORK KIND SAMPLE: WORK is a function that calls `faulty`. WORK_check looks at what it left, and finds
# its exit status in $status. The site starts as the directory `before`, if there is one.
sweep() {
    local work=$1 kind=$2 sample=${FAULTS:-$3} point=0 failures=0 points status

    # ASan's allocator is linked into the command, where no preloaded library can come before it.
    [ "$kind" != memory ] || use_plain_build
    [ -f shim.so ] || cc -D_GNU_SOURCE -shared -fPIC -o shim.so "$ROOT/tests/faults/shim.c"
    : >survey
    try_point
    same "0 with no fault" "$status with no fault"

    points=$(choose_points "$sample")
    [ -n "$points" ] || fail "the shim saw no call"
    for point in $points; do
        (try_point) >report 2>&1 &
        wait $! && continue
        echo "$work, $kind at point $point: $(head -n 1 report)"
        tail -n 6 report | cut -c 1-200 | sed 's/^/    /'
        failures=$((failures + 1))
    done
    echo "$work, $kind: $(wc -w <<<"$points") of $(wc -l <survey) points, $failures failed"
    [ "$failures" = 0 ]
}

# sweep_each_kind WORK SAMPLE
sweep_each_kind() {
    for kind in error full memory; do sweep "$1" "$kind" "$2"; done
}
