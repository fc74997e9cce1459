/* A host file that the user named for a command's result. A plain file is replaced whole or not at all. A
 * device, a pipe or a link is written in place, because a rename would put a plain file where it was. */
#pragma once

#include "base/files.h"

typedef struct {
    Sink sink;
    const char *path;
    int descriptor; /* to write to */
    SafeFile replacement;
} OutputFile;

bool output_file_open(OutputFile *file, const char *path, Error *error);
/* The same, but the path "-" is standard output. */
bool output_file_open_any(OutputFile *file, const char *path, Error *error);
/* Keeps the file if it was `written` whole. It is true only if the file was kept. */
bool output_file_close(OutputFile *file, bool written, Error *error);
/* Open, write and close in one. */
bool output_file_write(const char *path, Bytes content, Error *error);
