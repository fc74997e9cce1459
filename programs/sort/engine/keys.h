/* Sort keys. The key of a record is a string of bytes that orders as its fields do. The engine never builds
 * it whole: it asks for eight bytes of it at a time. */
#pragma once

#include "programs/sort/fields/view.h"

enum { MOST_KEYS = 128, KEY_WINDOW = 8 };

typedef struct {
    SortField field;
    size_t offset, width;       /* within the key */
    const Collation *collation; /* NULL for a number */
    uint8_t flip;               /* all ones if it descends */
    FieldStorage storage;       /* in the form that is planned */
} Key;

/* Start with just the coding. */
typedef struct {
    const Coding *coding;
    size_t count, width;
    size_t reach; /* the shortest record that holds every field */

    /* The plan for records of one form. Others are slower. */
    bool is_planned, is_sure;
    uint32_t form;
    size_t unsure_start, unsure_length; /* if these bytes are plain text, the key is no guess */
    const uint8_t *first_weights;       /* of the first key's stored bytes, if they are ordered one by one */

    Key keys[MOST_KEYS];
} Keys;

/* False if there are MOST_KEYS already. */
bool keys_add(Keys *keys, SortField field, bool descending);

/* Makes the plan, unless there is one. No other thread may be using the keys. */
void keys_plan(Keys *keys, uint32_t form);
/* Notes a doubt if the record's key is a guess. The other functions note none. */
void keys_check_fully(const Keys *keys, SortRecord record);

static inline void keys_check(const Keys *keys, SortRecord record)
{
    bool is_planned = keys->is_planned && record.form == keys->form;

    if (is_planned && keys->is_sure)
        return;
    if (!is_planned || !keys->unsure_length || record.length < keys->reach ||
        !is_plain_ascii(record.data + keys->unsure_start, keys->unsure_length))
        keys_check_fully(keys, record);
}

/* Writes the whole key, of `width` bytes. */
void keys_write(const Keys *keys, SortRecord record, uint8_t *bytes);

/* The key's bytes from `depth` on, as a number. What a short record lacks counts as zeros. */
uint64_t keys_window(const Keys *keys, SortRecord record, size_t depth);
/* A depth, from `depth` up to `limit`, before which two keys that agree up to `depth` still agree. */
size_t keys_shared(const Keys *keys, SortRecord first, SortRecord second, size_t depth, size_t limit);
int keys_compare(const Keys *keys, SortRecord first, SortRecord second);
