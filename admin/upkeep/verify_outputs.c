/* Each output in the spool, against the size in its row. */
#include <stdlib.h>
#include <sys/stat.h>

#include "admin/upkeep/checks.h"
#include "admin/upkeep/upkeep.sql.h"

typedef struct {
    int64_t id; /* 0 after the last */
    char name[80], file[80];
    long bytes, held_bytes;
    bool growing;
} SpooledOutput;

static bool read_next(const Site *site, int64_t previous, SpooledOutput *output, Error *error)
{
    Query query = database_query(site->database, SQL_NEXT_OUTPUT, NUMBER(previous));

    *output = (SpooledOutput){0};
    if (query_row(&query)) {
        output->id = query_number(&query, 0);
        SET_TEXT(output->name, query_text(&query, 1));
        SET_TEXT(output->file, query_text(&query, 2));
        output->bytes = query_number(&query, 3);
        output->held_bytes = query_number(&query, 4);
        output->growing = query_number(&query, 5);
    }
    return query_finish(&query, error);
}

static bool check_output(const Site *site, const SpooledOutput *output, Error *problem)
{
    if (!output->file[0])
        return output->held_bytes == output->bytes ||
               fail_site(problem, "it has %ld bytes, and should have %ld", output->held_bytes, output->bytes);

    char *path = format_text("%s/spool/%s", site->directory, output->file);
    struct stat status;
    bool whole = stat(path, &status) == 0 || fail_system(problem, "cannot open %s", path);

    if (whole && (output->growing ? status.st_size < output->bytes : status.st_size != output->bytes))
        whole = fail_site(problem, "%s has %ld bytes, and should have %ld", path, (long)status.st_size,
                          output->bytes);
    free(path);
    return whole;
}

/* A problem counts only if the output has not been purged meanwhile. */
static bool verify_output(const Site *site, const SpooledOutput *output, Audit *audit, Error *error)
{
    Error problem;
    SpooledOutput now;

    audit->outputs++;
    if (check_output(site, output, &problem))
        return true;
    if (!read_next(site, output->id - 1, &now, error))
        return false;

    if (now.id == output->id && text_equal(now.file, output->file) && now.bytes == output->bytes)
        audit_damage(audit, "output", output->name, problem.text);
    return true;
}

bool verify_outputs(Site *site, Audit *audit, Error *error)
{
    for (SpooledOutput output = {0}; read_next(site, output.id, &output, error);) {
        if (!output.id)
            return true;
        if (!verify_output(site, &output, audit, error))
            break;
    }
    return false;
}
