#include "base/hash_table.h"

#include <string.h>

/* The table is a tree whose every level takes two more bits of the hash, so nothing is ever moved. */
typedef struct HashNode {
    struct HashNode *children[4];
    Bytes key;
    void *value;
} HashNode;

static uint64_t mix(uint64_t hash, uint64_t word)
{
    const uint64_t golden_ratio = 0x9E3779B97F4A7C15;

    hash = (hash ^ word) * golden_ratio;
    return (hash ^ hash >> 32) * golden_ratio;
}

uint64_t hash_bytes(uint64_t seed, Bytes bytes)
{
    uint64_t hash = mix(seed, bytes.length + 1), word;

    for (; bytes.length >= sizeof word;
         bytes = (Bytes){bytes.data + sizeof word, bytes.length - sizeof word}) {
        memcpy(&word, bytes.data, sizeof word);
        hash = mix(hash, word);
    }
    return mix(hash, bytes_big_endian(bytes));
}

static HashNode **place_of(HashNode **place, Bytes key)
{
    for (uint64_t hash = hash_bytes(0, key); *place && !bytes_equal((*place)->key, key); hash <<= 2)
        place = &(*place)->children[hash >> 62];
    return place;
}

void *hash_table_get(const HashTable *table, Bytes key)
{
    HashNode *root = table->root;
    const HashNode *node = *place_of(&root, key);

    return node ? node->value : NULL;
}

void hash_table_put(HashTable *table, Arena *arena, Bytes key, void *value)
{
    HashNode **place = place_of(&table->root, key);

    if (!*place)
        *place = arena_allocate(arena, sizeof **place);
    (*place)->key = key;
    (*place)->value = value;
}

void *hash_table_find(const HashTable *table, const char *name)
{
    return hash_table_get(table, bytes_of(name));
}

void hash_table_set(HashTable *table, Arena *arena, const char *name, void *value)
{
    hash_table_put(table, arena, bytes_of(name), value);
}
