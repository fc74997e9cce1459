# shellcheck shell=bash
# A cluster and tapes with binary fields, as format 1 wrote them. format_1/made.jcl tells what they hold.

old_site() {
    tar xzf "$ROOT/tests/datasets/format_1/site.tar.gz"
    export JOBDECK_SITE=$PWD/site
}

# lua_job DD...: writes a job that runs the program on standard input.
lua_job() {
    printf '%s\n' '//LUA JOB' '//S EXEC LUACLG' '//COMPILE.SYSIN DD *' "$(cat)" "$@" >lua.jcl
}

# A reader with this layout would get other bytes from a tape that it took for the mainframe's.
tape_reader() {
    cat <<LUA
local tape = jobdeck.open("$1", {length = 4, layout = "text 1, packed 3"})
assert(tape:read() == "A\x01\x23\x4C" and tape:read() == "B\x00\x56\x7D")
assert(not tape:read())
LUA
}

tapes_give_what_was_written() {
    local dd
    for dd in T.SL,DISP=SHR 'T.NL,DISP=OLD,UNIT=TAPE,LABEL=(,NL),VOL=SER=NOLABL'; do
        tape_reader T | lua_job "//GO.T DD DSN=$dd"
        run 0 run lua.jcl
        expect '...CC 0000'
    done

    printf '%s\n' '// JOB READ' "// ASSGN SYS005,X'281'" '// MTC REW,SYS005' '// OPTION LINK' '// EXEC LUA' \
        "$(tape_reader SYS005)" '/*' '// EXEC LNKEDT' '// EXEC' '/&' >read.deck
    run 0 run read.deck
}

test_the_sites_tapes_keep_their_meaning() {
    old_site
    run 0 site backup before
    tapes_give_what_was_written
    run 0 site backup after

    for backup in before after; do
        export JOBDECK_SITE=$PWD/site-$backup
        run 0 site restore $backup
        tapes_give_what_was_written
    done
}

test_a_label_tells_a_tape_of_format_1_anywhere() {
    tar xzf "$ROOT/tests/datasets/format_1/site.tar.gz" labelled.aws
    tape_reader T | lua_job '//GO.T DD DSN=T.MOUNTED,DISP=OLD,UNIT=280,VOL=SER=OLD001'
    run 0 run --mount 280=labelled.aws lua.jcl
    expect '...CC 0000'

    run 0 tape get labelled.aws 1 --binary
    expect '...holds binary data, which was translated as if it were text...'
}

test_a_cluster_keeps_its_order_through_an_update() {
    old_site
    run 0 site verify
    lua_job '//GO.K DD DSN=T.K,DISP=SHR' '//GO.P DD DSN=T.P,DISP=SHR' <<'LUA'
local function key(number) return "A" .. (">I2"):pack(number) end
local layout = "text 1, binary 2"
local file = jobdeck.open("K", {mode = "update", layout = layout})
assert(file:get(key(70)) == key(70) .. "ITEM1")
assert(file:insert(key(71) .. "ITEM9") and file:delete(key(77)))
assert(file:replace(key(84) .. "ITEM9"))
file:close()

local count, last = 0, 0
for record in jobdeck.open("K"):records() do
  local number = (">I2"):unpack(record, 2)
  assert(number > last and (number % 7 == 0 or number == 71))
  count, last = count + 1, number
end
assert(count == 500)

local path = jobdeck.open("P")
assert(path:get("0") == key(21) .. "ITEM0")
assert(path:get("9") == key(71) .. "ITEM9")
assert(path:read() == key(84) .. "ITEM9" and not path:read())
LUA
    run 0 run lua.jcl
    expect '...CC 0000'
    run 0 site verify
}

test_a_layout_is_attached_to_a_cluster_and_its_index_follows() {
    old_site
    run 0 dataset layout T.K --layout-text 'text 1, NUMBER binary 2, text 5'
    run 0 site verify
    printf '%s\n' '//SHOW JOB' '//S EXEC PGM=IDCAMS' '//SYSPRINT DD SYSOUT=*' '//SYSIN DD *' \
        " PRINT IDS(T.K) HEX FKEY(X'C10040') COUNT(1)" " PRINT IDS(T.P) HEX FKEY(2) COUNT(1)" | run 0 run --max-rc 0 -
    expect C10046C9E3C5D4F1 C1000EC9E3C5D4F2
}

test_reading_a_cluster_leaves_its_store_as_it_was() {
    old_site
    local store before
    store=$(echo site/datasets/*.dat)
    before=$(cksum <"$store")
    same 500 "$(jobdeck dataset show T.K --hex --json | jq '.records | length')"
    same "$before" "$(cksum <"$store")"
}
