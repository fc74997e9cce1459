/* Expressions, references and the specifications of a DO. */
#include "languages/pli/syntax/parser.h"

/* From the loosest to the tightest. Prefix operators and ** bind more tightly still, and from the right. */
static const char *const infix_operators[] = {"|", "&", "= ^= < > <= >=", "||", "+ -", "* /"};

Syntax *pli_parse_name(PliParser *parser)
{
    if (!parser->failed && parser->token->kind == TOKEN_NAME)
        return pli_new_syntax(parser, SYNTAX_NAME, parser->token++);

    pli_misses(parser, "a name");
    return pli_new_syntax(parser, SYNTAX_ERROR, parser->token);
}

Syntax *pli_parse_argument(PliParser *parser)
{
    if (pli_sees(parser, "*"))
        return pli_new_syntax(parser, SYNTAX_STAR, parser->token++);
    return pli_parse_expression(parser);
}

Syntax *pli_parse_option(PliParser *parser)
{
    Syntax *name = pli_parse_name(parser);

    name->has_arguments = pli_sees(parser, "(");
    if (name->has_arguments && pli_token_is(parser->token + 1, ")"))
        parser->token += 2;
    else if (name->has_arguments)
        name->arguments = pli_parse_enclosed_list(parser, pli_parse_argument);
    return name;
}

Syntax *pli_parse_reference(PliParser *parser)
{
    Syntax *reference = pli_parse_option(parser);
    int depth = parser->depth;

    while (pli_takes(parser, ".") && pli_descends(parser, 1)) {
        Syntax *member = pli_parse_option(parser);

        member->left = reference;
        reference = member;
    }
    parser->depth = depth;
    if (pli_sees(parser, "->"))
        pli_syntax_error(parser, "pointer qualification is not supported");
    return reference;
}

static bool is_string(const PliToken *token)
{
    return token->kind == TOKEN_CHARACTERS || token->kind == TOKEN_BITS;
}

bool pli_sees_repeated_string(const PliParser *parser)
{
    const PliToken *token = parser->token;

    return pli_sees(parser, "(") && token[1].kind == TOKEN_NUMBER && pli_token_is(&token[2], ")") &&
           is_string(&token[3]);
}

static Syntax *parse_primary(PliParser *parser)
{
    const PliToken *token = parser->token;

    if (pli_sees_repeated_string(parser)) {
        Syntax *string = pli_new_syntax(parser, SYNTAX_CONSTANT, &token[3]);

        string->left = pli_new_syntax(parser, SYNTAX_CONSTANT, &token[1]);
        parser->token += 4;
        return string;
    }
    if (pli_takes(parser, "(")) {
        Syntax *enclosed = pli_new_syntax(parser, SYNTAX_PARENTHESES, token);

        enclosed->left = pli_parse_expression(parser);
        pli_expects(parser, ")");
        return enclosed;
    }
    if (token->kind == TOKEN_NUMBER || is_string(token))
        return pli_new_syntax(parser, SYNTAX_CONSTANT, parser->token++);
    if (token->kind == TOKEN_NAME)
        return pli_parse_reference(parser);

    pli_misses(parser, "an expression");
    return pli_new_syntax(parser, SYNTAX_ERROR, token);
}

static Syntax *parse_factor(PliParser *parser)
{
    Syntax *factor;

    if (!pli_descends(parser, 1)) {
        factor = pli_new_syntax(parser, SYNTAX_ERROR, parser->token);
    } else if (pli_sees(parser, "+") || pli_sees(parser, "-") || pli_sees(parser, "^")) {
        factor = pli_new_syntax(parser, SYNTAX_PREFIX, parser->token++);
        factor->left = parse_factor(parser);
    } else {
        Syntax *base = factor = parse_primary(parser);

        if (pli_sees(parser, "**")) {
            factor = pli_new_syntax(parser, SYNTAX_INFIX, parser->token++);
            factor->left = base;
            factor->right = parse_factor(parser);
        }
    }
    parser->depth--;
    return factor;
}

static Syntax *parse_level(PliParser *parser, size_t level)
{
    if (level == COUNT_OF(infix_operators))
        return parse_factor(parser);

    Syntax *left = parse_level(parser, level + 1);
    int depth = parser->depth;

    while (parser->token->kind == TOKEN_SYMBOL &&
           pli_word_among(parser->token->text, infix_operators[level]) && pli_descends(parser, 1)) {
        Syntax *infix = pli_new_syntax(parser, SYNTAX_INFIX, parser->token++);

        infix->left = left;
        infix->right = parse_level(parser, level + 1);
        left = infix;
    }
    parser->depth = depth;
    return left;
}

Syntax *pli_parse_expression(PliParser *parser)
{
    return parse_level(parser, 0);
}

static void parse_while(PliParser *parser, Loop *loop)
{
    if (pli_takes(parser, "WHILE")) {
        pli_expects(parser, "(");
        loop->condition = pli_parse_expression(parser);
        pli_expects(parser, ")");
    }
    if (pli_sees(parser, "UNTIL") || pli_sees(parser, "REPEAT"))
        pli_syntax_error(parser, "DO with %s is not supported", parser->token->text);
}

static void parse_specification(PliParser *parser, Loop *loop)
{
    loop->start = pli_parse_expression(parser);
    if (pli_takes(parser, "TO"))
        loop->limit = pli_parse_expression(parser);
    if (pli_takes(parser, "BY"))
        loop->step = pli_parse_expression(parser);
    if (!loop->limit && pli_takes(parser, "TO"))
        loop->limit = pli_parse_expression(parser);
    parse_while(parser, loop);
}

Loop *pli_parse_loop(PliParser *parser)
{
    Loop *first = NEW(parser->compiler, Loop);

    if ((pli_sees(parser, "WHILE") || pli_sees(parser, "UNTIL")) && !pli_sees_assignment(parser)) {
        parse_while(parser, first);
        return first;
    }

    first->variable = pli_parse_reference(parser);
    pli_expects(parser, "=");
    parse_specification(parser, first);
    for (Loop *last = first; pli_takes(parser, ","); last = last->next) {
        last->next = NEW(parser->compiler, Loop);
        parse_specification(parser, last->next);
    }
    return first;
}
