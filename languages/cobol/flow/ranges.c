/* Operands as ranges of bytes. */
#include "languages/cobol/flow/facts.h"

DataRange range_of_area(const DataArea *area)
{
    return (DataRange){area->records, 0, alternatives_end(area->records), .is_modified = true};
}

bool has_binary(const DataItem *first, size_t from, size_t to)
{
    for (const DataItem *item = first; item; item = item->alternative) {
        if (item->is_text || to <= item->offset || from >= item_end(item))
            continue;
        if (!item->parts || (item->occurs > 1 && to > item->offset + item->size))
            return true;

        for (const DataItem *part = item->parts; part; part = part->next) {
            if (has_binary(part, from, to))
                return true;
        }
    }
    return false;
}

/* The token after the parenthesis that closes this one. `colon` gets the place of a colon between the two. */
static size_t after_parentheses(const TokenList *tokens, size_t position, size_t *colon)
{
    int depth = 0;

    do {
        Token token = token_at(tokens, position);

        if (token.kind == TOKEN_END || token_is(token, "."))
            break;
        depth += token_is(token, "(") - token_is(token, ")");
        *colon = depth == 1 && token_is(token, ":") ? position : *colon;
        position++;
    } while (depth);
    return position;
}

static bool is_constant(const TokenList *tokens, size_t first, size_t end, long *number)
{
    return end == first + 1 && token_to_number(token_at(tokens, first), number) && *number > 0;
}

static void modify(DataRange *range, const TokenList *tokens, size_t open, size_t colon, size_t close)
{
    long start, length;

    range->is_modified = true;
    range->is_variable = !is_constant(tokens, open + 1, colon, &start) || (size_t)start > range->length;
    if (range->is_variable)
        return;

    range->offset += start - 1;
    range->length -= start - 1;
    if (is_constant(tokens, colon + 1, close, &length) && (size_t)length < range->length)
        range->length = length;
}

DataRange flow_operand(const ByteFlow *flow, size_t *position)
{
    const DataItem *item = data_find(flow->tree, flow->tokens, position);
    if (!item)
        return (DataRange){0};

    DataRange range = {item, item->offset, .length = item->size};
    while (token_is(token_at(flow->tokens, *position), "(")) {
        size_t open = *position, colon = 0;

        *position = after_parentheses(flow->tokens, open, &colon);
        if (colon)
            modify(&range, flow->tokens, open, colon, *position - 1);
    }
    return range;
}
