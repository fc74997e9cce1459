/* DECLARE and its attributes. Factoring is undone here, so each name comes out with all that is said of it.
 */
#include <stdlib.h>

#include "languages/pli/syntax/parser.h"

typedef void AttributeRule(PliParser *parser, Attribute *attribute);

static AttributeRule take_arguments, take_picture, take_initial, take_base, take_environment,
    take_descriptors;

static const struct {
    const char *name, *abbreviation;
    AttributeRule *take;
} attributes[] = {
    {"ALIGNED", NULL, NULL},
    {"AUTOMATIC", "AUTO", NULL},
    {"BACKWARDS", NULL, NULL},
    {"BINARY", "BIN", take_arguments},
    {"BIT", NULL, take_arguments},
    {"BUFFERED", "BUF", NULL},
    {"BUILTIN", NULL, NULL},
    {"CHARACTER", "CHAR", take_arguments},
    {"DECIMAL", "DEC", take_arguments},
    {"DEFINED", "DEF", take_base},
    {"DIRECT", NULL, NULL},
    {"ENTRY", NULL, take_descriptors},
    {"ENVIRONMENT", "ENV", take_environment},
    {"EXTERNAL", "EXT", NULL},
    {"FILE", NULL, NULL},
    {"FIXED", NULL, take_arguments},
    {"FLOAT", NULL, take_arguments},
    {"INITIAL", "INIT", take_initial},
    {"INPUT", NULL, NULL},
    {"INTERNAL", "INT", NULL},
    {"KEYED", NULL, NULL},
    {"LABEL", NULL, take_arguments},
    {"LIKE", NULL, take_base},
    {"OPTIONS", NULL, take_environment},
    {"OUTPUT", NULL, NULL},
    {"PICTURE", "PIC", take_picture},
    {"POSITION", "POS", take_arguments},
    {"PRINT", NULL, NULL},
    {"REAL", NULL, take_arguments},
    {"RECORD", NULL, NULL},
    {"RECURSIVE", NULL, NULL},
    {"RETURNS", NULL, take_descriptors},
    {"SEQUENTIAL", "SEQL", NULL},
    {"STATIC", NULL, NULL},
    {"STREAM", NULL, NULL},
    {"UNALIGNED", "UNAL", NULL},
    {"UNALIGNED", "PACKED", NULL},
    {"UNBUFFERED", "UNBUF", NULL},
    {"UPDATE", NULL, NULL},
    {"VARYING", "VAR", NULL},
};

static const char refused_attributes[] =
    "AREA BASED CELL COMPLEX CPLX CONDITION CONTROLLED CTL EVENT EXCLUSIVE "
    "GENERIC OFFSET POINTER PTR TASK TRANSIENT VARIABLE";

static void take_arguments(PliParser *parser, Attribute *attribute)
{
    if (pli_sees(parser, "("))
        attribute->arguments = pli_parse_enclosed_list(parser, pli_parse_argument);
}

static void take_picture(PliParser *parser, Attribute *attribute)
{
    if (parser->token->kind == TOKEN_CHARACTERS)
        attribute->arguments = pli_new_syntax(parser, SYNTAX_CONSTANT, parser->token++);
    else
        pli_misses(parser, "a picture in apostrophes");
}

static Syntax *parse_initial_item(PliParser *parser)
{
    if (!pli_sees(parser, "(") || pli_sees_repeated_string(parser))
        return pli_parse_argument(parser);

    const PliToken *after = pli_after_parentheses(parser->token);
    if (pli_token_is(after, ",") || pli_token_is(after, ")"))
        return pli_parse_expression(parser);

    Syntax *repeat = pli_new_syntax(parser, SYNTAX_REPEAT, parser->token++);
    repeat->left = pli_parse_expression(parser);
    pli_expects(parser, ")");

    if (pli_sees(parser, "(") && !pli_sees_repeated_string(parser))
        repeat->arguments = pli_parse_enclosed_list(parser, parse_initial_item);
    else
        repeat->arguments = pli_parse_argument(parser);
    return repeat;
}

static void take_initial(PliParser *parser, Attribute *attribute)
{
    if (pli_sees(parser, "CALL"))
        pli_syntax_error(parser, "INITIAL CALL is not supported");
    attribute->arguments = pli_parse_enclosed_list(parser, parse_initial_item);
}

static void take_base(PliParser *parser, Attribute *attribute)
{
    bool enclosed = pli_takes(parser, "(");

    attribute->arguments = pli_parse_reference(parser);
    if (enclosed)
        pli_expects(parser, ")");
}

static void take_environment(PliParser *parser, Attribute *attribute)
{
    pli_expects(parser, "(");
    attribute->arguments = pli_parse_options(parser);
    pli_expects(parser, ")");
}

static Syntax *parse_dimension(PliParser *parser)
{
    Syntax *bound = pli_parse_argument(parser);
    if (!pli_sees(parser, ":"))
        return bound;

    Syntax *bounds = pli_new_syntax(parser, SYNTAX_BOUNDS, parser->token++);
    bounds->left = bound;
    bounds->right = pli_parse_argument(parser);
    return bounds;
}

