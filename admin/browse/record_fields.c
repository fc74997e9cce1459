#include "admin/browse/record_fields.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/hex_float.h"

/* Adds the subscripts of the repeats around an item, the outermost first. */
static void add_subscripts(Buffer *name, const LayoutItem *item, size_t occurrence, size_t name_length)
{
    while (item && item->is != LAYOUT_REPEAT)
        item = item->parent;
    if (!item || !item->times)
        return;

    add_subscripts(name, item->parent, occurrence / item->times, name_length);
    buffer_format(name, "%c%zu", name->length == name_length ? '(' : ',', occurrence % item->times + 1);
}

/* A repeat of one field lends that field its name. */
static const char *own_name(const LayoutItem *item)
{
    if (!item || item->is != LAYOUT_FIELD)
        return NULL;

    const LayoutItem *parent = item->parent;
    bool is_alone = parent && parent->is == LAYOUT_REPEAT && parent->parts == item && !item->next;
    return item->name || !is_alone ? item->name : parent->name;
}

static const char *name_field(RecordFields *fields, MapField field)
{
    const char *own = own_name(field.item);
    Buffer *name = &fields->name;

    if (!own)
        return arena_format(&fields->arena, "%u-%u", field.offset + 1, field.offset + field.length);

    buffer_truncate(name, 0);
    code_page_message_to_utf8(code_page_default(), bytes_of(own), name);
    size_t length = name->length;
    add_subscripts(name, field.item, field.occurrence, length);
    buffer_add_text(name, name->length > length ? ")" : "");

    const char *kept = arena_text(&fields->arena, buffer_text(name));
    int *uses = hash_table_find(&fields->uses, kept);
    if (!uses)
        hash_table_set(&fields->uses, &fields->arena, kept,
                       uses = arena_allocate(&fields->arena, sizeof *uses));
    return ++*uses == 1 ? kept : arena_format(&fields->arena, "%s#%d", kept, *uses);
}

static void add_decimal(Buffer *text, Decimal value, int scale)
{
    char room[DECIMAL_DIGITS_HELD];
    Bytes digits = {room, sizeof room};

    decimal_digits(value, room, sizeof room);
    while (digits.length && digits.data[0] == '0')
        digits = bytes_from(digits, 1);

    size_t places = scale > 0 ? scale : 0;
    size_t whole = digits.length > places ? digits.length - places : 0;

    buffer_add_text(text, value < 0 ? "-" : "");
    buffer_add(text, whole ? bytes_slice(digits, 0, whole) : bytes_of("0"));
    buffer_repeat(text, '0', value && scale < 0 ? -scale : 0);
    buffer_add_text(text, places ? "." : "");
    buffer_repeat(text, '0', places - (digits.length - whole));
    buffer_add(text, bytes_from(digits, whole));
}

/* With the fewest digits that give the number back. A short one of IBM's has no more bits than a float. */
static void add_floating(Buffer *text, double value, size_t length)
{
    bool is_short = length == sizeof(float) && (float)value == value;
    char shown[32];

    for (int digits = is_short ? FLT_DIG : DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
        snprintf(shown, sizeof shown, "%.*g", digits, value);
        if (is_short ? strtof(shown, NULL) == (float)value : strtod(shown, NULL) == value)
            break;
    }
    buffer_add_text(text, shown);
}

/* The host's own number has bits that its image lacks. */
static double floating_value(const MappedRecord *record, MapField field, Bytes image)
{
    const char *stored = record->bytes.data + field.offset;
    float narrow;
    double wide;

    if (field.kind != FIELD_FLOAT || map_is_text(record->map, field.offset, field.length))
        return hex_float_read(image.data, image.length);

    memcpy(field.length == sizeof narrow ? (void *)&narrow : (void *)&wide, stored, field.length);
    return field.length == sizeof narrow ? narrow : wide;
}

static bool add_number(Buffer *text, const MappedRecord *record, MapField field, Bytes image)
{
    Decimal value;

    if (!field.item || field.item->kind != field.kind || field.item->length != field.length)
        return false;

    if (field.kind == FIELD_FLOAT || field.kind == FIELD_HEX_FLOAT)
        add_floating(text, floating_value(record, field, image), field.length);
    else if (image_to_number(field.item, image, &value))
        add_decimal(text, value, field.item->scale);
    return text->length;
}

static void add_text_or_hex(RecordFields *fields, const CodePage *page, FieldKind kind, Bytes image)
{
    Bytes host = convert_from_image(&fields->converter, image, page).bytes;

    if (kind != FIELD_BYTES && (field_is_paired(kind) || bytes_are_blank(host)) &&
        code_page_is_text(page, host))
        code_page_to_utf8(page, bytes_trim_end(host), &fields->text);
    else {
        buffer_add_text(&fields->text, "X'");
        buffer_add_hex(&fields->text, image);
        buffer_add_text(&fields->text, "'");
    }
}

static void add_value(RecordFields *fields, const MappedRecord *record, MapField field)
{
    FieldValue value = {name_field(fields, field), .kind = SHOWN_TEXT};
    Doubt doubt = {0};

    field.length = (uint32_t)bytes_slice(record->bytes, field.offset, field.length).length;
    buffer_truncate(&fields->text, 0);
    buffer_truncate(&fields->image, 0);
    image_of_range(record, field.offset, field.length, FIELD_UNKNOWN,
                   buffer_extend(&fields->image, field.length), &doubt);

    if (doubt.kind) {
        value.kind = SHOWN_UNKNOWN;
        doubt_note(&fields->doubt, doubt.kind, doubt.offset, doubt.length);
    } else if (add_number(&fields->text, record, field, buffer_bytes(&fields->image))) {
        value.kind = SHOWN_NUMBER;
    } else {
        add_text_or_hex(fields, record->page, field.kind, buffer_bytes(&fields->image));
    }
    value.text = arena_text(&fields->arena, buffer_text(&fields->text));
    list_add(&fields->values, value);
}

/* What the layout does not mention is text, and is left out if it is blank. */
static void add_between(RecordFields *fields, const MappedRecord *record, size_t from, size_t to)
{
    if (from < to && !bytes_are_blank(bytes_slice(record->bytes, from, to - from)))
        add_value(fields, record, (MapField){(uint32_t)from, (uint32_t)(to - from), .kind = FIELD_TEXT});
}

void record_fields_read(RecordFields *fields, StoredRecord record)
{
    MappedRecord mapped = convert_to_mapped(&fields->converter, record);
    size_t done = 0;

    arena_free(&fields->arena);
    fields->uses = (HashTable){0};
    fields->doubt = (Doubt){0};
    fields->values.count = fields->map.count = 0;
    if (record.form->layout)
        layout_map(record.form->layout, &mapped, MAP_ALL, &fields->map);

    for (size_t i = 0; i < fields->map.count && fields->map.items[i].offset < record.bytes.length; i++) {
        MapField field = fields->map.items[i];

        add_between(fields, &mapped, done, field.offset);
        add_value(fields, &mapped, field);
        done = field.offset + field.length;
    }
    add_between(fields, &mapped, done, record.bytes.length);
}

void record_fields_free(RecordFields *fields)
{
    list_free(&fields->values);
    list_free(&fields->map);
    arena_free(&fields->arena);
    converter_free(&fields->converter);
    buffer_free(&fields->name);
    buffer_free(&fields->image);
    buffer_free(&fields->text);
}
