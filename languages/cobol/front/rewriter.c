#include "languages/cobol/front/rewriter.h"

#include <string.h>

#include "base/messages/cobol.h"

enum { EXTERNAL_NAME_LENGTH = 8 };

static const char *const old_statement_words = "EXAMINE EXHIBIT OTHERWISE READY RESET SEEK TRANSFORM";

Token peek(const Rewriter *rewriter, size_t ahead)
{
    return token_at(&rewriter->input, rewriter->next + ahead);
}

Token take(Rewriter *rewriter)
{
    Token token = peek(rewriter, 0);

    rewriter->next += token.kind != TOKEN_END;
    return token;
}

bool at(const Rewriter *rewriter, const char *words)
{
    return token_is_among(peek(rewriter, 0), words);
}

bool at_period(const Rewriter *rewriter)
{
    return at(rewriter, ".") || peek(rewriter, 0).kind == TOKEN_END;
}

bool at_heading(const Rewriter *rewriter, const char *words)
{
    return at(rewriter, words) && token_is_among(peek(rewriter, 1), "DIVISION SECTION");
}

bool at_division_end(const Rewriter *rewriter)
{
    return peek(rewriter, 0).kind == TOKEN_END || token_is(peek(rewriter, 1), "DIVISION") ||
           (at(rewriter, "END") && token_is(peek(rewriter, 1), "PROGRAM"));
}

bool at_statement_end(const Rewriter *rewriter)
{
    return at_period(rewriter) || token_ends_operands(peek(rewriter, 0)) ||
           (rewriter->front->dialect.level < LEVEL_85 && at(rewriter, old_statement_words));
}

bool skip_word(Rewriter *rewriter, const char *words)
{
    bool found = at(rewriter, words);

    rewriter->next += found;
    return found;
}

void skip_words(Rewriter *rewriter, const char *words)
{
    while (at(rewriter, words))
        rewriter->next++;
}

const char *text_for_cobc(Rewriter *rewriter, Token token)
{
    if (token.kind != TOKEN_NAME)
        return token.text;
    return arena_format(rewriter->front->arena, "%s%s", token.text, COBOL_NAME_SUFFIX);
}

const char *take_operand(Rewriter *rewriter)
{
    if (at_period(rewriter)) {
        reject(rewriter, "a name or a literal");
        return "";
    }

    const char *text = text_for_cobc(rewriter, take(rewriter));
    bool qualifies = false;

    for (int depth = 0; !at_period(rewriter) && (depth || qualifies || at(rewriter, "OF IN ("));) {
        depth += at(rewriter, "(") - at(rewriter, ")");
        qualifies = at(rewriter, "OF IN");
        text = arena_format(rewriter->front->arena, "%s %s", text, text_for_cobc(rewriter, take(rewriter)));
    }
    return text;
}

const char *take_quoted(Rewriter *rewriter)
{
    static const struct {
        const char *words, *literal;
    } constants[] = {
        {"ZERO ZEROS ZEROES", "'0'"},
        {"SPACE SPACES", "' '"},
        {"LOW-VALUE LOW-VALUES", "X'00'"},
        {"HIGH-VALUE HIGH-VALUES", "X'FF'"},
    };

    long number;

    for (size_t i = 0; i < COUNT_OF(constants); i++) {
        if (skip_word(rewriter, constants[i].words))
            return constants[i].literal;
    }
    if (skip_word(rewriter, "QUOTE QUOTES"))
        return rewriter->front->dialect.options & COBOL_APOSTROPHE ? "\"'\"" : "'\"'";
    if (token_to_number(peek(rewriter, 0), &number))
        return arena_format(rewriter->front->arena, "\"%s\"", take(rewriter).text);
    return take_operand(rewriter);
}

void copy_token(Rewriter *rewriter)
{
    Token token = take(rewriter);

    token.text = text_for_cobc(rewriter, token);
    list_add(&rewriter->output, token);
}

