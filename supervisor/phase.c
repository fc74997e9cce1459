#include "supervisor/phase.h"

#include "supervisor/system_tables.h"

#define SIGNATURE "jobdeck phase 1"

typedef struct {
    size_t module;
    const Symbol *symbol;
} Definition;

void phase_add_module(Phase *phase, const Module *module)
{
    for (size_t i = 0; i < module->definitions.count; i++) {
        const Symbol *symbol = &module->definitions.items[i];
        if (hash_table_find(&phase->definitions, symbol->name))
            continue;

        Definition *definition = arena_allocate(&phase->arena, sizeof *definition);
        *definition = (Definition){phase->modules.count, symbol};
        hash_table_set(&phase->definitions, &phase->arena, symbol->name, definition);
    }
    for (size_t i = 0; i < module->references.count; i++) {
        const char *name = module->references.items[i].name;

        if (!hash_table_find(&phase->references, name))
            hash_table_set(&phase->references, &phase->arena, name, (void *)module->name);
    }

    if (!phase->modules.count)
        phase->kind = module->kind;
    list_add(&phase->modules, *module);
}

const Module *phase_find_definition(const Phase *phase, const char *name)
{
    const Definition *definition = hash_table_find(&phase->definitions, name);
    return definition ? &phase->modules.items[definition->module] : NULL;
}

const Symbol *phase_find_symbol(const Phase *phase, const char *name)
{
    const Definition *definition = hash_table_find(&phase->definitions, name);
    return definition ? definition->symbol : NULL;
}

const char *phase_first_user(const Phase *phase, const char *name)
{
    const char *user = hash_table_find(&phase->references, name);
    return user ? user : phase->name;
}

void phase_pack(const Phase *phase, Buffer *content)
{
    pack_text(content, SIGNATURE);
    pack_text(content, phase->name);
    pack_text(content, phase->entry);

    pack_number(content, phase->modules.count);
    for (size_t i = 0; i < phase->modules.count; i++)
        module_pack(&phase->modules.items[i], content);

    pack_symbols(content, &phase->unresolved);
    pack_bytes(content, phase->executable);
}

bool phase_unpack(Bytes content, Phase *phase, Error *error)
{
    Unpacker unpacker = {.rest = content};

    *phase = (Phase){0};
    if (!text_equal(unpack_text(&unpacker), SIGNATURE))
        return fail(error, NULL, "the member is not a phase that jobdeck's linkage editor made");

    phase->name = unpack_text(&unpacker);
    phase->entry = unpack_text(&unpacker);
    for (size_t left = unpack_number(&unpacker); left && !unpacker.damaged; left--) {
        Module module = module_unpack(&unpacker);
        phase_add_module(phase, &module);
    }

    unpack_symbols(&unpacker, &phase->unresolved);
    phase->executable = unpack_bytes(&unpacker);

    if (unpacker.damaged || !phase->modules.count) {
        phase_free(phase);
        return fail(error, NULL, "phase %s is damaged", phase->name);
    }
    return true;
}

void phase_free(Phase *phase)
{
    for (size_t i = 0; i < phase->modules.count; i++)
        module_free(&phase->modules.items[i]);
    phase_free_but_modules(phase);
}

void phase_free_but_modules(Phase *phase)
{
    list_free(&phase->modules);
    list_free(&phase->unresolved);
    arena_free(&phase->arena);
    phase->definitions = phase->references = (HashTable){0};
}

bool phase_to_cards(Bytes content, const char *name, Buffer *cards, Error *error)
{
    Phase phase;
    if (!phase_unpack(content, &phase, error))
        return false;

    Buffer statement = {0};
    buffer_format(&statement, " PHASE %s,+X'000000'", name);
    bytes_to_field(buffer_bytes(&statement), buffer_extend(cards, CARD_COLUMNS), CARD_COLUMNS);
    buffer_free(&statement);

    /* An ENTRY statement would serve only the first phase of a batch, so a module carries the entry. */
    for (size_t i = 0; i < phase.modules.count; i++) {
        Module *module = &phase.modules.items[i];

        module->entry = module_definition(module, phase.entry) ? phase.entry : NULL;
        module_to_cards(module, cards);
    }
    phase_free(&phase);
    return true;
}

static void describe_module(const Module *module, Buffer *lines)
{
    buffer_format(lines, "MODULE      %-8s  %-8s %8zu BYTES", module->name, module->language,
                  module->code.length);
    for (size_t i = 0; i < module->definitions.count; i++)
        buffer_format(lines, "%s %s", i ? "" : "  DEFINES", module->definitions.items[i].name);
    buffer_add_byte(lines, '\n');
}

bool phase_describe(Bytes content, Buffer *lines, Error *error)
{
    Phase phase;
    if (!phase_unpack(content, &phase, error))
        return false;

    buffer_format(lines, "ENTRY       %s\n", phase.entry);
    for (size_t i = 0; i < phase.modules.count; i++)
        describe_module(&phase.modules.items[i], lines);
    for (size_t i = 0; i < phase.unresolved.count; i++)
        buffer_format(lines, "UNRESOLVED  %s\n", phase.unresolved.items[i].name);

    phase_free(&phase);
    return true;
}

const PhaseKind *phase_kind(const Step *step, ModuleKind kind)
{
    return &step->tables->phase_kinds[kind];
}

bool step_run_phase(Step *step, Bytes content, Error *error)
{
    step->is_application = true;
    if (step->dispatcher)
        return step->dispatcher->run(step->dispatcher, step, &content, error);

    Phase phase;
    if (!phase_unpack(content, &phase, error))
        return false;

    bool succeeded = phase_kind(step, phase.kind)->run(step, &phase, error);
    phase_free(&phase);
    return succeeded;
}
