/* What the passes of the PL/I compiler share: memory, and the faults found so far.
 *
 * Cards become tokens and a syntax tree (syntax/), the tree is checked and lowered to typed actions (check/),
 * and the actions are written as Lua (generate/). A pass goes on after a fault, so that one compilation
 * reports them all. */
#pragma once

#include "languages/translator.h"

typedef struct {
    const Card *card;
    int column, width;
} PliPosition;

typedef struct {
    PliPosition position;
    Severity severity;
    const char *text, *hint;
} PliFault;

typedef struct {
    Arena arena;
    const CodePage *page;
    LIST(PliFault) faults;
    long errors;
} PliCompiler;

#define NEW(compiler, Struct) ((Struct *)arena_allocate(&(compiler)->arena, sizeof(Struct)))

void pli_fault(PliCompiler *compiler, Severity severity, PliPosition position, const char *format,
               va_list arguments) PRINTF_LIKE(4, 0);
void pli_error_at(PliCompiler *compiler, PliPosition position, const char *format, ...) PRINTF_LIKE(3, 4);
/* Adds "did you mean ...?" to the last fault, if the spelling found a word. */
void pli_suggest(PliCompiler *compiler, const Spelling *spelling);
/* Reports the faults in the order of the source, and forgets them. */
void pli_report_faults(PliCompiler *compiler, Translation *translation);

/* Whether `word` is one of the blank-separated `words`. */
bool pli_word_among(const char *word, const char *words);
