/* What jobdeck does when memory runs out. A user's program shares memory.c, but ends with an abend. */
#include <jansson.h>
#include <libxml/xmlmemory.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/error.h"

_Noreturn void out_of_memory(void)
{
    fputs("jobdeck: error: out of memory\n", stderr);
    _Exit(EXIT_SITE_FAILED);
}

static void *allocate_uncleared(size_t size)
{
    return reallocate(NULL, size);
}

/* Left to themselves, these libraries would drop a field or an element, or call a good file malformed. */
__attribute__((constructor)) static void serve_libraries(void)
{
    json_set_alloc_funcs(allocate_uncleared, free);
    xmlMemSetup(free, allocate_uncleared, reallocate, copy_text);
}
