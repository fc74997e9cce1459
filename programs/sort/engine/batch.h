/* The sort of as many records as fit in memory. It is stable.
 *
 * Each record gets an entry with eight bytes of its key. A sample of the entries gives the bounds of buckets
 * that fit a core's cache, whatever the keys are like. Then each worker in turn takes a bucket, sorts it by
 * radix, and gathers its records, while another is writing the bucket before. */
#pragma once

#include <string.h>

#include "base/files.h"
#include "programs/sort/engine/keys.h"

typedef struct {
    uint64_t window;
    uint64_t place; /* the record's offset, and above it the bucket's number */
} SortEntry;

/* How much a sink is given at once. */
enum { PIECE_BYTES = 2 << 20 };

/* How records lie end to end. If they are of several forms, each is followed by its form's number. */
typedef struct {
    Shape shape;
    uint32_t form; /* of all, unless they are tagged */
    bool is_tagged;
} BatchFraming;

static inline size_t framed_length(BatchFraming framing, size_t length)
{
    return length + (framing.is_tagged ? sizeof(uint32_t) : 0);
}

static inline SortRecord record_at(BatchFraming framing, const char *data)
{
    SortRecord record = {data,
                         framing.shape.variable ? (uint32_t)((uint8_t)data[0] << 8 | (uint8_t)data[1])
                                                : (uint32_t)framing.shape.length,
                         framing.form};

    if (framing.is_tagged)
        memcpy(&record.form, data + record.length, sizeof record.form);
    return record;
}

/* Decides, on any thread, which of the records take part. */
typedef struct Admission {
    bool (*admits)(const struct Admission *admission, SortRecord record);
} Admission;

/* Makes a fixed record of each sorted one, on any thread. One that it fails at goes to the sort's own sink.
 */
typedef struct Conversion {
    bool (*convert)(const struct Conversion *conversion, SortRecord record, char *output);
    size_t length;
    Sink *sink;
} Conversion;

typedef struct {
    const Keys *keys;
    BatchFraming framing;
    const char *records; /* end to end */
    size_t count;
    SortEntry *entries,
        *spare; /* room for `count` each. For variable records, the entries have their places */
    size_t workers;
    const Admission *admission;   /* may be NULL */
    const Conversion *conversion; /* may be NULL */
} SortBatch;

/* The sink gets whole records, end to end, from one thread at a time. */
bool batch_sort(const SortBatch *batch, Sink *sink, Error *error);
