/* A source book that NIGHTWRK has open. A card keeps its number until the book is saved. */
#pragma once

#include "supervisor/step.h"

enum { NEW_CARD = -1, HIGHEST_CARD_NUMBER = 99999999 };

typedef struct {
    Card card;
    long number; /* or NEW_CARD */
} BookCard;

/* It starts as {0}, with no book. */
typedef struct {
    Member member;
    LIST(BookCard) cards;
    bool numbered; /* columns 73-80 hold a tag and rising numbers; else cards count from 0 */
    char tag[5];
    bool changed;
    Site *locked_in; /* not NULL while the book's lock is held */
    Library library; /* that it is stored in */
    char *name;
} OpenBook;

/* Looks in the step's source libraries. After success, call member_free. */
bool source_book_find(Step *step, Bytes name, Member *member, Error *error);

/* Others who would update the book wait until it is freed. */
bool open_book_load(OpenBook *book, Step *step, Bytes name, Error *error);
/* Stores it, renumbered and one level up, if it has been changed. */
bool open_book_save(OpenBook *book, Step *step, Error *error);
void open_book_free(OpenBook *book);

/* The index of the card with this number. */
bool open_book_find(const OpenBook *book, Bytes number, size_t *index, Error *error);
/* The card's text, without its number or trailing blanks. */
Bytes open_book_text(const OpenBook *book, size_t index);
bool open_book_replace(OpenBook *book, size_t index, Bytes text, Error *error);
bool open_book_insert(OpenBook *book, size_t index, Bytes text, Error *error);
void open_book_delete(OpenBook *book, size_t first, size_t last);