void copy_sentence(Rewriter *rewriter)
{
    while (!at_period(rewriter))
        copy_token(rewriter);
    copy_token(rewriter);
}

static const char *format_in_arena(Rewriter *rewriter, const char *format, va_list arguments)
    PRINTF_LIKE(2, 0);

static const char *format_in_arena(Rewriter *rewriter, const char *format, va_list arguments)
{
    Buffer buffer = {0};

    buffer_format_list(&buffer, format, arguments);
    const char *text = arena_text(rewriter->front->arena, buffer_text(&buffer));
    buffer_free(&buffer);
    return text;
}

void emit(Rewriter *rewriter, const char *format, ...)
{
    Token origin = token_at(&rewriter->input, rewriter->next ? rewriter->next - 1 : 0);
    va_list arguments;

    va_start(arguments, format);
    const char *text = format_in_arena(rewriter, format, arguments);
    va_end(arguments);
    list_add(&rewriter->output, (Token){TOKEN_MADE, text, origin.card, .column = origin.column});
}

void emit_before_statement(Rewriter *rewriter, const char *text)
{
    Token *verb = &rewriter->output.items[rewriter->statement];

    verb->text = arena_format(rewriter->front->arena, "%s\n%s", text, verb->text);
}

const char *declare_item(Rewriter *rewriter, const char *clauses)
{
    Arena *arena = rewriter->front->arena;
    const char *name = arena_format(arena, "JOBDECK_%d", ++rewriter->made_names);
    Token *storage = &rewriter->output.items[rewriter->storage];

    storage->text = arena_format(arena, "%s\n01 %s %s.", storage->text, name, clauses);
    return name;
}

const char *run_time_call(Rewriter *rewriter, const char *function, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    const char *operands = format_in_arena(rewriter, format, arguments);
    va_end(arguments);
    return arena_format(rewriter->front->arena,
                        "CALL STATIC \"jobdeck_cob_%s\" USING %s RETURNING OMITTED END-CALL", function,
                        operands);
}

static void skip_to_period(Rewriter *rewriter)
{
    while (!at_period(rewriter))
        take(rewriter);
}

void refuse(Rewriter *rewriter, const char *what)
{
    report_error(rewriter->front, peek(rewriter, 0), MSG_COBOL_UNSUPPORTED, "%s is not supported", what);
    skip_to_period(rewriter);
}

void reject(Rewriter *rewriter, const char *what)
{
    report_error(rewriter->front, peek(rewriter, 0), MSG_COBOL_ERROR, "expected %s", what);
    skip_to_period(rewriter);
}

SelectedFile *find_file(const Rewriter *rewriter, const char *name)
{
    for (size_t i = rewriter->files.count; i-- > 0;) {
        if (text_equal(rewriter->files.items[i].name, name))
            return &rewriter->files.items[i];
    }
    return NULL;
}

Token resolve_mnemonic(const Rewriter *rewriter, Token token)
{
    for (size_t i = rewriter->mnemonics.count; i-- > 0;) {
        if (text_equal(rewriter->mnemonics.items[i].name, token.text)) {
            token.kind = TOKEN_WORD;
            token.text = rewriter->mnemonics.items[i].meaning;
            break;
        }
    }
    return token;
}

/* IBM keeps eight characters, turns hyphens into zeros, and turns a leading digit into a letter. */
const char *external_name(Rewriter *rewriter, Token token)
{
    char *name = token_as_name(rewriter->front, token);

    for (size_t i = 0; i < rewriter->nested_programs.count; i++) {
        if (text_equal(rewriter->nested_programs.items[i], name))
            return name;
    }

    name[strnlen(name, EXTERNAL_NAME_LENGTH)] = '\0';
    for (char *hyphen = name; (hyphen = strchr(hyphen, '-'));)
        *hyphen = '0';
    if (name[0] >= '0' && name[0] <= '9')
        name[0] = "JABCDEFGHI"[name[0] - '0'];
    return name;
}
