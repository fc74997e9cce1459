#include "languages/pli/generate/writer.h"

#include <ctype.h>

void pli_write_line(PliWriter *writer, const char *format, ...)
{
    Buffer text = {0};
    va_list arguments;

    va_start(arguments, format);
    buffer_format_list(&text, format, arguments);
    va_end(arguments);

    list_add(&writer->lines, (LuaLine){arena_text(writer->arena, buffer_text(&text)), writer->place});
    buffer_free(&text);
}

const char *pli_unique_name(PliWriter *writer, const char *name)
{
    char *unique = arena_format(writer->arena, "%s_%d", name, ++writer->names);

    for (char *at = unique; *at; at++) {
        if (!isascii(*at) || !isalnum(*at))
            *at = '_';
    }
    return unique;
}

const char *pli_frame_slot(PliWriter *writer)
{
    Function *function = &writer->function;

    function->has_frame = true;
    return arena_format(writer->arena, "%s[%d]", function->scope->frame, ++function->frame_slots);
}

const char *pli_write_temporary(PliWriter *writer, const char *value)
{
    Function *function = &writer->function;
    bool local = function->temporaries < TEMPORARY_LOCALS;
    const char *name =
        local ? arena_format(writer->arena, "t%d", ++function->temporaries) : pli_frame_slot(writer);

    pli_write_line(writer, "%s%s%s = %s", local && !function->preparing ? "do " : "", local ? "local " : "",
                   name, value);
    function->preparing = function->preparing || local;
    return name;
}

const char *pli_share(PliWriter *writer, const char *value)
{
    const char *known = hash_table_find(&writer->shared, value);
    if (known)
        return known;

    char *name = arena_format(writer->arena, "K[%zu]", writer->constants.count + 1);
    hash_table_set(&writer->shared, writer->arena, value, name);
    list_add(&writer->constants,
             (LuaLine){arena_format(writer->arena, "%s = %s", name, value), writer->place});
    return name;
}

bool pli_is_held_directly(const Entity *entity)
{
    bool own = entity->storage == STORAGE_AUTOMATIC || entity->storage == STORAGE_STATIC;

    return own && !entity->in_bytes && !entity->rank && !entity->members;
}
