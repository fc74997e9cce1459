/* Numbered cards: programs, data, and changes to either.
 *
 * A filed deck is a text whose lines are "0010|card". The functions that make one return NULL on a fault. */
#pragma once

#include "pens/forms/sheet.h"

enum { LAST_CODE_COLUMN = 72, NUMBER_COLUMN = 77, NUMBER_DIGITS = 4 };

/* A program's numbers are in columns 77-80. Data may have them in the margin instead, as in a filed deck. */
typedef enum { PROGRAM_CARDS, DATA_CARDS } DeckNumbering;

const char *numbered_read(Pens *pens, const Sheet *sheet, DeckNumbering layout, Error *error);
/* Numbers the lines of a plain file. A program's cards get the start of its name in columns 73-76. */
const char *numbered_from_plain(Pens *pens, const Sheet *sheet, DeckNumbering layout, const char *program,
                                Error *error);
const char *numbered_change(Pens *pens, const char *deck, const Sheet *changes, DeckNumbering layout,
                            Error *error);

/* Takes the next card off a filed deck; false at its end. */
bool numbered_next(Bytes *deck, long *number, Bytes *card);
/* Its cards as lines, without the margin. */
const char *numbered_cards(Pens *pens, const char *deck);
/* Whether a text from elsewhere is a filed deck. */
bool numbered_is_sound(const char *deck);
long lines_in(const char *text);
