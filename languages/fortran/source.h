/* Fixed-form source as statements that can be edited. An edit never moves a character to another column: what
 * is inserted goes on continuation lines of its own, so the compiler's columns stay those of the deck. */
#pragma once

#include "languages/native/compile.h"

/* In a statement's text, these stand for a whole quoted or Hollerith constant, and for the quote in
 * READ(8'I). */
enum { LITERAL = '\'', RECORD_MARK = '@' };

enum { HIGHEST_LABEL = 99999 };

typedef struct {
    size_t card;
    int column; /* from 1 */
} SourcePosition;

typedef struct {
    size_t first_card;
    long label;       /* 0 if it has none */
    const char *text; /* in upper case, without blanks, comments or the label */
    size_t length;
    SourcePosition *positions; /* of each character, and then of the place just past the last */
    Bytes literals;            /* what its constants hold, each padded with blanks to whole words */
} SourceStatement;

typedef struct {
    SourcePosition position; /* before column 1, it is a statement of its own */
    size_t order;
    const char *text;
} Insertion;

typedef struct {
    Arena *arena;
    CardList originals, edited;
    LIST(SourceStatement) statements;
    LIST(Insertion) insertions;
} FortranSource;

FortranSource source_read(const Card *cards, size_t count, Arena *arena);
void source_free(FortranSource *source);

/* Offsets count in the statement's text, which edits leave as it is. */
void source_erase(FortranSource *source, const SourceStatement *statement, size_t offset, size_t length);
void source_insert(FortranSource *source, const SourceStatement *statement, size_t offset, const char *text);
/* At one place, inserted declarations come before inserted statements. */
void source_insert_declaration(FortranSource *source, const SourceStatement *before, const char *text);
void source_insert_statement(FortranSource *source, const SourceStatement *before, const char *text);
void source_remove(FortranSource *source, const SourceStatement *statement);

void source_write(FortranSource *source, HostSource *output);

/* For reading a statement's text. */

/* The offset of the first of these characters that is outside all parentheses opened from `offset` on, or
 * that of the text's end. */
size_t text_find_outside(const char *text, size_t offset, const char *characters);
/* The length of the name that starts here; 0 if none does. */
size_t text_name_length(const char *text);
