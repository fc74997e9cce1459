/* A prototype as PL/I. PL/I alone would accept too much: it declares a misspelt name by itself, and takes an
 * undoubled '*' for a multiplication. So the outline is checked here, and the details by the compiler. */
#include <string.h>

#include "base/names.h"
#include "sintvad/synthesizer/synthesis.h"

enum { APOSTROPHE = '\'', BROKEN_BAR = 0xA6, LONGEST_REPEATED = CARD_COLUMNS / 2 };

typedef enum { ANY_PROGRAM, NAME_CARD, NAME_CARD_PART } Provider;

static const struct {
    const char *name;
    Provider provider;
} known_names[] = {
    {"THSTR", NAME_CARD},     {"NAME", NAME_CARD},     {"BOOK", NAME_CARD_PART},   {"MODULE", NAME_CARD_PART},
    {"REST", NAME_CARD_PART}, {"SUBSTR", ANY_PROGRAM}, {"INDEX", ANY_PROGRAM},     {"LENGTH", ANY_PROGRAM},
    {"REPEAT", ANY_PROGRAM},  {"CHAR", ANY_PROGRAM},   {"TRANSLATE", ANY_PROGRAM}, {"VERIFY", ANY_PROGRAM},
    {"DATE", ANY_PROGRAM},    {"TIME", ANY_PROGRAM},   {"HIGH", ANY_PROGRAM},      {"LOW", ANY_PROGRAM},
    {"MIN", ANY_PROGRAM},     {"MAX", ANY_PROGRAM},    {"MOD", ANY_PROGRAM},       {"ABS", ANY_PROGRAM},
};

static const char doubling[] = "an apostrophe that belongs to the card is written twice";
static const char digits[] = "0123456789";
static const char name_characters[] = NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyz_";

bool word_is_string(SourceWord word)
{
    return word.text.data[0] == APOSTROPHE;
}

static bool word_is_name(SourceWord word)
{
    return strspn(word.text.data, name_characters) && !strspn(word.text.data, digits);
}

Bytes word_on_card(const Card *card, SourceWord word)
{
    int column = word.column < 1 ? 1 : word.column > CARD_COLUMNS ? CARD_COLUMNS : word.column;

    return bytes_slice(card_bytes(card), column - 1, word.text.length);
}

static bool fail_word(Error *error, const Prototype *prototype, SourceWord word, const char *what)
{
    return fail_in(error, prototype->card, word_on_card(prototype->card, word), NULL, "%s", what);
}

/* 0 if the string is never closed. */
static size_t string_length(const char *text)
{
    for (size_t i = 1; text[i]; i++) {
        if (text[i] == APOSTROPHE && text[++i] != APOSTROPHE)
            return i;
    }
    return 0;
}

static bool is_bar(const CodePage *page, char character)
{
    return character == '|' || character == '!' || page->to_unicode[(uint8_t)character] == BROKEN_BAR;
}

/* Names are folded, and the keyboard variants of || are made one. The length is 0 for an unclosed string. */
static Bytes scan_word(Synthesis *synthesis, const char *text)
{
    const CodePage *page = synthesis->step->job->alphabet.page;

    if (text[0] == APOSTROPHE)
        return (Bytes){text, string_length(text)};
    if (is_bar(page, text[0]) && is_bar(page, text[1]))
        return bytes_of("||");

    size_t length = strspn(text, name_characters);
    char *word = arena_copy(&synthesis->arena, text, length ? length : 1);
    text_to_upper(word);
    return bytes_of(word);
}

