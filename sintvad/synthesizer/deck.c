/* The synthesis deck: a SYNTOPT card, a name card, and paragraphs of prototypes. */
#include <ctype.h>
#include <string.h>

#include "library/names.h"
#include "sintvad/synthesizer/synthesis.h"

enum { SECTION_SIGN = 0xA7, PREFIX_LENGTH = 2 };

const SynthesisRule choice_rules[CHOICES] = {
    [UCAT] = {"UCAT", UCAT, "CATALOG THE SYNTHESIS DECK"},
    [UPUNCH] = {"UPUNCH", UCAT, "PRINT AND PUNCH THE SYNTHESIS DECK"},
    [SPUNCH] = {"SPUNCH", SPUNCH, "PRINT AND PUNCH THE SOURCE"},
    [COMPILE] = {"COMPILE", COMPILE, "COMPILE THE SOURCE"},
    [RCAT] = {"RCAT", COMPILE, "CATALOG THE OBJECT MODULE"},
    [CATAL] = {"CATAL", COMPILE, "LINK AND CATALOG THE PHASE"},
    [RPUNCH] = {"RPUNCH", COMPILE, "PUNCH THE OBJECT MODULE"},
    [CPUNCH] = {"CPUNCH", CATAL, "PUNCH THE PHASE"},
    [PRINT] = {"#PRINT", PRINT, "END THE PROGRAM WITH A CALL OF #PRINT"},
};

void synthesis_report(Synthesis *synthesis, const Error *fault)
{
    Step *step = synthesis->step;

    step_print(step, "%s", "");
    step_print(step, "%6ld  %s", fault->line, fault->source);
    if (fault->column)
        step_print(step, "%6s  %*s", "", fault->column, "*");
    step_report(step, SEVERITY_ERROR, fault);
    synthesis->errors++;
}

bool synthesis_is_type_a(const Synthesis *synthesis)
{
    return bytes_are(buffer_bytes(&synthesis->letters), "A");
}

Bytes synthesis_text(const Synthesis *synthesis, const Card *card)
{
    bool numbered = synthesis->numbered && card_is_numbered(card);

    return bytes_trim_end(card_columns(card, 1, numbered ? SEQUENCE_COLUMN - 1 : CARD_COLUMNS));
}

static const char *in_capitals(Synthesis *synthesis, Bytes text)
{
    char *copy = arena_copy(&synthesis->arena, text.data, text.length);

    text_to_upper(copy);
    return copy;
}

/* CHOICES if there is no such option. */
static SynthesisChoice find_choice(Synthesis *synthesis, const Card *card, Bytes given)
{
    const char *name = in_capitals(synthesis, given);
    Spelling spelling = {.word = bytes_of(name)};
    Error fault;

    for (SynthesisChoice choice = 0; choice < CHOICES; choice++) {
        if (text_equal(name, choice_rules[choice].name) || (choice == UPUNCH && text_equal(name, "UPRINT")))
            return choice;
        spelling_offer(&spelling, choice_rules[choice].name);
    }
    fail_in(&fault, card, given, NULL, "SYNTOPT has no option %s", name);
    error_suggest(&fault, &spelling);
    synthesis_report(synthesis, &fault);
    return CHOICES;
}

static void read_options(Synthesis *synthesis, const Card *card, Bytes rest)
{
    Bytes given[CHOICES + 1] = {0};

    for (Bytes run; (run = bytes_next_word(&rest)).length;) {
        while (run.length) {
            Bytes word = bytes_split(&run, ',');
            if (word.length)
                given[find_choice(synthesis, card, word)] = word;
        }
    }

    for (SynthesisChoice choice = 0; choice < CHOICES; choice++) {
        const SynthesisRule *rule = &choice_rules[choice];
        Error fault;

        synthesis->chosen[choice] = given[choice].length;
        if (given[choice].length && !given[rule->needs].length && !given[CHOICES].length) {
            fail_in(&fault, card, given[choice], NULL, "option %s is illogical without %s", rule->name,
                    choice_rules[rule->needs].name);
            synthesis_report(synthesis, &fault);
        }
    }
}

static bool read_name(Synthesis *synthesis, const Card *card, Error *error)
{
    Bytes rest = synthesis_text(synthesis, card);
    Bytes given = bytes_next_word(&rest);
    const char *book = in_capitals(synthesis, given);

    if (!member_name_is_valid(LIBRARY_SOURCE, bytes_of(book)) || !isalnum(book[0]) ||
        given.length != PREFIX_LENGTH + PHASE_NAME_LENGTH) {
        fail_in(error, card, given, NULL, "the name card must have a prefix, a period and 8 characters");
        return error_hint(error, "as in X.SYNTTEST; only a SYNTOPT card may come before it");
    }
    if (book[0] == 'U')
        return fail_in(error, card, bytes_slice(given, 0, 1), NULL, "prefix U is kept for synthesis decks");

    synthesis->prefix = book[0];
    SET_TEXT(synthesis->name, book + PREFIX_LENGTH);
    for (size_t i = 0; i < TAG_LETTERS; i++)
        synthesis->tag[i] = synthesis->name[2 * i];
    return true;
}

