/* A record that grows as it is read or built. It starts as {0}. */
#pragma once

#include "supervisor/native/runtime/layouts.h"

/* The kind of a run whose bytes are paired, and may be anything. Zoned fields need no runs. */
#define RUN_WHOLE FIELD_ZONED

/* Fields of one kind and size that lie end to end. */
typedef struct {
    size_t offset, size, count;
    FieldKind kind;
} FieldRun;

typedef struct {
    char *data;
    size_t length, capacity;
    LIST(FieldRun) runs; /* in order; the bytes that are in none are text */
    const Form *form;    /* if it is formatted, or was read in one piece; else NULL */
} FortranRecord;

#pragma GCC visibility push(hidden)

/* The `length` bytes at `offset`, for the caller to fill. A gap before them is filled with blanks. */
char *record_field(FortranRecord *record, size_t offset, size_t length) __attribute__((returns_nonnull));
void record_add(FortranRecord *record, const void *data, size_t length);
void record_clear(FortranRecord *record);
void record_free(FortranRecord *record);

#pragma GCC visibility pop
