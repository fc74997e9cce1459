/* The options of input and output statements, data lists and format lists. */
#include "languages/pli/syntax/parser.h"

/* Whether the parentheses that come next hold a DO of their own. */
static bool sees_repetition(const PliParser *parser)
{
    if (!pli_sees(parser, "("))
        return false;

    const PliToken *end = pli_after_parentheses(parser->token);
    for (const PliToken *token = parser->token + 1; token < end;) {
        if (pli_token_is(token, "DO") && token[1].kind == TOKEN_NAME)
            return true;
        token = pli_token_is(token, "(") ? pli_after_parentheses(token) : token + 1;
    }
    return false;
}

static Syntax *parse_data_item(PliParser *parser)
{
    if (!sees_repetition(parser))
        return pli_parse_expression(parser);

    Syntax *repetition = pli_new_syntax(parser, SYNTAX_LOOP, parser->token++);
    if (pli_descends(parser, 1))
        repetition->arguments = pli_parse_list(parser, parse_data_item);
    parser->depth--;

    pli_expects(parser, "DO");
    repetition->loop = pli_parse_loop(parser);
    pli_expects(parser, ")");
    return repetition;
}

static Syntax *parse_plain_format_item(PliParser *parser)
{
    if (pli_sees(parser, "P") && parser->token[1].kind == TOKEN_CHARACTERS) {
        Syntax *item = pli_parse_name(parser);

        item->arguments = pli_new_syntax(parser, SYNTAX_CONSTANT, parser->token++);
        return item;
    }
    if (parser->token->kind != TOKEN_NAME)
        pli_misses(parser, "a format item");
    return pli_parse_option(parser);
}

static Syntax *parse_format_item(PliParser *parser)
{
    const PliToken *start = parser->token;
    if (parser->failed || (start->kind != TOKEN_NUMBER && !pli_sees(parser, "(")))
        return parse_plain_format_item(parser);

    Syntax *repeat = pli_new_syntax(parser, SYNTAX_REPEAT, start);
    if (start->kind == TOKEN_NUMBER) {
        repeat->left = pli_new_syntax(parser, SYNTAX_CONSTANT, parser->token++);
    } else {
        const PliToken *after = pli_after_parentheses(start);

        if (after->kind == TOKEN_NAME || pli_token_is(after, "("))
            repeat->left = pli_parse_enclosed_list(parser, pli_parse_expression);
    }

    repeat->arguments =
        pli_sees(parser, "(") ? pli_parse_format_list(parser) : parse_plain_format_item(parser);
    return repeat;
}

Syntax *pli_parse_format_list(PliParser *parser)
{
    return pli_parse_enclosed_list(parser, parse_format_item);
}

static Syntax *parse_data(PliParser *parser, const PliToken *keyword)
{
    Syntax *data = pli_new_syntax(parser, SYNTAX_NAME, keyword);

    data->has_arguments = true;
    data->arguments = pli_parse_enclosed_list(parser, parse_data_item);
    if (pli_token_is(keyword, "EDIT"))
        data->right = pli_parse_format_list(parser);
    return data;
}

/* EDIT with several pairs of lists comes out as several EDIT options. */
Syntax *pli_parse_options(PliParser *parser)
{
    Syntax *first = NULL;
    const PliToken *edit = NULL;

    for (Syntax **end = &first; !parser->failed; end = &(*end)->next) {
        const PliToken *token = parser->token;

        if (pli_sees(parser, "DATA"))
            pli_syntax_error(parser, "data-directed input and output are not supported");

        if (edit && pli_sees(parser, "(")) {
            *end = parse_data(parser, edit);
        } else if (pli_takes(parser, "EDIT") || pli_takes(parser, "LIST")) {
            *end = parse_data(parser, token);
            edit = pli_token_is(token, "EDIT") ? token : NULL;
        } else if ((token->kind == TOKEN_NAME && !pli_sees_statement(parser)) ||
                   (first && pli_takes(parser, ","))) {
            *end = pli_parse_option(parser);
        } else {
            break;
        }
    }
    return first;
}
