#include "base/site.h"

#include <stdlib.h>

#include "base/resource.h"
#include "base/upkeep.h"

static const char *environment(const char *name)
{
    const char *value = getenv(name);
    return value && value[0] ? value : NULL;
}

static const char *named_directory(const char *directory)
{
    return directory ? directory : environment("JOBDECK_SITE");
}

char *site_directory(const char *directory, Error *error)
{
    const char *named = named_directory(directory);
    const char *data_home = environment("XDG_DATA_HOME");
    const char *home = environment("HOME");

    if (named)
        return copy_text(named);
    if (data_home)
        return format_text("%s/jobdeck", data_home);
    if (home)
        return format_text("%s/.local/share/jobdeck", home);

    fail_input(error, NULL, "there is no home directory for the site");
    error_hint(error, "name one with --site or $JOBDECK_SITE");
    return NULL;
}

static bool load_settings(Site *site, const char *directory, Error *error)
{
    char *path = directory ? format_text("%s/site.xml", directory) : NULL;

    site->settings = settings_load(path && file_exists(path) ? path : NULL, error);
    free(path);
    return site->settings;
}

static bool lay_out(const Site *site, Error *error)
{
    char *path = format_text("%s/site.xml", site->directory);
    Bytes defaults = resource_find("base/site.xml")->content;
    bool done = file_exists(path) || file_replace(path, defaults, SURVIVE_POWER_CUT, error);

    free(path);
    return done;
}

static bool open_database(Site *site, SiteUse use, Error *error)
{
    char *path = format_text("%s/site.db", site->directory);
    bool on_disk = use == SITE_CREATE || (use == SITE_INSPECT && file_exists(path));

    site->database = database_open(on_disk ? path : NULL, error);
    free(path);
    return site->database;
}

Site *site_open(const char *directory, SiteUse use, Error *error)
{
    const char *named = named_directory(directory);
    Site *site = allocate(sizeof *site);

    site->scratch = use == SITE_SCRATCH;
    site->directory = site->scratch ? directory_make_temporary(NULL, error) : site_directory(named, error);

    /* The database comes first, so that a later version's site is refused as that, with nothing added. */
    if (site->directory && (use != SITE_CREATE || directory_make(site->directory, error)) &&
        open_database(site, use, error) && (use != SITE_CREATE || lay_out(site, error)) &&
        load_settings(site, site->scratch ? named : site->directory, error))
        return site;

    site_close(site);
    return NULL;
}

Site *site_examine(const char *directory, Error *error)
{
    Site *site = allocate(sizeof *site);
    char *path = format_text("%s/site.db", directory);

    site->directory = copy_text(directory);
    site->database = file_exists(path) ? database_examine(path, error) : database_open(NULL, error);
    free(path);
    if (site->database && load_settings(site, directory, error))
        return site;

    site_close(site);
    return NULL;
}

void site_close(Site *site)
{
    if (!site)
        return;

    site_disconnect(site);
    settings_free(site->settings);
    if (site->scratch && site->directory)
        directory_remove(site->directory);
    free(site->directory);
    free(site);
}

void site_disconnect(Site *site)
{
    database_close(site->database);
    site->database = NULL;
    if (site->holder)
        site->free_holder(site);
}

bool site_connect(Site *site, Error *error)
{
    return open_database(site, SITE_CREATE, error);
}

bool site_check_format(const char *directory, Error *error)
{
    char *path = format_text("%s/site.db", directory);
    bool known = database_check_format(path, error);

    free(path);
    return known;
}

bool site_collates_in_ascii(const Site *site)
{
    return text_equal(settings_option(site->settings, "collation"), "ascii");
}

char *site_path(const Site *site, const char *folder, const char *name, Error *error)
{
    char *parent = format_text("%s/%s", site->directory, folder);
    char *path = directory_make(parent, error) ? format_text("%s/%s", parent, name) : NULL;

    free(parent);
    return path;
}
