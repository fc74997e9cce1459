/* The reels in the site's tapes folder. An image that is mounted from elsewhere is its owner's. */
#include <stdlib.h>

#include "admin/upkeep/checks.h"
#include "admin/upkeep/folders.h"
#include "admin/upkeep/upkeep.sql.h"
#include "devices/tape.h"
#include "jcl/os/run/reels.h"

typedef struct {
    FolderWalk walk;
    Audit *audit;
} TapeWalk;

static bool read_whole_tape(const char *path, Error *problem)
{
    Tape *tape = tape_open(path, &(TapeOptions){.read_only = true, .glancing = true}, problem);
    TapeRead found = tape ? TAPE_MARK : TAPE_FAULT;
    Bytes block;

    while (found == TAPE_BLOCK || found == TAPE_MARK)
        found = tape_read(tape, &block, problem);
    return tape_close(tape, problem) && found == TAPE_END;
}

static bool check_tape(FolderWalk *walk, const FolderEntry *entry, Error *error)
{
    Audit *audit = ((TapeWalk *)walk)->audit;
    Error problem;

    (void)error;
    if (!S_ISREG(entry->status.st_mode) || !name_ends_with(entry->name, ".aws"))
        return true;

    if (read_whole_tape(entry->path, &problem))
        audit->tapes++;
    else if (file_is_unchanged(entry->path, &entry->status))
        audit_damage(audit, "tape", entry->name, problem.text);
    else
        audit_warning(audit, "tape", entry->name, "a job is writing it, so it was not checked");
    return true;
}

/* The catalog does not say whether a volume was the library's or was mounted for the job. */
static bool check_catalogued(const Site *site, Audit *audit, Error *error)
{
    Query query = database_query(site->database, SQL_LIST_CATALOGUED_TAPES);

    while (query_row(&query)) {
        const char *serial = query_text(&query, 1);
        char *name = reel_file_name(serial);
        char *path = format_text("%s/" REEL_FOLDER "/%s", site->directory, name);

        if (!file_exists(path))
            audit_warning(audit, "data set", query_text(&query, 0),
                          arena_format(&audit->arena,
                                       "its tape %s is not in the site's library, so it must be mounted",
                                       serial));
        free(path);
        free(name);
    }
    return query_finish(&query, error);
}

bool verify_tapes(Site *site, Audit *audit, Error *error)
{
    TapeWalk tapes = {{.root = site->directory, .visit = check_tape}, audit};

    return folder_walk(&tapes.walk, "tapes", error) && check_catalogued(site, audit, error);
}
