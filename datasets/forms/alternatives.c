/* Lets a record decide between the alternatives of a layout that no rule settles. */
#include "datasets/forms/walk.h"

#include <stdlib.h>
#include <string.h>

enum { PIECE_LENGTH = 64 };

typedef enum {
    SUITS_NOT,
    SUITS_IF_UNSET, /* some field holds blanks, or the lowest or highest value, in place of its own */
    SUITS,
} Suitability;

static bool is_filler(uint8_t code)
{
    return !code || code == HIGH_VALUE || code == EBCDIC_BLANK;
}

static Suitability judge_text(Bytes image)
{
    Suitability verdict = SUITS;

    for (size_t i = 0; i < image.length; i++) {
        uint8_t code = image.data[i];

        if (!code || code == HIGH_VALUE)
            verdict = SUITS_IF_UNSET;
        else if (code < EBCDIC_BLANK && code != EBCDIC_TAB)
            return SUITS_NOT;
    }
    return verdict;
}

static bool has_too_many_digits(Decimal value, int digits)
{
    char shown[DECIMAL_DIGITS_HELD];
    return digits && !decimal_digits(value, shown, digits);
}

static Suitability judge_number(const LayoutItem *field, Bytes image)
{
    Decimal value;
    bool unset = true;

    if (image_to_number(field, image, &value) && !has_too_many_digits(value, field->digits))
        return SUITS;
    for (size_t i = 0; i < image.length; i++)
        unset &= is_filler(image.data[i]);

    /* A binary field may hold more than its picture says, and a zoned one any text. */
    if (unset || field->kind == FIELD_BINARY || field->kind == FIELD_NATIVE)
        return SUITS_IF_UNSET;
    return field->kind == FIELD_ZONED && judge_text(image) ? SUITS_IF_UNSET : SUITS_NOT;
}

static Suitability judge_field(const MappedRecord *record, MapField field)
{
    bool is_text = field.kind == FIELD_TEXT;
    bool is_number = field.kind == FIELD_ZONED || field.kind == FIELD_PACKED || field.kind == FIELD_BINARY ||
                     field.kind == FIELD_NATIVE;
    size_t length = bytes_slice(record->bytes, field.offset, field.length).length;
    Suitability verdict = SUITS;
    Doubt of_no_matter = {0}; /* the field's kind is told */
    char image[PIECE_LENGTH];

    if (is_number && length < field.length)
        return SUITS_NOT;

    for (size_t done = 0; (is_text || is_number) && verdict && done < length; done += PIECE_LENGTH) {
        Bytes piece = {image, length - done < PIECE_LENGTH ? length - done : PIECE_LENGTH};

        image_of_range(record, field.offset + done, piece.length, field.kind, image, &of_no_matter);
        Suitability own = is_text ? judge_text(piece) : judge_number(field.item, piece);
        verdict = own < verdict ? own : verdict;
    }
    return verdict;
}

bool map_suits(const RecordMap *map, const MappedRecord *record)
{
    for (size_t i = 0; i < map->count; i++) {
        if (map->items[i].kind != FIELD_TEXT && judge_field(record, map->items[i]) != SUITS)
            return false;
    }
    return true;
}

/* The record's length counts for more than what it holds. */
static int judge(const Alternative *alternative, const RecordMap *map, const MappedRecord *record)
{
    size_t length = alternative->item->record_length;
    Suitability verdict = SUITS;

    for (size_t i = 0; verdict && i < alternative->count; i++) {
        Suitability own = judge_field(record, map->items[alternative->first + i]);
        verdict = own < verdict ? own : verdict;
    }
    return (!length || length == record->bytes.length ? SUITS + 1 : 0) + (int)verdict;
}

void alternatives_judge(Alternative *alternatives, size_t count, const RecordMap *map,
                        const MappedRecord *record)
{
    int best = -1;

    for (size_t i = 0; i < count; i++) {
        int score = judge(&alternatives[i], map, record);

        for (size_t earlier = 0; score > best && earlier < i; earlier++)
            alternatives[earlier].is_possible = false;
        best = score > best ? score : best;
        alternatives[i].is_possible = score == best;
    }
}

/* How each byte of a range gets its image. Two alternatives agree about a byte if they treat it alike. */
typedef struct {
    size_t offset, length;
    uint8_t *treatment;
} Treatments;

enum { AS_TEXT, AS_IT_IS, AS_DISPUTED, AS_NUMBER_OF_HOST };

static void note_treatments(Treatments range, const Alternative *alternative, const RecordMap *map)
{
    memset(range.treatment, AS_TEXT, range.length);
    for (size_t i = 0; i < alternative->count; i++) {
        MapField field = map->items[alternative->first + i];
        size_t start = field.offset - range.offset;

        for (size_t at = 0; !field_is_paired(field.kind) && at < field.length && start + at < range.length;
             at++)
            range.treatment[start + at] =
                field_is_kept(field.kind) ? AS_IT_IS
                : field_is_known(field.kind)
                    ? (uint8_t)(AS_NUMBER_OF_HOST + ((field.kind == FIELD_FLOAT) * 8 + field.length - 1) * 8 +
                                at)
                    : AS_DISPUTED;
    }
}

static size_t run_length(Treatments range, size_t start)
{
    bool disputed = range.treatment[start] == AS_DISPUTED;
    size_t end = start;

    while (end < range.length && (range.treatment[end] == AS_DISPUTED) == disputed)
        end++;
    return end - start;
}

static void add_agreed(Treatments range, const RecordMap *fields, const LayoutItem *choice, RecordMap *map)
{
    for (size_t start = 0, length; start < range.length; start += length) {
        size_t offset = range.offset + start;

        length = run_length(range, start);
        if (range.treatment[start] == AS_DISPUTED)
            list_add(map, (MapField){(uint32_t)offset, (uint32_t)length, FIELD_DISPUTED, .item = choice});
        else
            map_add_range(map, offset, fields, offset, length);
    }
}

static void join_several(const Alternative *alternatives, size_t count, const Alternative *first,
                         Treatments range, RecordMap *map)
{
    Treatments other = {range.offset, range.length, range.treatment + range.length};
    RecordMap fields = {0};

    note_treatments(range, first, map);
    for (const Alternative *next = first + 1; next < alternatives + count; next++) {
        if (!next->is_possible)
            continue;

        note_treatments(other, next, map);
        for (size_t i = 0; i < range.length; i++)
            range.treatment[i] = range.treatment[i] == other.treatment[i] ? other.treatment[i] : AS_DISPUTED;
    }

    for (size_t i = 0; i < first->count; i++)
        list_add(&fields, map->items[first->first + i]);
    map->count = alternatives[0].first;
    add_agreed(range, &fields, first->item->parent, map);
    list_free(&fields);
}

void alternatives_join(const Alternative *alternatives, size_t count, size_t offset, size_t length,
                       RecordMap *map)
{
    const Alternative *first = alternatives;
    size_t possible = 0;

    for (size_t i = count; i--;) {
        first = alternatives[i].is_possible ? &alternatives[i] : first;
        possible += alternatives[i].is_possible;
    }

    if (possible > 1) {
        Treatments range = {offset, length, allocate(2 * length)};

        join_several(alternatives, count, first, range, map);
        free(range.treatment);
        return;
    }
    for (size_t i = 0; i < first->count; i++)
        map->items[alternatives[0].first + i] = map->items[first->first + i];
    map->count = alternatives[0].first + first->count;
}
