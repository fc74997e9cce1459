/* LIBR's own ON, GOTO and labels. */
#pragma once

#include "programs/librarian/libr/command.h"

typedef struct {
    unsigned outcomes; /* a bit each for below, equal and above */
    long number;
    LibrWord label; /* empty for CONTINUE */
} Watch;

/* Starts as {0}. Free `watches` at the end. */
typedef struct {
    LIST(Watch) watches;
    LibrWord sought; /* the label up to which commands are skipped; empty if none is */
} Flow;

/* Obeys a command whose operands are free text. While a label is sought, the others are only checked. */
bool flow_obey(Flow *flow, const LibrCommand *command, Error *error);
/* Tries the ON commands, newest first, on a command's return code. */
void flow_follow(Flow *flow, int code);
/* Fails if a label is still sought. */
bool flow_finish(const Flow *flow, Error *error);
