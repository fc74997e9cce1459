/* Who may change what. Every process and thread of a site follows these three rules, and docs/sharing.md
 * gives them to users.
 *
 * 1. A data set's NAME is held, shared or alone, until the holder's work ends. Changing its records or
 *    members needs the name at least shared. Deleting, renaming or replacing it needs the name alone.
 * 2. Its RECORDS have one writer at a time, from the open to the close.
 * 3. Work that has read a data set or a member may replace only the VERSION that it read.
 *
 * The access methods, the VTOC, the catalog and the member store apply all three for whoever has the Site
 * open. A caller has two duties: to call sharing_end after each job or request, and to hold a name early if
 * it wants more than the rules give, as DISP=OLD does. Reading needs no hold, since it sees one whole
 * version.
 *
 * A job waits for as long as it takes, and anything else for a second. Nobody waits inside a database
 * transaction, so hold what it will need before you begin one. A wait that would complete a deadlock fails
 * instead. Each refusal is an ERROR_JOB that has the code MSG_OS_IN_USE and names the thing. The kernel keeps
 * the locks, so a process that dies holds none. */
#pragma once

#include "base/diagnostics.h"
#include "base/site.h"

typedef enum { HOLD_NONE, HOLD_SHARED, HOLD_ALONE } Hold;

/* The work that follows is a job. `diagnostics` is told of each wait, and may be NULL. */
void sharing_begin_job(Site *site, Diagnostics *diagnostics);
/* Gives up every name, and forgets what was read. Closing the site does so too. */
void sharing_end(Site *site);

/* A hold is never weakened. That of a generation is the hold of its group. */
bool sharing_hold(Site *site, const char *name, Hold hold, Error *error);
/* The same, but even a job waits only for a second, as with OS's dynamic allocation. */
bool sharing_try_hold(Site *site, const char *name, Hold hold, Error *error);
bool sharing_refused(const Error *error);

typedef struct {
    const char *name;
    Hold hold;
} HoldRequest;

/* Takes all or none, and keeps none while it waits. If it may not `wait`, it is refused at once. */
bool sharing_hold_all(Site *site, const HoldRequest *requests, size_t count, bool wait, Error *error);

/* A lock on anything else that has one user at a time. `what` is both its identity and its name in messages,
 * as in "the drives". Locks nest, and outlast sharing_end. */
bool sharing_lock(Site *site, const char *what, Error *error);
void sharing_unlock(Site *site, const char *what);
bool sharing_has_lock(Site *site, const char *what);
/* Whether anybody has the lock, the caller included. */
bool sharing_is_locked(Site *site, const char *what, bool *locked, Error *error);

/* The rest is for the access methods and the stores. */

/* Rules 1 and 2, for a writer of a data set's records. Look the data set up again after it. */
bool sharing_begin_writing(Site *site, const char *name, Error *error);
void sharing_end_writing(Site *site, const char *name);

/* Rule 3. `key` tells one stored thing from all others, and `version` changes whenever its content does. */
void sharing_note_read(Site *site, const char *key, uint64_t version);
bool sharing_has_read(const Site *site, const char *key);
/* Fails, with `title` in the message, if this work has read a version other than the `current` one. */
bool sharing_check_version(Site *site, const char *key, uint64_t current, const char *title, Error *error);
/* The same, but only the last read counts. It is for an update that reads and stores under one lock. */
bool sharing_check_last_read(Site *site, const char *key, uint64_t current, const char *title, Error *error);
/* This work has itself turned one version into another. */
void sharing_note_change(Site *site, const char *key, uint64_t from, uint64_t to);

/* While this is on, every hold is granted and none is taken. It is for finishing the work of a dead job,
 * whose names the next job may hold already. */
void sharing_exempt(Site *site, bool exempt);
