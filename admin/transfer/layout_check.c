#include "admin/transfer/layout_check.h"

static const char *name_of(MapField field)
{
    return field.item && field.item->name ? field.item->name : "FILLER";
}

static bool check_decided(const MappedRecord *record, MapField field, Error *error)
{
    const LayoutItem *item = field.item;

    if (item && item->is == LAYOUT_REPEAT && item->count)
        return fail_input(error, NULL, "%s is not a count from 0 to %zu", item->count->name, item->times);
    if (!pairing_matters(record->page, bytes_slice(record->bytes, field.offset, field.length)))
        return true;

    fail_input(error, NULL, "no rule says which alternative %s is, at byte %u",
               item && item->name ? item->name : "there", field.offset + 1);
    return error_hint(error, "say which one the record holds: --layout ITEM, or --layout ITEM:FIELD=VALUE");
}

/* A field that was never set holds zeros or blanks. */
static bool is_unset(Bytes image)
{
    for (size_t i = 0; i < image.length; i++) {
        if (image.data[i] && image.data[i] != EBCDIC_BLANK && image.data[i] != ' ')
            return false;
    }
    return true;
}

/* The lowest and highest values are common in text. */
static bool check_text(Bytes image, size_t offset, Error *warning)
{
    for (size_t i = 0; i < image.length; i++) {
        uint8_t code = image.data[i];

        if (code && code < EBCDIC_BLANK)
            return fail_input(warning, NULL, "byte %zu should be text, and is X'%02X'", offset + i + 1, code);
    }
    return true;
}

static bool check_content(LayoutCheck *check, const MappedRecord *record, MapField field, Error *warning)
{
    size_t length = bytes_slice(record->bytes, field.offset, field.length).length;
    Doubt of_no_matter = {0}; /* the field's kind is told */

    if (!length || (!field_is_paired(field.kind) && field.kind != FIELD_PACKED))
        return true;

    buffer_truncate(&check->image, 0);
    image_of_range(record, field.offset, length, field.kind, buffer_extend(&check->image, length),
                   &of_no_matter);

    Bytes image = buffer_bytes(&check->image);
    if (field.kind != FIELD_PACKED)
        return check_text(image, field.offset, warning);
    return packed_is_valid(image.data, length) || is_unset(image) ||
           fail_input(warning, NULL, "%s, at byte %u, is not a packed number", name_of(field),
                      field.offset + 1);
}

static void warn_of_content(LayoutCheck *check, const MappedRecord *record, MapField field, long number)
{
    Error warning;

    if (check->has_misfit || check_content(check, record, field, &warning))
        return;

    error_prefix(&warning, "record %ld of %s", number, check->source);
    error_hint(&warning, "the layout may not be this file's");
    if (check->diagnostics)
        diagnose(check->diagnostics, SEVERITY_WARNING, &warning);
    check->has_misfit = true;
}

static bool check_place(const MappedRecord *record, MapField field, Error *error)
{
    if (field.kind == FIELD_DISPUTED)
        return check_decided(record, field, error);
    return field.offset >= record->bytes.length || field.offset + field.length <= record->bytes.length ||
           fail_input(error, NULL, "it ends inside the field %s", name_of(field));
}

bool layout_check(LayoutCheck *check, const MappedRecord *record, long number, Error *error)
{
    uint32_t done = 0;

    if (!check->layout)
        return true;

    layout_map(check->layout, record, MAP_BINARY, &check->fields);
    for (size_t i = 0; i < check->fields.count; i++) {
        MapField field = check->fields.items[i];

        if (!check_place(record, field, error))
            return error_prefix(error, "record %ld of %s", number, check->source);
        warn_of_content(check, record, (MapField){done, field.offset - done, .kind = FIELD_TEXT}, number);
        warn_of_content(check, record, field, number);
        done = field.offset + field.length;
    }
    warn_of_content(check, record, (MapField){done, LONGEST_MAPPED_RECORD, .kind = FIELD_TEXT}, number);
    return true;
}

void layout_check_free(LayoutCheck *check)
{
    list_free(&check->fields);
    buffer_free(&check->image);
}
