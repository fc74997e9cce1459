/* Walking and copying the files of a site that others may be using. Symbolic links are followed. */
#pragma once

#include <sys/stat.h>

#include "base/files.h"

/* `name` is the entry's path from the root of the walk. */
typedef struct {
    const char *path, *name;
    struct stat status;
} FolderEntry;

typedef struct FolderWalk {
    const char *root;
    const char *left_out; /* names, which blanks separate; may be NULL */
    /* Is given plain files and folders in the order of their names, a folder before what it holds. */
    bool (*visit)(struct FolderWalk *walk, const FolderEntry *entry, Error *error);
} FolderWalk;

/* Walks `folder` of the root, or all of the root if that is NULL. What is not there holds nothing. */
bool folder_walk(FolderWalk *walk, const char *folder, Error *error);

bool name_ends_with(const char *name, const char *end);

/* Whether another open file holds a record lock on this one: any lock, or only one for writing. Asking takes
 * no lock, so it cannot make a job fail. This process must not have the file open as a database. */
bool file_is_locked(const char *path, bool for_writing);
/* Whether the file is still as `before` found it, and nobody is writing it. */
bool file_is_unchanged(const char *path, const struct stat *before);

/* Gives the file or folder `path` the mode and, where that is allowed, the owner in `model`. */
bool file_take_mode(const char *path, const struct stat *model, Error *error);
/* Copies a file's content and mode. It replaces `target`. */
bool file_copy(const char *source, const char *target, Error *error);
/* Makes a folder, or copies a file, under the entry's name in the folder `target`. */
bool folder_entry_copy(const FolderEntry *entry, const char *target, Error *error);
/* These put on the disk a file, a folder with all that it holds, and the name of either. */
bool path_sync(const char *path, Error *error);
bool folder_sync(const char *path, Error *error);
bool path_sync_name(const char *path, Error *error);
/* The absolute path, with no links, of something whose folder exists. Free it. */
char *path_resolve(const char *path, Error *error);
/* A new private folder in the same folder as `path`, so that a rename can put it there. Free its path. */
char *folder_make_beside(const char *path, const char *purpose, Error *error);
/* True also if it is not there. */
bool folder_is_empty(const char *path);
/* For resolved paths. A folder is within itself. */
bool path_is_within(const char *path, const char *folder);
