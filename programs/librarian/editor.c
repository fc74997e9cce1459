#include "programs/librarian/editor.h"

#include <stdio.h>
#include <string.h>

#include "base/names.h"
#include "library/book.h"

enum { HIGHEST_NUMBER = 999999, NUMBERS_IN_BOOK = 10000, NO_NUMBER = -1 };

typedef struct {
    const Member *book;
    const Numbering *numbering;
    Edited *edited;
    size_t next;       /* the first card of the book that is neither copied nor deleted */
    long last_passed;  /* the number of the card before that */
    long last_written; /* the number of the last card of the new book */
    bool takes_cards;  /* an ADD or REP is in force */
} Editor;

bool is_edit_control(const Card *card)
{
    return bytes_start_with(card_bytes(card), ") ");
}

LibrarianStatement edit_statement(const Card *card)
{
    Bytes rest = card_columns(card, 2, CONTINUATION_COLUMN - 1);
    LibrarianStatement statement = {
        .card = card, .operation = bytes_next_word(&rest), .kind = LIBRARY_SOURCE};

    statement.operands = bytes_next_word(&rest);
    return statement;
}

static long number_on(const Editor *editor, const Card *card)
{
    Bytes field = card_columns(card, editor->numbering->first_column, editor->numbering->last_column);
    long number;

    return bytes_to_number(bytes_trim(field), 10, HIGHEST_NUMBER, &number) ? number : NO_NUMBER;
}

static void write_card(Editor *editor, const Card *card)
{
    buffer_add(&editor->edited->content, card_bytes(card));
    editor->last_written = number_on(editor, card);
}

static void log_card(Editor *editor, const Card *card, const char *action)
{
    list_add(&editor->edited->log, (LogLine){*card, action});
}

/* Copies or deletes the book's cards up to the one at `end`, which stays. */
static void pass_cards(Editor *editor, size_t end, bool deleting)
{
    for (; editor->next < end; editor->next++) {
        Card card = member_card(editor->book, editor->next, NULL);

        editor->last_passed = number_on(editor, &card);
        if (deleting)
            log_card(editor, &card, "DELETE");
        else
            write_card(editor, &card);
    }
}

static bool parse_number(const LibrarianStatement *statement, Bytes operand, long *number, Error *error)
{
    return bytes_to_number(operand, 10, HIGHEST_NUMBER, number) ||
           fail_in(error, statement->card, operand.length ? operand : statement->operation,
                   MSG_UPDATE_OPERAND, "%.*s needs a sequence number here", SHOW(statement->operation));
}

static bool find_card(const Editor *editor, const LibrarianStatement *statement, Bytes operand, size_t *index,
                      Error *error)
{
    long number;
    if (!parse_number(statement, operand, &number, error))
        return false;

    for (*index = editor->next; *index < member_card_count(editor->book); ++*index) {
        Card card = member_card(editor->book, *index, NULL);
        if (number_on(editor, &card) == number)
            return true;
    }

    if (number <= editor->last_passed)
        return fail_in(error, statement->card, operand, MSG_UPDATE_SEQUENCE,
                       "card %.*s is already passed; changes must come in rising order", SHOW(operand));
    return fail_in(error, statement->card, operand, MSG_UPDATE_SEQUENCE,
                   "book %s has no card with %.*s in columns %d-%d", editor->book->name, SHOW(operand),
                   editor->numbering->first_column, editor->numbering->last_column);
}

static bool add_after(Editor *editor, const LibrarianStatement *statement, Error *error)
{
    long number;
    size_t index;

    if (!parse_number(statement, statement->operands, &number, error))
        return false;
    if (number == editor->last_passed)
        return true;
    if (!find_card(editor, statement, statement->operands, &index, error))
        return false;

    Card card = member_card(editor->book, index, NULL);
    pass_cards(editor, index + 1, false);
    log_card(editor, &card, "");
    return true;
}

static bool delete_range(Editor *editor, const LibrarianStatement *statement, Error *error)
{
    Bytes last = statement->operands;
    Bytes first = bytes_split(&last, ',');
    size_t index;

    if (!find_card(editor, statement, first, &index, error))
        return false;
    pass_cards(editor, index, false);

    if (last.length && !find_card(editor, statement, last, &index, error))
        return false;
    pass_cards(editor, index + 1, true);
    return true;
}

