/* VSE's conditional job control: IF, GOTO, ON and labels. */
#pragma once

#include "jcl/dos/symbols.h"

enum { STATEMENT_LABEL_SIZE = 9 };

typedef enum { LESS = 1, EQUAL = 2, GREATER = 4 } Relation;

typedef struct {
    enum { TEST_NONE, TEST_RETURN_CODE, TEST_HIGHEST_CODE, TEST_SYMBOL, TEST_ABEND, TEST_CANCEL } subject;

    char symbol[SYMBOL_NAME_LENGTH + 1];
    unsigned relations; /* any of which makes it true */
    char value[SYMBOL_VALUE_LENGTH + 1];
} Test;

typedef struct {
    Test first, second;
    bool both; /* AND, not OR */
} DosCondition;

typedef struct {
    char label[STATEMENT_LABEL_SIZE]; /* empty for none */
    size_t level;                     /* how deep in procedures the label must be */
    Card card;                        /* that names it */
} Jump;

typedef struct {
    DosCondition condition;
    Jump jump;
} OnUnit;

typedef struct {
    LIST(OnUnit) on_units;
    Jump sought;      /* statements are passed over until this label */
    bool skip_next;   /* an IF was false */
    LIST(Jump) unmet; /* while checking: the labels that must still come */
} Conditions;

struct JobControl;

/* After a step: follows the newest ON that its return code meets. With none, 16 or more ends the job. */
void conditions_after_step(struct JobControl *control);
/* After the job is cancelled: resumes at a label, if an ON asks for that. */
void conditions_after_failure(struct JobControl *control, const Error *error);

/* A card that starts with a slash and a period. */
bool pass_label(struct JobControl *control, const Card *card, Error *error);
/* At the end of a procedure or a job: fails if a label that was sought there has not come. */
bool conditions_end_level(struct JobControl *control, size_t level, Error *error);
void conditions_free(Conditions *conditions);
