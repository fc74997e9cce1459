#include "base/memory.h"

#include <stdalign.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* ASan sees an overrun inside an arena's block only if it is told where each allocation ends. */
#ifdef ARENA_RED_ZONE
#include <sanitizer/asan_interface.h>
#else
#define ARENA_RED_ZONE                             0
#define ASAN_POISON_MEMORY_REGION(address, size)   ((void)0)
#define ASAN_UNPOISON_MEMORY_REGION(address, size) ((void)0)
#endif

enum { ARENA_BLOCK_SIZE = 16 * 1024, FIRST_LIST_CAPACITY = 8 };

typedef struct ArenaBlock {
    struct ArenaBlock *next;
    size_t used, size;
    alignas(max_align_t) char data[];
} ArenaBlock;

void *allocate(size_t size)
{
    void *memory = calloc(1, size ? size : 1);
    if (!memory)
        out_of_memory();
    return memory;
}

void *reallocate(void *memory, size_t size)
{
    void *moved = realloc(memory, size ? size : 1);
    if (!moved)
        out_of_memory();
    return moved;
}

char *copy_text(const char *text)
{
    size_t size = strlen(text) + 1;
    return memcpy(allocate(size), text, size);
}

static char *format_arguments(const char *format, va_list arguments)
{
    char *text;
    if (vasprintf(&text, format, arguments) < 0)
        out_of_memory();
    return text;
}

char *format_text(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = format_arguments(format, arguments);
    va_end(arguments);
    return text;
}

void *arena_allocate(Arena *arena, size_t size)
{
    size_t room = (size + ARENA_RED_ZONE + alignof(max_align_t) - 1) & ~(alignof(max_align_t) - 1);

    ArenaBlock *block = arena->blocks;
    if (!block || block->size - block->used < room) {
        size_t block_size = room > ARENA_BLOCK_SIZE ? room : ARENA_BLOCK_SIZE;
        block = reallocate(NULL, sizeof *block + block_size);
        *block = (ArenaBlock){.next = arena->blocks, .size = block_size};
        arena->blocks = block;
        ASAN_POISON_MEMORY_REGION(block->data, block_size);
    }

    void *memory = block->data + block->used;
    block->used += room;
    ASAN_UNPOISON_MEMORY_REGION(memory, size);
    return memset(memory, 0, size);
}

char *arena_copy(Arena *arena, const void *data, size_t length)
{
    char *copy = arena_allocate(arena, length + 1);
    return length ? memcpy(copy, data, length) : copy;
}

char *arena_text(Arena *arena, const char *text)
{
    return arena_copy(arena, text, strlen(text));
}

char *arena_format(Arena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = format_arguments(format, arguments);
    va_end(arguments);

    char *copy = arena_text(arena, text);
    free(text);
    return copy;
}

void arena_free(Arena *arena)
{
    while (arena->blocks) {
        ArenaBlock *block = arena->blocks;
        arena->blocks = block->next;
        free(block);
    }
}

void *list_grow(void *items, size_t count, size_t *capacity, size_t item_size)
{
    if (count < *capacity)
        return items;

    *capacity = count ? count * 2 : FIRST_LIST_CAPACITY;
    return reallocate(items, *capacity * item_size);
}

void *list_release(void *items, size_t *count, size_t *capacity)
{
    free(items);
    *count = *capacity = 0;
    return NULL;
}
