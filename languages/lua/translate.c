#include "languages/lua/translate.h"

#include <ctype.h>
#include <string.h>

#include "base/names.h"
#include "languages/free_form.h"
#include "languages/lua/references.h"
#include "languages/translator.h"
#include "supervisor/lua/sandbox.h"

#define DEFAULT_NAME   "MAIN"
#define DIRECTIVE_MARK "--@"

enum { LONGEST_NAME = 8 };

typedef struct {
    Translation *translation;
    Module module;
    Buffer code;
    CardList lines;     /* the card of each line of code */
    SymbolList entries; /* from --@entry */
    bool subprogram, blames_caller;
    int depth; /* of books within books */
} Compilation;

static bool add_cards(Compilation *compilation, const CardList *cards, Error *error);

/* Reports a fault in the source, which does not stop the translator. */
static bool refuse(Compilation *compilation, const Error *diagnostic)
{
    translation_report(compilation->translation, SEVERITY_ERROR, diagnostic);
    return true;
}

static bool make_symbol(Compilation *compilation, const Card *card, Bytes word, Symbol *symbol, Error *error)
{
    Arena *arena = &compilation->translation->arena;
    char *name = arena_copy(arena, word.data, word.length);

    text_to_upper(name);
    *symbol = (Symbol){name, arena_copy(arena, word.data, word.length)};
    return (word.length && word.length <= LONGEST_NAME && !isdigit((uint8_t)name[0]) &&
            strspn(name, NAME_CHARACTERS "_") == word.length) ||
           fail_in(error, card, word, NULL, "expected a name of 1 to %d letters and digits", LONGEST_NAME);
}

static bool name_program(Compilation *compilation, const Card *card, Bytes operands, Error *error)
{
    Symbol symbol;

    if (compilation->module.name) {
        fail_at(error, card, NULL, "the module is already named %s", compilation->module.name);
        return refuse(compilation, error);
    }
    if (!make_symbol(compilation, card, bytes_next_word(&operands), &symbol, error))
        return refuse(compilation, error);

    compilation->module.name = symbol.name;
    list_add(&compilation->module.definitions, (Symbol){symbol.name, symbol.name});
    return true;
}

static bool name_subprogram(Compilation *compilation, const Card *card, Bytes operands, Error *error)
{
    compilation->subprogram = true;
    return name_program(compilation, card, operands, error);
}

static bool add_entries(Compilation *compilation, const Card *card, Bytes operands, Error *error)
{
    do {
        Symbol symbol;

        if (!make_symbol(compilation, card, bytes_trim(bytes_split(&operands, ',')), &symbol, error))
            return refuse(compilation, error);
        list_add(&compilation->entries, symbol);
    } while (operands.length);
    return true;
}

static bool blame_caller(Compilation *compilation, const Card *card, Bytes operands, Error *error)
{
    if (!bytes_are(bytes_trim(operands), "caller")) {
        fail_at(error, card, NULL, "expected " DIRECTIVE_MARK "blame caller");
        return refuse(compilation, error);
    }
    compilation->blames_caller = true;
    return true;
}

static bool copy_book(Compilation *compilation, const Card *card, Bytes operands, Error *error)
{
    Translation *translation = compilation->translation;
    long deepest = settings_limit(translation->step->job->site->settings, "nesting");
    Bytes word = bytes_next_word(&operands);
    const char *book = arena_copy(&translation->arena, word.data, word.length);

    if (compilation->depth >= deepest)
        return fail_in(error, card, word, NULL, "books are copied more than %ld deep", deepest);

    CardList cards = {0};
    ReadResult found = translation_copy(translation, book, &cards, error);
    if (found == READ_END) {
        fail_in(error, card, word, NULL, "book %s is not in the source library", book);
        return refuse(compilation, error);
    }

    compilation->depth++;
    bool copied = found == READ_OK && add_cards(compilation, &cards, error);
    compilation->depth--;
    list_free(&cards);
    return copied;
}

static const struct {
    const char *name;
    bool (*obey)(Compilation *compilation, const Card *card, Bytes operands, Error *error);
} directives[] = {
    {DIRECTIVE_MARK "program", name_program}, {DIRECTIVE_MARK "module", name_subprogram},
    {DIRECTIVE_MARK "entry", add_entries},    {DIRECTIVE_MARK "copy", copy_book},
    {DIRECTIVE_MARK "blame", blame_caller},
};

static bool obey_directive(Compilation *compilation, const Card *card, Bytes text, Error *error)
{
    Bytes word = bytes_next_word(&text);
    Spelling spelling = {.word = word};

    for (size_t i = 0; i < COUNT_OF(directives); i++) {
        if (bytes_are(word, directives[i].name))
            return directives[i].obey(compilation, card, text, error);
        spelling_offer(&spelling, directives[i].name);
    }
    fail_in(error, card, word, NULL, "unknown directive %.*s", SHOW(word));
    error_suggest(error, &spelling);
    return refuse(compilation, error);
}

