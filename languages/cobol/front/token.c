#include "languages/cobol/front/token.h"

#include <string.h>

#include "base/messages/cobol.h"

Token token_at(const TokenList *tokens, size_t index)
{
    if (index < tokens->count)
        return tokens->items[index];

    Token end = tokens->count ? tokens->items[tokens->count - 1] : (Token){0};
    return (Token){.kind = TOKEN_END, .text = "", .card = end.card, .column = end.column};
}

bool token_is(Token token, const char *text)
{
    return token.kind != TOKEN_NAME && text_equal(token.text, text);
}

bool token_is_among(Token token, const char *words)
{
    return token.kind != TOKEN_NAME && bytes_among_exactly(bytes_of(token.text), words);
}

bool token_is_word(Token token)
{
    return token.kind == TOKEN_WORD || token.kind == TOKEN_NAME;
}

bool token_ends_operands(Token token)
{
    static const char words[] =
        "ACCEPT ADD ALTER CALL CANCEL CLOSE COMPUTE CONTINUE DELETE DISPLAY DIVIDE ELSE "
        "ENTER ENTRY EVALUATE EXIT GO GOBACK IF INITIALIZE INSPECT MERGE MOVE MULTIPLY "
        "NEXT NOT ON OPEN PERFORM READ RELEASE RETURN REWRITE SEARCH SET SORT START "
        "STOP STRING SUBTRACT THEN UNSTRING WHEN WRITE";

    if (token.kind == TOKEN_WORD && bytes_start_with(bytes_of(token.text), "END-"))
        token.text += strlen("END-");
    return token_is_among(token, words);
}

bool token_to_number(Token token, long *number)
{
    return bytes_to_number(bytes_of(token.text), 10, INT32_MAX, number);
}

char *token_as_name(Front *front, Token token)
{
    Bytes text = bytes_of(token.text);
    if (token.kind == TOKEN_LITERAL)
        text = bytes_trim(bytes_slice(text, 1, text.length - 2));

    char *name = arena_copy(front->arena, text.data, text.length);
    text_to_upper(name);
    return name;
}

static bool locate(Error *error, Token token)
{
    return token.card && error_locate(error, token.card->place, card_bytes(token.card), token.column,
                                      (int)strnlen(token.text, LAST_TEXT_COLUMN + 1 - token.column));
}

bool fail_token(Error *error, Token token, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    fail_list(error, ERROR_INPUT, NULL, format, arguments);
    va_end(arguments);
    return locate(error, token);
}

static void report(Front *front, Severity severity, Token token, Error *diagnostic)
{
    locate(diagnostic, token);
    if (front->translation) {
        translation_report(front->translation, severity, diagnostic);
    } else if (severity == SEVERITY_ERROR && !front->broken) {
        front->broken = true;
        front->fault = *diagnostic;
    }
}

void report_error(Front *front, Token token, const char *code, const char *format, ...)
{
    Error diagnostic;
    va_list arguments;

    va_start(arguments, format);
    fail_list(&diagnostic, ERROR_INPUT, code, format, arguments);
    va_end(arguments);
    report(front, SEVERITY_ERROR, token, &diagnostic);
}

void report_warning(Front *front, Token token, const char *format, ...)
{
    Error diagnostic;
    va_list arguments;

    va_start(arguments, format);
    fail_list(&diagnostic, ERROR_INPUT, MSG_COBOL_WARNING, format, arguments);
    va_end(arguments);
    report(front, SEVERITY_WARNING, token, &diagnostic);
}
