/* Applies the ADD, DEL and REP cards of an UPDATE to a book, in one pass from its first card to its last. */
#pragma once

#include "programs/librarian/control.h"

enum { TAG_LENGTH = 4 };

typedef struct {
    int first_column, last_column; /* of the sequence number */
    long increment;                /* 0 to leave the numbers as they are */
    Bytes tag;                     /* for columns 73-76; empty to leave them */
} Numbering;

/* A line of the update's listing. */
typedef struct {
    Card card;
    const char *action; /* "ADD", "DELETE" or ""; NULL for a control card */
} LogLine;

typedef struct {
    Buffer content;
    LIST(LogLine) log;
    bool warned; /* the book is whole, but its numbers do not rise */
    Error warning;
} Edited;

/* A control card has a right parenthesis in column 1 and a blank in column 2. */
bool is_edit_control(const Card *card);
/* What follows the parenthesis. */
LibrarianStatement edit_statement(const Card *card);

/* `edits` are the cards between UPDATE and END. `edited` starts as {0}; call edited_free afterwards. */
bool edit_book(const Member *book, const Cards *edits, const Numbering *numbering, Edited *edited,
               Error *error);
void edited_free(Edited *edited);
