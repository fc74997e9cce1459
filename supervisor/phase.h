/* A phase: a program as the linkage editor left it, in a core-image library or for the next blank EXEC. It
 * keeps the modules that it was linked from, so that it can be punched and linked again. */
#pragma once

#include "library/module.h"
#include "supervisor/step.h"

/* It starts as {0}, and gets its modules from phase_add_module. */
typedef struct {
    const char *name;
    ModuleKind kind;   /* of all its modules */
    const char *entry; /* the name of the definition at which it starts */
    ModuleList modules;
    SymbolList unresolved;
    Bytes executable; /* what its kind's `link` made */

    Arena arena;
    HashTable definitions, references; /* the first of each name */
} Phase;

/* What differs between the kinds of code that a phase may hold. programs/system_tables.c has a row for each.
 */
typedef struct PhaseKind {
    const char *languages; /* for messages: "LUA and PL/I" */
    bool (*run)(Step *step, const Phase *phase, Error *error);
    /* Adds the executable of a phase whose modules and entry are settled. NULL if the modules run as they
     * are. */
    bool (*link)(Step *step, const Phase *phase, Buffer *executable, Error *error);
    /* Whether a run time has a subprogram for a reference that no module defines. May be NULL. */
    bool (*supplies)(const Phase *phase, const Symbol *reference);
    bool is_host_code; /* the executable is what supervisor/native/image.h describes, so jobdeck_load takes it
                        */
} PhaseKind;

const PhaseKind *phase_kind(const Step *step, ModuleKind kind);
/* Runs a phase's content as the step's program, here or wherever the step's dispatcher sends it. */
bool step_run_phase(Step *step, Bytes content, Error *error);

/* The phase shares the module's lists. */
void phase_add_module(Phase *phase, const Module *module);
/* The first module that defines the name, or NULL; and that module's definition. */
const Module *phase_find_definition(const Phase *phase, const char *name);
const Symbol *phase_find_symbol(const Phase *phase, const char *name);
/* The name of the first module that refers to the name, or else the phase's. */
const char *phase_first_user(const Phase *phase, const char *name);

/* Adds the phase's content, as a library holds it. */
void phase_pack(const Phase *phase, Buffer *content);
/* The phase points into the content. After success, call phase_free. */
bool phase_unpack(Bytes content, Phase *phase, Error *error);
/* Frees what the phase has; the first also frees the modules' lists. */
void phase_free(Phase *phase);
void phase_free_but_modules(Phase *phase);

/* Adds 80-byte cards from which the linkage editor makes the phase again, as `name`: a PHASE statement and
 * the modules. */
bool phase_to_cards(Bytes content, const char *name, Buffer *cards, Error *error);
/* Adds lines for a listing, each ending in a newline: the entry, each module, and what is unresolved. */
bool phase_describe(Bytes content, Buffer *lines, Error *error);
