/* Format lists. The run time gets a flat list of items, each a list of its name and its values. A repetition
 * is bracketed by REPEAT and AGAIN items, and an item with a value that varies is a function that gives it.
 */
#include "languages/pli/check/statements/statements.h"

enum { DEEPEST_REMOTE_FORMAT = 16 };

typedef struct {
    const char *name, *abbreviation;
    size_t fewest, most;
    bool for_data, only_output;
} FormatItem;

static const FormatItem format_items[] = {
    {"A", NULL, 0, 1, .for_data = true},
    {"B", NULL, 0, 1, .for_data = true},
    {"E", NULL, 2, 3, .for_data = true},
    {"F", NULL, 1, 3, .for_data = true},
    {"P", NULL, 1, 1, .for_data = true},
    {"COLUMN", "COL", 1, .most = 1},
    {"LINE", NULL, 1, 1, .only_output = true},
    {"PAGE", NULL, 0, 0, .only_output = true},
    {"R", NULL, 1, .most = 1},
    {"SKIP", NULL, 0, .most = 1},
    {"X", NULL, 1, .most = 1},
};

typedef struct {
    PliNode *list;
    bool output, varies, has_data;
    int depth;
} Format;

static void add_items(Checker *checker, Format *format, const Syntax *items);

static void add_item(Checker *checker, Format *format, const char *name, const Syntax *values)
{
    PliNode *item = pli_wrap_node(checker, NODE_LIST, pli_string_node(checker, name));
    bool varies = false;

    for (const Syntax *value = values; value; value = value->next) {
        bool picture = text_equal(name, "P");
        PliNode *node = picture ? pli_type_layout(checker, picture_type(checker, value->token))
                                : pli_check_integer(checker, value);

        varies = varies || (!picture && !pli_is_constant(node));
        pli_add_operand(checker, item, node);
    }

    format->varies = format->varies || varies;
    pli_add_operand(checker, format->list, varies ? pli_wrap_node(checker, NODE_LATER, item) : item);
}

static void add_remote(Checker *checker, Format *format, const Syntax *name)
{
    const Entity *label = name->kind == SYNTAX_NAME ? pli_find_name(checker, name) : NULL;
    PliScope *scope = checker->scope;
    bool found = label && label->kind == ENTITY_LABEL && label->statement->kind == STATEMENT_FORMAT;

    if (!found || format->depth == DEEPEST_REMOTE_FORMAT) {
        pli_fail(checker, name->token,
                 found ? "this format refers to itself" : "R needs the label of a FORMAT statement");
        format->list = pli_error_node(checker);
        return;
    }

    format->depth++;
    checker->scope = label->scope;
    add_items(checker, format, label->statement->value);
    checker->scope = scope;
    format->depth--;
}

static const FormatItem *find_item(Checker *checker, const Syntax *item)
{
    for (size_t i = 0; i < COUNT_OF(format_items); i++) {
        const FormatItem *known = &format_items[i];

        if (pli_token_is(item->token, known->name) ||
            (known->abbreviation && pli_token_is(item->token, known->abbreviation)))
            return known;
    }
    pli_fail(checker, item->token, "the format item %s is not supported", item->token->text);
    return NULL;
}

static void add_plain_item(Checker *checker, Format *format, const Syntax *item)
{
    const FormatItem *known = find_item(checker, item);
    size_t count = pli_count(item->arguments);

    format->has_data = format->has_data || !known || known->for_data;
    if (!known)
        return;

    if (count < known->fewest || count > known->most)
        pli_fail(checker, item->token, "%s cannot have %zu value%s", known->name, count,
                 count == 1 ? "" : "s");
    else if (!format->output && known->only_output)
        pli_fail(checker, item->token, "%s is only for output", known->name);
    else if (!format->output && known->for_data && !count)
        pli_fail(checker, item->token, "%s needs a width on input", known->name);
    else if (text_equal(known->name, "R"))
        add_remote(checker, format, item->arguments);
    else
        add_item(checker, format, known->name, item->arguments);
}

static void add_items(Checker *checker, Format *format, const Syntax *items)
{
    for (const Syntax *item = items; item; item = item->next) {
        if (item->kind != SYNTAX_REPEAT) {
            if (format->list->kind != NODE_ERROR || !format->depth)
                add_plain_item(checker, format, item);
            continue;
        }

        if (item->left && item->left->next)
            pli_fail(checker, item->token, "an iteration factor is one value");
        if (item->left)
            add_item(checker, format, "REPEAT", item->left);
        add_items(checker, format, item->arguments);
        if (item->left)
            add_item(checker, format, "AGAIN", NULL);
    }
}

PliNode *pli_check_format(Checker *checker, const Syntax *items, bool output)
{
    Format format = {.list = pli_new_node(checker, NODE_LIST, (PliType){0}), .output = output};

    add_items(checker, &format, items);
    if (!format.has_data && format.list->kind != NODE_ERROR)
        return pli_fail(checker, items->token, "this format has no item for data");
    return format.varies ? format.list : pli_wrap_node(checker, NODE_SHARED, format.list);
}

/* Its items are written out wherever R names it, and are checked here in case nothing does. */
void pli_check_format_statement(Checker *checker, const PliStatement *statement)
{
    Format format = {.list = pli_new_node(checker, NODE_LIST, (PliType){0}), .output = true};

    add_items(checker, &format, statement->value);
}
