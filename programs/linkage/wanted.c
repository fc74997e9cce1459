#include "programs/linkage/wanted.h"

static bool precedes(const WantedNames *wanted, const Symbol *first, const Symbol *second)
{
    return code_page_compare(wanted->page, bytes_of(first->name), bytes_of(second->name)) < 0;
}

static void push(WantedNames *wanted, const Symbol *symbol)
{
    size_t place = wanted->heap.count;

    list_add(&wanted->heap, symbol);
    for (; place && precedes(wanted, symbol, wanted->heap.items[(place - 1) / 2]); place = (place - 1) / 2)
        wanted->heap.items[place] = wanted->heap.items[(place - 1) / 2];
    wanted->heap.items[place] = symbol;
}

static const Symbol *pop(WantedNames *wanted)
{
    const Symbol **heap = wanted->heap.items;
    size_t count = --wanted->heap.count, place = 0;
    const Symbol *first = heap[0], *last = heap[count];

    for (size_t child; (child = 2 * place + 1) < count; place = child) {
        child += child + 1 < count && precedes(wanted, heap[child + 1], heap[child]);
        if (!precedes(wanted, heap[child], last))
            break;
        heap[place] = heap[child];
    }
    heap[place] = last;
    return first;
}

static void add_references(WantedNames *wanted, const SymbolList *references)
{
    for (size_t i = 0; i < references->count; i++) {
        Symbol *symbol = &references->items[i];

        if (!hash_table_find(&wanted->seen, symbol->name)) {
            hash_table_set(&wanted->seen, &wanted->arena, symbol->name, symbol);
            push(wanted, symbol);
        }
    }
}

const Symbol *wanted_next(WantedNames *wanted)
{
    const Phase *phase = wanted->phase;

    while (wanted->modules_seen < phase->modules.count)
        add_references(wanted, &phase->modules.items[wanted->modules_seen++].references);

    while (wanted->heap.count) {
        const Symbol *symbol = pop(wanted);

        if (!phase_find_definition(phase, symbol->name))
            return symbol;
    }
    return NULL;
}

void wanted_free(WantedNames *wanted)
{
    arena_free(&wanted->arena);
    list_free(&wanted->heap);
}
