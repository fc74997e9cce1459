#include "programs/records/builder.h"

#include <string.h>

enum { LONGEST_PACKED = 16, LONGEST_BINARY = 8 };

void builder_start(RecordBuilder *builder, const CodePage *page, size_t length, char fill)
{
    builder->page = page;
    builder->map.count = 0;
    buffer_truncate(&builder->bytes, 0);
    buffer_repeat(&builder->bytes, fill, length);
}

void builder_free(RecordBuilder *builder)
{
    buffer_free(&builder->bytes);
    buffer_free(&builder->image);
    list_free(&builder->map);
    list_free(&builder->pieces);
    list_free(&builder->spare);
    list_free(&builder->last_map);
    forms_free(&builder->forms);
    *builder = (RecordBuilder){0};
}

MappedRecord builder_record(const RecordBuilder *builder)
{
    return (MappedRecord){buffer_bytes(&builder->bytes), &builder->map, builder->page};
}

static size_t end_of(MapField field)
{
    return field.offset + field.length;
}

/* A part of a number has no image of its own, so a number that is about to be cut becomes its image. */
static void cut_at(RecordBuilder *builder, size_t position)
{
    size_t index = map_first_after(&builder->map, position);
    MapField *field = index < builder->map.count ? &builder->map.items[index] : NULL;
    if (!field || field->offset >= position || !field_is_known(field->kind))
        return;

    MappedRecord record = builder_record(builder);
    Buffer image = {0};

    image_of_range(&record, field->offset, field->length, FIELD_UNKNOWN, buffer_extend(&image, field->length),
                   &builder->doubt);
    memcpy(builder->bytes.data + field->offset, image.data, image.length);
    *field = (MapField){field->offset, field->length, .kind = FIELD_BYTES};
    buffer_free(&image);
}

static void swap_maps(RecordMap *first, RecordMap *second)
{
    RecordMap kept = *first;

    *first = *second;
    *second = kept;
}

/* Gives a range the fields in `pieces`, in place of those that it had. */
static char *lay_pieces(RecordBuilder *builder, size_t target, size_t length)
{
    RecordMap *map = &builder->map, *earlier = &builder->spare;
    size_t end = target + length;

    if (end > builder->bytes.length)
        buffer_repeat(&builder->bytes, ' ', end - builder->bytes.length);

    earlier->count = 0;
    if (map->count && end_of(map->items[map->count - 1]) > target) {
        cut_at(builder, target);
        cut_at(builder, end);
        swap_maps(map, earlier);
        map_add_range(map, 0, earlier, 0, target);
    }
    for (size_t i = 0; i < builder->pieces.count; i++)
        list_add(map, builder->pieces.items[i]);
    map_add_range(map, end, earlier, end, builder->bytes.length - end);

    builder->pieces.count = 0;
    return builder->bytes.data + target;
}

char *builder_text(RecordBuilder *builder, size_t target, size_t length)
{
    return lay_pieces(builder, target, length);
}

void builder_put_text(RecordBuilder *builder, size_t target, Bytes text)
{
    if (text.length)
        memcpy(builder_text(builder, target, text.length), text.data, text.length);
}

void builder_put_hex(RecordBuilder *builder, size_t target, Bytes image)
{
    Buffer digits = {0};

    buffer_add_hex(&digits, image);
    builder_put_text(builder, target, buffer_bytes(&digits));
    buffer_free(&digits);
}

char *builder_begin_field(RecordBuilder *builder, size_t target, size_t length)
{
    return lay_pieces(builder, target, length);
}

/* What a layout could not call a number is still not text. */
static FieldKind kind_for(FieldKind kind, Bytes image)
{
    if (kind == FIELD_PACKED && image.length <= LONGEST_PACKED && packed_is_valid(image.data, image.length))
        return kind;
    return kind == FIELD_BINARY && image.length <= LONGEST_BINARY ? kind : FIELD_BYTES;
}

