/* CATALS: a book between BKEND cards, or a macro from MACRO to MEND. */
#include <string.h>

#include "library/book.h"
#include "programs/librarian/maint.h"

enum { MOST_COUNTED = 99999999 };

/* BKEND [name],[SEQNCE],[count],[CMPRSD] */
typedef struct {
    Bytes name;
    bool sequenced, compressed;
    long count; /* of cards, with both BKENDs; 0 if it is not given */
} Header;

/* An assembler statement may have a label, as in ".DONE MEND". */
static bool has_operation(const Card *card, const char *name)
{
    LibrarianStatement statement = statement_of(card);

    if (card->text[0] == '*' || bytes_start_with(card_bytes(card), ".*"))
        return false;
    return bytes_are(card->text[0] == ' ' ? statement.operation : statement.operands, name);
}

static bool read_between_bkends(Librarian *librarian, Cards *cards, Error *error)
{
    while (librarian_read_past_data_end(librarian, error) == READ_OK) {
        list_add(cards, librarian->card);
        if (card_is_bkend(card_bytes(&librarian->card)))
            return true;
    }
    return !librarian->input_failed &&
           fail_at(error, &cards->items[0], MSG_MEMBER_NOT_ENDED, "this book has no closing BKEND card");
}

static bool read_macro(Librarian *librarian, Cards *cards, Error *error)
{
    int depth = 1;

    while (depth && librarian_read(librarian, error) == READ_OK) {
        list_add(cards, librarian->card);
        depth += has_operation(&librarian->card, "MACRO") - has_operation(&librarian->card, "MEND");
    }
    if (!depth || librarian->input_failed)
        return !depth;
    return fail_at(error, &cards->items[0], MSG_MEMBER_NOT_ENDED, "this macro has no MEND card");
}

static bool read_book(Librarian *librarian, const LibrarianStatement *statement, Cards *cards, Error *error)
{
    if (librarian_read(librarian, error) == READ_OK) {
        bool framed = card_is_bkend(card_bytes(&librarian->card));

        if (framed || has_operation(&librarian->card, "MACRO")) {
            list_add(cards, librarian->card);
            return framed ? read_between_bkends(librarian, cards, error)
                          : read_macro(librarian, cards, error);
        }
        librarian_unread(librarian);
    }
    return !librarian->input_failed && librarian_read_to_statement(librarian, cards, error) &&
           fail_at(error, statement->card, MSG_BOOK_NOT_BEGUN, "a BKEND or MACRO card must follow CATALS");
}

static bool parse_header(const Card *card, Header *header, Error *error)
{
    Bytes rest = statement_of(card).operands;
    *header = (Header){.name = bytes_split(&rest, ',')};

    while (rest.length) {
        Bytes operand = bytes_split(&rest, ',');

        if (bytes_are(operand, "SEQNCE"))
            header->sequenced = true;
        else if (bytes_are(operand, "CMPRSD"))
            header->compressed = true;
        else if (operand.length &&
                 !(bytes_to_number(operand, 10, MOST_COUNTED, &header->count) && header->count))
            return fail_in(error, card, operand, MSG_BKEND_OPERAND,
                           "after the name, BKEND takes SEQNCE, a count of cards and CMPRSD");
    }
    return true;
}

/* Column 76 counts too, except on a compressed card, where it may hold text. */
static bool check_sequence(const Cards *cards, const Header *header, Error *error)
{
    int column = header->compressed ? BOOK_NUMBER_COLUMN : BOOK_NUMBER_COLUMN - 1;
    Bytes previous = bytes_of("");

    for (size_t i = 1; header->sequenced && i + 1 < cards->count; i++) {
        Bytes number = card_columns(&cards->items[i], column, CARD_COLUMNS);
        bool wraps = header->compressed && bytes_are(previous, "9999") && bytes_are(number, "0000");

        if (!wraps && code_page_compare(code_page_default(), previous, number) >= 0)
            return fail_in(error, &cards->items[i], number, MSG_BOOK_SEQUENCE,
                           "this card of the book is out of sequence");
        previous = number;
    }
    return true;
}

static bool expand_book(const Cards *cards, Member *book, Error *error)
{
    for (size_t i = 1; i + 1 < cards->count; i++) {
        if (!book_expand_card(book->page, card_bytes(&cards->items[i]), &book->content))
            return fail_at(error, &cards->items[i], MSG_BKEND_OPERAND,
                           "BKEND says CMPRSD, but this is not a compressed card");
    }
    return book->content.length % CARD_COLUMNS == 0 ||
           fail_at(error, &cards->items[0], MSG_BOOK_COUNT, "a card of this compressed book is missing");
}

static bool take_content(const Cards *cards, Member *book, Error *error)
{
    const Card *first = &cards->items[0];
    bool framed = card_is_bkend(card_bytes(first));
    Header header = {0};

    if (framed && !parse_header(first, &header, error))
        return false;
    if (header.name.length && !bytes_are(header.name, book->name) &&
        !bytes_are(header.name, strchr(book->name, '.') + 1))
        return fail_in(error, first, header.name, MSG_BKEND_OPERAND, "BKEND names %.*s, but CATALS names %s",
                       SHOW(header.name), book->name);
    if (header.count && (size_t)header.count != cards->count)
        return fail_at(error, first, MSG_BOOK_COUNT, "the book has %zu cards with its BKENDs, not %ld",
                       cards->count, header.count);
    if (!check_sequence(cards, &header, error))
        return false;
    if (header.compressed)
        return expand_book(cards, book, error);

    for (size_t i = framed; i + framed < cards->count; i++)
        buffer_add(&book->content, card_bytes(&cards->items[i]));
    return true;
}

/* CATALS s.name[,v.m[,C]] */
bool catalog_book(Librarian *librarian, const LibrarianStatement *statement, Error *error)
{
    Cards cards = {0};
    bool read = read_book(librarian, statement, &cards, error);

    Bytes rest = statement->operands;
    Member book = {.page = librarian->step->job->alphabet.page};
    bool stored = read && parse_member_name(librarian, statement, bytes_split(&rest, ','), &book, error) &&
                  parse_checked_level(librarian, statement, rest, &book, error) &&
                  take_content(&cards, &book, error) &&
                  librarian_catalog(librarian, LIBRARY_SOURCE, &book, error);

    member_free(&book);
    list_free(&cards);
    return stored;
}
