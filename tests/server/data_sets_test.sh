# shellcheck shell=bash
# /zosmf/restfiles/ds. What the service stores is checked with `jobdeck dataset`, and the other way round.
# shellcheck source=service.sh
source "$HERE/service.sh"

DS=/zosmf/restfiles/ds

# create NAME JSON
create() {
    call 201 POST "$DS/$1" --json "$2"
}

# put STATUS NAME TEXT CURL_OPTION...: the text may hold printf's escapes.
put() {
    printf '%b' "$3" >body
    call "$1" PUT "$DS/$2" --header 'Content-Type: text/plain' --data-binary @body "${@:4}"
}

# holds NAME TEXT
holds() {
    call 200 GET "$DS/$1"
    same "$(printf '%b' "$2")" "$(cat out)"
}

hexadecimal() {
    od -An -v -tx1 "$1" | tr -d ' \n'
}

test_data_sets_are_created_and_listed() {
    start_service --initiators 0
    create pay.rates '{"dsorg":"PS","recfm":"FB","lrecl":50,"blksize":6160,"alcunit":"CYL","primary":2,"volser":"PUB002"}'
    create PAY.JCL '{"dirblk":5,"recfm":"VB","lrecl":255}'
    create 'PAY.%231' '{"like":"PAY.RATES"}'
    create PAYX.OTHER '{}'

    call 200 GET "$DS?dslevel=pay"
    same '["PAY.#1","PAY.JCL","PAY.RATES"] 3 false' "$(json '"\([.items[].dsname]) \(.returnedRows) \(.moreRows)"')"
    call 200 GET "$DS?dslevel=PAY.*&start=PAY.J" -H 'X-IBM-Max-Items: 1' -H 'X-IBM-Attributes: base'
    same 'PAY.JCL PO VB 255 true' "$(json '"\(.items[] | "\(.dsname) \(.dsorg) \(.recfm) \(.lrecl)") \(.moreRows)"')"
    # A 3390 has 15 tracks to a cylinder, and half a track holds 27,998 bytes.
    call 200 GET "$DS?dslevel=**&volser=PUB002" -H 'X-IBM-Attributes: base'
    same 'PAY.RATES FB 50 27950 30' "$(json '.items[] | "\(.dsname) \(.recfm) \(.lrecl) \(.blksz) \(.sizex)"')"
    run 0 dataset list 'PAY.#1' --json
    same 'sequential FB 50' "$(json '.datasets[] | "\(.kind) \(.recfm) \(.lrecl)"')"

    call 409 POST $DS/PAY.JCL --json '{}'
    for attributes in '{"dsorg":"DA"}' '{"recfm":"Q"}' '{"lrecl":-1}' '{"lrecl":"80"}' '{"lrecl":40000}' '{"keylen":4}' \
        '{"like":"NO.SUCH"}' '{"volser":"NOPACK"}' '{"alcunit":"CYL","primary":9999999}' '[]' '{'; do
        call 400 POST $DS/PAY.BAD --json "$attributes"
        same '6 4 string' "$(json '"\(.category) \(.rc) \(.message | type)"')"
    done
    call 404 GET $DS/PAY.BAD
    call 400 POST "$DS/..%2F..%2FX" --json '{}'
    call 400 GET $DS

    call 404 DELETE "$DS/-(PUB001)/PAY.RATES"
    call 204 DELETE "$DS/-(PUB002)/PAY.RATES"
    call 404 DELETE $DS/PAY.RATES
}

