/* Cards to statements: fields, continuations and in-stream data. It knows no symbols and no keywords. */
#pragma once

#include "jcl/card_stream.h"
#include "jcl/os/scan/statement.h"

enum { LONGEST_FIELD = 8194 };

/* It reads `rest`. If there is a `feed`, it reads that instead, and adds each card that it takes to the
 * range. */
typedef struct {
    CardRange rest;
    CardStream *feed;
    Arena *arena;
    Problems *problems;
    char mark; /* for the listing */

    OsStatement *current;
    bool unreadable; /* the feed has failed for good, as `fault` says */
    Error fault;
} OsScanner;

/* Shows the next card that is not blank, and leaves it. False at the end. */
bool scanner_peek(OsScanner *scanner, Card *card);
/* Takes a card, blank or not. */
bool scanner_take(OsScanner *scanner, Card *card);
/* NULL at the end. */
OsStatement *scanner_next(OsScanner *scanner);

/* The operation of a statement that starts on this card; empty if none does. It may be in lower case. */
Bytes card_operation(const Card *card);
bool card_gives_priority(const Card *card);
/* A JOB statement, or the mark that the internal reader takes for the end of a job. */
bool card_parts_jobs(const Card *card);
