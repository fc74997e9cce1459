#include "languages/pli/syntax/include.h"

#include <string.h>

#include "languages/pli/syntax/lexer.h"

/* The cards of the source or of one book. */
typedef struct {
    Translation *translation;
    CardList *output;
    long depth;
    PliCompiler compiler;
    const Card *cards;
    const Card *next; /* the first that is not yet in the output */
    int taken;        /* its columns up to this one belong to a statement that has been obeyed */
} Splicer;

static bool expand(Splicer *splicer, size_t count, Error *error);

/* Copies the next card, with only its text from past the taken columns up to `last`. */
static void copy_part(Splicer *splicer, int last)
{
    Card part = *splicer->next;

    memset(part.text, ' ', splicer->taken);
    memset(part.text + last, ' ', CARD_COLUMNS - last);
    list_add(splicer->output, part);
}

static void copy_up_to(Splicer *splicer, const Card *end)
{
    for (; splicer->next < end; splicer->next++) {
        copy_part(splicer, CARD_COLUMNS);
        splicer->taken = 0;
    }
}

/* A card may hold text on both sides of the statement, so it goes in twice. */
static void cut_out(Splicer *splicer, PliPosition first, PliPosition last)
{
    bool small_set = last.card->text[last.column - 1] == ',';

    copy_up_to(splicer, first.card);
    copy_part(splicer, first.column - 1);
    splicer->next = last.card;
    splicer->taken = last.column + small_set;
}

/* Under DOS `library` is a sublibrary's letter, and under OS the name of a DD statement. */
static bool insert_book(Splicer *splicer, const char *library, const PliToken *member, Error *error)
{
    Translation *translation = splicer->translation;
    PliCompiler *compiler = &splicer->compiler;
    bool has_members = step_conventions(translation->step)->names_libraries;
    const char *book =
        arena_format(&compiler->arena, "%s.%s", library && !has_members ? library : "P", member->text);
    long deepest = settings_limit(translation->step->job->site->settings, "nesting");

    if (splicer->depth == deepest) {
        pli_error_at(compiler, member->position, "books are included more than %ld deep, the limit nesting",
                     deepest);
        pli_report_faults(compiler, translation);
        return true;
    }

    CardList cards = {0};
    ReadResult found = translation_copy_from(translation, library, book, &cards, error);
    Splicer inner = {translation, splicer->output, splicer->depth + 1, .cards = cards.items};

    if (found == READ_END && has_members)
        pli_error_at(compiler, member->position, "%s has no member %s", library ? library : "SYSLIB",
                     member->text);
    else if (found == READ_END)
        pli_error_at(compiler, member->position, "book %s is not in the source library", book);

    bool worked = found != READ_FAULT && expand(&inner, cards.count, error);
    list_free(&cards);
    return worked;
}

/* Each item is `name`, `(name)` or `library(name)`. */
static bool insert_books(Splicer *splicer, const PliToken *token, const PliToken *end, Error *error)
{
    for (;; token++) {
        const char *library =
            token->kind == TOKEN_NAME && pli_token_is(token + 1, "(") ? token++->text : NULL;
        size_t enclosed = pli_token_is(token, "(");
        const PliToken *member = token + enclosed;

        if (member->kind != TOKEN_NAME || (enclosed && !pli_token_is(member + 1, ")")))
            break;

        token = member + 1 + enclosed;
        if (token != end && !pli_token_is(token, ","))
            break;
        if (!insert_book(splicer, library, member, error))
            return false;

        /* Going on after a fault could take for ever, if a book includes itself twice. */
        if (token == end || splicer->translation->errors)
            return true;
    }
    pli_error_at(&splicer->compiler, token->position, "%%INCLUDE takes names of books, and then a semicolon");
    return true;
}

static bool obey_statements(Splicer *splicer, const PliToken *token, Error *error)
{
    for (; token->kind != TOKEN_END; token++) {
        if (!pli_token_is(token, "%") || !pli_word_among(token[1].text, "INCLUDE PAGE SKIP PRINT NOPRINT"))
            continue;

        const PliToken *end = token;
        while (end->kind != TOKEN_END && !pli_token_is(end, ";"))
            end++;
        if (end->kind == TOKEN_END)
            return true;

        bool wanted = pli_token_is(token + 1, "INCLUDE") && !(splicer->depth && splicer->translation->errors);
        cut_out(splicer, token->position, end->position);
        if (wanted && !insert_books(splicer, token + 2, end, error))
            return false;
        token = end;
    }
    return true;
}

static bool expand(Splicer *splicer, size_t count, Error *error)
{
    if (!count)
        return true;

    const Step *step = splicer->translation->step;
    PliCompiler *compiler = &splicer->compiler;
    PliTokenList tokens = {0};

    /* The scan's own faults are found again when the whole source is compiled. */
    compiler->page = step->job->alphabet.page;
    pli_scan(compiler, splicer->cards, count, step->options & OPTION_48C, &tokens);
    list_free(&compiler->faults);

    splicer->next = splicer->cards;
    bool worked = obey_statements(splicer, tokens.items, error);
    copy_up_to(splicer, splicer->cards + count);

    pli_report_faults(compiler, splicer->translation);
    list_free(&tokens);
    arena_free(&compiler->arena);
    return worked;
}

static bool has_percent_sign(const CardList *cards)
{
    for (size_t i = 0; i < cards->count; i++) {
        if (memchr(cards->items[i].text, '%', CARD_COLUMNS))
            return true;
    }
    return false;
}

bool pli_include_books(Translation *translation, Error *error)
{
    if (!has_percent_sign(&translation->source))
        return true;

    CardList source = translation->source, expanded = {0};
    bool worked = expand(&(Splicer){translation, &expanded, .cards = source.items}, source.count, error);

    translation->source = expanded;
    list_free(&source);
    return worked;
}
