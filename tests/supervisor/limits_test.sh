# shellcheck shell=bash

site_with() {
    mkdir -p "$JOBDECK_SITE"
    echo "<site>$1</site>" >"$JOBDECK_SITE/site.xml"
}

test_called_programs_use_up_the_callers_time() {
    site_with '<limit name="step-seconds" value="1"/>'
    cat >deck.jcl <<'END'
//TIME JOB
//C EXEC CCL
//COMPILE.SYSIN DD *
#include <time.h>
int main(void) { while (clock() < CLOCKS_PER_SEC / 3) continue; }
/*
//LKED.SYSLMOD DD DSN=T.LOAD(BUSY),DISP=(NEW,CATLG),SPACE=(CYL,(1,1,1))
//LUA EXEC LUACLG
//COMPILE.SYSIN DD *
jobdeck.allocate('STEPLIB', 'DSN=T.LOAD,DISP=SHR')
for _ = 1, 10 do jobdeck.call('BUSY') end
END
    run 1 run deck.jcl
    expect '... CANNOT CALL BUSY: THE STEP HAS USED UP ITS PROCESSOR TIME' '... ABEND S322'
}

test_a_console_past_its_limit_fails_the_step() {
    site_with '<limit name="output-bytes" value="64K"/>'
    printf '%s\n' '//LOUD JOB' '//LUA EXEC LUACLG' '//COMPILE.SYSIN DD *' \
        'while true do pcall(jobdeck.say, ("X"):rep(100)) end' '/*' '//NEXT EXEC PGM=IEFBR14' >deck.jcl
    run 1 run deck.jcl
    expect '... -LUA      GO ... S722' '... ABEND S722'
    refute 'IEFBR14   0000'
}

test_dos_calls_programs_and_refuses_to_allocate() {
    printf '%s\n' '// JOB DOS' '// OPTION LINK,NOLIST' '// EXEC LUA' 'print(pcall(jobdeck.allocate, "IN", "DUMMY"))' \
        'print(pcall(jobdeck.free, "IN"))' 'print("CODE", jobdeck.call("IEFBR14"))' '/*' '// EXEC LNKEDT' '// EXEC' '/&' >deck.jcl
    run 0 run deck.jcl
    expect 'false cannot allocate IN: only an OS job...' 'false cannot free IN: only an OS job...' 'CODE 0'
}
