/* Sorted runs in a work file, and their merge. */
#pragma once

#include "programs/sort/engine/batch.h"

typedef struct {
    size_t start, end;
} Run;

/* Start with {.folder = ...}. The file has no name, so that nothing is left of it after a crash. */
typedef struct {
    Sink sink; /* adds to the file, once it is open */
    const char *folder;
    int descriptor;
    size_t length;
} WorkFile;

/* Does nothing if it is open. */
bool work_file_open(WorkFile *file, Error *error);
void work_file_close(WorkFile *file);
/* Reads exactly `length` bytes at an offset. */
bool read_exactly(int descriptor, char *data, size_t length, size_t offset, Error *error);

/* Enough for two of the longest records. */
enum { LEAST_RUN_BUFFER = 128 << 10 };

/* Set the first five members. */
typedef struct {
    const WorkFile *file;
    BatchFraming framing;
    Run rest;
    char *buffer;
    size_t capacity;
    size_t taken, filled;
} RunReader;

/* The record lasts until the next call. */
ReadResult run_read(RunReader *reader, SortRecord *record, Error *error);
/* The offset of the next record, to which the reader can return later. */
size_t run_position(const RunReader *reader);
void run_return(RunReader *reader, size_t position);

typedef struct {
    const WorkFile *file;
    const Keys *keys;
    BatchFraming framing;
    char *memory; /* at least LEAST_RUN_BUFFER for each run */
    size_t memory_size;
    size_t workers;
} MergeRoom;

/* Of equal records, that of the earlier run comes first. */
bool runs_merge(const MergeRoom *room, const Run *runs, size_t count, Sink *sink, Error *error);
