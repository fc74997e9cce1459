/* Records that wait in a work file, to be read back in the order in which they were added. */
#pragma once

#include "programs/sort/flow/task.h"

typedef struct {
    size_t end;
    uint32_t form;
} HeldRun;

/* It starts as {0}. */
typedef struct {
    WorkFile work;
    Buffer pending;
    LIST(HeldRun) runs; /* of records of one form */
    RunReader reader;
    size_t run; /* that the reader is in */
} HeldRecords;

bool held_open(HeldRecords *held, Task *task, Shape shape, Error *error);
void held_free(HeldRecords *held);

/* Adds one record, or several that lie end to end. */
bool held_add(HeldRecords *held, Bytes records, uint32_t form, Error *error);
/* Ends the adding. */
bool held_rewind(HeldRecords *held, Error *error);
/* The record lasts until the next call. */
ReadResult held_read(HeldRecords *held, SortRecord *record, Error *error);
/* The place of the next record, to which the reader can return later. */
size_t held_position(const HeldRecords *held);
void held_return(HeldRecords *held, size_t position);
