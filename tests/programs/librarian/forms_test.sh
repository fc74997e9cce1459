# shellcheck shell=bash
# The librarians see the image of a member that a program has written. In code page 037, ABCD is C1C2C3C4. The packed
# number +41424 is 41424C, which reads as "ABL" in ASCII, and 258 is 0102.
IMAGE='000000  C1C2C3C4 41424C01 02404040...'

# dos STATUS CARD...
dos() {
    printf '%s\n' '// JOB FORMS' "${@:2}" '/*' '/&' >deck.jcl
    run "$1" run --max-rc 0 deck.jcl
}

# make_books SUBLIBRARY: A.MIXED has a layout, and A.UNKNOWN has none.
# A program writes only to partitioned data sets, so they are moved from one.
make_books() {
    cat >make.jcl <<'END'
//MAKE JOB
//LUA EXEC LUACLG
//SYSIN DD *
local card = "ABCD\x41\x42\x4C" .. string.pack("=i2", 258)
card = card .. (" "):rep(67) .. "0010"
jobdeck.open("MIXED", {mode = "write", format = "FB", length = 80,
  layout = "text 4, packed 3, native 2"}):write(card)
jobdeck.open("UNKNOWN", "write"):write(card)
//GO.MIXED DD DSN=T.PDS(MIXED),DISP=SHR
//GO.UNKNOWN DD DSN=T.PDS(UNKNOWN),DISP=SHR
END
    echo TEXT >FIRST
    run 0 library add T.PDS FIRST
    run 0 run make.jcl
    dos 0 '// EXEC LIBR' "ACCESS S=$1" 'CATALOG PLACE.A' TEXT '/+'
    sqlite3 "$JOBDECK_SITE/site.db" "UPDATE members SET name = 'A.' || name,
        library = (SELECT library FROM members WHERE name = 'A.PLACE') WHERE name IN ('MIXED', 'UNKNOWN')"
}

HEX=('// EXEC LIBR' 'ACCESS S=IJSYSRS.SYSLIB' 'LIST MIXED.A FORMAT=HEX')

test_a_mixed_book_is_listed_and_punched_as_its_image() {
    make_books IJSYSRS.SYSLIB
    dos 0 "${HEX[@]}"
    expect "$IMAGE"

    dos 0 "// ASSGN SYSPCH,X'280'" '// MTC REW,SYSPCH' '// EXEC SSERV' ' PUNCH A.MIXED' '/*' '// MTC WTM,SYSPCH' \
        '// MTC REW,SYSPCH' '// RESET SYSPCH' "// ASSGN SYSIPT,X'280'" '// EXEC MAINT' '// RESET SYSIPT' "${HEX[@]}"
    expect "$IMAGE"
}

test_an_update_keeps_the_image_of_a_mixed_book() {
    make_books IJSYSRS.SYSLIB
    dos 0 '// EXEC MAINT' ' UPDATE A.MIXED' ') ADD 10' NEW ') END' '/*' "${HEX[@]}"
    expect "$IMAGE" '000050  D5C5E640...'
}

test_a_system_library_gets_the_image_of_a_mixed_book() {
    make_books PRD2.SAVE
    dos 0 '// EXEC LIBR' 'CONNECT S=PRD2.SAVE:IJSYSRS.SYSLIB' 'COPY MIXED.A' '/*' "${HEX[@]}"
    expect "$IMAGE"
}

test_a_guess_at_a_book_draws_a_warning() {
    local command
    make_books PRD2.SAVE
    for command in 'LIST UNKNOWN.A FORMAT=HEX' 'PUNCH UNKNOWN.A' 'COPY UNKNOWN.A'; do
        dos 1 '// EXEC LIBR' 'ACCESS S=PRD2.SAVE' 'CONNECT S=PRD2.SAVE:IJSYSRS.SYSLIB' "$command"
        expect "...the mainframe's value of bytes...of record 1 of A.UNKNOWN is not known...[JDK020W]" '...CC 0004'
    done
}
