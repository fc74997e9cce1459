#include "pens/forms/program.h"

#include <string.h>
#include <strings.h>

#include "base/pattern.h"
#include "pens/columns.h"
#include "pens/forms/numbered.h"

/* clang-format off */
/* In the order in which their signs are tried. The last two are known only to be refused by name. */
static const ProgramLanguage languages[] = {
    {"FCOBOL",   'C', NEVER_CODE,      "CBL COB",       "(?i)^.{6} +(IDENTIFICATION|ID|PROCEDURE) +DIVISION"},
    {"COBOL",    'C', NEVER_CODE,      "",              NULL},
    {"PL/I",     'P', NEVER_CODE,      "PLI PL1 PL/1",  "(?i)^ +[\\w$#@]+ *(:|\\.\\.) *PROC(EDURE)?\\b"},
    {"C",        'H', UNLESS_APART,    "",              "^ *# *include *[<\"]|^(int|void) +main *\\("},
    {"LUA",      'L', UNLESS_NUMBERED, "",              "^ *(--|local )|\\bjobdeck\\.\\w|^print *[(\"']"},
    {"FFORTRAN", 'F', NEVER_CODE,      "F FOR FTN F77", "(?i)^[ \\d]{5} +(END *$|STOP\\b|FORMAT *\\(|SUBROUTINE )"},
    {"FORTRAN",  'F', NEVER_CODE,      "",              NULL},
    {"ASSEMBLY", 0,   NEVER_CODE,      "ASM ASSEMBLER", "^\\S* +(CSECT|START)\\b"},
    {"RPG",      0,   NEVER_CODE,      "",              NULL},
};

/* clang-format on */

static bool is_called(const ProgramLanguage *language, const char *name)
{
    return bytes_among(bytes_of(name), language->names) || strcasecmp(language->translator, name) == 0;
}

static const ProgramLanguage *find_language(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(languages); i++) {
        if (is_called(&languages[i], name))
            return &languages[i];
    }
    return NULL;
}

static bool is_available(const ProgramLanguage *language)
{
    return language->sublibrary;
}

static const ProgramLanguage *offer_translators(Error *error)
{
    Buffer names = {0};

    for (size_t i = 0; i < COUNT_OF(languages); i++) {
        if (is_available(&languages[i]))
            buffer_format(&names, "%s%s", names.length ? ", " : "", languages[i].translator);
    }
    error_hint(error, "--translator takes %s", buffer_text(&names));
    buffer_free(&names);
    return NULL;
}

const ProgramLanguage *language_named(const char *name, Error *error)
{
    const ProgramLanguage *language = find_language(name);
    if (language && is_available(language))
        return language;

    fail_input(error, NULL, "jobdeck has no translator %s", language ? language->translator : name);
    return offer_translators(error);
}

static bool shows_sign(const char *deck, const char *sign)
{
    Error impossible; /* the patterns are our own */
    Pattern *pattern = pattern_compile(sign, 0, &impossible);
    bool shown = false;
    long number;
    Bytes card;

    for (Bytes rest = bytes_of(deck); !shown && numbered_next(&rest, &number, &card);)
        shown = pattern_matches(pattern, columns_between(card, 1, LAST_CODE_COLUMN));
    pattern_free(pattern);
    return shown;
}

const ProgramLanguage *language_detect(const char *path, const char *deck, Error *error)
{
    const char *period = strrchr(path, '.');
    const ProgramLanguage *language = period ? find_language(period + 1) : NULL;

    for (size_t i = 0; !language && i < COUNT_OF(languages); i++) {
        if (languages[i].sign && shows_sign(deck, languages[i].sign))
            language = &languages[i];
    }
    if (language)
        return language_named(language->translator, error);

    fail_input(error, NULL, "neither the name nor the cards of %s tell its language", path);
    return offer_translators(error);
}

static Bytes without_punctuation(Bytes text)
{
    static const char punctuation[] = " -.,:;*/";

    while (text.length && strchr(punctuation, text.data[0]))
        text = bytes_from(text, 1);
    while (text.length && strchr(punctuation, text.data[text.length - 1]))
        text.length--;
    return text;
}

static const char *keep_field(Pens *pens, Bytes text)
{
    text = without_punctuation(text);
    return text.length ? arena_copy(&pens->arena, text.data, text.length) : NULL;
}

/* The card without the marks that make it a comment; empty if it is none. */
static Bytes comment_of(Bytes card)
{
    enum { COBOL_INDICATOR = 7 };

    Bytes trimmed = bytes_trim(card);
    if (bytes_are(columns_between(card, COBOL_INDICATOR, COBOL_INDICATOR), "*") &&
        !bytes_start_with(trimmed, "/*"))
        return columns_between(card, COBOL_INDICATOR + 1, LAST_CODE_COLUMN);
    if (card.length && strchr("Cc", card.data[0]))
        return bytes_from(card, 1);
    return trimmed.length && strchr("*-/", trimmed.data[0]) ? trimmed : bytes_of("");
}

Heading heading_read(Pens *pens, const char *deck, const char *program)
{
    Bytes card = bytes_of(""), cards = bytes_of(deck);
    size_t length = strlen(program);
    long number;

    numbered_next(&cards, &number, &card);
    Bytes comment = without_punctuation(comment_of(columns_between(card, 1, LAST_CODE_COLUMN)));
    if (comment.length <= length || strncasecmp(comment.data, program, length) != 0 ||
        !strchr(" -.,:", comment.data[length]))
        return (Heading){0};

    Bytes rest = without_punctuation(bytes_from(comment, length));
    Bytes author = memchr(rest.data, ',', rest.length) ? bytes_split(&rest, ',') : bytes_next_word(&rest);
    return (Heading){keep_field(pens, author), keep_field(pens, rest)};
}
