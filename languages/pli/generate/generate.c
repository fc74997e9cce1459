/* The module and its procedures as Lua functions, and a home for each of their variables. */
#include "languages/pli/generate/generate.h"

#include "languages/pli/generate/writer.h"

/* Files in runtime/. */
static const char *const part_names[PART_COUNT] = {
    [PART_STREAM_INPUT] = "stream_input",
    [PART_STREAM_OUTPUT] = "stream_output",
    [PART_RECORDS] = "records",
    [PART_MATHEMATICS] = "mathematics",
    [PART_STRINGS] = "strings",
    [PART_LINKAGE] = "linkage",
    [PART_FILES] = "files",
};

static void add_name(Buffer *names, const char *name)
{
    buffer_format(names, "%s%s", names->length ? ", " : "", name);
}

static bool has_room(const Function *function, int locals)
{
    return function->locals + locals <= LOCALS_IN_FUNCTION &&
           function->outer_locals + function->locals + locals <= LOCALS_IN_CHAIN;
}

static const char *new_home(PliWriter *writer, const char *name, bool local, Buffer *names)
{
    const char *home = local ? pli_unique_name(writer, name) : pli_frame_slot(writer);

    writer->function.locals += local;
    if (names)
        add_name(names, home);
    return home;
}

/* Returns whether they are locals. */
static bool place_parameters(PliWriter *writer, PliScope *scope, Buffer *names)
{
    int count = scope->entry_number != NULL;

    for (const Entity *entity = scope->owned; entity; entity = entity->next_owned)
        count += entity->storage == STORAGE_PARAMETER ? 2 : 0;

    bool local = !count || has_room(&writer->function, count);
    if (scope->entry_number)
        scope->entry_number->home = new_home(writer, "entry", local, names);

    for (Entity *entity = scope->owned; entity; entity = entity->next_owned) {
        if (entity->storage == STORAGE_PARAMETER) {
            entity->home = new_home(writer, entity->name, local, names);
            entity->index = new_home(writer, "slot", local, names);
        }
    }
    return local;
}

static void place_entity(PliWriter *writer, Entity *entity, Buffer *locals)
{
    Function *function = &writer->function;
    bool local = !(entity->addressed && pli_is_held_directly(entity)) && has_room(function, 1);

    if (entity->procedure && !entity->procedure->entry_number) {
        entity->home = entity->procedure->itself->home;
        return;
    }

    entity->home = new_home(writer, entity->name, local, local ? locals : NULL);
    if (!local)
        entity->index = arena_format(writer->arena, "%s, %d", function->scope->frame, function->frame_slots);
}

/* Data has first call on the locals. */
static void declare_variables(PliWriter *writer, const PliScope *scope)
{
    static const EntityKind order[] = {ENTITY_VARIABLE, ENTITY_ENTRY};
    Buffer locals = {0};

    for (size_t i = 0; i < COUNT_OF(order); i++) {
        for (Entity *entity = scope->owned; entity; entity = entity->next_owned) {
            if (entity->kind == order[i] && entity->storage != STORAGE_PARAMETER)
                place_entity(writer, entity, &locals);
        }
    }

    if (locals.length)
        pli_write_line(writer, "local %s", buffer_text(&locals));
    buffer_free(&locals);
}

static int position_of(const Entity *parameter, const Signature *signature)
{
    int position = signature->count - 1;

    while (position >= 0 && signature->parameters[position] != parameter)
        position--;
    return position;
}

/* One of several entries hands its arguments to the procedure, which takes the parameters of them all. */
static void write_entry(PliWriter *writer, const Entity *entry)
{
    Buffer taken = {0};
    Buffer passed = {0};

    for (int i = 0; i < entry->signature.count; i++)
        add_name(&taken, arena_format(writer->arena, "storage%d, slot%d", i, i));

    for (const Entity *entity = entry->procedure->owned; entity; entity = entity->next_owned) {
        int position = position_of(entity, &entry->signature);

        if (entity->storage == STORAGE_PARAMETER)
            buffer_format(&passed, position < 0 ? ", absent, 1" : ", storage%d, slot%d", position, position);
    }

    pli_write_line(writer, "%s = function(%s) return %s(%d%s) end", entry->home, buffer_text(&taken),
                   entry->procedure->itself->home, entry->number, buffer_text(&passed));
    buffer_free(&taken);
    buffer_free(&passed);
}