static bool is_latin_letter(char character)
{
    return (character >= 'A' && character <= 'Z') || (character >= 'a' && character <= 'z');
}

/* A prototype may well start with a dollar sign, so that form must stand alone on its card. */
static bool starts_paragraph(const Synthesis *synthesis, const Card *card)
{
    const CodePage *page = synthesis->step->job->alphabet.page;

    return page->to_unicode[(uint8_t)card->text[0]] == SECTION_SIGN ||
           (card->text[0] == '$' && is_latin_letter(card->text[1]) &&
            synthesis_text(synthesis, card).length == 2);
}

static bool read_paragraph_card(Synthesis *synthesis, const Card *card, Error *error)
{
    if (starts_paragraph(synthesis, card)) {
        buffer_add_text(&synthesis->letters, in_capitals(synthesis, card_columns(card, 2, 2)));
        return (is_latin_letter(card->text[1]) && card->text[2] == ' ') ||
               fail_in(error, card, card_columns(card, 2, 3), NULL, "a paragraph has one Latin letter");
    }
    if (synthesis->letters.length) {
        list_add(&synthesis->prototypes,
                 (Prototype){.card = card, .paragraph = synthesis->letters.length - 1});
        return true;
    }
    if (!synthesis_text(synthesis, card).length)
        return true;

    buffer_add_byte(&synthesis->letters, 'B'); /* one error serves for all that stand outside */
    fail_in(error, card, synthesis_text(synthesis, card), NULL, "a paragraph card must follow the name card");
    return error_hint(error, "that is the section sign or $, and a letter: $A");
}

static const Card *past_blank_cards(const Card *card, const Card *end)
{
    while (card < end && bytes_are_blank(card_columns(card, 1, SEQUENCE_COLUMN - 1)))
        card++;
    return card;
}

/* Returns the card after the options. */
static const Card *read_option_card(Synthesis *synthesis, const Card *card, const Card *end)
{
    synthesis->numbered = card_is_numbered(card);

    Bytes rest = synthesis_text(synthesis, card);
    Bytes first = bytes_next_word(&(Bytes){rest.data, rest.length});
    first = bytes_split(&first, ',');

    if (!text_equal(in_capitals(synthesis, first), "SYNTOPT")) {
        for (SynthesisChoice choice = 0; choice < CHOICES; choice++)
            synthesis->chosen[choice] = choice != PRINT;
        return card;
    }
    read_options(synthesis, card, bytes_from(rest, first.data + first.length - rest.data));
    return past_blank_cards(card + 1, end);
}

static void interpret_deck(Synthesis *synthesis, const Card *card, const Card *end)
{
    Error fault;

    card = read_option_card(synthesis, card, end);
    if (card < end && !read_name(synthesis, card, &fault))
        synthesis_report(synthesis, &fault);
    if (card < end && !starts_paragraph(synthesis, card))
        card++;

    for (; card < end; card++) {
        if (!read_paragraph_card(synthesis, card, &fault))
            synthesis_report(synthesis, &fault);
    }
    for (size_t i = 0; i < synthesis->prototypes.count; i++) {
        Prototype *prototype = &synthesis->prototypes.items[i];

        if (!prototype_scan(synthesis, prototype, &fault)) {
            synthesis_report(synthesis, &fault);
            list_free(&prototype->words);
        }
    }

    bool copies_text = synthesis->letters.length > 1;
    if (!synthesis->prototypes.count && !copies_text && !synthesis->errors) {
        fail_at(&fault, end - 1, NULL, "the synthesis deck ends before its first prototype");
        synthesis_report(synthesis, &fault);
    }
}

bool synthesis_read_deck(Synthesis *synthesis, Error *error)
{
    Card card;
    ReadResult result;

    while ((result = step_read_card(synthesis->step, &card, error)) == READ_OK) {
        list_add(&synthesis->deck, card);
        step_print(synthesis->step, "%6ld  %s", card.place.line, card.text);
    }
    if (result == READ_FAULT)
        return false;
    if (!synthesis->deck.count)
        return fail(error, NULL, "SINTVAD4 found no synthesis deck");

    const Card *end = synthesis->deck.items + synthesis->deck.count;
    interpret_deck(synthesis, past_blank_cards(synthesis->deck.items, end - 1), end);
    return true;
}
