# shellcheck shell=bash
# Three records in every form. Their images are worked out from code page 037 and from the formats of packed and
# binary numbers in the Principles of Operation. The third packed number reads as "ABL" in ASCII.
#
#     text 4    packed 3    binary 2    text 3
#     ABCD      +12345      258         XYZ
#     END       -41         193         123
#     LAST      +41424      3           04J
IMAGES=(C1C2C3C412345C0102E7E8E9 C5D5C44000041D00C1F1F2F3 D3C1E2E341424C0003F0F4D1)

# bytes HEX...
bytes() {
    printf '%b' "$(printf '%s' "$@" | sed 's/../\\x&/g')"
}

# write_records FILE OPTIONS: Lua that writes the records as a C program would hold them.
write_records() {
    cat <<END
do local file <close> = jobdeck.open("$1", {mode = "write",
  format = "FB", length = 12, block = 24,
  $2})
file:write("ABCD\x12\x34\x5C" .. string.pack("=i2", 258) .. "XYZ")
file:write("END \x00\x04\x1D" .. string.pack("=i2", 193) .. "123")
file:write("LAST\x41\x42\x4C" .. string.pack("=i2", 3) .. "04J") end
END
}

LAYOUT='layout = "text 4, packed 3, native 2"'

# Catalogs T.WHOLE, T.MIXED and T.UNKNOWN; and T.SEVERAL, whose first record is whole and the others mixed.
make_data_sets() {
    bytes "${IMAGES[@]}" >images
    jobdeck dataset import images T.WHOLE --ebcdic --lrecl 12 2>/dev/null
    cat >make.jcl <<END
//MAKE JOB
//LUA EXEC LUACLG
//SYSIN DD *
$(write_records MIXED "$LAYOUT" && write_records UNKNOWN '')
//GO.MIXED DD DSN=T.MIXED,DISP=(,CATLG)
//GO.UNKNOWN DD DSN=T.UNKNOWN,DISP=(,CATLG)
//JOIN EXEC PGM=IDCAMS
//SYSPRINT DD SYSOUT=*
//OUT DD DSN=T.SEVERAL,DISP=(MOD,CATLG)
//SYSIN DD *
 REPRO IDS(T.WHOLE) OFILE(OUT) COUNT(1)
 REPRO IDS(T.MIXED) OFILE(OUT) SKIP(1)
END
    run 0 run make.jcl
}

# images NAME: each record's image on a line, and PRINT's code if that is not 0.
images() {
    printf '%s\n' '//SHOW JOB' '//S EXEC PGM=IDCAMS' '//SYSPRINT DD SYSOUT=*' '//SYSIN DD *' " PRINT IDS($1) HEX" |
        jobdeck run - 2>/dev/null | sed -nE '/^([0-9A-F]{2})+$/p; s/^IDC0002I .*(CODE [1-9].*)/\1/p' | xargs
}
