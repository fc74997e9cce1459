/* The sizes and offsets of items. */
#include "languages/cobol/data/reading.h"

enum { HALFWORD_DIGITS = 4, FULLWORD_DIGITS = 9, DOUBLEWORD_DIGITS = 18 };

enum { HALFWORD = 2, FULLWORD = 4, DOUBLEWORD = 8 };

size_t alternatives_end(const DataItem *item)
{
    size_t end = 0;

    for (; item; item = item->alternative)
        end = item_end(item) > end ? item_end(item) : end;
    return end;
}

static size_t slack_at(size_t offset, size_t alignment)
{
    return (alignment - offset % alignment) % alignment;
}

/* An address is the host's. It is 0 for a usage that takes a picture. */
static size_t size_of_usage(DataUsage usage)
{
    return usage == USAGE_SHORT_FLOAT || usage == USAGE_INDEX ? FULLWORD
           : usage == USAGE_LONG_FLOAT                        ? DOUBLEWORD
           : usage == USAGE_POINTER                           ? sizeof(void *)
                                                              : 0;
}

static bool measure_number(DataItem *item, Error *error)
{
    size_t digits = item->picture.positions;

    if (item->usage == USAGE_PACKED)
        item->size = digits / 2 + 1;
    else
        item->size = digits <= HALFWORD_DIGITS ? HALFWORD : digits <= FULLWORD_DIGITS ? FULLWORD : DOUBLEWORD;
    return (item->picture.category == PICTURE_NUMERIC &&
            (item->usage == USAGE_PACKED || digits <= DOUBLEWORD_DIGITS)) ||
           fail_token(error, item->picture_text, "this picture does not suit the usage of %s",
                      item->name.text);
}

static bool measure_field(DataItem *item, Error *error)
{
    const DataPicture *picture = &item->picture;

    item->size = size_of_usage(item->usage);
    if (item->size)
        return true;
    if (!item->picture_text.text)
        return fail_token(error, item->name, "%s has neither a picture nor parts", item->name.text);
    if (!picture->positions)
        return fail_token(error, item->picture_text, "the picture of %s holds nothing", item->name.text);

    item->usage = picture->category >= PICTURE_NATIONAL ? USAGE_NATIONAL : item->usage;
    if (item->usage != USAGE_DISPLAY && item->usage != USAGE_NATIONAL)
        return measure_number(item, error);

    item->is_text = item->usage == USAGE_DISPLAY;
    item->size =
        (picture->positions + (picture->is_signed && item->sign_is_separate)) * (item->is_text ? 1 : 2);
    return true;
}

/* A group's is the widest that it holds. */
static size_t alignment_of(const DataTree *tree, const DataItem *item)
{
    bool is_integer = item->usage == USAGE_BINARY || item->usage == USAGE_NATIVE;
    size_t widest = 1;

    if (!item->parts && (item->is_synchronized || tree->aligns_numbers) &&
        (is_integer || size_of_usage(item->usage)))
        return is_integer && item->size > FULLWORD ? FULLWORD : item->size;

    for (const DataItem *part = item->parts; part; part = part->next) {
        size_t own = alignment_of(tree, part);
        widest = own > widest ? own : widest;
    }
    return widest;
}

static bool measure(const DataTree *tree, DataItem *item, size_t offset, Error *error);

static bool measure_group(const DataTree *tree, DataItem *group, Error *error)
{
    size_t end = group->offset;

    group->is_text = true;
    for (DataItem *part = group->parts; part; end = alternatives_end(part), part = part->next) {
        for (DataItem *other = part; other; other = other->alternative) {
            if (!measure(tree, other, other == part ? end : part->offset, error))
                return false;
            group->is_text &= other->is_text;
        }
    }

    if (group->occurs > 1)
        group->slack_within = slack_at(end - group->offset, alignment_of(tree, group));
    group->size = end - group->offset + group->slack_within;
    return true;
}

static bool measure(const DataTree *tree, DataItem *item, size_t offset, Error *error)
{
    item->offset = offset;
    if (item->parts ? !measure_group(tree, item, error) : !measure_field(item, error))
        return false;

    if (!item->parts && !item->redefines.text)
        item->slack_before = slack_at(offset, alignment_of(tree, item));
    item->offset += item->slack_before;
    return (item->size <= (size_t)tree->longest && item_end(item) <= (size_t)tree->longest) ||
           fail_token(error, item->name, "%s ends past byte %ld, the end of the longest record",
                      item->name.text, tree->longest);
}

bool measure_area(const DataTree *tree, DataArea *area, Error *error)
{
    for (DataItem *record = area->records; record; record = record->alternative) {
        if (!measure(tree, record, 0, error))
            return false;
    }
    return true;
}
