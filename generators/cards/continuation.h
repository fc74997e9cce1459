/* Lays a statement out on as many cards as its dialect's rules need. Nothing is ever cut. */
#pragma once

#include "generators/cards/line.h"
#include "jcl/deck.h"

enum { STATEMENT_COLUMNS = 71, CONTINUED_COLUMN = 16 };

enum { CONTINUED_ROOM = STATEMENT_COLUMNS - CONTINUED_COLUMN + 1 };

typedef struct {
    Dialect dialect;
    Bytes head; /* all before the operands */
    Bytes operands;
    Bytes remark;       /* with the blanks before it */
    Bytes margin;       /* what the template has from column 72 on: a mark, a sequence number */
    bool starts_quoted; /* it goes on with a string from the card before */
    bool condition;     /* an IF, which is continued at blanks */
    bool single_card;   /* it has no rules for continuation */
} CardRules;

/* These add lines to `cards`. */
bool lay_out_statement(const CardRules *layout, Buffer *cards, Error *error);
/* A comment that is too long goes on in more comments, each starting with `prefix`. */
void lay_out_comment(Bytes text, const char *prefix, Buffer *cards);
