/* JFY and SQZ. */
#include <string.h>

#include "programs/sort/reformat/items.h"

typedef struct {
    bool squeezes, to_right;
    char quote; /* between a pair of these nothing is squeezed; zero for none */
    Bytes blanks, lead, middle, trail;
    char *text;
} Justify;

static bool is_blank(const Justify *justify, char byte)
{
    return byte == ' ' || memchr(justify->blanks.data, byte, justify->blanks.length);
}

static char *append(char *end, Bytes bytes)
{
    return mempcpy(end, bytes.data, bytes.length);
}

static char *squeeze(const Justify *justify, Bytes text, char *end)
{
    bool quoted = false, gap = false;

    for (size_t i = 0; i < text.length; i++) {
        if (!quoted && is_blank(justify, text.data[i])) {
            gap = true;
            continue;
        }
        end = gap ? append(end, justify->middle) : end;
        gap = false;
        quoted ^= justify->quote && text.data[i] == justify->quote;
        *end++ = text.data[i];
    }
    return end;
}

static bool make_justified(BuildItem *item, SortRecord record, char *output, Error *error)
{
    const Justify *justify = item->detail;
    char room[LONGEST_SORT_RECORD];
    Bytes text = {field_text(item->coding, &item->field, record, room), item->field.length};
    if (!text.data)
        return fail_short_record(&item->field, record, error);

    while (text.length && is_blank(justify, text.data[0]))
        text = bytes_from(text, 1);
    while (text.length && is_blank(justify, text.data[text.length - 1]))
        text.length--;

    char *end = append(justify->text, justify->lead);
    end = append(justify->squeezes ? squeeze(justify, text, end) : append(end, text), justify->trail);

    size_t length = end - justify->text, kept = length < item->length ? length : item->length;
    memset(output, ' ', item->length);
    if (justify->to_right)
        memcpy(output + item->length - kept, end - kept, kept);
    else
        memcpy(output, justify->text, kept);
    return true;
}

bool compile_justify(SortCompiler *compiler, const SortNode *operand, BuildItem *item)
{
    const Bytes empty = {"", 0};
    const SortNode *shift = NULL, *pair = node_find(operand, "PAIR");
    Justify *justify = new_detail(compiler, item, Justify);
    long length = (long)item->field.length;

    *justify =
        (Justify){node_is(operand, "SQZ"), .blanks = empty, .lead = empty, .middle = empty, .trail = empty};
    if (!check_operands(compiler, operand,
                        justify->squeezes ? "SHIFT LENGTH PREBLANK LEAD TRAIL MID PAIR"
                                          : "SHIFT LENGTH PREBLANK LEAD TRAIL",
                        "") ||
        !(shift = required_operand(compiler, operand, "SHIFT")) ||
        !word_operand(compiler, shift, "LEFT RIGHT") || !word_operand(compiler, pair, "APOST QUOTE") ||
        !number_operand(compiler, node_find(operand, "LENGTH"), 1, LONGEST_RECORD, &length) ||
        !string_operand(compiler, node_find(operand, "PREBLANK"), &justify->blanks) ||
        !string_operand(compiler, node_find(operand, "LEAD"), &justify->lead) ||
        !string_operand(compiler, node_find(operand, "MID"), &justify->middle) ||
        !string_operand(compiler, node_find(operand, "TRAIL"), &justify->trail))
        return false;

    justify->to_right = node_is(shift->first, "RIGHT");
    justify->quote = !pair ? '\0' : node_is(pair->first, "APOST") ? '\'' : '"';
    justify->text = arena_allocate(compiler->arena, justify->lead.length + justify->trail.length +
                                                        item->field.length * (justify->middle.length + 1));
    item->make = make_justified;
    item->has_state = true;
    item->length = length;
    return true;
}
