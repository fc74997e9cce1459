/* A replay's file: dates, each followed by the PENS commands of that day.
 *
 *     # A comment
 *     1977-03-14 09:30
 *     hand-in program PAY pay.for --author "A. N. OTHER"
 *     batch
 */
#pragma once

#include "pens/forms/sheet.h"

typedef struct {
    const SheetLine *line;
    const char *time; /* "1977-03-14T09:30:00" */
    char **words;     /* ends with NULL */
} ReplayStep;

typedef struct {
    ReplayStep *steps;
    size_t count;
    const char *path;    /* absolute; "" for standard input */
    bool from_the_start; /* the catalog held nothing else when it began */
} Replay;

bool replay_read(Pens *pens, const char *path, Replay *replay, Error *error);
/* If the catalog holds only what this same file left there, that is taken out, so that it plays alike again.
 */
bool replay_begin(Pens *pens, Replay *replay, Error *error);
/* To be called however the steps went. */
bool replay_end(Pens *pens, const Replay *replay, Error *error);
