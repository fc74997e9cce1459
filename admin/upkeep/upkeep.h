/* Verifying, saving and restoring a whole site. */
#pragma once

#include "base/audit.h"
#include "base/upkeep.h"

/* Whether a directory has a site's database or its site.xml. */
bool site_is_at(const char *directory);

/* Others may be using the site, and none of them has to wait. It fails only if it could not look: damage is
 * in the audit. */
bool site_verify(const char *directory, Audit *audit, Error *error);

/* Told the name of a tape that a job is writing, which the backup must wait for. */
typedef void WaitNotice(const char *name);

/* Copies the site to a new folder, or to an archive if the target's name is that of one (archive.h). The
 * target appears whole and verified, or not at all. Others may be using the site. */
bool site_backup(const char *directory, const char *target, WaitNotice *waiting, Audit *audit, Error *error);

/* Makes the site from a backup that verifies. One that is there already is replaced only if `replace`, and is
 * then kept: `*kept` is where, to be freed, or NULL. */
bool site_restore(const char *directory, const char *source, bool replace, char **kept, Audit *audit,
                  Error *error);
