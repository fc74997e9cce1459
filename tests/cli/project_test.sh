# shellcheck shell=bash

project() {
    mkdir -p tree/procs tree/jobs
    echo "<project>$*</project>" >tree/jobdeck.xml
    printf '%s\n' '//SHOW JOB' '//S EXEC PGM=ICEGENER' '//SYSUT1 DD DSN=T.DATA,DISP=SHR' '//SYSUT2 DD SYSOUT=*' \
        >tree/jobs/show.jcl
    echo first >tree/data.txt
}

DATA='<data name="T.DATA" file="data.txt"/>'

test_a_lasting_site_loads_only_what_has_changed() {
    project "$DATA" '<library name="T.PROCS" directory="procs"/>'
    echo a >tree/procs/a.prc
    echo b >tree/procs/b.prc
    run 0 run tree/jobs/show.jcl
    expect first 'tree/jobdeck.xml: 3 loaded, 0 removed'

    jobdeck dataset import - T.DATA <<<'changed by a job' 2>/dev/null
    touch tree/data.txt
    run 0 run tree/jobs/show.jcl
    expect 'changed by a job'
    refute loaded,

    echo second >tree/data.txt
    rm tree/procs/b.prc
    run 0 run tree/jobs/show.jcl
    expect second 'tree/jobdeck.xml: 1 loaded, 1 removed'
    run 0 library list T.PROCS --json
    same '["A"]' "$(json '[.members[].name]')"
}

test_what_the_user_made_is_replaced_only_by_force() {
    project "$DATA"
    jobdeck dataset import - T.DATA <<<mine 2>/dev/null
    run 2 run tree/jobs/show.jcl
    expect '...the site has a T.DATA that no project loaded'
    same mine "$(jobdeck dataset show T.DATA)"

    run 0 run --scratch tree/jobs/show.jcl
    expect first
    (cd tree/jobs && jobdeck project load --force 2>/dev/null)
    same first "$(jobdeck dataset show T.DATA)"
}

test_members_and_generations_are_loaded_once() {
    project '<group name="T.G" limit="3"/><data name="T.G(+1)" file="data.txt"/><data name="T.L(M)" file="data.txt"/>'
    run 0 project load --project tree/jobdeck.xml
    run 0 dataset delete 'T.L(M)'
    run 0 project load --project tree/jobdeck.xml
    expect 'tree/jobdeck.xml: 1 loaded, 0 removed'
    same first "$(jobdeck dataset show 'T.L(M)')"
    run 0 dataset list T.G --json
    same '["T.G","T.G.G0001V00"]' "$(json '[.datasets[].name]')"
}

test_check_sees_the_project_and_changes_nothing() {
    project "$DATA"
    run 0 check --strict tree/jobs/show.jcl
    [ ! -e "$JOBDECK_SITE/site.db" ]

    jobdeck dataset import - T.OTHER <<<x 2>/dev/null
    run 0 check --strict tree/jobs/show.jcl
    run 2 check --strict --no-project tree/jobs/show.jcl
    run 0 dataset list --json
    same '["T.OTHER"]' "$(json '[.datasets[].name]')"
}

test_nothing_outside_the_tree_is_read() {
    local element
    project
    echo private >outside.txt
    mkdir tree/.git
    echo private >tree/.git/config
    ln -s ../../outside.txt tree/procs/link.prc
    for element in '<data name="T.DATA" file="../outside.txt"/>' "<data name='T.DATA' file='$PWD/outside.txt'/>" \
        '<data name="T.DATA" file="data.txt" copybook="../outside.txt"/>' '<data name="T.DATA" file=".git/config"/>' \
        '<library name="T.PROCS" directory="procs"/>' '<library name="T.PROCS" directory=".."/>'; do
        project "$element"
        run 2 run --scratch tree/jobs/show.jcl
        expect "tree/jobdeck.xml:1: error: ... is outside the project's tree"
        refute private
    done
}

test_a_host_command_needs_trust() {
    project "$DATA" "<program name='ICEGENER' command='touch $PWD/ran'/>"
    run 2 run --scratch tree/jobs/show.jcl
    expect '...if you trust this project, give --trust'
    run 0 check tree/jobs/show.jcl
    [ ! -e ran ]
    run 0 run --scratch --trust tree/jobs/show.jcl
    [ -e ran ]
}

test_the_command_line_outranks_the_defaults() {
    project '<default name="user" value="ANNA"/><symbol name="TAIL" value="ONE"/>'
    printf '%s\n' '//NEW JOB' '//S EXEC PGM=IEFBR14' '//D DD DSN=&SYSUID..&TAIL,DISP=(NEW,CATLG)' >tree/jobs/new.jcl
    run 0 run tree/jobs/new.jcl
    run 0 run tree/jobs/new.jcl --user BEN --set tail=TWO
    run 0 dataset list --json
    same '["ANNA.ONE","BEN.TWO"]' "$(json '[.datasets[].name]')"
}

test_a_fault_names_its_line() {
    project $'\n<dtaa name="A"/>'
    run 2 check tree/jobs/show.jcl
    expect 'tree/jobdeck.xml:2: error: unknown element <dtaa>' '...did you mean data?'
    project '<default name="trust" value="yes"/>'
    run 2 run tree/jobs/show.jcl
    expect '...a default is for user, clock, ..., not trust'
}

# The digest is the one that a site of format 1 holds for this element. Another would load the file again, over
# what jobs have written.
test_a_site_of_format_1_sees_no_change() {
    printf '%s\n' '       01 R.' '           05 K PIC X.' '           05 A PIC XX.' \
        '           05 B REDEFINES A PIC S999 COMP-3.' >r.cpy
    printf '\xD5\x12\x3C' >e
    echo '<project><data name="A.B" file="e" recfm="F" code-page="1047" ebcdic="true" copybook="r.cpy"
        layout="B:K=N A"/></project>' >jobdeck.xml
    run 0 project load
    same 46E0AB969761C5290868DAAB6C019CD14A7EFB1BC1DB5C266DBB61AA5059C318 \
        "$(sqlite3 site/site.db 'SELECT hex(digest) FROM project_loads')"
}
