/* System input: the card streams behind SYSRDR and SYSIPT, with procedures and POWER in their way. */
#pragma once

#include "jcl/dos/record.h"

typedef enum {
    CARD_OTHER,
    CARD_BLANK,
    CARD_COMMENT,
    CARD_LABEL,
    CARD_END_OF_DATA,
    CARD_END_OF_JOB,
    CARD_END_OF_PROCEDURE,
    CARD_POWER_BOUNDARY, /* POWER's JOB or EOJ */
} CardKind;

CardKind card_kind(const Card *card);
/* Whether no program may read past it. */
bool card_ends_job(const Card *card);

typedef struct {
    char name[NAME_SIZE];
    bool holds_data;
    CardStream cards;
} Procedure;

typedef struct {
    Partition *partition;
    Power *power;
    JobRecord *record;
    LIST(Procedure *) procedures; /* the innermost is last */

    long data_cards;          /* that programs have read from among the statements */
    bool amid_data;           /* a program has read cards, but not to their end */
    bool read_separate_input; /* the job has read from a SYSIPT that is not SYSRDR, but not to its end */

    bool site_failed; /* while cards were being passed over */
    Error site_error;
} SystemInput;

/* The stream that a system unit reads now; NULL, with an error, if it has none. */
CardStream *input_stream(SystemInput *input, LogicalUnit unit, Error *error);
/* Reads a card, acting on POWER's LST, PUN and SLI statements on the way. */
ReadResult input_read(SystemInput *input, CardStream *stream, Card *card, Error *error);

/* Whether programs read their data from among the statements. */
bool input_is_shared(const SystemInput *input);
