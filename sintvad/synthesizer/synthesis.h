/* One run of SINTVAD4, as the files of this folder share it. The deck is read (deck.c, prototype.c), PL/I is
 * made from it (source.c) and tried (trial.c), and the job that builds it goes to tape (sintvad4.c). */
#pragma once

#include "supervisor/step.h"

typedef enum { UCAT, UPUNCH, SPUNCH, COMPILE, RCAT, CATAL, RPUNCH, CPUNCH, PRINT, CHOICES } SynthesisChoice;

typedef struct {
    const char *name;
    SynthesisChoice needs; /* itself, if no other */
    const char *effect;
} SynthesisRule;

extern const SynthesisRule choice_rules[CHOICES];

enum { PHASE_NAME_LENGTH = 8, TAG_LETTERS = 4 };

/* A string with its apostrophes, a name, a number or a symbol. */
typedef struct {
    Bytes text;
    int column; /* of the prototype's card */
} SourceWord;

typedef struct {
    const Card *card;
    LIST(SourceWord) words; /* none if it is faulty */
    size_t paragraph;       /* from 0 */
} Prototype;

/* Where a word of a prototype stands in the source. */
typedef struct {
    long line;
    int column;
    const Card *card;
    SourceWord word;
} TextOrigin;

typedef struct {
    Step *step;
    Arena arena;
    long errors;

    Cards deck;
    bool numbered; /* columns 73-80 of the deck are not text */
    bool chosen[CHOICES];
    char prefix, name[PHASE_NAME_LENGTH + 1], tag[TAG_LETTERS + 1];
    Buffer letters; /* of the paragraphs */
    LIST(Prototype) prototypes;
    bool computes;     /* some prototype is more than a constant */
    bool splits_names; /* some prototype uses BOOK, MODULE or REST */

    Buffer source; /* cards, end to end */
    LIST(TextOrigin) origins;
} Synthesis;

/* Lists and counts a fault of the deck. The passes go on, so that one run shows them all. */
void synthesis_report(Synthesis *synthesis, const Error *fault);
bool synthesis_is_type_a(const Synthesis *synthesis);
/* A card of the deck, without its sequence number or trailing blanks. */
Bytes synthesis_text(const Synthesis *synthesis, const Card *card);

/* These two are false only if they could not do their work; faults of the deck are reported. */
bool synthesis_read_deck(Synthesis *synthesis, Error *error);
bool synthesis_try_source(Synthesis *synthesis, ProgramEntry *compiler, Error *error);

/* Splits the prototype into words, and checks that they are a string expression. */
bool prototype_scan(Synthesis *synthesis, Prototype *prototype, Error *error);
/* The part of its card that a word covers. */
Bytes word_on_card(const Card *card, SourceWord word);
bool word_is_string(SourceWord word);

/* The skeletons' %INSERT PROTOTYPES: adds PL/I statements to the source. */
void synthesis_add_prototypes(Synthesis *synthesis);
