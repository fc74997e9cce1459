/* Sort keys. The key of a record is a string of bytes that orders as its fields do. It is never built whole:
 * the engine asks for eight bytes of it at a time. */
#pragma once

#include "programs/sort/fields/field.h"

enum { MOST_KEYS = 128, KEY_WINDOW = 8 };

typedef struct {
    SortField field;
    size_t offset, width;   /* within the key */
    const uint8_t *weights; /* NULL for a number */
    uint8_t flip;           /* all ones if it descends */
} Key;

/* Start with just the coding. */
typedef struct {
    const Coding *coding;
    size_t count, width;
    size_t reach; /* the shortest record that holds every field */
    Key keys[MOST_KEYS];
} Keys;

/* False if there are MOST_KEYS already. */
bool keys_add(Keys *keys, SortField field, bool descending);

/* The key's bytes from `depth` on, as a number. What a short record lacks counts as zeros. */
uint64_t keys_window(const Keys *keys, Bytes record, size_t depth);
/* A depth, from `depth` up to `limit`, before which two keys that agree up to `depth` still agree. */
size_t keys_shared(const Keys *keys, Bytes first, Bytes second, size_t depth, size_t limit);
int keys_compare(const Keys *keys, Bytes first, Bytes second);
