/* IEBUPDTE's one pass over an old master: cards are copied, replaced, inserted, deleted and numbered by the
 * sequence numbers that they carry. */
#pragma once

#include "programs/os/control/utility.h"

enum { SEQUENCE_DIGITS = 8 };

typedef struct {
    char text[SEQUENCE_DIGITS + 1];
} Sequence;

typedef struct {
    long next, increment; /* the increment is 0 when nothing is being numbered */
    bool everything;      /* else only what is inserted, and old cards that the insertion runs into */
    bool inserting;
    Sequence last; /* of a range that is being numbered; empty if there is none */
} UpdateNumbering;

/* Start with the members down to `in_place` set. */
typedef struct {
    Utility *utility;
    RecordFile *old; /* NULL if there is no old master */
    RecordFile *output;
    int column, width; /* of the sequence field */
    int first_changed; /* a data card replaces an old one from this column on */
    bool lists, in_place;

    Card held; /* the next old card, if `holding` */
    bool holding;
    UpdateNumbering numbering;
    Sequence reached, written; /* by the statements; by the output */
} Merge;

bool merge_start(Merge *merge, Error *error);
bool merge_data(Merge *merge, const Card *card, Error *error);
bool merge_delete(Merge *merge, const UtilityStatement *statement, Error *error);
bool merge_number(Merge *merge, const UtilityStatement *statement, Error *error);
/* Copies the rest of the old master. */
bool merge_finish(Merge *merge, Error *error);
