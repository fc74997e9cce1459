# shellcheck shell=bash
# Each limit at its default: what reaches it runs, what passes it is refused by name, and the site can raise it.

# Every later command of the test may have this much private memory, and 30 seconds of processor time.
cap() {
    is_sanitized || ulimit -d $((${1:-48} * 1024)) -t 30
}

# limit NAME VALUE
limit() {
    mkdir -p site
    echo "<site><limit name=\"$1\" value=\"$2\"/></site>" >site/site.xml
}

repeat() {
    awk -v count="$1" -v text="$2" 'BEGIN { for (n = 1; n <= count; n++) { line = text; gsub(/#/, n, line)
                                                                          gsub(/\^/, n + 1, line); print line } }'
}

test_a_deck_of_more_than_a_gibibyte() {
    cap
    echo '// JOB BIG' >deck
    truncate --size=$((1024 * 1024 * 1024 + 1)) deck
    for command in run check submit; do
        run 2 "$command" deck
        expect '...deck-bytes...'
    done
}

test_an_endless_deck() {
    cap
    limit deck-bytes 8M
    run 2 run - < <(yes '* A COMMENT')
    expect '...deck-bytes...'
}

test_a_line_of_32_kibibytes() {
    cap
    printf '// JOB WIDE\n%-32768s\n/&\n' '* BLANKS FOLLOW' >deck
    run 0 run deck

    printf '// JOB WIDE\n%-32769s\n/&\n' '* BLANKS FOLLOW' >deck
    run 2 run deck
    expect 'deck:2: error: ...32768...' '...line-bytes...'
    limit line-bytes 33K
    run 0 run deck
}

nested_procedures() {
    echo '//NEST JOB'
    repeat $(($1 - 1)) '//P# PROC\n//S EXEC P^\n// PEND'
    printf '%s\n' "//P$1 PROC" '//S EXEC PGM=IEFBR14' '// PEND' '//S EXEC P1'
}

test_15_nested_os_procedures() {
    cap
    run 0 run - < <(nested_procedures 15)
    run 2 run - < <(nested_procedures 16)
    expect "...deeper than 15, the site's limit nesting..."
    limit nesting 16
    run 0 run - < <(nested_procedures 16)
}

test_an_os_include_of_itself() {
    cap
    echo '// INCLUDE MEMBER=LOOP' >loop.txt
    run 0 dataset import loop.txt 'MY.PROCLIB(LOOP)'
    run 2 run - <<<$'//J JOB\n// JCLLIB ORDER=MY.PROCLIB\n// INCLUDE MEMBER=LOOP'
    expect "...deeper than 15, the site's limit nesting..."
}

