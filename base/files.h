/* Host files. Every failure here is a site error that names the path. */
#pragma once

#include "base/error.h"

/* Where a stream of bytes goes. Embed it as the first member of whatever implements it. */
typedef struct Sink {
    bool (*write)(struct Sink *sink, Bytes bytes, Error *error);
} Sink;

enum { UNIQUE_NAME_SIZE = 17 };

/* Random hexadecimal digits, for a file that no other process may name alike. */
bool file_unique_name(char name[UNIQUE_NAME_SIZE], Error *error);
bool file_exists(const char *path);
/* Adds the whole file to `content`. */
bool file_read(const char *path, Buffer *content, Error *error);
/* Sends the rest of an open file to a sink, a piece at a time. */
bool file_send(int descriptor, const char *path, Sink *sink, Error *error);
bool file_write_all(int descriptor, const char *path, Bytes bytes, Error *error);
/* Puts a new file, and its name in its directory, on the disk. */
bool file_sync(int descriptor, const char *path, Error *error);
/* Makes the directory and its parents. */
bool directory_make(const char *path, Error *error);
/* Makes a new private directory in `parent`, or in $TMPDIR if that is NULL. Free the path. */
char *directory_make_temporary(const char *parent, Error *error);
void directory_remove(const char *path);

/* A file that takes the place of `path` whole or not at all. It is written under a temporary name. */
typedef struct {
    int descriptor;
    char *path, *temporary_path;
} SafeFile;

typedef enum {
    SURVIVE_CRASH,     /* whole after kill -9; a power cut may undo it */
    SURVIVE_POWER_CUT, /* on the disk before the call returns */
} Durability;

bool safe_file_open(SafeFile *file, const char *path, Error *error);
bool safe_file_write(SafeFile *file, Bytes bytes, Error *error);
/* Either of these ends the file's use, even if it fails. Abandoning it afterwards is harmless. */
bool safe_file_commit(SafeFile *file, Durability durability, Error *error);
void safe_file_abandon(SafeFile *file);
/* Open, write and commit in one. */
bool file_replace(const char *path, Bytes content, Durability durability, Error *error);
