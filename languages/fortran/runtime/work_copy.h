/* A unit's records and file marks in a scratch file, where they can be read, backspaced over and written
 * again in any order. The job's own files only go forwards. A WorkCopy starts as {0}. */
#pragma once

#include <stdio.h>
#include <sys/types.h>

#include "languages/fortran/runtime/record.h"

typedef struct {
    FILE *stream;
    off_t position, end;
    int file; /* how many marks lie before the position */
    off_t stream_position;
    bool stream_writing;
} WorkCopy;

#pragma GCC visibility push(hidden)

/* Writes a record, or a mark for NULL, at the position. All that followed is gone. */
void work_copy_write(WorkCopy *copy, const FortranRecord *record);
/* The position must be before the end. False for a mark. */
bool work_copy_read(WorkCopy *copy, FortranRecord *record);
void work_copy_backspace(WorkCopy *copy);
void work_copy_rewind(WorkCopy *copy);
void work_copy_free(WorkCopy *copy);

/* A file with no name in the work directory, and the abend for failing to use one. */
FILE *scratch_open(void);
void scratch_check(bool succeeded);

#pragma GCC visibility pop
