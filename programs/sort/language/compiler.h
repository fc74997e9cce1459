/* What turns operands into things that run. A cursor is a pointer to the next node of a list; the functions
 * named take_ move it on. All that is compiled lives in the arena. */
#pragma once

#include "base/clock.h"
#include "base/messages/sort.h"
#include "datasets/record_file.h"
#include "programs/sort/engine/keys.h"
#include "programs/sort/language/syntax.h"

enum { PARSED_FIELDS = 1000 };

typedef struct {
    Arena *arena;
    Error *error;
    Coding *coding;
    Moment now;
    bool allows_short; /* VLSHRT */
    bool pads_short;   /* VLSCMP */
    Shape shape;       /* of the records that the operands at hand refer to */
    bool extensible;   /* fields may lie past the end of the record, where there are blanks */
    size_t reach;      /* the end of the furthest field so far */
    SortField *parsed; /* PARSED_FIELDS of them, by number */
} SortCompiler;

typedef const SortNode *Cursor;

/* Fails at `node`, or if the list has ended, at its owner: "`what` is expected". */
bool fail_expected(SortCompiler *compiler, const SortNode *node, const SortNode *owner, const char *what);
bool fail_unknown(SortCompiler *compiler, const SortNode *node, const char *known);
/* Every operand must be one of the `known` words, at most once, or one of the `repeatable`. */
bool check_operands(SortCompiler *compiler, const SortNode *parent, const char *known,
                    const char *repeatable);
/* At most one operand may be among these. */
bool check_exclusive(SortCompiler *compiler, const SortNode *parent, const char *words);
/* The operand with one of these names, which must be there and have a value. */
const SortNode *required_operand(SortCompiler *compiler, const SortNode *parent, const char *words);

/* Moves on if the next node is one of the words, and returns it. */
const SortNode *take_word(Cursor *cursor, const char *words);
bool take_number(SortCompiler *compiler, Cursor *cursor, const SortNode *owner, long lowest, long highest,
                 long *number);
/* The value of NAME=n. If `operand` is NULL, the number is left as it is. */
bool number_operand(SortCompiler *compiler, const SortNode *operand, long lowest, long highest, long *number);
/* The value of NAME=WORD, which must be one of the words. `operand` may be NULL. */
bool word_operand(SortCompiler *compiler, const SortNode *operand, const char *words);
/* The value of the statement's FORMAT=, or FORMAT_NONE. */
bool format_operand(SortCompiler *compiler, const SortNode *statement, FieldFormat *format);

/* Whether a field starts here: p,m or %nn. */
bool starts_field(const SortNode *node);
/* Takes p,m or %nn, and a format if one follows. */
bool take_field(SortCompiler *compiler, Cursor *cursor, const SortNode *owner, SortField *field);
/* The same, but the field must have a format, its own or else `fallback`. It may be a date's. */
bool take_typed_field(SortCompiler *compiler, Cursor *cursor, const SortNode *owner, FieldFormat fallback,
                      SortField *field);
/* The value of NAME=(p,m). */
bool field_operand(SortCompiler *compiler, const SortNode *operand, SortField *field);
/* For a field whose bytes are shown or compared as they are, whether they are text or not. */
void tell_by_survey(SortCompiler *compiler, SortField *field);
bool check_number_field(SortCompiler *compiler, const SortNode *node, const SortField *field);
/* Adds the keys of FIELDS=(p,m,f,s,...). */
bool compile_keys(SortCompiler *compiler, const SortNode *fields, FieldFormat fallback, Keys *keys);

/* Whether the word is nC'text', nX'hex', B'bits' or 'text'. */
bool is_string(const SortNode *node);
/* The image that it stands for. */
bool compile_image(SortCompiler *compiler, const SortNode *node, Bytes *image);
/* The text of the host that is paired with that image. */
bool compile_string(SortCompiler *compiler, const SortNode *node, Bytes *text);
/* The string as it lies in a record: as text if it has only characters, and else as its image. */
bool compile_constant(SortCompiler *compiler, const SortNode *node, SortRecord *constant);
SortField constant_field(SortCompiler *compiler, SortRecord constant);
/* B'1..0': `tested` has the bits that are not periods. */
bool compile_bit_pattern(SortCompiler *compiler, const SortNode *node, Bytes *wanted, Bytes *tested);
/* The value of NAME=string. If `operand` is NULL, the bytes are left as they are. */
bool string_operand(SortCompiler *compiler, const SortNode *operand, Bytes *bytes);

#define CHARACTER_CLASSES "UC LC MC UN LN MN"

/* For each byte, whether it belongs to one of those classes, to NUM or to NONBLANK. */
const bool *compile_class(SortCompiler *compiler, const SortNode *name);
/* Whether the word is a decimal number of up to 31 digits, with or without a sign. */
bool read_decimal(const SortNode *node, Decimal *value);