/* A jump from elsewhere unwinds to `activate`, which calls the body again with the label's number. */
static void write_landing_body(PliWriter *writer, const PliScope *function)
{
    writer->function.has_frame = true;
    pli_write_line(writer, "return (activate(%s, function(label)", function->frame);

    for (const PliScope *scope = function; scope; scope = scope->next) {
        for (const Entity *entity = scope->function == function ? scope->entities : NULL; entity;
             entity = entity->next) {
            if (entity->landing)
                pli_write_line(writer, "if label == %d then goto L%d end", entity->number, entity->number);
        }
    }
    pli_write_actions(writer, &function->body);
    pli_write_line(writer, "end))");
}

static void write_function(PliWriter *writer, PliScope *scope);

static void write_contents(PliWriter *writer, PliScope *scope)
{
    declare_variables(writer, scope);
    for (PliScope *child = scope->children; child; child = child->sibling)
        write_function(writer, child);

    pli_write_actions(writer, &scope->creation);
    pli_write_actions(writer, &scope->prologue);
    if (scope->lands)
        write_landing_body(writer, scope);
    else
        pli_write_actions(writer, &scope->body);
}

/* Whether the frame is needed is known only at the end, so its line is filled in then. */
static void declare_frame(PliWriter *writer, size_t line)
{
    LuaLine *heading = &writer->lines.items[line];

    if (writer->function.has_frame)
        heading->text =
            arena_format(writer->arena, "%s local %s = {}", heading->text, writer->function.scope->frame);
}

static void write_function(PliWriter *writer, PliScope *scope)
{
    Function outer = writer->function;
    Buffer parameters = {0};
    size_t heading = writer->lines.count;

    scope->frame = pli_unique_name(writer, "frame");
    writer->function = (Function){.scope = scope, .outer_locals = outer.outer_locals + outer.locals};
    writer->place = scope->statement->token->position.card->place;

    bool local = place_parameters(writer, scope, &parameters);
    pli_write_line(writer, "%s = function(%s)", scope->itself->home,
                   local ? buffer_text(&parameters) : "...");
    if (!local)
        pli_write_line(writer, "%s = ...", buffer_text(&parameters));
    buffer_free(&parameters);

    write_contents(writer, scope);
    pli_write_line(writer, "end");
    declare_frame(writer, heading);
    writer->function = outer;

    for (const Entity *entry = scope->entry_number ? scope->entries : NULL; entry; entry = entry->next_entry)
        write_entry(writer, entry);
}

static void add_lines(const LuaLine *lines, size_t count, long *number, Buffer *code, Module *module)
{
    for (size_t i = 0; i < count; i++) {
        buffer_add_text(code, lines[i].text);
        buffer_add_byte(code, '\n');
        ++*number;
        if (!i || lines[i].place.line != lines[i - 1].place.line ||
            lines[i].place.file != lines[i - 1].place.file)
            module_note_line(module, *number, lines[i].place);
    }
}

void pli_generate(PliCompiler *compiler, const CheckedProgram *program, Buffer *code, Module *module)
{
    PliScope *scope = program->module;
    PliWriter writer = {.arena = &compiler->arena, .function = {.scope = scope}};
    long number = 0;

    scope->frame = pli_unique_name(&writer, "frame");
    writer.place = scope->statement->token->position.card->place;
    pli_write_line(&writer, "local _ENV, K = ..., {}");
    for (size_t part = 0; part < PART_COUNT; part++) {
        if (program->parts[part])
            pli_write_line(&writer, "use '%s'", part_names[part]);
    }

    size_t preamble = writer.lines.count;
    write_contents(&writer, scope);
    pli_write_line(&writer, "return %s", pli_write_expression(&writer, program->definitions));
    declare_frame(&writer, 0);

    add_lines(writer.lines.items, preamble, &number, code, module);
    add_lines(writer.constants.items, writer.constants.count, &number, code, module);
    add_lines(writer.lines.items + preamble, writer.lines.count - preamble, &number, code, module);
    list_free(&writer.lines);
    list_free(&writer.constants);
}
