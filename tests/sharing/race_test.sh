# shellcheck shell=bash disable=SC2317
# Races every kind of writer against every other that can reach the same thing, and checks the data against what each
# reported. RACE_SEED draws other orders and delays, and RACE_SEEDS=N tries N seeds.
#
# A round starts all the updaters of a thing at nearly the same time, alone or with one replacer. Afterwards:
#   - a writer that failed has said what was in use, and its card is not there;
#   - unless the replacer was done, every old card and the card of every updater that was done is there, once;
#   - if it was, its card is there and no old card is, and no card is there twice.
# shellcheck source=tests/server/service.sh
source "$ROOT/tests/server/service.sh"
# shellcheck source=tests/sharing/programs.sh
source "$HERE/programs.sh"
# shellcheck source=tests/sharing/writers.sh
source "$HERE/writers.sh"

# The program M has the one card of this number. PENS catalogs it as the book L.M.
PENS_CARD=99999
OLD_CARDS=1000
REFUSAL='is in use by another job|changed by another job|cannot wait for|open for output in another job|error: 412'

prepare() {
    mkdir -p site host
    echo "<site><directory path='/u' host='$PWD/host' access='write'/></site>" >site/site.xml
    catalog_nap
    catalog CHANGE LUA <"$HERE/change.lua"
    seq $OLD_CARDS | awk '{ printf "%-72s%08d\n", "CARD " $1, $1 - 1 }' >old

    start_service --initiators 2
    [[ $URL == http://127.0.0.1:* ]] || fail "the service is at $URL, which is not loopback"
    call 200 POST /zosmf/services/authenticate --cookie-jar cookies
}

# start_writer NUMBER WRITER: leaves its output in log.NUMBER, and the file done.NUMBER if it succeeded.
start_writer() {
    local delay=$((RANDOM % 120))
    echo "$2" >"log.$1"
    # shellcheck disable=SC2086
    (trap - ERR && sleep "$(printf '0.%03d' $delay)" && $2 "$1" && touch "done.$1") >>"log.$1" 2>&1 &
    WRITERS+=($!)
}

lose() {
    local log
    for log in "${@:2}"; do echo "$log: $(head -1 "$log")" && tail -n 6 "$log"; done
    echo "seed $SEED: $1"
    exit 1
}

# judge FIRST LAST REPLACER: the last is the replacer's number, or empty.
judge() {
    local number required=() allowed=() replaced=
    for number in $(seq "$1" "$2"); do
        if [ -e "done.$number" ]; then
            allowed+=("$number")
        else
            grep -qiE "$REFUSAL" "log.$number" || lose "a writer failed, and not by name" "log.$number"
        fi
    done
    [ ${#allowed[@]} != 0 ] || lose "no writer was done" log.*

    if [ -n "$3" ] && [ -e "done.$3" ]; then
        replaced=$3
        ! grep -q '^pens_keep_source' "log.$3" || replaced=$PENS_CARD
        required=("$replaced") allowed+=("$replaced")
    else
        mapfile -t -O ${#allowed[@]} allowed < <(seq $OLD_CARDS)
    fi

    contents | sed -n 's/^.*CARD \([0-9]*\).*/\1/p' | sort >found
    lines "${allowed[@]}" | sort --unique >allowed
    if [ -n "$replaced" ]; then lines "${required[@]}" >required; else cp allowed required; fi

    number=$(comm -13 found required | head -1)
    [ -z "$number" ] || lose "card $number is lost" log.*
    number=$(comm -23 found allowed | head -1)
    [ -z "$number" ] || lose "card $number is there, but was replaced, not done or doubled" log.*
}

# round REPLACER UPDATER...: the replacer may be empty. The test defines `reset` and `contents`.
round() {
    local first=$((OLD_CARDS + 1)) number=$OLD_CARDS writer replacer=
    WRITERS=()
    rm -f log.* done.*
    reset >log.reset 2>&1 || lose "the thing cannot be reset" log.reset

    for writer in "${@:2}"; do start_writer $((++number)) "$writer"; done
    [ -z "$1" ] || start_writer $((replacer = ++number)) "$1"
    wait "${WRITERS[@]}" || true
    judge $first $number "$replacer"
}

# race 'REPLACER,...' UPDATER...
race() {
    local replacers replacer
    IFS=, read -ra replacers <<<"$1"
    for ((SEED = ${RACE_SEED:-1}; SEED < ${RACE_SEED:-1} + ${RACE_SEEDS:-1}; SEED++)); do
        RANDOM=$SEED
        for replacer in '' "${replacers[@]}"; do round "$replacer" "${@:2}"; done
    done
    run 0 site verify
}

# os_load DISP: writes the old cards.
os_load() {
    os 0 '// EXEC PGM=ICEGENER' "//SYSUT2 DD $DD," "// DISP=$1" '//SYSUT1 DD *' "$(cat old)"
}

os_print() {
    os 0 '// EXEC PGM=ICEGENER' "//SYSUT1 DD $DD,DISP=SHR" '//SYSUT2 DD SYSOUT=*'
}

test_writers_of_a_sequential_data_set() {
    prepare
    DSN=RACE.LOG DD=DSN=RACE.LOG DLBL=$(lines "// DLBL F,'RACE.LOG'" '// EXTENT SYS008,WORK01')
    DD=$DD,UNIT=2311,VOL=SER=WORK01 os_load '(NEW,CATLG),DCB=(RECFM=FB,LRECL=80,BLKSIZE=3200)' >out 2>err
    reset() { jobdeck dataset import old "$DSN"; }
    contents() { jobdeck dataset show "$DSN"; }

    race command_import,rest_put,os_replace os_extend 'queued os_copy_back SHR' 'os_copy_back OLD' os_sort_in_place \
        'os_lua append' 'os_allocate SHR' 'os_repro MOD' 'dos_lua append' 'queued dos_lua append' rest_edit
}

test_writers_of_a_dos_file() {
    prepare
    DD=DSN=RACE.FILE,UNIT=2311,VOL=SER=WORK01 DLBL=$(lines "// DLBL F,'RACE.FILE',0" '// EXTENT SYS008,WORK01,1,0,100,100')
    reset() { dos_lua replace 0 && os_load OLD; }
    contents() { os_print; }

    race 'dos_lua replace' dos_copy_back dos_copy_back 'queued dos_copy_back' 'dos_lua rewrite' 'dos_lua append' \
        os_extend 'queued os_copy_back OLD' 'os_lua rewrite'
}

test_writers_of_a_member() {
    prepare
    DSN='RACE.PDS(M)' DD='DSN=RACE.PDS(M)'
    reset() { jobdeck dataset import old "$DSN"; }
    contents() { jobdeck dataset show "$DSN"; }

    race command_import,rest_put,os_replace os_iebupdte os_iebupdte 'queued os_iebupdte' 'os_copy_back SHR' \
        'queued os_copy_back OLD' os_sort_in_place 'os_lua rewrite' 'os_allocate SHR' rest_edit
}

test_writers_of_a_book() {
    prepare
    echo "-- M - CARD $PENS_CARD, OFFICE" | run 0 pens hand-in program M - --number --translator LUA
    run 0 pens batch
    LIBRARY=PENS.SOURCE
    DLBL=$(lines "// DLBL IJSYSSL,'$LIBRARY'" '// EXTENT SYSSLB,SYSWK1' "// ASSGN SYSSLB,X'191'")
    reset() { jobdeck library add "$LIBRARY" old --as L.M; }
    contents() { jobdeck library show "$LIBRARY" L.M; }

    race command_add,dos_catalog dos_maint dos_maint 'queued dos_maint' dialogue dialogue 'queued dialogue'
    race pens_keep_source dialogue dialogue 'queued dialogue'
}

test_writers_of_a_cluster() {
    prepare
    DSN=RACE.KEYED DD=DSN=RACE.KEYED DLBL="// DLBL F,'RACE.KEYED',,VSAM"
    reset() {
        os 0 '// EXEC PGM=IDCAMS' '//SYSPRINT DD SYSOUT=*' '//IN DD *' "$(cat old)" '//SYSIN DD *' " DELETE $DSN" \
            ' SET MAXCC=0' " DEFINE CLUSTER (NAME($DSN) KEYS(8 72) RECSZ(80 80) REUSE)" " REPRO IFILE(IN) ODS($DSN)"
    }
    contents() { jobdeck dataset show "$DSN"; }

    race '' 'os_lua insert' 'queued os_lua insert' 'os_lua rewrite' 'os_copy_back SHR' 'os_repro SHR' 'os_repro OLD' \
        'dos_lua insert' 'queued dos_lua insert'
}

test_writers_of_generations() {
    prepare
    DSN=RACE.GROUP DD=DSN=RACE.GROUP
    reset() {
        os 0 '// EXEC PGM=IDCAMS' '//SYSPRINT DD SYSOUT=*' '//SYSIN DD *' " DELETE $DSN GDG FORCE" ' SET MAXCC=0' \
            " DEFINE GDG (NAME($DSN) LIMIT(99) SCRATCH)" && jobdeck dataset import old "$DSN(+1)"
    }
    contents() { os_print; }

    race '' os_new_generation os_new_generation 'queued os_new_generation' command_new_generation command_new_generation
}

test_writers_of_a_reel_a_host_file_and_a_pens_deck() {
    prepare
    DD=DSN=RACE.TAPE,UNIT=TAPE,VOL=SER=REEL01
    reset() { os_load '(NEW,KEEP)'; }
    contents() { os_print; }
    race '' os_extend os_extend 'queued os_extend' 'os_lua append' 'os_copy_back OLD'

    DD="PATH='/u/log',FILEDATA=TEXT"
    reset() { cp old host/log; }
    contents() { cat host/log; }
    race '' 'os_path append' 'os_path append' 'queued os_path append' 'os_path rewrite'

    echo '-- M - AUTHOR, OFFICE' | run 0 pens hand-in program M - --number --translator LUA
    reset() { awk '{ printf "%04d|CARD %d\n", NR, NR }' old | jobdeck pens hand-in data M -; }
    contents() { jobdeck pens show M data; }
    race '' pens_correct pens_correct pens_correct pens_correct
}
