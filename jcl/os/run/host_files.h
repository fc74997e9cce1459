/* A host file as records. What is written replaces the file when it is closed. */
#pragma once

#include "base/diagnostics.h"
#include "base/site.h"
#include "datasets/forms/program.h"
#include "datasets/record_file.h"

typedef struct {
    const char *path, *name;
    FileMode mode;
    RecordFormat format;

    enum { HOST_TEXT, HOST_BINARY, HOST_PREFIXED, HOST_DESCRIBED } framing;

    const Alphabet *alphabet;
    Diagnostics *diagnostics; /* for a warning about the encoding; may be NULL */
    Site *site; /* if other jobs can reach the file, which then follows datasets/sharing.h; else NULL */
    ProgramForms *command; /* if a host command gets the file or has written it; else NULL */
} HostFileRequest;

/* Text is UTF-8 lines. Of the others, binary has nothing between its records, prefixed is FILEDATA=RECORD,
 * and described has fixed records end to end and others after a descriptor word.
 *
 * A host file keeps no forms. Text is whole. The others hold records as a program has them: mixed. */
RecordFile *open_host_file(const HostFileRequest *request, Error *error);

/* For rule 3 of datasets/sharing.h. It is 0 if there is no such file. */
uint64_t host_file_version(const char *path);
