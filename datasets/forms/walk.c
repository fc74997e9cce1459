/* Follows a layout through a record. */
#include "datasets/forms/walk.h"

/* No file has longer records, but for a tape's, whose rest is then text. */
enum { LONGEST_FIXED_MAP = 1 << 20, LONGEST_COMPARED = 256 };

typedef struct {
    const MappedRecord *record;
    RecordMap *map;
    size_t end;
    bool describes;
    int choices; /* that the walk is within */
    /* Where each field that counts and rules read was last met, or 0; plus 1. */
    uint32_t met[MOST_CONSULTED_FIELDS + 1];
} Walk;

static size_t walk_parts(Walk *walk, const LayoutItem *group, size_t offset, size_t occurrence);

/* A field that is still to come lies as far from its usual place as the item that asks for it. */
static Bytes consult(const Walk *walk, const LayoutItem *field, const LayoutItem *asker, size_t asker_offset,
                     char image[LONGEST_COMPARED])
{
    size_t met = walk->met[field->consulted];
    size_t offset = met && field->offset < asker->offset + asker->length
                        ? met - 1
                        : asker_offset + field->offset - asker->offset;
    Doubt of_no_matter = {0}; /* the field's kind is told */

    if (field->length > LONGEST_COMPARED || offset > walk->end || offset + field->length > walk->end)
        return (Bytes){0};
    image_of_range(walk->record, offset, field->length, field->kind, image, &of_no_matter);
    return (Bytes){image, field->length};
}

static bool text_to_number(Bytes text, Decimal *number)
{
    bool negative = bytes_start_with(text, "-");
    long magnitude;

    if (!bytes_to_number(bytes_from(text, negative), 10, INT64_MAX, &magnitude))
        return false;
    *number = negative ? -magnitude : magnitude;
    return true;
}

static bool has_value(const CodePage *page, const LayoutItem *field, Bytes image, const char *value)
{
    char stored[LONGEST_COMPARED];
    Decimal wanted, found;
    bool is_number = text_to_number(bytes_of(value), &wanted);

    if (image_to_number(field, image, &found))
        return is_number && found == wanted;

    image_to_field(page, FIELD_TEXT, image, stored);
    Bytes text = bytes_trim_end((Bytes){stored, image.length});
    return bytes_equal(text, bytes_trim_end(bytes_of(value))) ||
           (is_number && text_to_number(text, &found) && found == wanted);
}

static bool rules_fit(const Walk *walk, const LayoutItem *alternative, size_t offset)
{
    char room[LONGEST_COMPARED];

    for (const LayoutRule *rule = alternative->rules; rule; rule = rule->next) {
        Bytes image = rule->field ? consult(walk, rule->field, alternative, offset, room) : (Bytes){0};

        if (!rule->field || (image.length && has_value(walk->record->page, rule->field, image, rule->value)))
            return true;
    }
    return false;
}

static void choose(Walk *walk, const LayoutItem *choice, size_t offset, size_t occurrence)
{
    LIST(Alternative) alternatives = {0};
    bool ruled = false;

    walk->choices++;
    for (const LayoutItem *part = choice->parts; part && !ruled; part = part->next) {
        Alternative alternative = {part, walk->map->count, .is_possible = true};

        walk_parts(walk, part, offset, occurrence);
        alternative.count = walk->map->count - alternative.first;
        ruled = rules_fit(walk, part, offset);
        for (size_t i = 0; ruled && i < alternatives.count; i++)
            alternatives.items[i].is_possible = false;
        list_add(&alternatives, alternative);
    }
    walk->choices--;

    if (!ruled)
        alternatives_judge(alternatives.items, alternatives.count, walk->map, walk->record);
    alternatives_join(alternatives.items, alternatives.count, offset,
                      offset + choice->length < walk->end ? choice->length : walk->end - offset, walk->map);
    list_free(&alternatives);
}

static bool read_count(const Walk *walk, const LayoutItem *repeat, size_t offset, size_t *times)
{
    char room[LONGEST_COMPARED];
    Bytes image = consult(walk, repeat->count, repeat, offset, room);
    Decimal count;

    if (!image.length || !image_to_number(repeat->count, image, &count) || count < 0 || count > repeat->times)
        return false;
    *times = (size_t)count;
    return true;
}

static size_t walk_repeat(Walk *walk, const LayoutItem *repeat, size_t offset, size_t occurrence)
{
    size_t times = repeat->times;

    /* Without a count, nothing after it has a known place. */
    if (repeat->count && walk->record && !read_count(walk, repeat, offset, &times)) {
        list_add(walk->map, (MapField){(uint32_t)offset, (uint32_t)(walk->end - offset),
                                       .kind = FIELD_DISPUTED, .item = repeat});
        return walk->end;
    }
    for (size_t i = 0, start = SIZE_MAX; i < times && offset < walk->end && offset != start; i++) {
        start = offset;
        offset = walk_parts(walk, repeat, offset, occurrence * repeat->times + i);
    }
    return offset;
}

static size_t walk_item(Walk *walk, const LayoutItem *item, size_t offset, size_t occurrence)
{
    bool wants_text = walk->describes || walk->choices;

    if (item->is == LAYOUT_REPEAT && (walk->record || !item->is_plain))
        return walk_repeat(walk, item, offset, occurrence);

    if (item->is == LAYOUT_CHOICE && (wants_text || !item->is_plain))
        choose(walk, item, offset, occurrence);
    if (item->is == LAYOUT_FIELD && (wants_text || !item->is_plain))
        list_add(walk->map, (MapField){(uint32_t)offset, (uint32_t)item->length, item->kind,
                                       (uint32_t)occurrence, item});

    walk->met[item->consulted] = (uint32_t)offset + 1;
    return offset + item->length;
}

static size_t walk_parts(Walk *walk, const LayoutItem *group, size_t offset, size_t occurrence)
{
    for (const LayoutItem *part = group->parts; part && offset < walk->end; part = part->next)
        offset = walk_item(walk, part, offset, occurrence);
    return offset;
}

void layout_walk(const Layout *layout, const MappedRecord *record, bool describes, RecordMap *map)
{
    Walk walk = {record, map, record ? record->bytes.length : LONGEST_FIXED_MAP, .describes = describes};

    walk_parts(&walk, &layout->root, 0, 0);
}