static bool apply_control(Editor *editor, const Card *card, Error *error)
{
    LibrarianStatement statement = edit_statement(card);

    log_card(editor, card, NULL);
    editor->takes_cards = !bytes_are(statement.operation, "DEL");

    if (bytes_are(statement.operation, "ADD"))
        return add_after(editor, &statement, error);
    if (bytes_are(statement.operation, "DEL") || bytes_are(statement.operation, "REP"))
        return delete_range(editor, &statement, error);
    return fail_at(error, card, MSG_UPDATE_OPERATION, "an update takes ADD, DEL, REP and END");
}

/* Whether a new card's own number lies between those of its neighbours. */
static bool fits_sequence(const Editor *editor, const Card *card)
{
    long number = number_on(editor, card);
    if (number <= editor->last_written)
        return false;
    if (editor->next == member_card_count(editor->book))
        return true;

    Card following = member_card(editor->book, editor->next, NULL);
    return number < number_on(editor, &following);
}

static bool insert_card(Editor *editor, const Card *card, Error *error)
{
    Edited *edited = editor->edited;

    if (!editor->takes_cards)
        return fail_at(error, card, MSG_UPDATE_OPERATION, "a new card must follow ) ADD or ) REP");

    if (!editor->numbering->increment && !edited->warned && !fits_sequence(editor, card)) {
        edited->warned = true;
        fail_at(&edited->warning, card, MSG_UPDATE_SEQUENCE,
                "invalid sequence in columns %d-%d of a new card", editor->numbering->first_column,
                editor->numbering->last_column);
    }
    log_card(editor, card, "ADD");
    write_card(editor, card);
    return true;
}

/* Lua and C may use all 80 columns. A sequence field, however it was punched, has no such characters. */
static void warn_of_lost_text(const Numbering *numbering, Edited *edited, size_t offset)
{
    Bytes field = {edited->content.data + offset + SEQUENCE_COLUMN - 1, CARD_COLUMNS - SEQUENCE_COLUMN + 1};

    if (edited->warned || !numbering->tag.length || strspn(field.data, NAME_CHARACTERS " ") >= field.length)
        return;
    edited->warned = true;
    fail(&edited->warning, MSG_UPDATE_SEQUENCE, "the tag replaces text in columns 73-80 of card %zu: %.*s",
         offset / CARD_COLUMNS + 1, SHOW(bytes_trim(field)));
}

static void renumber(const Numbering *numbering, Edited *edited)
{
    long number = 0;

    for (size_t offset = 0; offset < edited->content.length; offset += CARD_COLUMNS) {
        char *card = edited->content.data + offset;
        char digits[BOOK_NUMBER_DIGITS + 1];

        warn_of_lost_text(numbering, edited, offset);
        if (numbering->tag.length)
            bytes_to_field(numbering->tag, card + SEQUENCE_COLUMN - 1, TAG_LENGTH);
        if (!numbering->increment)
            continue;

        if (number >= NUMBERS_IN_BOOK && !edited->warned) {
            edited->warned = true;
            fail(&edited->warning, MSG_UPDATE_SEQUENCE, "the sequence numbers pass 9999 and start again");
        }
        snprintf(digits, sizeof digits, "%04ld", number % NUMBERS_IN_BOOK);
        memcpy(card + BOOK_NUMBER_COLUMN - 1, digits, BOOK_NUMBER_DIGITS);
        number += numbering->increment;
    }
}

bool edit_book(const Member *book, const Cards *edits, const Numbering *numbering, Edited *edited,
               Error *error)
{
    Editor editor = {book, numbering, edited, .last_passed = NO_NUMBER, .last_written = NO_NUMBER};

    for (size_t i = 0; i < edits->count; i++) {
        const Card *card = &edits->items[i];

        if (!(is_edit_control(card) ? apply_control : insert_card)(&editor, card, error))
            return false;
    }
    pass_cards(&editor, member_card_count(book), false);
    renumber(numbering, edited);
    return true;
}

void edited_free(Edited *edited)
{
    buffer_free(&edited->content);
    list_free(&edited->log);
}
