/* The work of a linkage editor, whatever its statements look like: gathering modules into phases, finding
 * the modules that they refer to, and making each phase's content.
 *
 * A fault in the input is reported and counted, and the work goes on, so that one run shows them all. These
 * functions return false only when the editor itself cannot go on. */
#pragma once

#include "supervisor/phase.h"

typedef struct Linker Linker;

/* What one system's editor supplies. */
typedef struct {
    /* Gets each card that is not blank and not a module's. */
    bool (*statement)(Linker *linker, const Card *card, Error *error);
    /* Says whether a module that was read is wanted, and opens a phase for it if none is open. */
    bool (*wants)(Linker *linker, const Module *module);
    /* Is told of a member before autolink takes it. */
    void (*autolinks)(Linker *linker, const char *member);
    /* If not NULL, it seeks a name in place of autolink. READ_END if there is nothing to take. */
    ReadResult (*call)(Linker *linker, const char *name, Error *error);
    /* If not NULL, it shows a fault in place of the step's printer. */
    void (*report)(Linker *linker, Severity severity, const Error *diagnostic);
    bool replaces_modules; /* a module that earlier ones wholly replace is dropped without a warning */
} LinkerDialect;

typedef struct {
    Phase phase;    /* its modules belong to the linker */
    Card card;      /* the statement that began it, for messages */
    bool faulty;    /* some of its input was refused, so a lack of modules needs no message */
    Buffer content; /* once it is built */
} LinkedPhase;

/* Start with {.step, .dialect, .libraries}. A dialect embeds it as the first member of its own state. */
struct Linker {
    Step *step;
    const LinkerDialect *dialect;
    LibraryChain libraries;

    LIST(LinkedPhase) phases; /* modules go into the last */
    long errors, warnings;
    int depth; /* of members within members */
    bool autolinking;

    Arena arena;
    ModuleList modules;
    ModuleReader reader;
    bool skipping;           /* the rest of a module or an object deck that has been refused */
    HashTable library_names; /* the first member of the libraries that defines each */
    bool indexed;
    bool settled; /* the input is over, so an error is no longer the last phase's */
};

void linker_free(Linker *linker);
/* Forgets the phases, so that the next starts from nothing. */
void linker_drop_phases(Linker *linker);
void linker_report(Linker *linker, Severity severity, const Error *diagnostic);

void linker_begin_phase(Linker *linker, Bytes name, const Card *card);
bool linker_take_card(Linker *linker, const Card *card, Error *error);
/* Call it after the last card of the input. */
void linker_end_input(Linker *linker);
/* Takes the cards of a member of the libraries, or its modules if it is a phase. READ_END if there is none.
 */
ReadResult linker_include(Linker *linker, const char *member, Error *error);
ReadResult linker_include_from(Linker *linker, const LibraryChain *libraries, const char *member,
                               Error *error);

/* What a module asks for, else the first main program, else `usual` if that is defined, else the first
 * definition. `usual` may be NULL, and so may the result. */
const char *phase_default_entry(const Phase *phase, const char *usual);
/* Adds a module to a phase, unless the phase has all its definitions already. `card` is for messages. */
void linker_add_module(Linker *linker, LinkedPhase *target, const Module *module, const Card *card);

/* Adds the modules that the last phase refers to: from the other phases, then, with `autolink`, from the
 * libraries. There a name is sought as a member's name, then among what the members define. */
bool linker_resolve(Linker *linker, bool autolink, Error *error);
/* Takes what a phase still lacks from the other phases, and lists as unresolved the rest, but for what
 * a run time supplies. */
void linker_settle(Linker *linker, LinkedPhase *target);

/* Chooses the entry, which is `entry` if that is not NULL, and reports unresolved names. Then, if there has
 * been no error, it makes the content. */
bool linker_build(Linker *linker, LinkedPhase *target, const char *entry, Error *error);
/* Only makes the content, of a phase that has its entry. */
bool linker_make_content(Linker *linker, LinkedPhase *target, Error *error);
/* Stores all the phases in one transaction. */
bool linker_store(Linker *linker, const Library *library, Error *error);
