/* Reads a layout's text.
 *
 *     items        item {, item}
 *     item         [NAME] TYPE LENGTH {option}  |  [NAME] N times [by NAME] (items)
 *                  |  either alternative {or alternative}
 *     alternative  (items) {length N | when NAME = VALUE | otherwise}
 */
#include "datasets/forms/layout.h"

#include <string.h>

#include "base/decimal.h"

#define PUNCTUATION ",()=:'"

enum { LONGEST_REPEAT = 1 << 20 };

/* A name in a count or a rule. A rule's field may come later, so all are looked up at the end. */
typedef struct {
    const char *name;
    size_t fields_before;
    const LayoutItem **field;
} Reference;

typedef struct {
    Bytes token, rest;
    Arena *arena;
    Layout *layout;
    LIST(LayoutItem *) fields;
    LIST(Reference) references;
    int depth, consulted;
    Error *error;
} LayoutParser;

static size_t quoted_length(Bytes text)
{
    size_t length = 1;

    while (length < text.length) {
        if (text.data[length++] != '\'')
            continue;
        if (length == text.length || text.data[length] != '\'')
            break;
        length++;
    }
    return length;
}

static void advance(LayoutParser *parser)
{
    Bytes rest = bytes_trim(parser->rest);
    size_t length = strcspn(rest.data, " " PUNCTUATION);

    if (bytes_start_with(rest, "'"))
        length = quoted_length(rest);
    else if (!length)
        length = 1;
    parser->token = bytes_slice(rest, 0, length);
    parser->rest = (Bytes){rest.data + parser->token.length, rest.length - parser->token.length};
}

static bool take(LayoutParser *parser, const char *word)
{
    bool found = bytes_are(parser->token, word);

    if (found)
        advance(parser);
    return found;
}

static bool fail_wanting(LayoutParser *parser, const char *wanted)
{
    if (!parser->token.length)
        return fail_input(parser->error, NULL, "the layout ends where it needs %s", wanted);
    return fail_input(parser->error, NULL, "the layout has \"%.*s\" where it needs %s",
                      SHOW(bytes_slice(parser->token, 0, 40)), wanted);
}

static bool is_number(Bytes token)
{
    long number;
    return bytes_to_number(token, 10, INT64_MAX, &number);
}

static bool take_number(LayoutParser *parser, const char *what, long highest, size_t *number)
{
    long value;

    if (!bytes_to_number(parser->token, 10, highest, &value) || !value)
        return fail_wanting(parser, arena_format(parser->arena, "%s from 1 to %ld", what, highest));
    *number = value;
    advance(parser);
    return true;
}

static const char *take_name(LayoutParser *parser)
{
    Bytes token = parser->token;

    if (!token.length || character_among(token.data[0], PUNCTUATION) || is_number(token))
        return NULL;
    advance(parser);
    return arena_copy(parser->arena, token.data, token.length);
}

static bool take_reference(LayoutParser *parser, const LayoutItem **field)
{
    const char *name = take_name(parser);

    if (!name)
        return fail_wanting(parser, "the name of a field");
    if (parser->references.count == MOST_RULES)
        return fail_input(parser->error, NULL, "a layout has at most %d counts and rules", MOST_RULES);
    list_add(&parser->references, (Reference){name, parser->fields.count, field});
    return true;
}

static bool find_kind(Bytes word, FieldKind *kind)
{
    for (*kind = FIELD_TEXT; *kind <= FIELD_DISPUTED; ++*kind) {
        if (bytes_are(word, field_kind_name(*kind)))
            return true;
    }
    return false;
}

static bool take_scale(LayoutParser *parser, LayoutItem *field)
{
    bool negative = bytes_start_with(parser->token, "-");
    long scale;

    if (!bytes_to_number(bytes_from(parser->token, negative), 10, INT8_MAX, &scale))
        return fail_wanting(parser, "a scale from -127 to 127");
    field->scale = (int)(negative ? -scale : scale);
    advance(parser);
    return true;
}

