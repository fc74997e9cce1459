# shellcheck shell=bash
# scripts/check-layers, against the table of layers in docs/architecture.md.

# check STATUS FILE LINE: checks a file that holds the line.
check() {
    local status=0
    mkdir -p "$(dirname "$2")"
    echo "$3" >"$2"
    "$ROOT/scripts/check-layers" "$2" >out 2>err || status=$?
    [ "$status" = "$1" ] || fail "$2 with $3 gave $status, not $1"
}

# Prints LAYER:FOLDER for each row of the table.
documented_layers() {
    sed -En 's/^\| ([0-9]+) \| .([a-z]+)\/. \|.*/\1:\2/p' "$ROOT/docs/architecture.md"
}

test_a_folder_may_include_only_itself_and_lower_layers() {
    local rows from to
    mapfile -t rows < <(documented_layers)
    [ ${#rows[@]} -gt 1 ] || fail "the table of layers is missing"

    for from in "${rows[@]}"; do
        mkdir -p "${from#*:}/part"
        for to in "${rows[@]}"; do
            echo "#include \"${to#*:}/x.h\"" >"${from#*:}/part/${to#*:}.c"
            [ "$from" = "$to" ] || [ "${to%:*}" -lt "${from%:*}" ] ||
                echo "${from#*:}/part/${to#*:}.c:1: ${from#*:} may not include ${to#*:}/x.h"
        done
    done >refused

    "$ROOT/scripts/check-layers" ./*/part/*.c >out && fail "bad includes were let through"
    same "$(sort refused)" "$(sed 's|^\./||' out | sort)"
}

test_every_spelling_of_an_include_counts() {
    check 1 base/x.h '#include <jcl/deck.h>'
    expect 'base/x.h:1: base may not include jcl/deck.h'
    check 1 base/x.c '  #  include "./jcl/deck.h"'
    check 1 base/x.c '#include "../jcl/deck.h"'
    expect 'base/x.c:1: name ../jcl/deck.h from the top of the tree'
    check 1 cli/x.c '#include "tests/unit.h"'
    check 0 base/x.c '#include <sys/stat.h>'
    check 0 tests/x.c '#include "cli/commands.h"'
}

test_a_new_folder_needs_a_layer() {
    check 1 extras/x.c '#include "base/error.h"'
    expect 'extras/x.c: its folder has no layer'
}

# The linters take their files from git, so this is the check that holds in a copy with no history.
test_the_tree_keeps_to_its_layers() {
    cd "$ROOT" || exit
    find . -path ./build -prune -o -path "./${BUILD#"$ROOT"/}" -prune -o -name '.?*' -prune -o \
        -name '*.[ch]' -exec scripts/check-layers {} +
}
