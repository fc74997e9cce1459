#include "languages/pli/syntax/parser.h"

/* It keeps the recursive passes well inside the stack. */
enum { DEEPEST_NESTING = 2000 };

bool pli_sees(const PliParser *parser, const char *text)
{
    return !parser->failed && pli_token_is(parser->token, text);
}

bool pli_takes(PliParser *parser, const char *text)
{
    bool seen = pli_sees(parser, text);

    parser->token += seen;
    return seen;
}

void pli_syntax_error(PliParser *parser, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    if (!parser->failed)
        pli_fault(parser->compiler, SEVERITY_ERROR, parser->token->position, format, arguments);
    va_end(arguments);
    parser->failed = true;
}

void pli_misses(PliParser *parser, const char *what)
{
    const PliToken *token = parser->token;

    if (token->kind == TOKEN_END)
        pli_syntax_error(parser, "expected %s before the end of the source", what);
    else if (token->kind == TOKEN_CHARACTERS || token->kind == TOKEN_BITS)
        pli_syntax_error(parser, "expected %s, not a string", what);
    else
        pli_syntax_error(parser, "expected %s, not \"%s\"", what, token->text);
}

void pli_expects(PliParser *parser, const char *text)
{
    if (!pli_takes(parser, text))
        pli_misses(parser, arena_format(&parser->compiler->arena, "\"%s\"", text));
}

bool pli_descends(PliParser *parser, int levels)
{
    parser->depth += levels;
    if (parser->depth > DEEPEST_NESTING)
        pli_syntax_error(parser, "statements and expressions nest at most %d deep", DEEPEST_NESTING);
    return !parser->failed;
}

const PliToken *pli_after_parentheses(const PliToken *opening)
{
    const PliToken *token = opening;
    int depth = 0;

    do {
        depth += pli_token_is(token, "(") - pli_token_is(token, ")");
        token++;
    } while (depth && token->kind != TOKEN_END && !pli_token_is(token, ";"));
    return token;
}

Syntax *pli_new_syntax(PliParser *parser, SyntaxKind kind, const PliToken *token)
{
    Syntax *node = NEW(parser->compiler, Syntax);

    node->kind = kind;
    node->token = token;
    return node;
}

Syntax *pli_parse_list(PliParser *parser, ParseRule *item)
{
    Syntax *first = item(parser);

    for (Syntax *last = first; pli_takes(parser, ","); last = last->next)
        last->next = item(parser);
    return first;
}

Syntax *pli_parse_enclosed_list(PliParser *parser, ParseRule *item)
{
    pli_expects(parser, "(");
    Syntax *list = pli_descends(parser, 1) ? pli_parse_list(parser, item) : NULL;

    parser->depth--;
    pli_expects(parser, ")");
    return list;
}

size_t pli_count(const Syntax *list)
{
    size_t count = 0;

    for (; list; list = list->next)
        count++;
    return count;
}

const Syntax *pli_option(const Syntax *options, const char *name)
{
    while (options && !pli_token_is(options->token, name))
        options = options->next;
    return options;
}

const Attribute *pli_attribute(const Declaration *declaration, const char *name)
{
    const Attribute *attribute = declaration->attributes;

    while (attribute && !text_equal(attribute->name, name))
        attribute = attribute->next;
    return attribute;
}
