/* A backup as one file. The host's tar packs and unpacks it, so that no run of a job pays to load a library
 * for that. */
#pragma once

#include "base/error.h"

/* Whether the name ends in .tar, .tar.gz or .tgz. */
bool archive_is_named(const char *path);
/* Packs all that a folder holds into a new file, which is compressed unless its name ends in .tar. Both paths
 * are absolute. */
bool archive_pack(const char *folder, const char *path, Error *error);
bool archive_unpack(const char *path, const char *folder, Error *error);