test_15_nested_dos_procedures() {
    cap
    for number in {1..15}; do echo "// EXEC PROC=P$((number + 1))" >"p$number.proc"; done
    echo '* THE INNERMOST' >p16.proc
    run 0 library add proc ./*.proc

    run 0 run - <<<$'// JOB NEST\n// EXEC PROC=P2\n/&'
    expect '* THE INNERMOST'
    run 2 run - <<<$'// JOB NEST\n// EXEC PROC=P1\n/&'
    expect '...more than 15 deep...nesting...'
    limit nesting 16
    run 0 run - <<<$'// JOB NEST\n// EXEC PROC=P1\n/&'
}

test_a_template_that_includes_itself() {
    cap
    echo '{% include "loop.tpl" %}' >loop.tpl
    run 2 generate loop.tpl
    expect '...15...'
    grep -q nesting err
}

steps() {
    echo '//MANY JOB'
    repeat "$1" '//S# EXEC PGM=IEFBR14'
}

test_255_steps() {
    cap
    run 0 run --json - < <(steps 255)
    same 255 "$(json '.jobs[0].steps | length')"
    run 2 run - < <(steps 256)
    expect "...more than 255 steps, the site's limit steps..."
    limit steps 256
    run 0 run --quiet - < <(steps 256)
}

test_records_of_32760_bytes() {
    cap
    printf '%032760d\n' 7 >long.txt
    run 0 dataset import long.txt LONG.RECORD --recfm F --lrecl 32760
    run 0 dataset export LONG.RECORD back.txt
    cmp long.txt back.txt

    run 2 dataset import long.txt TOO.LONG --recfm F --lrecl 32761
    expect '...32760...'
    run 2 run - <<<$'//J JOB\n// EXEC PGM=IEFBR14\n//D DD DSN=TOO.LONG,DISP=(,CATLG),RECFM=F,LRECL=32761'
    expect '...32760...'
}

test_10_generations_of_jobs() {
    cap
    printf '%s\n' '//AGAIN JOB' '// EXEC PGM=IEBGENER' '//SYSPRINT DD DUMMY' '//SYSIN DD DUMMY' \
        '//SYSUT1 DD DSN=AGAIN,DISP=SHR' '//SYSUT2 DD SYSOUT=(A,INTRDR)' >again.jcl
    run 0 dataset import again.jcl AGAIN --recfm FB --lrecl 80
    run 1 run --json again.jcl
    same '[11,"ABEND S722"]' "$(json '.jobs | [length, last.result]')"
    expect "...through 10 generations, the site's limit generations..."

    limit generations 12
    run 1 run --json again.jcl
    same 13 "$(json '.jobs | length')"
}

test_a_template_of_256_mebibytes() {
    cap 320
    echo '{% local kept = {} for i = 1, MEBIBYTES + 0 do kept[i] = ("x"):rep(1 << 20) end %}* DONE' >big.tpl
    run 0 generate big.tpl --no-check --set MEBIBYTES=200
    run 2 generate big.tpl --no-check --set MEBIBYTES=257
    expect '...template-memory...'
}

# A minute is too long to wait, so the default is read and a lower one is tried.
test_a_template_of_60_seconds() {
    cap
    run 0 run - <<<$'// JOB FIRST\n/&'
    grep -q '<limit name="template-seconds" value="60"/>' site/site.xml

    limit template-seconds 1
    echo '{% while true do pcall(function() while true do end end) end %}' >endless.tpl
    run 2 generate endless.tpl
    expect '...template-seconds...'
}

# 40 MB pass through a process that may have 16 MiB.
test_memory_does_not_grow_with_a_data_set() {
    seq --format='%0999.0f' 40000 -1 1 >big.txt
    limit sort-memory 4M
    cap 16
    run 0 dataset import big.txt BIG.INPUT --recfm FB --lrecl 1000
    run 0 run "$HERE/big-data-set.jcl"
    run 0 dataset export BIG.RETURNED back.txt
    same "$(seq --format='%0999.0f' 40000 | cksum)" "$(cksum <back.txt)"
    same 40000 "$(jobdeck dataset show BIG.RETURNED | wc -l)"
    run 0 site backup saved
}

test_memory_does_not_grow_with_a_listing_or_a_deck() {
    {
        printf '%s\n' '//LONG JOB' '// EXEC PGM=IEBGENER' '//SYSPRINT DD DUMMY' '//SYSIN DD DUMMY' \
            '//SYSUT2 DD SYSOUT=*' '//SYSUT1 DD *'
        seq --format='LINE %075.0f' 400000
    } >os.jcl
    {
        printf '%s\n' '// JOB LONG' '// OPTION LINK' '// EXEC LUA' 'for card in jobdeck.cards() do print(card) end' \
            '/*' '// EXEC LNKEDT' '// EXEC'
        seq --format='LINE %075.0f' 400000
        printf '%s\n' '/*' '/&'
    } >dos.jcl
    cap 16
    same 800000 "$(jobdeck run os.jcl dos.jcl | grep -c 'LINE 0')"
    same 400000 "$(jobdeck output JOB00001 | grep -c 'LINE 0')"
}
