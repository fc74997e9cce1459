/* What verifying a site finds. Each layer checks what it stores, and adds to the one list. */
#pragma once

#include "base/error.h"

typedef struct {
    bool damage;      /* else it is a warning: nothing is known to be lost */
    const char *kind; /* "data set" */
    const char *name, *problem;
} Finding;

/* It starts as {0}. */
typedef struct {
    LIST(Finding) findings;
    long damaged;
    long data_sets, members, tapes, outputs; /* that were checked */
    Arena arena;
} Audit;

/* The kind is a literal. The name and the problem are copied. */
void audit_damage(Audit *audit, const char *kind, const char *name, const char *problem);
void audit_warning(Audit *audit, const char *kind, const char *name, const char *problem);
void audit_free(Audit *audit);
