#include "datasets/forms/map.h"

#include "datasets/forms/walk.h"

const RecordMap *form_map(const Form *form, const CodePage *page, Bytes record, RecordMap *scratch)
{
    if (form->is_uniform)
        return &form->map;

    layout_map(form->layout, &(MappedRecord){record, &form_unknown.map, page},
               form->kind == FORM_UNKNOWN ? MAP_UNSURE : MAP_BINARY, scratch);
    return scratch;
}

static void drop_text(RecordMap *map)
{
    size_t kept = 0;

    for (size_t i = 0; i < map->count; i++) {
        if (!field_is_paired(map->items[i].kind))
            map->items[kept++] = map->items[i];
    }
    map->count = kept;
}

static void add_unknown(RecordMap *map, size_t from, size_t to)
{
    if (from < to)
        list_add(map, (MapField){
                          .offset = (uint32_t)from, .length = (uint32_t)(to - from), .kind = FIELD_UNKNOWN});
}

static void fill_gaps(RecordMap *map)
{
    RecordMap filled = {0};
    size_t end = 0;

    for (size_t i = 0; i < map->count; i++) {
        add_unknown(&filled, end, map->items[i].offset);
        list_add(&filled, map->items[i]);
        end = map->items[i].offset + map->items[i].length;
    }
    add_unknown(&filled, end, LONGEST_MAPPED_RECORD);
    list_free(map);
    *map = filled;
}

void layout_map(const Layout *layout, const MappedRecord *record, MapDetail detail, RecordMap *map)
{
    map->count = 0;
    layout_walk(layout, record, detail == MAP_ALL, map);
    if (detail != MAP_ALL)
        drop_text(map);
    if (detail == MAP_UNSURE)
        fill_gaps(map);
}

void layout_fixed_map(const Layout *layout, bool unsure, RecordMap *map)
{
    layout_map(layout, NULL, unsure ? MAP_UNSURE : MAP_BINARY, map);
}

size_t map_first_after(const RecordMap *map, size_t offset)
{
    size_t low = 0, high = offset ? map->count : 0;

    while (low < high) {
        size_t middle = (low + high) / 2;

        if (map->items[middle].offset + map->items[middle].length <= offset)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

bool map_is_text(const RecordMap *map, size_t offset, size_t length)
{
    size_t first = map_first_after(map, offset);
    return first == map->count || map->items[first].offset >= offset + length;
}

static FieldKind kind_of_piece(FieldKind kind)
{
    if (field_is_paired(kind) || field_is_kept(kind))
        return field_is_kept(kind) ? FIELD_BYTES : FIELD_TEXT;
    return kind == FIELD_UNKNOWN ? kind : FIELD_DISPUTED;
}

void map_add_range(RecordMap *map, size_t target, const RecordMap *source, size_t offset, size_t length)
{
    size_t end = offset + length;

    for (size_t i = map_first_after(source, offset);
         length && i < source->count && source->items[i].offset < end; i++) {
        MapField field = source->items[i];
        size_t from = field.offset > offset ? field.offset : offset;
        size_t to = field.offset + field.length < end ? field.offset + field.length : end;

        if (to - from < field.length)
            field = (MapField){.length = (uint32_t)(to - from), .kind = kind_of_piece(field.kind)};
        field.offset = (uint32_t)(target + from - offset);
        list_add(map, field);
    }
}
