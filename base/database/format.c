/* The format of a site's database. Each folder's schema.sql makes the tables of today's format, and its
 * upgrade-N.sql takes them from the format before to format N. */
#include <stdio.h>
#include <stdlib.h>

#include "base/database/connection.h"
#include "base/database/database.sql.h"
#include "base/resource.h"

enum { SITE_FORMAT = 2 };

bool schema_read_format(Database *database, int64_t *format, Error *error)
{
    return query_scalar(database_query(database, SQL_READ_VERSION), format, error);
}

bool schema_is_known(const Database *database, int64_t format, Error *error)
{
    return format <= SITE_FORMAT ||
           fail_site(error, "%s has format %ld, from a later jobdeck; this one reads up to format %d",
                     database->path, (long)format, SITE_FORMAT);
}

bool schema_is_current(int64_t format)
{
    return format == SITE_FORMAT;
}

static bool run_scripts(Database *database, const char *pattern, Error *error)
{
    for (const Resource *script = NULL; (script = resource_next(script, pattern));) {
        if (!database_run_script(database, script->content.data, error))
            return false;
    }
    return true;
}

static bool upgrade_tables(Database *database, Error *error)
{
    char text[64];
    int64_t format;

    /* Another process may have been quicker. */
    if (!schema_read_format(database, &format, error) || !schema_is_known(database, format, error))
        return false;
    if (format == SITE_FORMAT)
        return true;

    database->tidies_log = true;
    if (!format && !run_scripts(database, "*/schema.sql", error))
        return false;

    for (long next = format + 1; format && next <= SITE_FORMAT; next++) {
        snprintf(text, sizeof text, "*/upgrade-%ld.sql", next);
        if (!run_scripts(database, text, error))
            return error_prefix(error, "cannot bring the site to format %ld", next);
    }
    snprintf(text, sizeof text, "PRAGMA user_version = %d", SITE_FORMAT);
    return database_run_script(database, text, error);
}

bool schema_upgrade(Database *database, Error *error)
{
    return database_begin(database, SURVIVE_CRASH, error) &&
           database_end(database, upgrade_tables(database, error), error);
}
