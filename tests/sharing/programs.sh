# shellcheck shell=bash
# Programs that the tests of sharing catalog.

# catalog NAME TRANSLATOR: its source is the standard input.
catalog() {
    { printf '%s\n' '// JOB BUILD' '// OPTION CATAL' " PHASE $1,*" "// EXEC $2" && cat && printf '%s\n' '/*' '// EXEC LNKEDT' '/&'; } >build.jcl
    run 0 run --quiet build.jcl
}

# NAP sleeps for PARM milliseconds.
catalog_nap() {
    catalog NAP C <<'END'
#include <stdlib.h>
#include <unistd.h>
int main(int count, char **words)
{
    return count < 2 || usleep(1000 * atoi(words[1]));
}
END
}
