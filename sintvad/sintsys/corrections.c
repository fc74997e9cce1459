#include "sintvad/sintsys/corrections.h"

#include <string.h>

#include "base/messages/librarian.h"
#include "library/book.h"
#include "sintvad/sintsys/work_tape.h"

enum { MODIFICATIONS = 256, VERSIONS = 128 };

static bool source_libraries(Step *step, LibraryChain *chain, Error *error)
{
    return step_libraries(step, &(LibraryRequest){.kind = LIBRARY_SOURCE}, chain, error);
}

bool source_book_find(Step *step, Bytes name, Member *member, Error *error)
{
    char *wanted = arena_copy(&step->job->arena, name.data, name.length);
    LibraryChain chain;

    text_to_upper(wanted);
    ReadResult found = source_libraries(step, &chain, error)
                           ? member_search(step->job->site, &chain, wanted, member, error)
                           : READ_FAULT;
    if (found != READ_OK)
        return found == READ_END &&
               fail_input(error, MSG_NOT_IN_LIBRARY, "book %s is not in the library", wanted);

    alphabet_meet(&step->job->alphabet, member->page);
    if (member->page == step->job->alphabet.page || text_is_ascii(buffer_bytes(&member->content)))
        return true;

    member_free(member);
    return fail_input(error, NULL, "book %s is in code page %s, but this job is in %s", wanted,
                      member->page->name, step->job->alphabet.page->name);
}

/* Takes the numbers from the cards themselves, if all have one and they rise. */
static bool take_numbers(OpenBook *book)
{
    long previous = -1;

    for (size_t i = 0; i < book->cards.count; i++) {
        BookCard *entry = &book->cards.items[i];
        Bytes digits = card_columns(&entry->card, BOOK_NUMBER_COLUMN, CARD_COLUMNS);

        if (!card_is_numbered(&entry->card) ||
            !bytes_to_number(digits, 10, HIGHEST_CARD_NUMBER, &entry->number) || entry->number <= previous)
            return false;
        previous = entry->number;
    }
    return book->cards.count;
}

static void lay_out(OpenBook *book)
{
    list_free(&book->cards);
    for (size_t i = 0; i < member_card_count(&book->member); i++)
        list_add(&book->cards, (BookCard){.card = member_card(&book->member, i, NULL)});

    book->changed = false;
    book->numbered = take_numbers(book);
    if (book->numbered)
        bytes_to_text(bytes_from(card_bytes(&book->cards.items[0].card), SEQUENCE_COLUMN - 1), book->tag,
                      sizeof book->tag);
    for (size_t i = 0; !book->numbered && i < book->cards.count; i++)
        book->cards.items[i].number = (long)i;
}

static bool lock_book(OpenBook *book, Step *step, Bytes name, Error *error)
{
    LibraryChain chain;
    if (!step_libraries(step, &(LibraryRequest){.kind = LIBRARY_SOURCE, .changing = true}, &chain, error))
        return false;

    book->library = chain.libraries[0];
    book->name = arena_copy(&step->job->arena, name.data, name.length);
    text_to_upper(book->name);
    if (!member_lock(step->job->site, &book->library, book->name, error))
        return false;

    book->locked_in = step->job->site;
    return true;
}

bool open_book_load(OpenBook *book, Step *step, Bytes name, Error *error)
{
    open_book_free(book);
    if (!lock_book(book, step, name, error) || !source_book_find(step, name, &book->member, error)) {
        book->member = (Member){0};
        open_book_free(book);
        return false;
    }
    lay_out(book);
    return true;
}

bool open_book_save(OpenBook *book, Step *step, Error *error)
{
    Member *member = &book->member;
    if (!book->changed)
        return true;

    buffer_truncate(&member->content, 0);
    for (size_t i = 0; i < book->cards.count; i++)
        buffer_add(&member->content, card_bytes(&book->cards.items[i].card));
    if (book->numbered)
        cards_number(&member->content, bytes_of(book->tag));

    member->page = step->job->alphabet.page;
    member->changed = clock_now(&step->job->clock).date;
    member->modification = (member->modification + 1) % MODIFICATIONS;
    member->version = (member->version + !member->modification) % VERSIONS;
    lay_out(book);
    return member_store(step->job->site, &book->library, member, error);
}

void open_book_free(OpenBook *book)
{
    if (book->locked_in)
        member_unlock(book->locked_in, &book->library, book->name);
    member_free(&book->member);
    list_free(&book->cards);
    *book = (OpenBook){0};
}

bool open_book_find(const OpenBook *book, Bytes number, size_t *index, Error *error)
{
    long wanted;
    if (!bytes_to_number(number, 10, HIGHEST_CARD_NUMBER, &wanted))
        return fail_input(error, NULL, "expected a card's number");

    for (*index = 0; *index < book->cards.count; ++*index) {
        if (book->cards.items[*index].number == wanted)
            return true;
    }
    return fail_input(error, NULL, "book %s has no card %ld", book->member.name, wanted);
}

static int text_columns(const OpenBook *book)
{
    return book->numbered ? SEQUENCE_COLUMN - 1 : CARD_COLUMNS;
}

Bytes open_book_text(const OpenBook *book, size_t index)
{
    return bytes_trim_end(card_columns(&book->cards.items[index].card, 1, text_columns(book)));
}

static bool check_fit(const OpenBook *book, Bytes text, Error *error)
{
    size_t columns = bytes_trim_end(text).length;

    return columns <= (size_t)text_columns(book) ||
           fail_input(error, NULL, "the text has %zu columns, and a card of this book has room for %d",
                      columns, text_columns(book));
}

bool open_book_replace(OpenBook *book, size_t index, Bytes text, Error *error)
{
    if (!check_fit(book, text, error))
        return false;

    book->cards.items[index].card = card_make(text, (Place){0});
    book->changed = true;
    return true;
}

bool open_book_insert(OpenBook *book, size_t index, Bytes text, Error *error)
{
    BookCard added = {card_make(text, (Place){0}), NEW_CARD};
    if (!check_fit(book, text, error))
        return false;

    list_add(&book->cards, added);
    memmove(&book->cards.items[index + 1], &book->cards.items[index],
            (book->cards.count - 1 - index) * sizeof added);
    book->cards.items[index] = added;
    book->changed = true;
    return true;
}

void open_book_delete(OpenBook *book, size_t first, size_t last)
{
    memmove(&book->cards.items[first], &book->cards.items[last + 1],
            (book->cards.count - 1 - last) * sizeof *book->cards.items);
    book->cards.count -= last + 1 - first;
    book->changed = true;
}
