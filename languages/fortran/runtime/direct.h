/* A direct-access unit: numbered records of one length, kept as a disk file of fixed records. The program
 * works on a scratch copy, which replaces the file's records when the unit is closed. */
#pragma once

#include <stdint.h>

#include "languages/fortran/runtime/connection.h"

typedef struct DirectUnit DirectUnit;

typedef struct {
    long record_count, record_length;
    void *variable; /* an INTEGER*2 or INTEGER*4 that is kept at the next record's number */
    size_t variable_size;
} DirectShape;

#pragma GCC visibility push(hidden)

/* The connection must outlive the file. */
DirectUnit *direct_open(const Connection *connection, DirectShape shape);
void direct_close(DirectUnit *file);

/* Records count from 1. */
void direct_seek(DirectUnit *file, int64_t number);
/* Adds the next record to this one. There is no end of file. */
void direct_read(DirectUnit *file, FortranRecord *record);
/* An unformatted record may run on into the next ones. */
void direct_write(DirectUnit *file, FortranRecord *record, bool formatted);

#pragma GCC visibility pop
