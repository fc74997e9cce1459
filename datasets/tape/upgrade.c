#include "datasets/tape/upgrade.h"

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <stdlib.h>

#include "datasets/tape/upgrade.sql.h"
#include "devices/tape.h"

static bool note_folder(const Site *site, const char *name, const char *pattern, Error *error)
{
    char *path = format_text("%s/%s", site->directory, name);
    DIR *folder = opendir(path);
    bool done = folder || errno == ENOENT || fail_system(error, "cannot read %s", path);

    for (const struct dirent *entry; folder && done && (entry = readdir(folder));) {
        char *image = format_text("%s/%s", path, entry->d_name);

        done = fnmatch(pattern, entry->d_name, 0) != 0 || tape_note_all_translated(image, error);
        free(image);
    }
    if (folder)
        closedir(folder);
    free(path);
    return done;
}

static bool count_pending(Site *site, int64_t *pending, Error *error)
{
    return query_scalar(database_query(site->database, SQL_COUNT_TAPES_TO_UPGRADE), pending, error);
}

/* Another process may have been quicker. Images of other names were put there by somebody else. */
static bool note_tapes(Site *site, Error *error)
{
    int64_t pending;

    return count_pending(site, &pending, error) &&
           (!pending || (note_folder(site, "tapes", "[0-9A-F][0-9A-F][0-9A-F].aws", error) &&
                         note_folder(site, "tapes/library", "*.aws", error) &&
                         database_run(site->database, error, SQL_END_UPGRADE_OF_TAPES)));
}

bool site_tapes_upgrade(Site *site, Error *error)
{
    int64_t pending;

    return count_pending(site, &pending, error) &&
           (!pending || (database_begin(site->database, SURVIVE_POWER_CUT, error) &&
                         database_end(site->database, note_tapes(site, error), error)));
}
