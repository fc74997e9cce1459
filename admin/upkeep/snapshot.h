/* A copy of a site that others are using.
 *
 * The database's write lock is held only while the files that it names get hard links in the work folder, and
 * a second connection begins to read. A data set's file never changes, so the copy has the database, the data
 * sets and the spool of that one moment. Clusters and tapes change in place: each is copied as it was at some
 * moment after that one. */
#pragma once

#include "admin/upkeep/upkeep.h"

/* `target` is an empty folder. */
bool snapshot_take(Site *site, const char *target, WaitNotice *waiting, Error *error);
