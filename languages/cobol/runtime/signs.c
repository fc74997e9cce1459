/* libcob writes a zoned zero that carries a sign as a brace. In some code pages X'C0' and X'D0' are other
 * characters, so a record area has those while a file statement works on it, and braces at other times. */
#include "languages/cobol/runtime/keyed.h"

#include <string.h>

#include "datasets/forms/map.h"

enum { PLUS_ZERO = 0xC0, MINUS_ZERO = 0xD0 };

void signs_start(void)
{
    CodePage *zoned = &run_time.zoned;

    *zoned = *jobdeck_code_page(NULL);
    run_time.changes_signs = zoned->from_ebcdic[PLUS_ZERO] != '{' || zoned->from_ebcdic[MINUS_ZERO] != '}';
    zoned->from_ebcdic[zoned->to_ebcdic['{'] = PLUS_ZERO] = '{';
    zoned->from_ebcdic[zoned->to_ebcdic['}'] = MINUS_ZERO] = '}';
    memcpy(run_time.to_zoned, zoned->to_ebcdic, CODES);
    memcpy(run_time.from_zoned, zoned->from_ebcdic, CODES);
}

static unsigned char sign_for_library(unsigned char character)
{
    uint8_t code = run_time.zoned.to_ebcdic[character];

    return code == PLUS_ZERO || code == MINUS_ZERO ? run_time.zoned.from_ebcdic[code] : character;
}

void sign_to_library(const cob_field *item)
{
    if (run_time.changes_signs && COB_FIELD_HAVE_SIGN(item)) {
        unsigned char *sign = item->data + (COB_FIELD_SIGN_LEADING(item) ? 0 : item->size - 1);
        *sign = sign_for_library(*sign);
    }
}

int jobdeck_cob_is_numeric(cob_field *item)
{
    unsigned char data[LONGEST_NUMBER];

    if (!run_time.changes_signs || COB_FIELD_TYPE(item) != COB_TYPE_NUMERIC_DISPLAY ||
        item->size > sizeof data)
        return cob_is_numeric(item);

    cob_field copy = {item->size, memcpy(data, item->data, item->size), item->attr};
    sign_to_library(&copy);
    return cob_is_numeric(&copy);
}

static unsigned char sign_for_file(unsigned char character)
{
    bool is_brace = character == '{' || character == '}';

    return is_brace ? jobdeck_code_page(NULL)->from_ebcdic[run_time.zoned.to_ebcdic[character]] : character;
}

static bool is_within(KeyField key, size_t offset)
{
    return offset >= key.offset && offset < key.offset + key.length;
}

/* A key stays as it is if it must meet a NOMINAL KEY, or keys that a program without a layout wrote. */
static bool must_stay(const OpenFile *file, size_t offset)
{
    if (file->organization == &indexed_organization) {
        const cob_field *key = file->cobol->keys[0].field;
        return is_within((KeyField){(uint32_t)(key->data - file->cobol->record->data), (uint32_t)key->size},
                         offset);
    }

    const KeyedFile *keyed = file->cluster ? &file->cluster->file : NULL;
    for (int index = 0; keyed && index <= keyed->place.index_count; index++) {
        if (is_within(keyed_field(keyed, index), offset) && keyed_has_unknown_keys(keyed, index))
            return true;
    }
    return false;
}

static bool has_digits(const unsigned char *record, MapField field, size_t sign)
{
    for (size_t at = field.offset; at < field.offset + field.length; at++) {
        if (at != sign && (record[at] < '0' || record[at] > '9'))
            return false;
    }
    return true;
}

static bool is_overpunched(MapField field)
{
    return field.kind == FIELD_ZONED && field.item && !field.item->is_unsigned &&
           !field.item->sign_is_separate;
}

/* A field that is shorter than `shortest` may as well be a letter of another kind of record. */
static void change_signs(const OpenFile *file, size_t length, size_t shortest,
                         unsigned char (*change)(unsigned char))
{
    const Layout *layout =
        file->layout && file->records ? jobdeck_parse_form(file->layout->record)->layout : NULL;
    unsigned char *record = file->cobol->record->data;
    RecordMap *map = &run_time.zoned_map;
    if (!layout)
        return;

    layout_map(layout, &(MappedRecord){{(const char *)record, length}, &form_unknown.map, &run_time.zoned},
               MAP_ALL, map);
    for (size_t i = 0; i < map->count; i++) {
        MapField field = map->items[i];
        if (!is_overpunched(field) || field.length < shortest || field.offset + field.length > length)
            continue;

        size_t sign = field.offset + (field.item->sign_leads ? 0 : field.length - 1);
        if (change(record[sign]) != record[sign] && has_digits(record, field, sign) && !must_stay(file, sign))
            record[sign] = change(record[sign]);
    }
}

void signs_to_file(const OpenFile *file, size_t length)
{
    if (run_time.changes_signs)
        change_signs(file, length, 1, sign_for_file);
}

void signs_to_program(const OpenFile *file, size_t length)
{
    if (run_time.changes_signs)
        change_signs(file, length, 2, sign_for_library);
}
