/* The folders are listed before the database is read, so that a file which a job finishes meanwhile is
 * either still marked as unfinished or already named. */
#include <stdlib.h>
#include <string.h>

#include "admin/upkeep/checks.h"
#include "admin/upkeep/folders.h"
#include "admin/upkeep/upkeep.sql.h"
#include "spool/owner.h"

typedef struct {
    const char *name, *path;
    const char *owner; /* the name by which the database would know it */
} Candidate;

typedef struct {
    FolderWalk walk;
    const Site *site;
    LIST(Candidate) candidates;
    Arena arena;
} StrayWalk;

/* A data set's file has a marker until it is entered, and an output's is named after its living owner. */
static bool is_unfinished(const Site *site, const char *name)
{
    const char *file = strrchr(name, '/') + 1;
    bool is_output = bytes_start_with(bytes_of(name), "spool/");
    char *sign = is_output ? format_text("%s/work/owners.lock", site->directory)
                           : format_text("%s/datasets/unfinished/%s", site->directory, file);
    bool unfinished =
        file_exists(sign) && (!is_output || (strchr(file, '-') && !owner_of_file_is_dead(site, file)));

    free(sign);
    return unfinished;
}

static bool add_candidate(FolderWalk *walk, const FolderEntry *entry, Error *error)
{
    StrayWalk *strays = (StrayWalk *)walk;
    size_t length = strlen(entry->name) - (name_ends_with(entry->name, "-lock") ? strlen("-lock") : 0);
    const char *owner = arena_copy(&strays->arena, entry->name, length);

    (void)error;
    if (S_ISREG(entry->status.st_mode) && !is_unfinished(strays->site, owner))
        list_add(&strays->candidates, (Candidate){arena_text(&strays->arena, entry->name),
                                                  arena_text(&strays->arena, entry->path), owner});
    return true;
}

static int compare_owners(const void *first, const void *second)
{
    return strcmp(((const Candidate *)first)->owner, ((const Candidate *)second)->owner);
}

static bool report_unnamed(const Site *site, StrayWalk *strays, Audit *audit, Error *error)
{
    Query named = database_query(site->database, SQL_LIST_NAMED_FILES);
    bool more = query_row(&named);

    qsort(strays->candidates.items, strays->candidates.count, sizeof(Candidate), compare_owners);
    for (size_t i = 0; i < strays->candidates.count; i++) {
        const Candidate *candidate = &strays->candidates.items[i];

        while (more && strcmp(query_text(&named, 0), candidate->owner) < 0)
            more = query_row(&named);
        if (!(more && text_equal(query_text(&named, 0), candidate->owner)) && file_exists(candidate->path))
            audit_warning(audit, "stray", candidate->name, "nothing in the database names this file");
    }
    return query_finish(&named, error);
}

bool verify_strays(Site *site, Audit *audit, Error *error)
{
    StrayWalk strays = {.walk = {site->directory, "datasets/unfinished", add_candidate}, .site = site};
    bool done = folder_walk(&strays.walk, "datasets", error) && folder_walk(&strays.walk, "spool", error) &&
                (!strays.candidates.count || report_unnamed(site, &strays, audit, error));

    list_free(&strays.candidates);
    arena_free(&strays.arena);
    return done;
}
