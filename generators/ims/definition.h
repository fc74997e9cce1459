/* A system definition: its macros in order, each under the macro that it describes a part of. */
#pragma once

#include "generators/ims/entry.h"

typedef struct {
    LIST(ImsEntry *) entries;
    ImsEntry *first[MACRO_COUNT]; /* of each kind, or NULL */
    Arena arena;
    Diagnostics *diagnostics; /* has the deck's alphabet */
    Place end;                /* for what is missing */
} ImsDefinition;

/* Reads and checks the statements. A Definition starts as {.diagnostics = ..., .end = {name}}. */
void definition_read(ImsDefinition *definition, CardReader *cards);
/* The logical check: what the macros say must agree. It also sets the defaults that depend on other values.
 */
void definition_check(ImsDefinition *definition);
/* {"TRANSACT": [...], ...}, with an object for each thing defined, which has its parents' values too. */
json_t *definition_to_json(const ImsDefinition *definition);
void definition_free(ImsDefinition *definition);
