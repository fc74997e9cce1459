#include "programs/sort/flow/held.h"

#include <stdlib.h>

enum { BUFFER_BYTES = 256 << 10 };

bool held_open(HeldRecords *held, Task *task, Shape shape, Error *error)
{
    held->work.folder = task_work_folder(task);
    held->reader = (RunReader){
        &held->work, {.shape = shape}, .buffer = reallocate(NULL, BUFFER_BYTES), .capacity = BUFFER_BYTES};
    return held->work.folder && work_file_open(&held->work, error);
}

void held_free(HeldRecords *held)
{
    work_file_close(&held->work);
    buffer_free(&held->pending);
    list_free(&held->runs);
    free(held->reader.buffer);
}

static bool flush(HeldRecords *held, Error *error)
{
    bool written = held->work.sink.write(&held->work.sink, buffer_bytes(&held->pending), error);

    buffer_truncate(&held->pending, 0);
    return written;
}

bool held_add(HeldRecords *held, Bytes records, uint32_t form, Error *error)
{
    if (!held->runs.count || held->runs.items[held->runs.count - 1].form != form)
        list_add(&held->runs, (HeldRun){.form = form});
    held->runs.items[held->runs.count - 1].end = held->work.length + held->pending.length + records.length;

    if (records.length >= BUFFER_BYTES)
        return flush(held, error) && held->work.sink.write(&held->work.sink, records, error);

    buffer_add(&held->pending, records);
    return held->pending.length < BUFFER_BYTES || flush(held, error);
}

bool held_rewind(HeldRecords *held, Error *error)
{
    held->reader.rest = (Run){0, held->work.length + held->pending.length};
    return flush(held, error);
}

ReadResult held_read(HeldRecords *held, SortRecord *record, Error *error)
{
    ReadResult result = run_read(&held->reader, record, error);
    if (result != READ_OK)
        return result;

    while (held->run + 1 < held->runs.count && held->runs.items[held->run].end < held_position(held))
        held->run++;
    record->form = held->runs.items[held->run].form;
    return READ_OK;
}

size_t held_position(const HeldRecords *held)
{
    return run_position(&held->reader);
}

void held_return(HeldRecords *held, size_t position)
{
    run_return(&held->reader, position);
    while (held->run && held->runs.items[held->run - 1].end > position)
        held->run--;
}