test_text_goes_in_and_out_whole() {
    start_service --initiators 0
    create A.TEXT '{"recfm":"FB","lrecl":10}'
    put 204 A.TEXT 'ONE\r\n\nGrüße\n1234567890    \n'
    run 0 dataset export A.TEXT -
    same $'ONE\n\nGrüße\n1234567890' "$(cat out)"
    call 200 GET $DS/A.TEXT -H 'X-IBM-Record-Range: 2-3'
    same $'Grüße\n1234567890' "$(cat out)"
    call 200 GET $DS/A.TEXT -H 'X-IBM-Record-Range: 0,1'
    same ONE "$(cat out)"

    put 400 A.TEXT 'FITS\n12345678901\n'
    same 'line 2: the line has 11 characters, and a record of A.TEXT holds 10' "$(json .message)"
    put 400 A.TEXT 'A\x01B\n'
    put 400 A.TEXT 'ЗАРПЛАТА\n' -H 'X-IBM-Data-Type: text;fileEncoding=IBM-1047'
    put 415 A.TEXT 'ZIPPED\n' -H 'Content-Encoding: gzip'
    holds A.TEXT 'ONE\n\nGrüße\n1234567890'

    put 204 A.TEXT 'ЗАРПЛАТА\n'
    holds A.TEXT ЗАРПЛАТА
    put 204 A.TEXT 'caf\xe9\n'
    holds A.TEXT café
    put 204 A.TEXT '5€\n' -H 'X-IBM-Data-Type: text;fileEncoding=IBM-1140'
    call 200 GET $DS/A.TEXT -H 'X-IBM-Data-Type: binary'
    same f59f4040404040404040 "$(hexadecimal out)" # as iconv's IBM1140 has them
    put 204 A.TEXT ''
    holds A.TEXT ''
    put 404 A.MISSING 'X\n'

    create A.LARGE '{"recfm":"VB","lrecl":100}'
    seq 200000 >numbers
    call 204 PUT $DS/A.LARGE --upload-file - <numbers
    call 200 GET $DS/A.LARGE
    cmp numbers out
}

test_binary_and_records_are_the_image() {
    local binary=(-H 'X-IBM-Data-Type: binary') record=(-H 'X-IBM-Data-Type: record')
    start_service --initiators 0
    create A.FIXED '{"recfm":"FB","lrecl":3}'
    put 204 A.FIXED '\x00\x12\x3c\xff\x0a\x0d' "${binary[@]}"
    run 0 dataset export A.FIXED file --ebcdic
    same 00123cff0a0d "$(hexadecimal file)"
    call 400 GET $DS/A.FIXED
    put 400 A.FIXED 'ABCD' "${binary[@]}"
    put 400 A.FIXED '\0\0\0\x02AB' "${record[@]}"
    call 200 GET $DS/A.FIXED "${record[@]}"
    same 0000000300123c00000003ff0a0d "$(hexadecimal out)"

    create A.VARYING '{"recfm":"VB","lrecl":8}'
    put 204 A.VARYING '\0\0\0\x01\xc1\0\0\0\x04\xc2\xc3\xc4\xc5' "${record[@]}"
    put 400 A.VARYING '\0\0\0\x05ABCDE' "${record[@]}"
    put 400 A.VARYING '\0\0\0\x03AB' "${record[@]}"
    put 400 A.VARYING '\0\0' "${record[@]}"
    holds A.VARYING 'A\nBCDE'
    call 200 GET $DS/A.VARYING "${binary[@]}"
    same c1c2c3c4c5 "$(hexadecimal out)"
}

test_a_load_module_travels_as_it_is() {
    local binary=(-H 'X-IBM-Data-Type: binary')
    start_service --initiators 0
    printf '%s\n' '//LINK JOB' '//S EXEC LUACL' '//COMPILE.SYSIN DD *' 'print("HI")' \
        '//LKED.SYSLMOD DD DSN=A.LOAD(HI),DISP=(NEW,CATLG),SPACE=(TRK,(9,9,9))' | run 0 run -
    call 200 GET "$DS/A.LOAD(HI)" -H 'X-IBM-Data-Type: binary;bytes=program'
    mv out module
    call 200 GET "$DS/A.LOAD(HI)" "${binary[@]}"
    cmp module out
    call 201 PUT "$DS/A.LOAD(COPY)" "${binary[@]}" --data-binary @module
    call 200 GET "$DS/A.LOAD(COPY)" "${binary[@]}"
    cmp module out
}

test_descriptors_are_stated_or_refused() {
    local type='X-IBM-Data-Type: binary' block='\0\x0f\0\0\0\x05\0\0\xc1\0\x06\0\0\xc2\xc3'
    start_service --initiators 0
    create A.B '{"recfm":"VB","lrecl":20}'
    put 400 A.B "$block" -H "$type"
    same 'the request starts with block descriptors (BDW)' "$(json .message)"
    put 400 A.B '\0\x05\0\0\xc1\0\x06\0\0\xc2\xc3' -H "$type"
    same 'the request seems to have record descriptors (RDW)' "$(json .message)"
    put 204 A.B "$block" -H "$type;descriptors=bdw"
    holds A.B 'A\nBC'
    call 200 GET $DS/A.B -H "$type;descriptors=bdw"
    cmp body out
    call 200 GET $DS/A.B -H "$type;descriptors=rdw"
    same 00050000c100060000c2c3 "$(hexadecimal out)"
    put 204 A.B "$block" -H "$type;descriptors=none"
    call 200 GET $DS/A.B -H "$type"
    cmp body out
}

