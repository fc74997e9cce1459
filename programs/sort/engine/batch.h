/* The sort of as many records as fit in memory. It is stable.
 *
 * Each record gets an entry with eight bytes of its key. A sample of the entries gives the bounds of buckets
 * that fit a core's cache, whatever the keys are like. Then each worker in turn takes a bucket, sorts it by
 * radix, and gathers its records, while another is writing the bucket before. */
#pragma once

#include "base/files.h"
#include "programs/sort/engine/keys.h"

typedef struct {
    uint64_t window;
    uint64_t place; /* the record's offset, and above it the bucket's number */
} SortEntry;

/* How much a sink is given at once. */
enum { PIECE_BYTES = 2 << 20 };

typedef struct {
    const Keys *keys;
    Shape shape;
    const char *records; /* end to end */
    size_t count;
    SortEntry *entries,
        *spare; /* room for `count` each. For variable records, the entries have their places */
    size_t workers;
} SortBatch;

static inline Bytes record_at(Shape shape, const char *data)
{
    return (Bytes){data, shape.variable ? (size_t)((uint8_t)data[0] << 8 | (uint8_t)data[1]) : shape.length};
}

/* The sink gets whole records, end to end, from one thread at a time. */
bool batch_sort(const SortBatch *batch, Sink *sink, Error *error);
