# shellcheck shell=bash
# Whole sort jobs, with durable output, against GNU sort and against a copy. RECORDS sets the size.

records=${RECORDS:-10000000}
export RUNS=${RUNS:-3}
cc -O2 -o records "$ROOT/bench/sort_records.c"

# load NAME SHAPE COUNT [OPTION...]: makes the file NAME, and a data set of the same bytes.
load() {
    ./records "$2" "$3" >"$1"
    if [ "$2" = variable ]; then
        jobdeck dataset import "$1" "$1" --binary --recfm VB --lrecl 200
    else
        jobdeck dataset import "$1" "$1" --binary --recfm FB --lrecl 100 "${@:4}"
    fi 2>import.log
}

# deck FILE INPUT STATEMENT...
deck() {
    local file=$1 input=$2
    shift 2
    printf '%s\n' "//BENCH JOB" "//SORT EXEC PGM=SORT" "//SYSOUT DD SYSOUT=*" "//SORTIN DD DSN=$input,DISP=SHR" \
        "//SORTOUT DD DSN=SORTED,DISP=(NEW,CATLG)" "//SYSIN DD *" "${@/#/ }" >"$file"
}

clear="jobdeck dataset delete SORTED >/dev/null 2>&1; rm -f peer; sync"
ours="jobdeck run --quiet"

# The keys are capital letters, which EBCDIC and ASCII put in the same order.
load RANDOM.KEYS random "$records"
deck random.jcl RANDOM.KEYS "SORT FIELDS=(1,10,CH,A)"
deck limited.jcl RANDOM.KEYS "SORT FIELDS=(1,10,CH,A)" "OPTION MAINSIZE=256M"
gnu="LC_ALL=C sort -s --parallel=2 -k1.1,1.10 -T . -o peer"

compare "sort $records records, against GNU sort" 0.2 "$ours random.jcl" "$gnu RANDOM.KEYS && sync peer" --prepare "$clear"
compare "the same, against cp and sync" 1.4 "$ours random.jcl" "cp --reflink=never RANDOM.KEYS peer && sync peer" --prepare "$clear"
compare "the same in 256 MiB, against GNU sort" 0.333 "$ours limited.jcl" "$gnu -S 256M RANDOM.KEYS && sync peer" --prepare "$clear"

report "peak memory in 256 MiB" 1 "$(peak_memory jobdeck run limited.jcl)" 262144 KiB
jobdeck dataset export SORTED - --binary | cmp - peer

# Nine records in ten pass the filter, and keep their length.
deck edited.jcl RANDOM.KEYS "INCLUDE COND=(11,9,ZD,GE,100000000)" "SORT FIELDS=(1,10,CH,A)" \
    "OUTREC BUILD=(1,10,11,9,ZD,M4,24,77)"
compare "with INCLUDE and an edited OUTREC" 1.3 "$ours edited.jcl" "$ours random.jcl" --prepare "$clear"

deck join.jcl RANDOM.KEYS "JOINKEYS F1=SORTIN,FIELDS=(1,10,A)" "JOINKEYS F2=OTHER,FIELDS=(1,10,A)" \
    "REFORMAT FIELDS=(F1:1,50,F2:51,50)" "OPTION COPY"
echo "//OTHER DD DSN=RANDOM.KEYS,DISP=SHR" >>join.jcl
compare "a join of two such files" 2.3 "$ours join.jcl" "$ours random.jcl" --prepare "$clear"

load MAPPED mixed "$records" --layout-text "KEY text 10, text 10, AMOUNT packed 8"
rm MAPPED
deck mapped.jcl MAPPED "SORT FIELDS=(1,10,CH,A)"
deck amount.jcl MAPPED "SORT FIELDS=(21,8,PD,A)"
compare "a file with a map, against text" 1.15 "$ours mapped.jcl" "$ours random.jcl" --prepare "$clear"
compare "the same by its packed field" 1.15 "$ours amount.jcl" "$ours random.jcl" --prepare "$clear"
jobdeck dataset delete MAPPED >/dev/null 2>&1

# RELEASED is the jobdeck of an earlier release, which needs a site of its own.
if [ -n "${RELEASED:-}" ]; then
    "$RELEASED" dataset import RANDOM.KEYS RANDOM.KEYS --binary --recfm FB --lrecl 100 --site released 2>import.log
    compare "text, against the release" 1.05 "$ours random.jcl" "$RELEASED run --quiet --site released random.jcl" \
        --prepare "$RELEASED dataset delete SORTED --site released >/dev/null 2>&1; $clear"
    rm -rf released
fi

load TENTH random $((records / 10))
deck tenth.jcl TENTH "SORT FIELDS=(1,10,CH,A)"
compare "ten times the records" 13 "$ours random.jcl" "$ours tenth.jcl" --prepare "$clear"

for shape in sorted reversed equal prefix packed variable; do
    case $shape in
    prefix) key=1,90,CH ;;
    packed) key=1,8,PD ;;
    variable) key=5,10,CH ;;
    *) key=1,10,CH ;;
    esac
    load SHAPED "$shape" $((records / 10))
    deck shaped.jcl SHAPED "SORT FIELDS=($key,A)"
    compare "a tenth, $shape against random" 2 "$ours shaped.jcl" "$ours tenth.jcl" --prepare "$clear"
    jobdeck dataset delete SHAPED >/dev/null 2>&1
done