static Declaration *parse_descriptor(PliParser *parser)
{
    Declaration *descriptor = NEW(parser->compiler, Declaration);

    descriptor->token = parser->token;
    if (parser->token->kind == TOKEN_NUMBER)
        pli_syntax_error(parser,
                         "a structure's descriptor is not supported; leave its place in the list empty");
    if (pli_sees(parser, "("))
        descriptor->dimensions = pli_parse_enclosed_list(parser, parse_dimension);
    descriptor->attributes = pli_parse_attributes(parser);
    descriptor->damaged = parser->failed;
    return descriptor;
}

static void take_descriptors(PliParser *parser, Attribute *attribute)
{
    if (!pli_takes(parser, "("))
        return;

    if (pli_descends(parser, 1) && !pli_sees(parser, ")")) {
        Declaration *last = attribute->descriptors = parse_descriptor(parser);

        for (; pli_takes(parser, ","); last = last->next)
            last->next = parse_descriptor(parser);
    }
    parser->depth--;
    pli_expects(parser, ")");
}

static void refuse_attribute(PliParser *parser)
{
    const char *word = parser->token->text;
    Spelling spelling = {.word = bytes_of(word)};

    if (pli_word_among(word, refused_attributes)) {
        pli_syntax_error(parser, "the attribute %s is not supported", word);
        return;
    }

    for (size_t i = 0; i < COUNT_OF(attributes); i++)
        spelling_offer(&spelling, attributes[i].name);
    pli_syntax_error(parser, "%s is not an attribute", word);
    pli_suggest(parser->compiler, &spelling);
}

static Attribute *parse_attribute(PliParser *parser)
{
    for (size_t i = 0; i < COUNT_OF(attributes); i++) {
        const char *abbreviation = attributes[i].abbreviation;
        if (!pli_sees(parser, attributes[i].name) && !(abbreviation && pli_sees(parser, abbreviation)))
            continue;

        Attribute *attribute = NEW(parser->compiler, Attribute);
        attribute->token = parser->token++;
        attribute->name = attributes[i].name;
        if (attributes[i].take)
            attributes[i].take(parser, attribute);
        return parser->failed ? NULL : attribute;
    }
    refuse_attribute(parser);
    return NULL;
}

Attribute *pli_parse_attributes(PliParser *parser)
{
    Attribute *first = NULL;

    for (Attribute **end = &first;
         !parser->failed && parser->token->kind == TOKEN_NAME && !pli_sees_statement(parser);) {
        *end = parse_attribute(parser);
        end = *end ? &(*end)->next : end;
    }
    return first;
}

static void add_attributes(PliParser *parser, Declaration *declaration, const Attribute *shared)
{
    Attribute **end = &declaration->attributes;

    while (*end)
        end = &(*end)->next;
    for (; shared; shared = shared->next) {
        *end = NEW(parser->compiler, Attribute);
        **end = *shared;
        end = &(*end)->next;
    }
}

static Declaration *parse_declared_names(PliParser *parser)
{
    if (pli_takes(parser, "(")) {
        Declaration *names = pli_descends(parser, 1) ? pli_parse_declarations(parser) : NULL;

        parser->depth--;
        pli_expects(parser, ")");
        return names;
    }

    const PliToken *name = pli_parse_name(parser)->token;
    if (parser->failed)
        return NULL;

    Declaration *declaration = NEW(parser->compiler, Declaration);
    declaration->token = name;
    return declaration;
}

static Declaration *parse_declaration(PliParser *parser)
{
    int level = 0;
    if (parser->token->kind == TOKEN_NUMBER) {
        long number = 0;

        if (!bytes_to_number(bytes_of(parser->token->text), 10, UINT8_MAX, &number) || !number)
            pli_syntax_error(parser, "a level number is from 1 to 255");
        level = (int)number;
        parser->token++;
    }

    Declaration *names = parse_declared_names(parser);
    Syntax *dimensions = pli_sees(parser, "(") ? pli_parse_enclosed_list(parser, parse_dimension) : NULL;
    const Attribute *shared = pli_parse_attributes(parser);

    for (Declaration *name = names; name; name = name->next) {
        if ((level && name->level) || (dimensions && name->dimensions))
            pli_syntax_error(parser, "%s is given a level or dimensions twice", name->token->text);
        name->level = level ? level : name->level;
        name->dimensions = dimensions ? dimensions : name->dimensions;
        name->damaged = name->damaged || parser->failed;
        add_attributes(parser, name, shared);
    }
    return names;
}

/* Goes on at the next name, so that one fault does not leave the others undeclared. */
static void recover(PliParser *parser, const PliToken *start)
{
    const PliToken *token = start;

    while (token->kind != TOKEN_END && !pli_token_is(token, ";") && !pli_token_is(token, ")")) {
        if (pli_token_is(token, ",") && token >= parser->token) {
            parser->token = token;
            parser->failed = false;
            return;
        }
        token = pli_token_is(token, "(") ? pli_after_parentheses(token) : token + 1;
    }
}

Declaration *pli_parse_declarations(PliParser *parser)
{
    Declaration *first = NULL;
    Declaration **end = &first;

    do {
        const PliToken *start = parser->token;

        for (*end = parse_declaration(parser); *end;)
            end = &(*end)->next;
        if (parser->failed)
            recover(parser, start);
    } while (pli_takes(parser, ","));
    return first;
}
