/* The condition of an IF statement, and the rules that decide whether a step runs. */
#pragma once

#include "jcl/os/job.h"

typedef struct IfExpression {
    enum { TERM_CONSTANT, TERM_RC, TERM_ABEND, TERM_ABENDCC, TERM_RUN, TERM_NOT, TERM_AND, TERM_OR } kind;

    const struct IfExpression *left, *right;
    const OsStep *step;        /* NULL for the whole job so far */
    const ProcedureCall *call; /* or all the steps of one procedure */
    Comparison comparison;
    long number;       /* a return code, or a constant's truth */
    const char *abend; /* "S0C7" */
} IfExpression;

/* GT, GE, EQ, LT, LE or NE. */
bool comparison_named(Bytes name, Comparison *comparison);
bool comparison_holds(long first, Comparison comparison, long second);

/* Whether a test of COND holds for a step that has run. */
bool cond_is_met(const Cond *cond, const OsJob *job);
/* Why the step must be bypassed, in the listing's words; NULL if it runs. It decides the IF statements that
 * the step is under. */
const char *reason_to_bypass(const OsJob *job, const OsStep *step);
