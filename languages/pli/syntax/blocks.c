/* Prefixes, and the statements that hold others: PROCEDURE, BEGIN, DO, IF and ON. */
#include "languages/pli/syntax/parser.h"

static PliStatement *parse_statement(PliParser *parser);

static bool sees_keyword(const PliParser *parser, const char *keyword)
{
    return pli_sees(parser, keyword) && !pli_sees_assignment(parser);
}

static bool takes_keyword(PliParser *parser, const char *keyword)
{
    return sees_keyword(parser, keyword) && pli_takes(parser, keyword);
}

/* False if the statement had a fault, in which case the rest of it is skipped. */
static bool finish_statement(PliParser *parser)
{
    if (pli_sees_statement(parser)) {
        pli_error_at(parser->compiler, parser->token[-1].position, "a semicolon is missing after this");
        return false;
    }

    pli_expects(parser, ";");
    if (!parser->failed)
        return true;

    parser->failed = false;
    while (parser->token->kind != TOKEN_END && !pli_takes(parser, ";"))
        parser->token++;
    return false;
}

static PliStatement *parse_prefixes(PliParser *parser)
{
    PliStatement *statement = NEW(parser->compiler, PliStatement);

    for (Syntax **end = &statement->prefixes; pli_sees(parser, "(");) {
        for (*end = pli_parse_enclosed_list(parser, pli_parse_option); *end;)
            end = &(*end)->next;
        pli_expects(parser, ":");
    }

    Syntax **end = &statement->labels;
    while (!parser->failed && parser->token->kind == TOKEN_NAME && pli_token_is(parser->token + 1, ":")) {
        *end = pli_parse_name(parser);
        end = &(*end)->next;
        parser->token++;
        parser->labels_seen++;
    }

    if (parser->token->kind == TOKEN_NAME && pli_token_is(parser->token + 1, "(") &&
        pli_token_is(pli_after_parentheses(parser->token + 1), ":"))
        pli_syntax_error(parser,
                         "a subscripted label is not supported; give the label array an INITIAL list");

    statement->token = parser->token;
    statement->outer_loop = parser->loop;
    return statement;
}

static void parse_end(PliParser *parser)
{
    if (parser->token->kind == TOKEN_NAME)
        parser->closing = parser->token++;
    finish_statement(parser);
}

/* An END that names an outer group closes this one too. */
static void parse_body(PliParser *parser, PliStatement *group)
{
    PliStatement **end = &group->body;
    bool ended = false;

    while (!ended && !parser->closing && parser->token->kind != TOKEN_END) {
        *end = parse_statement(parser);
        ended = pli_token_is((*end)->token, "END") && (*end)->kind == STATEMENT_NULL;
        end = &(*end)->next;
    }

    if (!ended && !parser->closing)
        pli_error_at(parser->compiler, group->token->position, "this %s has no END", group->token->text);
    if (parser->closing && pli_option(group->labels, parser->closing->text))
        parser->closing = NULL;
}

static void parse_do(PliParser *parser, PliStatement *statement)
{
    statement->kind = STATEMENT_DO;
    if (!pli_sees(parser, ";"))
        statement->loop = pli_parse_loop(parser);
    if (!finish_statement(parser))
        statement->loop = NULL;

    parser->loop = statement->loop ? statement : parser->loop;
    parse_body(parser, statement);
    parser->loop = statement->outer_loop;
}

static void parse_begin(PliParser *parser, PliStatement *statement)
{
    statement->kind = STATEMENT_BEGIN;
    finish_statement(parser);
    parse_body(parser, statement);
}

static PliStatement *parse_unit(PliParser *parser, const char *keyword)
{
    if (sees_keyword(parser, "END") || parser->token->kind == TOKEN_END) {
        pli_error_at(parser->compiler, parser->token->position, "%s needs a statement after it", keyword);
        return NULL;
    }

    PliStatement *unit = parse_statement(parser);
    PliStatementKind kind = unit->kind;
    if (kind == STATEMENT_PROCEDURE || kind == STATEMENT_ENTRY || kind == STATEMENT_DECLARE ||
        kind == STATEMENT_FORMAT)
        pli_error_at(parser->compiler, unit->token->position, "%s cannot follow %s", unit->token->text,
                     keyword);
    return unit;
}

