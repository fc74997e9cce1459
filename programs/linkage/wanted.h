/* The names that a phase refers to and lacks, each given once, in EBCDIC order. Modules that are added to the
 * phase meanwhile bring their own. */
#pragma once

#include "supervisor/phase.h"

/* Start with the first two members. */
typedef struct {
    const Phase *phase;
    const CodePage *page;
    size_t modules_seen;
    Arena arena;
    HashTable seen;
    LIST(const Symbol *) heap; /* no name comes before that of its parent, at (index - 1) / 2 */
} WantedNames;

/* NULL when there are no more. */
const Symbol *wanted_next(WantedNames *wanted);
void wanted_free(WantedNames *wanted);
