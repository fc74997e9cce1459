/* A backup is unpacked or copied into a folder beside the site, and verified. The two then change places. */
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>

#include "admin/upkeep/archive.h"
#include "admin/upkeep/checks.h"
#include "admin/upkeep/folders.h"
#include "admin/upkeep/upkeep.h"

typedef struct {
    FolderWalk walk;
    const char *target;
} FolderCopy;

static bool check_unused(const char *directory, Error *error)
{
    char *path = format_text("%s/site.db", directory);
    bool used = file_is_locked(path, false);

    free(path);
    if (used) {
        fail_input(error, NULL, "the site %s is in use", directory);
        return error_hint(error, "stop its initiators and its service first");
    }
    return true;
}

static bool check_place(const char *directory, bool replace, Error *error)
{
    if (folder_is_empty(directory))
        return true;
    if (!site_is_at(directory))
        return fail_input(error, NULL, "%s is neither empty nor a site", directory);
    if (!site_check_format(directory, error))
        return false;
    if (replace)
        return check_unused(directory, error);

    fail_input(error, NULL, "there is already a site at %s", directory);
    return error_hint(error, "give --replace, or name a new directory with --site");
}

static bool copy_entry(FolderWalk *walk, const FolderEntry *entry, Error *error)
{
    return folder_entry_copy(entry, ((FolderCopy *)walk)->target, error);
}

static bool bring(const char *source, const char *copy, Error *error)
{
    FolderCopy folder = {{.root = source, .left_out = "cache work", .visit = copy_entry}, copy};
    struct stat status;

    if (stat(source, &status) != 0)
        return fail_input(error, NULL, "there is no backup %s", source);
    if (!S_ISDIR(status.st_mode))
        return archive_unpack(source, copy, error);
    if (!site_is_at(source) || path_is_within(copy, source))
        return fail_input(error, NULL, "%s is not a backup that can be restored there", source);
    return check_unused(source, error) && file_take_mode(copy, &status, error) &&
           folder_walk(&folder.walk, NULL, error);
}

static bool check_copy(const char *copy, const char *source, Audit *audit, Error *error)
{
    char *database = format_text("%s/site.db", copy);
    bool present = file_exists(database);

    free(database);
    return (present || fail_site(error, "%s holds no site.db, so it is not a backup", source)) &&
           site_verify_copy(copy, source, audit, error) && folder_sync(copy, error);
}

/* If the two are exchanged, `copy` then names the old site. */
static bool restore_through(const char *directory, const char *source, bool replace, const char *copy,
                            bool *exchanged, Audit *audit, Error *error)
{
    if (!bring(source, copy, error) || !check_copy(copy, source, audit, error) ||
        !check_place(directory, replace, error))
        return false;

    bool exchange = replace && !folder_is_empty(directory);
    if ((exchange ? renameat2(AT_FDCWD, copy, AT_FDCWD, directory, RENAME_EXCHANGE)
                  : rename(copy, directory)) != 0)
        return fail_system(error, "cannot put the site at %s", directory);

    *exchanged = exchange;
    return path_sync_name(directory, error);
}

static char *resolve_site(const char *directory, Error *error)
{
    char *text = copy_text(directory);
    bool has_parent = directory_make(dirname(text), error);

    free(text);
    return has_parent ? path_resolve(directory, error) : NULL;
}

bool site_restore(const char *directory, const char *source, bool replace, char **kept, Audit *audit,
                  Error *error)
{
    char *backup = path_resolve(source, error);
    char *site = backup ? resolve_site(directory, error) : NULL;
    char *copy = site && check_place(site, replace, error) ? folder_make_beside(site, "aside", error) : NULL;
    bool exchanged = false;
    bool done = copy && restore_through(site, backup, replace, copy, &exchanged, audit, error);

    *kept = exchanged ? copy_text(copy) : NULL;
    if (copy && !exchanged)
        directory_remove(copy);
    free(copy);
    free(site);
    free(backup);
    return done;
}