static bool take_options(LayoutParser *parser, LayoutItem *field)
{
    for (size_t digits = 0;; field->digits = (int)digits) {
        if (take(parser, "unsigned"))
            field->is_unsigned = true;
        else if (take(parser, "leading"))
            field->sign_leads = true;
        else if (take(parser, "separate"))
            field->sign_is_separate = true;
        else if (!bytes_among_exactly(parser->token, "digits scale"))
            return true;
        else if (take(parser, "digits") ? !take_number(parser, "digits", DECIMAL_DIGITS_HELD, &digits)
                                        : !(take(parser, "scale") && take_scale(parser, field)))
            return false;
    }
}

static long longest_field(FieldKind kind)
{
    switch (kind) {
    case FIELD_ZONED:
        return DECIMAL_DIGITS_HELD;
    case FIELD_PACKED:
        return (DECIMAL_DIGITS_HELD + 1) / 2;
    case FIELD_BINARY:
    case FIELD_HEX_FLOAT:
    case FIELD_NATIVE:
    case FIELD_FLOAT:
        return sizeof(uint64_t);
    default:
        return LONGEST_MAPPED_RECORD;
    }
}

static bool parse_field(LayoutParser *parser, LayoutItem *field)
{
    const char *type = field_kind_name(field->kind);

    advance(parser);
    if (!take_number(parser, "a length", longest_field(field->kind), &field->length))
        return false;
    if ((field->kind == FIELD_FLOAT || field->kind == FIELD_HEX_FLOAT) && field->length % sizeof(float))
        return fail_input(parser->error, NULL, "a %s field of a layout has 4 or 8 bytes", type);

    field->is_plain = field_is_paired(field->kind);
    list_add(&parser->fields, field);
    return take_options(parser, field);
}

static bool hint_types(LayoutParser *parser)
{
    return error_hint(parser->error,
                      "the types are text, zoned, packed, binary, hexfloat, bytes, native and float");
}

static bool fail_type(LayoutParser *parser, const char *word)
{
    fail_input(parser->error, NULL, "the layout has \"%.40s\", which is no type", word);
    return hint_types(parser);
}

static bool parse_items(LayoutParser *parser, LayoutItem *group);

static bool parse_parts(LayoutParser *parser, LayoutItem *group)
{
    if (!take(parser, "("))
        return fail_wanting(parser, "\"(\"");
    if (++parser->depth > DEEPEST_LAYOUT)
        return fail_input(parser->error, NULL, "a layout nests at most %d deep", DEEPEST_LAYOUT);
    if (!parse_items(parser, group))
        return false;

    parser->depth--;
    return take(parser, ")") || fail_wanting(parser, "\",\" or \")\"");
}

static bool parse_repeat(LayoutParser *parser, LayoutItem *repeat)
{
    repeat->is = LAYOUT_REPEAT;
    if (!take_number(parser, "a count", LONGEST_REPEAT, &repeat->times))
        return false;
    if (!take(parser, "times"))
        return repeat->name ? fail_type(parser, repeat->name) : fail_wanting(parser, "\"times\"");

    bool counted = take(parser, "by");
    parser->layout->has_counts |= counted;
    if ((counted && !take_reference(parser, &repeat->count)) || !parse_parts(parser, repeat))
        return false;

    repeat->length *= repeat->times;
    return true;
}

static const char *take_value(LayoutParser *parser)
{
    Bytes token = parser->token;
    bool quoted = token.length >= 2 && token.data[0] == '\'' && token.data[token.length - 1] == '\'';
    char *value = arena_allocate(parser->arena, token.length + 1), *end = value;

    if (!quoted && (!token.length || character_among(token.data[0], PUNCTUATION)))
        return NULL;
    for (size_t i = quoted; i < token.length - quoted; i += token.data[i] == '\'' ? 2 : 1)
        *end++ = token.data[i];
    advance(parser);
    return value;
}

static bool parse_test(LayoutParser *parser, LayoutRule *rule)
{
    if (!take_reference(parser, &rule->field))
        return false;
    if (!take(parser, "="))
        return fail_wanting(parser, "\"=\"");

    rule->value = take_value(parser);
    return rule->value || fail_wanting(parser, "a value");
}

static bool parse_rules(LayoutParser *parser, LayoutItem *alternative)
{
    LayoutRule **last = &alternative->rules;

    if (take(parser, "length") &&
        !take_number(parser, "a length", LONGEST_MAPPED_RECORD, &alternative->record_length))
        return false;

    for (; bytes_among_exactly(parser->token, "when otherwise"); last = &(*last)->next) {
        *last = arena_allocate(parser->arena, sizeof **last);
        if (!take(parser, "otherwise") && !(take(parser, "when") && parse_test(parser, *last)))
            return false;
    }
    return true;
}

