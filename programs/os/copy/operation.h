/* One of IEBCOPY's copy steps: some inputs, a choice of members, and one output. */
#pragma once

#include "programs/os/control/utility.h"

typedef struct {
    const Term *dd;
    bool replaces;
} CopyInput;

typedef struct CopyChoice {
    const Term *name; /* it may hold * and % */
    const char *new_name;
    bool replaces, found;
    struct CopyChoice *namesake; /* the next that takes the same member, under another name */
} CopyChoice;

typedef struct {
    const Term *output;
    LIST(CopyInput) inputs;
    LIST(CopyChoice *) choices, patterns; /* all of them; those that have * or % */
    HashTable by_name, by_output_name;
    bool excludes; /* the choices are left out, rather than taken */
    bool quiet;
    bool warns_of_kept; /* PARM=RC4NOREP */
} CopyOperation;

/* False if a selection gives the output that name already. */
bool copy_add_choice(Utility *utility, CopyOperation *operation, CopyChoice choice);
/* Forgets the inputs and the choices. */
void copy_reset(CopyOperation *operation);

bool copy_perform(Utility *utility, CopyOperation *operation, Error *error);
