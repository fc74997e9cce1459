/* Finds items by their names and their places. */
#include <stdlib.h>

#include "languages/cobol/data/items.h"

const DataItem *data_named(const DataTree *tree, const char *name)
{
    return hash_table_find(&tree->by_name, name);
}

static size_t program_at(const DataTree *tree, size_t position)
{
    size_t count = tree->program_starts.count;

    while (count && tree->program_starts.items[count - 1] > position)
        count--;
    return count;
}

static bool is_visible(const DataArea *area, size_t program)
{
    return area->program == program || (area->is_global && area->program < program);
}

const DataArea *data_find_file(const DataTree *tree, const TokenList *tokens, size_t position)
{
    const DataArea *area = hash_table_find(&tree->by_file, token_at(tokens, position).text);

    while (area && !is_visible(area, program_at(tree, position)))
        area = area->namesake;
    return area;
}

static bool is_qualified_by(const DataItem *item, const TokenList *tokens, size_t position)
{
    const char *file = item->area->file;
    const DataItem *group = item;

    for (; token_is_among(token_at(tokens, position), "OF IN"); position += 2) {
        const char *name = token_at(tokens, position + 1).text;

        do
            group = group ? group->parent : NULL;
        while (group && !text_equal(group->name.text, name));
        if (!group && !(file && text_equal(file, name)))
            return false;
    }
    return true;
}

const DataItem *data_find(const DataTree *tree, const TokenList *tokens, size_t *position)
{
    Token name = token_at(tokens, *position);
    const DataItem *item = token_is_word(name) ? data_named(tree, name.text) : NULL;
    size_t program = item ? program_at(tree, *position) : 0;

    while (item && !(is_visible(item->area, program) && is_qualified_by(item, tokens, *position + 1)))
        item = item->namesake;
    if (!item)
        return NULL;

    for (++*position; token_is_among(token_at(tokens, *position), "OF IN");)
        *position += 2;
    return item;
}

static int compare_places(const void *position, const void *item)
{
    size_t wanted = *(const size_t *)position, found = (*(const DataItem *const *)item)->first_token;

    return (wanted > found) - (wanted < found);
}

const DataItem *data_at(const DataTree *tree, size_t position)
{
    const DataItem *const *found =
        tree->items.count
            ? bsearch(&position, tree->items.items, tree->items.count, sizeof(DataItem *), compare_places)
            : NULL;

    return found ? *found : NULL;
}