static LayoutItem *new_item(LayoutParser *parser, LayoutItem *parent, LayoutItemKind is, size_t offset)
{
    LayoutItem *item = arena_allocate(parser->arena, sizeof *item);

    *item = (LayoutItem){.is = is, .parent = parent, .offset = offset, .is_plain = true};
    return item;
}

static bool parse_choice(LayoutParser *parser, LayoutItem *choice)
{
    LayoutItem **last = &choice->parts;

    choice->is = LAYOUT_CHOICE;
    do {
        LayoutItem *alternative = *last = new_item(parser, choice, LAYOUT_ALTERNATIVE, choice->offset);

        if (!parse_parts(parser, alternative) || !parse_rules(parser, alternative))
            return false;
        if (alternative->length > choice->length)
            choice->length = alternative->length;
        choice->is_plain &= alternative->is_plain;
        last = &alternative->next;
    } while (take(parser, "or"));

    parser->layout->varies |= !choice->is_plain;
    return true;
}

static bool parse_item(LayoutParser *parser, LayoutItem *item)
{
    if (take(parser, "either"))
        return parse_choice(parser, item);

    LayoutParser ahead = *parser;
    advance(&ahead);
    if (!find_kind(parser->token, &item->kind) || !is_number(ahead.token))
        item->name = take_name(parser);

    if (find_kind(parser->token, &item->kind))
        return parse_field(parser, item);
    if (is_number(parser->token))
        return parse_repeat(parser, item);

    fail_wanting(parser, "a type and a length");
    return hint_types(parser);
}

static bool parse_items(LayoutParser *parser, LayoutItem *group)
{
    LayoutItem **last = &group->parts;

    do {
        LayoutItem *item = *last = new_item(parser, group, LAYOUT_FIELD, group->offset + group->length);

        if (!parse_item(parser, item))
            return false;
        group->length += item->length;
        group->is_plain &= item->is_plain;
        if (group->offset + group->length > LONGEST_MAPPED_RECORD)
            return fail_input(parser->error, NULL, "the layout is longer than any record");
        last = &item->next;
    } while (take(parser, ","));
    return true;
}

/* The nearest field of the name before the reference, else the first after it. */
static LayoutItem *find_field(const LayoutParser *parser, const Reference *reference)
{
    LayoutItem *found = NULL;

    for (size_t i = 0; i < parser->fields.count && !(found && i >= reference->fields_before); i++) {
        LayoutItem *field = parser->fields.items[i];

        if (field->name && text_equal(field->name, reference->name))
            found = field;
    }
    return found;
}

static bool resolve_references(LayoutParser *parser)
{
    for (size_t i = 0; i < parser->references.count; i++) {
        const Reference *reference = &parser->references.items[i];
        LayoutItem *field = find_field(parser, reference);

        if (!field)
            return fail_input(parser->error, NULL, "the layout has no field %s", reference->name);
        if (!field->consulted && parser->consulted == MOST_CONSULTED_FIELDS)
            return fail_input(parser->error, NULL, "the counts and rules of a layout read at most %d fields",
                              MOST_CONSULTED_FIELDS);
        if (!field->consulted)
            field->consulted = ++parser->consulted;
        *reference->field = field;
    }
    return true;
}

const Layout *layout_parse(const char *text, Arena *arena, Error *error)
{
    Layout *layout = arena_allocate(arena, sizeof *layout);
    LayoutParser parser = {.rest = bytes_of(text), .arena = arena, .layout = layout, .error = error};

    *layout = (Layout){.root = {.is = LAYOUT_ALTERNATIVE, .is_plain = true}, .text = text};
    advance(&parser);

    bool done = parse_items(&parser, &layout->root) &&
                (!parser.token.length || fail_wanting(&parser, "\",\"")) && resolve_references(&parser);
    layout->varies |= layout->has_counts && !layout->root.is_plain;

    list_free(&parser.fields);
    list_free(&parser.references);
    return done ? layout : NULL;
}
