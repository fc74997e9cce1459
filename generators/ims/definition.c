#include "generators/ims/definition.h"

static const char listing_controls[] = "TITLE PRINT EJECT SPACE";

static void report_statement(ImsDefinition *definition, const MacroStatement *statement, Error *error)
{
    locate_in_statement(error, statement, statement->operation);
    diagnose(definition->diagnostics, SEVERITY_ERROR, error);
}

static MacroKind find_macro(ImsDefinition *definition, const MacroStatement *statement)
{
    Spelling spelling = {.word = statement->operation};
    Error error;

    for (MacroKind kind = 0; kind < MACRO_COUNT; kind++) {
        if (bytes_are(statement->operation, macros[kind].name))
            return kind;
        spelling_offer(&spelling, macros[kind].name);
    }
    if (bytes_among(statement->operation, listing_controls))
        return NO_MACRO;

    fail_input(&error, NULL, "unknown macro %.*s", SHOW(statement->operation));
    error_suggest(&error, &spelling);
    report_statement(definition, statement, &error);
    return NO_MACRO;
}

/* A macro belongs to the one before it, or to one that that belongs to. A CTLUNIT takes the terminals after
 * it. */
static ImsEntry *find_parent(const ImsDefinition *definition, MacroKind kind)
{
    ImsEntry *entry =
        definition->entries.count ? definition->entries.items[definition->entries.count - 1] : NULL;

    while (entry && entry->kind != macros[kind].parent && !(kind == TERMINAL && entry->kind == CTLUNIT))
        entry = entry->parent;
    return entry;
}

static void check_position(const ImsDefinition *definition, const ImsEntry *entry)
{
    const Macro *macro = &macros[entry->kind];
    const ImsEntry *earlier = definition->first[entry->kind];
    Bytes operation = entry->statement.operation;

    if (macro->once && earlier)
        entry_report(entry, operation, "there is only one %s, and it is at line %ld", macro->name,
                     entry_line(earlier));
    else if (definition->first[IMSGEN])
        entry_report(entry, operation, "IMSGEN must be the last macro, and %s follows it", macro->name);
    else if (entry->kind == IMSCTRL && definition->entries.count)
        entry_report(entry, operation, "IMSCTRL must be the first macro");
    else if (macro->parent != NO_MACRO && !entry->parent)
        entry_report(entry, operation, "%s must follow its %s", macro->name, macros[macro->parent].name);
}

static void add_entry(ImsDefinition *definition, MacroKind kind, const MacroStatement *statement)
{
    ImsEntry *entry = arena_allocate(&definition->arena, sizeof *entry);

    *entry = (ImsEntry){kind, *statement, definition->diagnostics, .parent = find_parent(definition, kind)};
    check_position(definition, entry);
    entry_read_operands(entry);

    if (entry->parent)
        entry->parent->child_count++;
    if (!definition->first[kind])
        definition->first[kind] = entry;
    list_add(&definition->entries, entry);
}

void definition_read(ImsDefinition *definition, CardReader *cards)
{
    StatementReader reader = {cards, definition->diagnostics, &definition->arena, NULL};
    MacroStatement statement;
    bool ended = false;

    while (read_macro_statement(&reader, &statement)) {
        definition->end = statement.origins[0].card->place;
        if (ended) {
            Error error;
            fail_input(&error, NULL, "the statements from here on are after END, and would be lost");
            report_statement(definition, &statement, &error);
            return;
        }

        ended = bytes_are(statement.operation, "END");
        MacroKind kind = ended ? NO_MACRO : find_macro(definition, &statement);
        if (kind != NO_MACRO)
            add_entry(definition, kind, &statement);
    }
}

static json_t *with_parents(const ImsEntry *entry)
{
    json_t *values = json_object();

    for (; entry; entry = entry->parent)
        json_object_update_missing(values, entry->values);
    return values;
}

json_t *definition_to_json(const ImsDefinition *definition)
{
    json_t *lists = json_object();
    for (MacroKind kind = 0; kind < MACRO_COUNT; kind++)
        json_object_set_new(lists, macros[kind].name, json_array());

    for (size_t i = 0; i < definition->entries.count; i++) {
        const ImsEntry *entry = definition->entries.items[i];
        json_t *list = json_object_get(lists, macros[entry->kind].name);

        if (!entry->names.count)
            json_array_append_new(list, with_parents(entry));
        for (size_t j = 0; j < entry->names.count; j++) {
            json_t *values = with_parents(entry);
            json_object_set_new(values, "name",
                                json_stringn(entry->names.items[j].data, entry->names.items[j].length));
            json_array_append_new(list, values);
        }
    }
    return lists;
}

void definition_free(ImsDefinition *definition)
{
    for (size_t i = 0; i < definition->entries.count; i++)
        entry_free(definition->entries.items[i]);
    list_free(&definition->entries);
    arena_free(&definition->arena);
}
