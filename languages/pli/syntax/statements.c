/* The statements that hold no others. */
#include "languages/pli/syntax/parser.h"

typedef void StatementRule(PliParser *parser, PliStatement *statement);

static void take_subject(PliParser *parser, PliStatement *statement)
{
    statement->subject = pli_parse_reference(parser);
}

static void take_options(PliParser *parser, PliStatement *statement)
{
    statement->options = pli_parse_options(parser);
}

static void take_go_to(PliParser *parser, PliStatement *statement)
{
    pli_expects(parser, "TO");
    take_subject(parser, statement);
}

static void take_call(PliParser *parser, PliStatement *statement)
{
    take_subject(parser, statement);
    if (pli_sees(parser, "TASK") || pli_sees(parser, "EVENT") || pli_sees(parser, "PRIORITY"))
        pli_syntax_error(parser, "CALL with %s is not supported", parser->token->text);
}

static void take_declarations(PliParser *parser, PliStatement *statement)
{
    statement->declarations = pli_parse_declarations(parser);
}

static void take_value(PliParser *parser, PliStatement *statement)
{
    pli_expects(parser, "(");
    statement->value = pli_parse_expression(parser);
    pli_expects(parser, ")");
}

static void take_display(PliParser *parser, PliStatement *statement)
{
    take_value(parser, statement);
    take_options(parser, statement);
}

static void take_return(PliParser *parser, PliStatement *statement)
{
    if (pli_sees(parser, "("))
        take_value(parser, statement);
}

static void take_format(PliParser *parser, PliStatement *statement)
{
    if (!statement->labels)
        pli_syntax_error(parser, "a FORMAT statement needs a label");
    statement->value = pli_parse_format_list(parser);
}

static void take_heading(PliParser *parser, PliStatement *statement)
{
    if (!statement->labels)
        pli_syntax_error(parser, "%s needs a name in front of it", statement->token->text);
    if (pli_sees(parser, "("))
        statement->subject = pli_parse_enclosed_list(parser, pli_parse_name);

    statement->declarations = NEW(parser->compiler, Declaration);
    statement->declarations->token = statement->token;
    statement->declarations->attributes = pli_parse_attributes(parser);
}

static const struct {
    const char *keyword;
    PliStatementKind kind;
    StatementRule *take;
} statements[] = {
    {"CALL", STATEMENT_CALL, take_call},
    {"CLOSE", STATEMENT_CLOSE, take_options},
    {"DECLARE", STATEMENT_DECLARE, take_declarations},
    {"DCL", STATEMENT_DECLARE, take_declarations},
    {"DISPLAY", STATEMENT_DISPLAY, take_display},
    {"ENTRY", STATEMENT_ENTRY, take_heading},
    {"EXIT", STATEMENT_STOP, NULL},
    {"FORMAT", STATEMENT_FORMAT, take_format},
    {"GET", STATEMENT_GET, take_options},
    {"GO", STATEMENT_GOTO, take_go_to},
    {"GOTO", STATEMENT_GOTO, take_subject},
    {"OPEN", STATEMENT_OPEN, take_options},
    {"PROCEDURE", STATEMENT_PROCEDURE, take_heading},
    {"PROC", STATEMENT_PROCEDURE, take_heading},
    {"PUT", STATEMENT_PUT, take_options},
    {"READ", STATEMENT_READ, take_options},
    {"RETURN", STATEMENT_RETURN, take_return},
    {"REVERT", STATEMENT_REVERT, take_subject},
    {"REWRITE", STATEMENT_REWRITE, take_options},
    {"SIGNAL", STATEMENT_SIGNAL, take_subject},
    {"STOP", STATEMENT_STOP, NULL},
    {"WRITE", STATEMENT_WRITE, take_options},
};

static const char refused_statements[] =
    "ALLOCATE ALLOC DEFAULT DELAY DELETE FETCH FREE ITERATE LEAVE LOCATE "
    "OTHERWISE RELEASE SELECT UNLOCK WAIT WHEN";

/* IF (A) = B THEN starts as an assignment to an array named IF would. */
static bool has_then(const PliToken *token)
{
    while (token->kind != TOKEN_END && !pli_token_is(token, ";") && !pli_token_is(token, "THEN"))
        token++;
    return pli_token_is(token, "THEN");
}

bool pli_sees_assignment(const PliParser *parser)
{
    const PliToken *token = parser->token;

    while (token->kind == TOKEN_NAME) {
        token = pli_token_is(token + 1, "(") ? pli_after_parentheses(token + 1) : token + 1;
        if (pli_token_is(token, "=") || pli_token_is(token, "->"))
            return !(pli_sees(parser, "IF") && has_then(token));
        if (!pli_token_is(token, ".") && !pli_token_is(token, ","))
            break;
        token++;
    }
    return false;
}

bool pli_sees_statement(const PliParser *parser)
{
    static const char keywords[] =
        "BEGIN CALL CLOSE DCL DECLARE DISPLAY DO ELSE END GET GO GOTO IF ON OPEN PUT "
        "READ RETURN REWRITE SIGNAL STOP WRITE";
    const PliToken *token = parser->token;

    return !parser->failed && token->kind == TOKEN_NAME &&
           (pli_word_among(token->text, keywords) || pli_token_is(token + 1, ":") ||
            pli_sees_assignment(parser));
}

static void parse_assignment(PliParser *parser, PliStatement *statement)
{
    statement->kind = STATEMENT_ASSIGN;
    statement->subject = pli_parse_list(parser, pli_parse_reference);
    pli_expects(parser, "=");
    statement->value = pli_parse_expression(parser);
    if (pli_sees(parser, ",") && pli_token_is(parser->token + 1, "BY"))
        pli_syntax_error(parser, "assignment BY NAME is not supported");
}

static void refuse_statement(PliParser *parser)
{
    const PliToken *token = parser->token;
    Spelling spelling = {.word = bytes_of(token->text)};

    if (pli_sees(parser, "%")) {
        pli_syntax_error(parser, "the compile-time statement %%%s is not supported", token[1].text);
    } else if (token->kind != TOKEN_NAME) {
        pli_misses(parser, "a statement");
    } else if (pli_word_among(token->text, refused_statements)) {
        pli_syntax_error(parser, "the %s statement is not supported", token->text);
    } else if (pli_sees(parser, "ELSE")) {
        pli_syntax_error(parser, "this ELSE has no IF");
    } else {
        for (size_t i = 0; i < COUNT_OF(statements); i++)
            spelling_offer(&spelling, statements[i].keyword);
        pli_syntax_error(parser, "%s does not start a statement", token->text);
        pli_suggest(parser->compiler, &spelling);
    }
}

void pli_parse_simple_statement(PliParser *parser, PliStatement *statement)
{
    if (parser->failed || pli_sees(parser, ";"))
        return;
    if (pli_sees_assignment(parser)) {
        parse_assignment(parser, statement);
        return;
    }

    for (size_t i = 0; i < COUNT_OF(statements); i++) {
        if (pli_takes(parser, statements[i].keyword)) {
            statement->kind = statements[i].kind;
            if (statements[i].take)
                statements[i].take(parser, statement);
            return;
        }
    }
    refuse_statement(parser);
}
