# shellcheck shell=bash

# Prints every command under the given one.
commands_under() {
    local name
    for name in $(jobdeck "$@" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z-]*\) .*/\1/p'); do
        echo "$* $name"
        commands_under "$@" "$name"
    done
}

test_every_command_has_help_with_an_example() {
    commands_under >commands
    grep -q 'tape map' commands
    while read -ra words; do
        run 0 "${words[@]}" --help
        expect "Usage: jobdeck ${words[*]} ..." 'Example:' '  ...jobdeck ...'
    done <commands
}

test_wrong_usage() {
    run 2 rnu
    expect 'jobdeck: error: unknown command rnu' '      | did you mean run?'
    run 2 run --scrach deck
    expect '      | did you mean --scratch?'
    run 2 run
    run 2 run --max-rc many deck
    run 2 run --clock yesterday deck
    expect 'jobdeck: error: yesterday is not a date and time'
}

test_a_faulty_site_file_is_reported_at_its_line() {
    mkdir site
    echo '// JOB J' >deck
    printf '<site>\n<unit address="300" class="disk" type="9999" volume="V"/>\n</site>\n' >site/site.xml
    run 2 run deck
    expect '...site.xml:2: error: disk 300 needs a known type...'
    printf '<site>\n\n<unti/></site>\n' >site/site.xml
    run 2 run deck
    expect '...site.xml:3: error: unknown element <unti>' '      | did you mean unit?'
}

test_a_site_from_a_later_version_is_refused_untouched() {
    printf '// JOB J\n/&\n' >deck
    run 0 run deck
    sqlite3 site/site.db 'PRAGMA user_version = 999'
    cp site/site.db before
    run 3 run deck
    expect '...has format 999, from a later jobdeck...'
    cmp before site/site.db
}