static bool add_cards(Compilation *compilation, const CardList *cards, Error *error)
{
    bool numbered = free_form_is_numbered(cards);

    for (size_t i = 0; i < cards->count; i++) {
        const Card *card = &cards->items[i];
        Bytes text = free_form_text(card, numbered);

        buffer_add(&compilation->code, text);
        buffer_add_byte(&compilation->code, '\n');
        list_add(&compilation->lines, *card);
        module_note_line(&compilation->module, (long)compilation->lines.count, card->place);

        if (bytes_start_with(text, DIRECTIVE_MARK) && !obey_directive(compilation, card, text, error))
            return false;
    }
    return true;
}

/* Lua says "(to close 'if' at line 3)" of a line of the code, and the reader needs the deck's line. */
static void renumber_mention(const Module *module, Error *diagnostic)
{
    static const char mention[] = " at line ";
    const char *found = strstr(diagnostic->text, mention);
    if (!found)
        return;

    Bytes before = {diagnostic->text, found - diagnostic->text};
    Bytes rest = bytes_of(found + strlen(mention));
    long line;

    if (bytes_to_number(bytes_split(&rest, ')'), 10, INT32_MAX, &line))
        fail_input(diagnostic, NULL, "%.*s%s%ld)%.*s", SHOW(before), mention, module_place(module, line).line,
                   SHOW(rest));
}

/* Lua ends its message with "near 'TOKEN'". That gives the column, if the token is on the card just once. */
static Bytes find_culprit(const Card *card, const char *message)
{
    const char *near = strstr(message, " near '");
    if (!near)
        return (Bytes){0};

    Bytes token = bytes_of(strchr(near, '\'') + 1);
    char text[CARD_COLUMNS + 1];
    bytes_to_text(bytes_slice(token, 0, token.length - 1), text, sizeof text);

    const char *found = text[0] ? strstr(card->text, text) : NULL;
    return found && !strstr(found + 1, text) ? (Bytes){found, strlen(text)} : (Bytes){0};
}

static void report_syntax_error(Compilation *compilation, Error *diagnostic)
{
    size_t line = diagnostic->line;
    size_t count = compilation->lines.count;
    const Card *card = &compilation->lines.items[(line && line < count ? line : count) - 1];

    renumber_mention(&compilation->module, diagnostic);

    Bytes culprit = find_culprit(card, diagnostic->text);
    error_locate(diagnostic, card->place, card_bytes(card), culprit.data ? card_column_of(card, culprit) : 0,
                 (int)culprit.length);
    refuse(compilation, diagnostic);
}

static bool check_syntax(Compilation *compilation, Error *error)
{
    Sandbox *sandbox = sandbox_open((SandboxLimits){0}, NULL, error);
    if (!sandbox)
        return false;

    Error diagnostic;
    if (!sandbox_load(sandbox, buffer_bytes(&compilation->code), DEFAULT_NAME, &diagnostic))
        report_syntax_error(compilation, &diagnostic);
    sandbox_close(sandbox);
    return true;
}

static bool emit(Compilation *compilation, Error *error)
{
    Module *module = &compilation->module;

    if (!module->name) {
        module->name = DEFAULT_NAME;
        list_add(&module->definitions, (Symbol){DEFAULT_NAME, DEFAULT_NAME});
    }
    for (size_t i = 0; i < compilation->entries.count; i++) {
        if (!module_definition(module, compilation->entries.items[i].name))
            list_add(&module->definitions, compilation->entries.items[i]);
    }

    if (compilation->blames_caller)
        list_free(&module->lines);

    module->main = compilation->subprogram ? NULL : module->name;
    module->code = buffer_bytes(&compilation->code);
    lua_find_references(module->code, &compilation->translation->arena, &module->references);
    return translation_emit(compilation->translation, module, error);
}

static bool translate(Translation *translation, Error *error)
{
    Compilation compilation = {.translation = translation, .module = {.kind = MODULE_LUA, .language = "LUA"}};
    bool worked = add_cards(&compilation, &translation->source, error) && check_syntax(&compilation, error) &&
                  (translation->errors || emit(&compilation, error));

    module_free(&compilation.module);
    buffer_free(&compilation.code);
    list_free(&compilation.lines);
    list_free(&compilation.entries);
    return worked;
}

bool lua_translator_run(Step *step, Error *error)
{
    static const Translator translator = {.title = "LUA 5.4 TRANSLATOR", .translate = translate};
    return translator_run(step, &translator, error);
}
