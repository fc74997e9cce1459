# shellcheck shell=bash
# Ten times the external references cost the linkage editor at most about ten times the time.

# unresolved COUNT: a program that refers to so many names, which nothing defines.
unresolved() {
    printf '%s\n' '// JOB LINK' '// OPTION LINK,NOLIST' '// EXEC LUA'
    seq -f 'require "R%g"' "$1"
    printf '%s\n' '/*' '// EXEC LNKEDT' '/&'
}

# modules COUNT: so many modules, each of which refers to the one before it.
modules() {
    printf '%s\n' '// JOB MODULES' '// OPTION LINK,NOLIST'
    for number in $(seq "$1"); do
        printf '%s\n' '// EXEC LUA' "--@module M$number" "return require 'M$((number - 1))'" '/*'
    done
    printf '%s\n' '// EXEC LNKEDT' '/&'
}

unresolved 1600 >unresolved-small.jcl
unresolved 16000 >unresolved-large.jcl
modules 200 >modules-small.jcl
modules 2000 >modules-large.jcl

# Unresolved names give return code 4.
run="jobdeck run --quiet --scratch"
compare "link 16,000 unresolved names, against 1,600" 12 \
    "$run unresolved-large.jcl" "$run unresolved-small.jcl" --ignore-failure
compare "translate and link 2,000 modules, against 200" 12 \
    "$run modules-large.jcl" "$run modules-small.jcl" --ignore-failure

jobdeck run --scratch unresolved-large.jcl >out 2>err || true
[ "$(grep -c 'EXTRN  *R[0-9]' out)" = 16000 ]
jobdeck run --scratch modules-large.jcl >out 2>err || true
[ "$(grep -c 'CSECT  *M[0-9]' out)" = 2000 ]
