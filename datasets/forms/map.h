/* Lays a form over a record: counts are read and alternatives are chosen, and what is left is a list of
 * fields.
 *
 * Of a layout's alternatives, the record has the first whose rule fits. Without one it has the only one that
 * its bytes are valid for. If there are several, the bytes about which they disagree are FIELD_DISPUTED. */
#pragma once

#include "datasets/forms/image.h"
#include "datasets/forms/layout.h"

/* The fields of a stored record that are not text. The result is the form's own map or `scratch`, which
 * starts as {0} and needs list_free at the end. */
const RecordMap *form_map(const Form *form, const CodePage *page, Bytes record, RecordMap *scratch);

typedef enum {
    MAP_BINARY, /* the fields that are not text */
    MAP_UNSURE, /* those, and all between them as FIELD_UNKNOWN */
    MAP_ALL,    /* text and zoned fields too */
} MapDetail;

/* Replaces `map` by the fields that a layout finds in a record, whatever form that is stored in. Where the
 * record's own map does not know a byte, the layout is believed. */
void layout_map(const Layout *layout, const MappedRecord *record, MapDetail detail, RecordMap *map);
/* The map of a layout that does not vary. */
void layout_fixed_map(const Layout *layout, bool unsure, RecordMap *map);

/* Whether every number of a map that layout_map made has a value of its type. */
bool map_suits(const RecordMap *map, const MappedRecord *record);

/* The index of the first field that ends after `offset`; the count if there is none. */
size_t map_first_after(const RecordMap *map, size_t offset);
/* Whether no field touches the range. */
bool map_is_text(const RecordMap *map, size_t offset, size_t length);
/* For a program that moves bytes: adds to `map` the fields of a range of `source`, as they lie at `target`,
 * which is past all that `map` has. What is left of a number that is cut becomes FIELD_BYTES, or
 * FIELD_DISPUTED if it is one of the host's: move the image of those instead. */
void map_add_range(RecordMap *map, size_t target, const RecordMap *source, size_t offset, size_t length);
