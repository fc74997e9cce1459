# shellcheck shell=bash
# Stored forms that are damaged are found by `site verify`, and no record is read by them.

test_damaged_forms_of_a_sequential_data_set_are_found() {
    local forms
    run 0 dataset import - A.B <<<$'one\ntwo'
    for forms in "'no such layout' || char(10, 10) || '1 2'" "'whole' || char(10, 10) || '2 2'"; do
        sqlite3 "$JOBDECK_SITE/site.db" "UPDATE data_sets SET forms = $forms WHERE name = 'A.B'"
        run 3 site verify
        expect 'damage: data set A.B: ...damaged...'
        run 3 dataset export A.B - --ebcdic
    done

    sqlite3 "$JOBDECK_SITE/site.db" "UPDATE data_sets SET forms = 'whole' || char(10, 10) || '1 3' WHERE name = 'A.B'"
    run 3 site verify
    expect 'damage: data set A.B: it has 2 records, and forms for 3'
}

test_a_damaged_form_of_a_cluster_is_found() {
    printf '%s\n' '//DEFINE JOB' '//S EXEC PGM=IDCAMS' '//SYSPRINT DD SYSOUT=*' '//SYSIN DD *' \
        ' DEFINE CLUSTER(NAME(A.K) KEYS(1 0) RECORDSIZE(2 2) TRACKS(1))' | run 0 run -
    run 0 dataset import <(printf 'A\x1C') A.K --binary --layout-text 'text 1, MARKED packed 1'
    run 0 site verify

    LC_ALL=C sed -i 's/MARKED packed/MARKED pucked/g' "$JOBDECK_SITE"/datasets/*.dat
    run 3 site verify
    expect 'damage: cluster A.K: ...'
    run 3 dataset export A.K - --ebcdic
}