test_a_guess_is_not_served_and_copies_keep_their_forms() {
    local type='X-IBM-Data-Type: binary'
    start_service --initiators 0
    printf 'AB\x12\x3c' | run 0 dataset import - A.OLD --binary --lrecl 4
    call 400 GET $DS/A.OLD -H "$type"
    expect "...bytes 1 to 4 of record 1 of A.OLD is not known..."
    call 200 GET $DS/A.OLD -H "$type;bytes=program"
    same 4142123c "$(hexadecimal out)"
    call 200 GET '/api/records?name=A.OLD&hex=true'
    same 'image not known; stored as 4142123C' "$(json '.lines[0]')"

    run 0 dataset layout A.OLD --layout-text 'text 2, N packed 2'
    create A.LIB '{"dsorg":"PO","recfm":"FB","lrecl":4}'
    call 200 PUT "$DS/A.LIB(M1)" --json '{"request":"copy","from-dataset":{"dsn":"A.OLD"}}'
    call 200 PUT "$DS/A.LIB(M2)" --json '{"request":"rename","from-dataset":{"dsn":"A.LIB","member":"M1"}}'
    call 200 PUT $DS/A.NEW --json '{"request":"rename","from-dataset":{"dsn":"A.OLD"}}'
    for name in 'A.LIB(M2)' A.NEW; do
        call 200 GET "$DS/$name" -H "$type"
        same c1c2123c "$(hexadecimal out)"
    done
    call 200 GET '/api/forms?name=A.NEW'
    same '["mixed, with a layout","text 2, N packed 2",1]' "$(json '[.summary, (.forms[] | .layout, .records)]')"
}

test_members_are_written_renamed_and_copied() {
    start_service --initiators 0
    create A.LIB '{"dsorg":"PO"}'
    create A.NARROW '{"dsorg":"PO","recfm":"FB","lrecl":4}'
    put 201 'A.LIB(M1)' 'OLD\n'
    put 204 'A.LIB(M1)' 'FIRST\nSECOND\n'
    put 201 'A.LIB(MA)' 'A\n'
    put 400 A.LIB 'NO MEMBER\n'
    call 200 GET $DS/A.LIB/member -H 'X-IBM-Attributes: base'
    same '[["MA",1],["M1",2]]' "$(json '[.items[] | [.member, .cnorc]]')" # letters come before digits
    call 200 GET "$DS/A.LIB/member?pattern=%251"
    same M1 "$(json '.items[].member')"
    call 404 GET "$DS/A.LIB(NONE)"

    local from='"from-dataset":{"dsn":"A.LIB","member":"M1"}' all='"from-dataset":{"dsn":"A.LIB","member":"*"}'
    call 409 PUT "$DS/A.LIB(MA)" --json "{\"request\":\"copy\",$from}"
    call 409 PUT "$DS/A.LIB(MA)" --json "{\"request\":\"rename\",$from}"
    call 400 PUT $DS/A.NARROW --json "{\"request\":\"copy\",$all}"
    call 200 GET $DS/A.NARROW/member
    same 0 "$(json .returnedRows)"

    create A.COPY '{"like":"A.LIB"}'
    create A.FLAT '{}'
    call 200 PUT $DS/A.COPY --json "{\"request\":\"copy\",$all}"
    call 200 PUT $DS/A.FLAT --json "{\"request\":\"copy\",$from}"
    call 200 PUT "$DS/A.LIB(M2)" --json "{\"request\":\"rename\",$from}"
    call 200 PUT $DS/B.LIB --json '{"request":"rename","from-dataset":{"dsn":"A.LIB"}}'
    for name in 'A.COPY(M1)' A.FLAT 'B.LIB(M2)'; do holds "$name" 'FIRST\nSECOND'; done
    call 404 GET $DS/A.LIB/member

    call 204 DELETE "$DS/B.LIB(M2)"
    call 404 DELETE "$DS/B.LIB(M2)"
    holds 'B.LIB(MA)' A
}

test_an_etag_keeps_an_edit_from_being_lost() {
    local tag
    start_service --initiators 0
    create A.B '{}'
    put 204 A.B 'FIRST\n'
    tag=$(sed -n 's/^ETag: //p' err)
    call 304 GET $DS/A.B -H "If-None-Match: $tag"
    put 204 A.B 'SECOND\n' -H "If-Match: $tag"
    put 412 A.B 'STALE\n' -H "If-Match: $tag"
    holds A.B SECOND
}
