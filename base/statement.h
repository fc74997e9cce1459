/* Statements on cards, by the assembler's rules and those that job control and the utilities derive from
 * them:
 *
 *     NAME     OPERATION OPERAND,'A STRING',   a remark                     X
 *                    OPERAND                   another remark
 *
 * A blank outside apostrophes ends the operands. A mark in the column after the last continues the statement.
 * This module finds the fields, and joins the operands of all the cards. A language gives its rules, and a
 * function that fetches a continuation card and words the error if there is none. */
#pragma once

#include "base/card.h"

enum { STATEMENT_END_COLUMN = CONTINUATION_COLUMN - 1, STATEMENT_RESUME_COLUMN = 16 };

/* As the assembler's ICTL sets them. If `resume` is 0 or `end` is 80, no mark continues a statement. */
typedef struct {
    int begin, end, resume;
} StatementColumns;

#define STANDARD_COLUMNS                                                                                     \
    {                                                                                                        \
        1, STATEMENT_END_COLUMN, STATEMENT_RESUME_COLUMN                                                     \
    }

/* What makes the operands go on. "Open" operands end with one of the rules' `open_endings`. */
typedef enum {
    CONTINUED_BY_MARK,           /* a mark, if they are open or reach the end column: the assembler, DOS */
    CONTINUED_BY_MARK_OR_ENDING, /* that, or being open without a mark: the utilities, the sort */
    CONTINUED_BY_ENDING,         /* being open or within apostrophes, whatever the mark: OS job control */
} ContinuationRule;

typedef struct {
    StatementColumns columns;
    ContinuationRule continuation;
    const char *open_endings;   /* mostly ","; NULL for none */
    bool remarks_continue;      /* a mark after complete operands takes the next card for a remark */
    bool blanks_in_parentheses; /* they do not end the operands, as in AIF (&A EQ 1) */
    const char *attributes;     /* letters whose apostrophe opens no string before a symbol, as in L'AREA */
} StatementRules;

typedef struct {
    const Card *card;
    int column;
} CardColumn;

/* The fields of a statement's first card. Each is empty if it is left out, and still points into the card. */
typedef struct {
    Bytes name, operation;
    int operand_column; /* the one after the end column, if nothing follows the operation */
} StatementFields;

StatementFields statement_fields(const Card *card, StatementColumns columns);
bool statement_is_marked(const Card *card, StatementColumns columns);
/* Whether the card is blank up to the column in which a continuation resumes. */
bool statement_may_resume(const Card *card, StatementColumns columns);
/* The first column from `column` to `last` that is not blank, or else the one after `last`. */
int statement_skip_blanks(const Card *card, int column, int last);

/* The joined text from `offset` up to the next piece was punched from `start` on. */
typedef struct {
    size_t offset;
    CardColumn start;
} StatementPiece;

/* Starts as {.rules = ...}. The cards must last as long as its pieces are used. */
typedef struct {
    const StatementRules *rules;
    Buffer text;
    LIST(StatementPiece) pieces;

    CardColumn stop; /* the latest card, and the column after its operands */
    Bytes remark;    /* on that card */
    bool quoted;     /* an apostrophe is open */
    bool complete;   /* the operands have ended, so that a further card holds only a remark */
    int depth;       /* of parentheses */
} JoinedOperands;

/* Fetches the card that continues `joined->stop.card` into `next`, whose column is already the one in which
 * the rules resume, and may be changed. False ends the statement. */
typedef bool NextStatementCard(void *source, const JoinedOperands *joined, CardColumn *next);

/* Adds the operands that begin at `start`, through all their cards. False if `next_card` said so. */
bool statement_join(JoinedOperands *joined, CardColumn start, NextStatementCard *next_card, void *source);
/* Adds one card's share of the operands, for a language that is continued in another way. */
void statement_take(JoinedOperands *joined, CardColumn start);
/* Adds any text, as if it were punched from `start` on. */
void statement_add(JoinedOperands *joined, CardColumn start, Bytes text);
void statement_truncate(JoinedOperands *joined, size_t length);
void statement_free(JoinedOperands *joined);

/* Where a character of the text was punched. The text's length gives the column after the last. The text
 * must not be empty. */
CardColumn statement_origin(const JoinedOperands *joined, size_t offset);

/* Makes capitals of the letters outside apostrophes. True if that changed any. */
bool statement_fold_case(char *text, size_t length);
