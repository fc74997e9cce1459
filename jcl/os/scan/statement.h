/* A statement of OS job control, its operands, and the problems that are found in them. */
#pragma once

#include "base/diagnostics.h"
#include "jcl/os/scan/card_store.h"

enum { NAME_LENGTH = 8 };

typedef struct OsStatement OsStatement;

/* Where something stands in the deck. */
typedef struct {
    const OsStatement *statement;
    const Card *card;
    int column, width;
} Spot;

/* The part of a field from `offset` on was punched at `spot`, or comes from a symbol that was. */
typedef struct CardPiece {
    size_t offset;
    Spot spot;
    bool substituted;
} CardPiece;

/* The operands of all of a statement's cards, joined. */
typedef struct {
    const char *text;
    const CardPiece *pieces;
    size_t piece_count;
} OsField;

typedef enum {
    STATEMENT_JCL,
    STATEMENT_COMMENT,
    STATEMENT_JES2,      /* slash, asterisk and a verb */
    STATEMENT_DELIMITER, /* one that ends no data */
    STATEMENT_NULL,      /* the end of the job */
} OsStatementKind;

struct OsStatement {
    OsStatementKind kind;
    const char *name, *operation; /* empty if left out */
    Spot name_spot, spot;         /* the latter is the operation's */
    OsField field;
    CardRange cards, data;
    bool has_data;
    bool generated; /* the SYSIN DD * that data with no DD statement gets */
    bool broken;    /* its cards could not be joined, and that has been reported */

    bool uncertain; /* it overrides a missing procedure, whose symbols it may use */

    /* For the listing. */
    long sequence, number;
    char mark; /* '/' in the deck, 'X' from a library, '+' from an in-stream procedure */
    const char *substitution;
    OsStatement *override; /* is listed before this one */
    OsStatement *addition; /* and this after it */
    bool overrides;        /* it is listed with another, and not in its own place */
};

/* KEYWORD=value, or a positional value. A value in parentheses has items, and so has KEYWORD=value as a
 * value.
 */
typedef struct Operand {
    const char *keyword; /* NULL if positional */
    const char *text;    /* the value as written; empty if it is left out */
    const char *value;   /* without its apostrophes */
    bool quoted;
    struct Operand *items, *next;
    Spot keyword_spot, spot;
} Operand;

typedef enum {
    WRONG,    /* the job cannot run */
    LACKING,  /* the deck is valid, but cannot run here: only a warning to `check` */
    DOUBTFUL, /* a warning */
} Gravity;

typedef struct {
    Error error;
    Severity severity;
    const OsStatement *statement;
    size_t order;
} Problem;

/* Starts as {.checking = ...}. */
typedef struct {
    bool checking;
    bool any_error, warned_of_case;
    LIST(Problem) list;
    Error surplus; /* takes what is not kept */
} Problems;

/* The error is returned so that a hint can be added at once. */
Error *complain(Problems *problems, Gravity gravity, Spot spot, const char *code, const char *format, ...)
    PRINTF_LIKE(5, 6);
/* The same for an error that is filled in already. It keeps its own place if the spot has no card. */
Error *complain_of(Problems *problems, Gravity gravity, Spot spot, const Error *error);
/* Puts them in the order of their statements, and tells the user. */
void problems_tell(Problems *problems, Diagnostics *diagnostics);
bool error_at_spot(Error *error, Spot spot);

/* 1 to 8 letters, digits, $, # and @, the first being no digit. */
bool is_name(Bytes text);

Spot field_spot(const OsField *field, size_t offset, size_t length);
/* Parses up to the first blank outside apostrophes. False if that fails, which is reported. */
bool operands_parse(const OsField *field, Arena *arena, Problems *problems, Operand **operands);
/* NULL if the list has no such keyword. */
const Operand *operand_find(const Operand *list, const char *keyword);
/* Its value, or NULL. */
const char *operand_value(const Operand *list, const char *keyword);
/* A positional item, from 0; a plain value is its own first item. NULL if it is left out. */
const Operand *operand_item(const Operand *operand, size_t index);
/* Its value, or empty. */
const char *operand_item_value(const Operand *operand, size_t index);
/* Whether the value, or one of its items, is this word. */
bool operand_has(const Operand *operand, const char *word);
/* `fallback` if the operand is NULL or no number. */
long operand_as_number(const Operand *operand, long fallback);