static bool split_into_words(Synthesis *synthesis, Prototype *prototype, Error *error)
{
    Bytes text = synthesis_text(synthesis, prototype->card);
    char *quoted = arena_format(&synthesis->arena, "'%.*s'", SHOW(text));

    if (memchr(text.data, '\0', text.length))
        return fail_at(error, prototype->card, NULL, "a prototype cannot hold a zero byte");
    if (quoted[1] == '.')
        quoted[1] = '/';

    /* The added apostrophe is column 0. */
    for (size_t column = 0; quoted[column]; column += strspn(quoted + column, " ")) {
        SourceWord word = {scan_word(synthesis, quoted + column), (int)column};

        if (!word.text.length) {
            const char *last = memrchr(text.data, APOSTROPHE, text.length);
            fail_in(error, prototype->card, (Bytes){last, 1}, NULL,
                    "the apostrophes of this prototype do not pair");
            return error_hint(error, "%s, and a value is inserted as ' || NAME || '", doubling);
        }
        list_add(&prototype->words, word);
        column += word.text.length;
    }
    return true;
}

static bool check_name(Synthesis *synthesis, const Prototype *prototype, SourceWord word, Error *error)
{
    Spelling spelling = {.word = word.text};
    Bytes place = word_on_card(prototype->card, word);

    for (size_t i = 0; i < COUNT_OF(known_names); i++) {
        spelling_offer(&spelling, known_names[i].name);
        if (!bytes_are(word.text, known_names[i].name))
            continue;

        synthesis->splits_names |= known_names[i].provider == NAME_CARD_PART;
        if (known_names[i].provider == ANY_PROGRAM || !synthesis_is_type_a(synthesis))
            return true;
        fail_in(error, prototype->card, place, NULL,
                "a program of type A reads no name card, so it has no %.*s", SHOW(word.text));
        return error_hint(error, "another paragraph, or another letter than A, makes it type B");
    }
    fail_in(error, prototype->card, place, NULL, "a prototype has no value or function %.*s",
            SHOW(word.text));
    return error_suggest(error, &spelling);
}

/* Outside parentheses there are only operands, with || between them. */
static bool may_follow(SourceWord previous, SourceWord word)
{
    bool opens = bytes_are(word.text, "(");

    if (bytes_are(previous.text, "||"))
        return word_is_string(word) || word_is_name(word) || opens;
    return bytes_are(word.text, "||") || (opens && word_is_name(previous)) ||
           (word_is_string(word) && bytes_are(previous.text, ")"));
}

static bool check_word(Synthesis *synthesis, const Prototype *prototype, const SourceWord *word, int depth,
                       Error *error)
{
    SourceWord previous = word[-1];

    if (!depth && !may_follow(previous, *word)) {
        if (bytes_are(previous.text, "||"))
            return fail_word(error, prototype, *word, "a string or a value must follow ||");
        if (!word_is_string(previous))
            return fail_word(error, prototype, *word, "|| must follow a value");
        fail_word(error, prototype,
                  (SourceWord){bytes_of("'"), previous.column + (int)previous.text.length - 1},
                  "this apostrophe ends the prototype's string, and no || follows it");
        return error_hint(error, "%s", doubling);
    }
    if (bytes_are(word->text, ";"))
        return fail_word(error, prototype, *word, "a prototype is one expression, and has no semicolon");
    if (bytes_are(previous.text, "/") && bytes_are(word->text, "*"))
        return fail_word(error, prototype, previous, "a prototype cannot hold a PL/I comment");
    if (bytes_are(previous.text, ")") && word_is_string(*word) && word->text.length > LONGEST_REPEATED + 2)
        return fail_word(error, prototype, *word, "repeated, this string is longer than a card");
    return !word_is_name(*word) || check_name(synthesis, prototype, *word, error);
}

bool prototype_scan(Synthesis *synthesis, Prototype *prototype, Error *error)
{
    if (!split_into_words(synthesis, prototype, error))
        return false;

    const SourceWord *opening = NULL;
    int depth = 0;

    for (size_t i = 1; i < prototype->words.count; i++) {
        const SourceWord *word = &prototype->words.items[i];
        if (!check_word(synthesis, prototype, word, depth, error))
            return false;

        opening = depth ? opening : word;
        depth += bytes_are(word->text, "(") - bytes_are(word->text, ")");
    }
    if (depth)
        return fail_word(error, prototype, *opening, "this parenthesis is never closed");

    synthesis->computes |= prototype->words.count > 1;
    return true;
}