/* Looks for the THEN, so that a fault in the condition does not unbalance the DO and END that follow. */
static bool recover_at_then(PliParser *parser)
{
    parser->failed = false;
    while (parser->token->kind != TOKEN_END && !pli_takes(parser, ";")) {
        if (sees_keyword(parser, "DO") || pli_takes(parser, "THEN"))
            return true;
        parser->token++;
    }
    return false;
}

static void parse_if(PliParser *parser, PliStatement *statement)
{
    statement->kind = STATEMENT_IF;
    statement->value = pli_parse_expression(parser);
    pli_expects(parser, "THEN");

    bool has_body = true;
    if (parser->failed) {
        statement->value = pli_new_syntax(parser, SYNTAX_ERROR, statement->token);
        has_body = recover_at_then(parser);
    }

    if (has_body)
        statement->body = parse_unit(parser, "THEN");
    if (!parser->closing && takes_keyword(parser, "ELSE"))
        statement->otherwise = parse_unit(parser, "ELSE");
}

static void parse_on(PliParser *parser, PliStatement *statement)
{
    statement->subject = pli_parse_option(parser);
    takes_keyword(parser, "SNAP");
    if (parser->failed) {
        finish_statement(parser);
        return;
    }

    statement->kind = STATEMENT_ON;
    if (takes_keyword(parser, "SYSTEM"))
        finish_statement(parser);
    else
        statement->body = parse_unit(parser, "ON");
}

static void parse_other(PliParser *parser, PliStatement *statement)
{
    pli_parse_simple_statement(parser, statement);
    bool sound = finish_statement(parser);

    if (statement->kind == STATEMENT_PROCEDURE) {
        parser->loop = NULL;
        parse_body(parser, statement);
        parser->loop = statement->outer_loop;
    } else if (!sound && statement->kind != STATEMENT_DECLARE) {
        statement->kind = STATEMENT_NULL;
    }
}

static PliStatement *parse_statement(PliParser *parser)
{
    PliStatement *statement = parse_prefixes(parser);
    long labels_before = parser->labels_seen;

    pli_descends(parser, 1);
    if (takes_keyword(parser, "END"))
        parse_end(parser);
    else if (takes_keyword(parser, "DO"))
        parse_do(parser, statement);
    else if (takes_keyword(parser, "BEGIN"))
        parse_begin(parser, statement);
    else if (takes_keyword(parser, "IF"))
        parse_if(parser, statement);
    else if (takes_keyword(parser, "ON"))
        parse_on(parser, statement);
    else
        parse_other(parser, statement);
    parser->depth--;

    statement->holds_labels = parser->labels_seen != labels_before;
    return statement;
}

PliStatement *pli_parse(PliCompiler *compiler, const PliToken *tokens)
{
    PliParser parser = {.compiler = compiler, .token = tokens};
    PliStatement *first = NULL;
    PliStatement **end = &first;
    bool astray = false;

    while (parser.token->kind != TOKEN_END) {
        PliStatement *statement = parse_statement(&parser);
        bool procedure = statement->kind == STATEMENT_PROCEDURE;

        if (procedure) {
            *end = statement;
            end = &statement->next;
        } else if (!astray) {
            pli_error_at(compiler, statement->token->position, "this statement is outside any procedure");
        }
        astray = !procedure;

        if (parser.closing && procedure)
            pli_error_at(compiler, parser.closing->position, "%s is not the label of an open block or group",
                         parser.closing->text);
        parser.closing = NULL;
    }

    if (!first && !compiler->errors)
        pli_error_at(compiler, tokens->position, "the source holds no procedure");
    return first;
}
