/* The fields of a record as names and values for people, by its form's layout. */
#pragma once

#include "admin/transfer/conversion.h"

typedef enum {
    SHOWN_TEXT,    /* characters without their closing blanks; or X'..', the image of what is neither */
    SHOWN_NUMBER,  /* exact, and in JSON's syntax */
    SHOWN_UNKNOWN, /* the image is not known */
} FieldValueKind;

typedef struct {
    /* With its subscripts: PRICE(2,1). Bytes that have no name go by their positions, as 11-20, and the
     * second field of one name is NAME#2. */
    const char *name;
    const char *text; /* in UTF-8 */
    FieldValueKind kind;
} FieldValue;

/* It starts as {0}. */
typedef struct {
    LIST(FieldValue) values; /* of the last record */
    Doubt doubt;             /* the first about it */

    Arena arena;
    HashTable uses; /* of each name, in that record */
    RecordConverter converter;
    RecordMap map;
    Buffer name, image, text;
} RecordFields;

void record_fields_read(RecordFields *fields, StoredRecord record);
void record_fields_free(RecordFields *fields);
