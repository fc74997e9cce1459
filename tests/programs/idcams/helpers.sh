# shellcheck shell=bash

# idcams CODE [DD...]: runs the commands on standard input, which must end with that condition code.
idcams() {
    local code=$1
    shift
    printf '%s\n' '//AMS JOB' '//S EXEC PGM=IDCAMS' '//SYSPRINT DD SYSOUT=*' "$@" '//SYSIN DD *' >ams.jcl
    sed 's/^/ /' >>ams.jcl
    run $((code > 4)) run --clock 1990-01-01 ams.jcl
    expect "IDC0002I ...CODE $code"
}