void builder_end_field(RecordBuilder *builder, size_t target, size_t length, FieldKind kind)
{
    Bytes image = {builder->bytes.data + target, length};

    if (builder->makes_whole) {
        code_page_from_ebcdic(builder->page, image, builder->bytes.data + target);
        return;
    }
    list_add(&builder->pieces, (MapField){(uint32_t)target, (uint32_t)length, .kind = kind_for(kind, image)});
    lay_pieces(builder, target, length);
}

Bytes builder_image_of(RecordBuilder *builder, const MappedRecord *source, size_t offset, size_t length,
                       FieldKind told)
{
    length = bytes_slice(source->bytes, offset, length).length;

    buffer_truncate(&builder->image, 0);
    image_of_range(source, offset, length, told, buffer_extend(&builder->image, length), &builder->doubt);
    return buffer_bytes(&builder->image);
}

Bytes builder_text_of(RecordBuilder *builder, const MappedRecord *source, size_t offset, size_t length,
                      FieldKind told)
{
    if (map_is_text(source->map, offset, length))
        return bytes_slice(source->bytes, offset, length);

    Bytes image = builder_image_of(builder, source, offset, length, told);
    code_page_from_ebcdic(source->page, image, builder->image.data);
    return image;
}

/* If a moved range has only a part of this number, that part is replaced by its image. */
static void mend_cut_number(RecordBuilder *builder, size_t target, const MappedRecord *source, MapField field,
                            MapField range)
{
    size_t from = field.offset > range.offset ? field.offset : range.offset;
    size_t length = (end_of(field) < end_of(range) ? end_of(field) : end_of(range)) - from;
    if (length == field.length || !field_is_known(field.kind))
        return;

    Bytes image = builder_image_of(builder, source, from, length, FIELD_UNKNOWN);
    target += from - range.offset;
    memcpy(builder_begin_field(builder, target, length), image.data, length);
    builder_end_field(builder, target, length, FIELD_BYTES);
}

void builder_move(RecordBuilder *builder, size_t target, const MappedRecord *source, size_t offset,
                  size_t length)
{
    Bytes stored = bytes_slice(source->bytes, offset, length);

    if (builder->makes_whole || !stored.length) {
        builder_put_text(builder, target, builder_text_of(builder, source, offset, length, FIELD_UNKNOWN));
        return;
    }

    map_add_range(&builder->pieces, target, source->map, offset, stored.length);
    size_t first = map_first_after(source->map, offset), count = builder->pieces.count;
    MapField range = {.offset = (uint32_t)offset, .length = (uint32_t)stored.length};

    memcpy(lay_pieces(builder, target, stored.length), stored.data, stored.length);
    if (count)
        mend_cut_number(builder, target, source, source->map->items[first], range);
    if (count > 1)
        mend_cut_number(builder, target, source, source->map->items[first + count - 1], range);
}

void builder_blame(RecordBuilder *builder, RecordFile *source)
{
    record_note_doubt(source, builder->doubt, source->count);
    builder->doubt = (Doubt){0};
}

static bool maps_are_alike(const RecordMap *first, const RecordMap *second)
{
    bool alike = first->count == second->count;

    for (size_t i = 0; alike && i < first->count; i++) {
        MapField one = first->items[i], other = second->items[i];
        alike = one.offset == other.offset && one.length == other.length && one.kind == other.kind &&
                one.item == other.item;
    }
    return alike;
}

/* Unknown bytes at the end are given no length, so that records of any length share one form. */
static const Form *form_of_record(RecordBuilder *builder)
{
    RecordMap *map = &builder->spare;
    if (!builder->map.count)
        return &form_whole;

    map->count = 0;
    map_add_range(map, 0, &builder->map, 0, builder->bytes.length);

    MapField *last = &map->items[map->count - 1];
    if (last->kind == FIELD_UNKNOWN && end_of(*last) == builder->bytes.length)
        last->length = LONGEST_MAPPED_RECORD - last->offset;

    if (!maps_are_alike(map, &builder->last_map)) {
        builder->last_form = forms_of_map(&builder->forms, map);
        swap_maps(map, &builder->last_map);
    }
    return builder->last_form;
}

bool builder_write(RecordBuilder *builder, RecordFile *output, Error *error)
{
    record_set_form(output, form_of_record(builder));
    return record_write(output, buffer_bytes(&builder->bytes), error);
}
