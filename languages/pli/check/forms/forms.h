/* The form that each READ, WRITE and REWRITE states for its record (datasets/forms/program.h).
 *
 * A program may take a variable's characters for other data: through DEFINED, or by moving them to a variable
 * that is overlaid so. flow.c follows them, describe.c says what each variable holds, and forms.c makes one
 * layout of all that lie over the record. */
#pragma once

#include "languages/pli/check/checker.h"

/* Some bits of a level-1 variable. */
typedef struct {
    Entity *root;
    long first, count;
    bool is_placed; /* if not, the bits may be anywhere in it */
} BitRange;

/* Data that describes some of a record. Places are in bits from the record's start. */
typedef struct {
    PliReference data;
    long start;       /* may be negative */
    long first, end;  /* the part that counts */
    bool is_overlaid; /* it is the record's own storage, and no copy */
} RecordView;

typedef struct {
    LIST(RecordView) views;
    bool is_unsure;  /* the bytes may meet fields that no view shows */
    bool holds_text; /* characters are assigned to it, whatever is DEFINED on it */
} RecordViews;

BitRange pli_range_of(const PliReference *reference);
void pli_note_key(Checker *checker, const PliReference *holder, const PliNode *key);
/* The variables that a record comes from, or with `reading` goes to. Free the list afterwards. */
RecordViews pli_find_views(Checker *checker, BitRange record, bool reading);

bool pli_is_plain_string(const PliReference *reference);
/* Whether it has more than characters and pictures. */
bool pli_holds_binary(const Entity *entity);
/* Adds the data's layout, which is nothing if it has no bytes. */
void pli_describe_data(const CodePage *page, const PliReference *data, Buffer *text);
