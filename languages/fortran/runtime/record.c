#include "languages/fortran/runtime/record.h"

#include <stdlib.h>
#include <string.h>

#include "languages/fortran/runtime/program.h"

enum { LEAST_CAPACITY = 256 };

char *record_field(FortranRecord *record, size_t offset, size_t length)
{
    size_t end = offset + length;

    if (end >= record->capacity) {
        record->capacity = end + end / 2 + LEAST_CAPACITY;
        record->data = program_memory(record->data, record->capacity);
    }
    if (offset > record->length)
        memset(record->data + record->length, ' ', offset - record->length);
    if (end > record->length)
        record->length = end;
    return record->data + offset;
}

void record_add(FortranRecord *record, const void *data, size_t length)
{
    char *field = record_field(record, record->length, length);

    if (length)
        memcpy(field, data, length);
}

void record_clear(FortranRecord *record)
{
    record->length = record->runs.count = 0;
    record->form = NULL;
}

void record_free(FortranRecord *record)
{
    free(record->data);
    list_free(&record->runs);
    *record = (FortranRecord){0};
}
