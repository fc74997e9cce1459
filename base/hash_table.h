/* A map from keys to pointers, in an arena. It starts as {0}. */
#pragma once

#include "base/text.h"

typedef struct {
    struct HashNode *root;
} HashTable;

/* NULL if the key is not there. */
void *hash_table_get(const HashTable *table, Bytes key);
/* The key must last as long as the arena. Putting NULL takes it out. */
void hash_table_put(HashTable *table, Arena *arena, Bytes key, void *value);

/* The same for keys that are C strings. */
void *hash_table_find(const HashTable *table, const char *name);
void hash_table_set(HashTable *table, Arena *arena, const char *name, void *value);

/* It depends on the host's byte order, so it is not for storing. `seed` is 0, or the hash of what came
 * before.
 */
uint64_t hash_bytes(uint64_t seed, Bytes bytes);
