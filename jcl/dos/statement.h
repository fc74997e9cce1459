/* One statement or command, scanned into its verb and operands, and the means to read those operands. */
#pragma once

#include "base/statement.h"
#include "jcl/card_stream.h"

enum { MOST_STATEMENT_CARDS = 10, MOST_OPERANDS = 32 };

enum { STATEMENT_TEXT_SIZE = 2 * MOST_STATEMENT_CARDS * CARD_COLUMNS };

/* The verb and operands point into `text`, so a Statement is never copied. */
typedef struct {
    Card cards[MOST_STATEMENT_CARDS];
    int card_count;
    bool slashes; /* it starts with "//" */
    bool folded;  /* it had lower-case letters outside quotes */
    Bytes verb;
    Bytes operands[MOST_OPERANDS];
    int operand_count;
    Bytes remark; /* what follows the operands on the last card */

    char text[STATEMENT_TEXT_SIZE + 1];
    size_t length;

    struct {
        uint8_t card, column;
    } origins[STATEMENT_TEXT_SIZE + 1];
} DosStatement;

/* Finds the verb, which is the first word from the given column on, past any "//". */
void statement_start(DosStatement *statement, const Card *card, int column);
/* Scans the operands, taking continuation cards from `more`, which may be NULL. */
bool statement_scan(DosStatement *statement, CardStream *more, Error *error);

/* Gives an operand other text. Errors in it then point at where the old text began. */
bool statement_replace_operand(DosStatement *statement, int index, Bytes text, Error *error);

/* Operands count from 0. One that is left out is empty. */
Bytes operand_at(const DosStatement *statement, int index);

/* An input error at the verb, an operand or a part of one. An "n" in the code becomes the field's number. */
bool fail_field(Error *error, const DosStatement *statement, Bytes part, const char *code, const char *format,
                ...) PRINTF_LIKE(5, 6);

/* The rest of these name `what` in their errors, and leave the result alone if the operand is empty. */
bool operands_between(const DosStatement *statement, int fewest, int most, Error *error);
bool operand_number(const DosStatement *statement, Bytes operand, const char *what, long lowest, long highest,
                    long *number, Error *error);
/* The text between quotes, with doubled quotes made single. */
bool operand_string(const DosStatement *statement, Bytes operand, const char *what, char *text, size_t size,
                    Error *error);
/* Letters, digits and the other characters of a job's or a program's name. */
bool operand_name(const DosStatement *statement, Bytes operand, const char *what, char *name, size_t size,
                  Error *error);

/* Whether the operand is KEYWORD=value. */
bool operand_keyword(Bytes operand, const char *keyword, Bytes *value);
/* Whether the operand is one of some words, which blanks separate. */
bool operand_among(Bytes operand, const char *words);
/* X'cuu' or cuu. */
bool operand_address(Bytes operand, unsigned *address);
/* What is inside the parentheses, if the operand is in parentheses; else the operand. */
Bytes operand_unwrapped(Bytes operand);
