/* The logical check of a system definition. */
#include <stdlib.h>

#include "devices/disk.h"
#include "generators/ims/definition.h"

enum { MOST_LINES = 999, MOST_TERMINALS_ON_A_LINE = 999 };

typedef struct {
    ImsDefinition *definition;
    const ImsEntry *system; /* NULL if IMSCTRL is missing or wrong */
    json_t *taken;          /* each name that must be unique, and the index of the entry that has it */
    size_t index;           /* of the entry at hand */
    const ImsEntry *master;
    long lines, terminals; /* the latter on the line at hand */
} Logic;

/* The entry that has taken the name in this scope before; else NULL, and the entry at hand takes it. */
static const ImsEntry *take_name(Logic *logic, const char *scope, const ImsEntry *within, Bytes name)
{
    char *key = format_text("%s %ld %.*s", scope, within ? entry_line(within) : 0, SHOW(name));
    json_t *earlier = json_object_get(logic->taken, key);

    if (!earlier)
        json_object_set_new(logic->taken, key, json_integer((json_int_t)logic->index));
    free(key);
    return earlier ? logic->definition->entries.items[json_integer_value(earlier)] : NULL;
}

static void check_unique(Logic *logic, const ImsEntry *entry, const char *what, const char *keyword,
                         const char *key, const ImsEntry *within)
{
    const char *name = entry_text(entry, key);
    const ImsEntry *earlier = name[0] ? take_name(logic, what, within, bytes_of(name)) : NULL;

    if (earlier)
        entry_report(entry, entry_operand(entry, keyword), "%s %s is already defined at line %ld", what, name,
                     entry_line(earlier));
}

static void check_queue(const ImsEntry *entry, const char *disk_key, const char *records_key)
{
    const DiskType *disk = disk_type_find(entry_text(entry, disk_key));
    long size = entry_number(entry, "buffer_size"), records = entry_number(entry, records_key);
    bool reported = !text_equal(disk_key, "block_disk") &&
                    text_equal(entry_text(entry, disk_key), entry_text(entry, "block_disk"));

    if (size > (long)disk->largest_block && !reported)
        entry_report(entry, entry_operand(entry, "DSETS"),
                     "a buffer of %ld bytes does not fit a %s track of %zu", size, disk->name,
                     disk->largest_block);
    if (records <= entry_number(entry, "reserve"))
        entry_report(entry, entry_operand(entry, "RECORDS"),
                     "a queue of %ld records is used up by the %ld that SHUTDWN keeps back", records,
                     entry_number(entry, "reserve"));
}

static void check_queues(Logic *logic, ImsEntry *entry)
{
    long shorter = entry_number(entry, "short_length"), longer = entry_number(entry, "long_length");

    (void)logic;
    entry_default(entry, "short_disk", json_string(entry_text(entry, "block_disk")));
    entry_default(entry, "long_disk", json_string(entry_text(entry, "short_disk")));
    entry_default(entry, "buffer_size", json_integer(longer));
    if (entry->faulty)
        return;

    if (shorter > longer)
        entry_report(entry, entry_operand(entry, "RECLNG"),
                     "the short messages' record, %ld, is longer than the long messages', %ld", shorter,
                     longer);
    if (entry_number(entry, "buffer_size") < longer)
        entry_report(entry, entry_operand(entry, "BUFFERS"), "a buffer must hold a long record of %ld bytes",
                     longer);
    check_queue(entry, "block_disk", "block_records");
    check_queue(entry, "short_disk", "short_records");
    check_queue(entry, "long_disk", "long_records");
}

static void check_scratchpads(Logic *logic, ImsEntry *entry)
{
    (void)logic;
    if (entry->faulty)
        return;

    if (entry_has(entry, "core_count") != entry_has(entry, "core_size"))
        entry_report(entry, entry_operand(entry, "CORE"), "CORE needs both a count and a size");
    if (entry_has(entry, "disk_count") != entry_has(entry, "disk_size"))
        entry_report(entry, entry_operand(entry, "DASD"), "DASD needs both a count and a size");
    if (!json_object_size(entry->values))
        entry_report(entry, entry->statement.operation, "SPAREA needs CORE= or DASD=");
}

static void check_database(Logic *logic, ImsEntry *entry)
{
    for (size_t i = 0; i < entry->names.count; i++) {
        Bytes name = entry->names.items[i];
        const ImsEntry *earlier = take_name(logic, "database", NULL, name);

        if (earlier)
            entry_report(entry, name, "database %.*s is already defined at line %ld", SHOW(name),
                         entry_line(earlier));
    }
}

static bool is_batch_system(const Logic *logic)
{
    return text_equal(entry_text(logic->definition->first[IMSCTRL], "generation"), "BATCH");
}

static void check_class(const Logic *logic, const ImsEntry *entry, const char *keyword)
{
    long class = json_integer_value(json_object_get(entry->values, "class"));

    if (logic->system && class > entry_number(logic->system, "classes"))
        entry_report(entry, entry_operand(entry, keyword),
                     "class %ld is never scheduled, since MAXCLAS is %ld", class,
                     entry_number(logic->system, "classes"));
}

static void check_program(Logic *logic, ImsEntry *entry)
{
    check_unique(logic, entry, "program", "PSB", "program", NULL);
    check_class(logic, entry, "PGMTYPE");

    if (entry->faulty || !text_equal(entry_text(entry, "type"), "TP"))
        return;
    if (is_batch_system(logic))
        entry_report(entry, entry_operand(entry, "PGMTYPE"),
                     "a BATCH system has only programs of PGMTYPE=BATCH");
    else if (!entry->child_count)
        entry_report(entry, entry->statement.operation,
                     "message program %s has no TRANSACT, so it can never run", entry_text(entry, "program"));
}

/* A message's first word is a transaction code or a logical terminal, so the two share their names. */
static void check_destination(Logic *logic, const ImsEntry *entry, Bytes name)
{
    const ImsEntry *earlier = take_name(logic, "destination", NULL, name);

    if (bytes_are(name, "WTOR") || bytes_are(name, "DFSMTCNT") ||
        (entry->kind == NAME && bytes_start_with(name, "INQU")))
        entry_report(entry, name, "the name %.*s is reserved for the system", SHOW(name));
    else if (earlier && earlier->kind == TRANSACT)
        entry_report(entry, name, "%.*s is already a transaction code of program %s, at line %ld", SHOW(name),
                     entry_text(earlier, "program"), entry_line(earlier));
    else if (earlier)
        entry_report(entry, name, "%.*s is already a logical terminal, at line %ld", SHOW(name),
                     entry_line(earlier));
}

static void check_conversation(const Logic *logic, const ImsEntry *entry)
{
    const ImsEntry *areas = logic->definition->first[SPAREA];
    const char *place = entry_text(entry, "scratchpad_place");
    long size = entry_number(entry, "scratchpad_size");
    long room = entry_number(areas, text_equal(place, "CORE") ? "core_size" : "disk_size");
    Bytes operand = entry_operand(entry, "SPA");

    if (text_equal(entry_text(entry, "type"), "BATCH"))
        entry_report(entry, operand, "a batch program cannot hold a conversation");
    else if (!size)
        entry_report(entry, operand, "SPA needs a size");
    else if (!room && !(areas && areas->faulty))
        entry_report(entry, operand, "no SPAREA macro provides scratchpads with %s=", place);
    else if (room && size > room)
        entry_report(entry, operand, "a scratchpad of %ld bytes is larger than SPAREA's %ld in %s", size,
                     room, place);

    if (text_equal(entry_text(entry, "mode"), "MULT"))
        entry_report(entry, entry_operand(entry, "MODE"), "a conversation needs MODE=SNGL");
}

/* A conversational program reads its scratchpad first, whatever the transaction. */
static void check_character(ImsEntry *entry, bool conversational)
{
    const char *character = conversational ? "conversational" : "not conversational";

    entry_default(entry->parent, "character", json_string(character));
    if (!text_equal(entry_text(entry, "character"), character))
        entry_report(entry, entry_operand(entry, "SPA"),
                     "this transaction is %s, and the first of program %s is %s", character,
                     entry_text(entry, "program"), entry_text(entry, "character"));
}

static void check_transaction(Logic *logic, ImsEntry *entry)
{
    bool batch = text_equal(entry_text(entry, "type"), "BATCH");
    bool conversational = entry_has(entry, "scratchpad_size") || entry_has(entry, "scratchpad_place");

    for (size_t i = 0; i < entry->names.count; i++)
        check_destination(logic, entry, entry->names.items[i]);
    check_class(logic, entry, "MSGTYPE");

    entry_default(entry, "priority", json_integer(batch ? 0 : 1));
    entry_default(entry, "limit_priority", json_integer(entry_number(entry, "priority")));
    entry_default(entry, "mode", json_string(conversational ? "SNGL" : "MULT"));
    if (batch && entry_number(entry, "priority") + entry_number(entry, "limit_priority"))
        entry_report(entry, entry_operand(entry, "PRTY"),
                     "messages never schedule a batch program, so its priority is 0");
    if (entry->faulty)
        return;

    if (text_equal(entry_text(entry, "recovery"), "NORECOV") &&
        text_equal(entry_text(entry, "inquiry"), "NO"))
        entry_report(entry, entry_operand(entry, "INQUIRY"), "only an inquiry can do without recovery");
    if (conversational) {
        entry_default(entry, "scratchpad_place", json_string("CORE"));
        check_conversation(logic, entry);
    }
    if (entry->parent)
        check_character(entry, conversational);
}

static void check_line_group(Logic *logic, ImsEntry *entry)
{
    check_unique(logic, entry, "line group", "DDNAME", "ddname", NULL);
}

static void check_line(Logic *logic, ImsEntry *entry)
{
    check_unique(logic, entry, "line", "ADDR", "line_address", NULL);
    entry_default(entry, "line", json_integer(++logic->lines));
    logic->terminals = 0;
    if (logic->lines == MOST_LINES + 1)
        entry_report(entry, entry->statement.operation, "a system has at most %d lines", MOST_LINES);
}

static bool has_unit_type(const ImsEntry *entry, const char *types)
{
    return bytes_among(bytes_of(entry_text(entry, "unit_type")), types);
}

static void check_control_unit(Logic *logic, ImsEntry *entry)
{
    const ImsEntry *group = entry->parent ? entry->parent->parent : NULL;

    check_unique(logic, entry, "control unit", "ADDR", "unit_address", entry->parent);
    if (group && !group->faulty && !has_unit_type(entry, "2260 3270"))
        entry_report(entry, entry->statement.operation,
                     "only 2260 and 3270 lines have control units, and this is %s",
                     entry_text(entry, "unit_type"));
}

static void check_terminal(Logic *logic, ImsEntry *entry)
{
    bool point_to_point = has_unit_type(entry, "2741 33/35 T100");
    Bytes operation = entry->statement.operation;

    check_unique(logic, entry, "terminal", "ADDR", "terminal_address", entry->parent);
    entry_default(entry, "terminal", json_integer(++logic->terminals));

    if (point_to_point && logic->terminals > 1)
        entry_report(entry, operation, "a %s line has only one terminal", entry_text(entry, "unit_type"));
    else if (logic->terminals == MOST_TERMINALS_ON_A_LINE + 1)
        entry_report(entry, operation, "a line has at most %d terminals", MOST_TERMINALS_ON_A_LINE);
    else if (!point_to_point && !entry->faulty && entry->parent && entry->parent->child_count > 1 &&
             !entry_has(entry, "terminal_address"))
        entry_report(entry, operation, "a terminal that shares its line needs ADDR=");
}

static void check_name(Logic *logic, ImsEntry *entry)
{
    for (size_t i = 0; i < entry->names.count; i++)
        check_destination(logic, entry, entry->names.items[i]);
    if (!entry_has(entry, "master"))
        return;

    if (logic->master)
        entry_report(entry, entry_operand(entry, ""), "the master terminal is already named at line %ld",
                     entry_line(logic->master));
    else
        logic->master = entry;
    if (entry->names.count > 1)
        entry_report(entry, entry->names.items[1], "the master terminal needs a NAME macro to itself");
}

static void (*const checks[MACRO_COUNT])(Logic *logic, ImsEntry *entry) = {
    [MSGQUEUE] = check_queues, [SPAREA] = check_scratchpads,   [DATABASE] = check_database,
    [APPLCTN] = check_program, [TRANSACT] = check_transaction, [LINEGRP] = check_line_group,
    [LINE] = check_line,       [CTLUNIT] = check_control_unit, [TERMINAL] = check_terminal,
    [NAME] = check_name,
};

static void check_entry(Logic *logic, ImsEntry *entry)
{
    const Macro *macro = &macros[entry->kind];

    if (macro->online && is_batch_system(logic)) {
        entry_report(entry, entry->statement.operation, "a BATCH system has no %s", macro->name);
        return;
    }
    if (macro->lacks && !entry->child_count)
        entry_report(entry, entry->statement.operation, "this %s has no %s after it", macro->name,
                     macro->lacks);
    if (checks[entry->kind])
        checks[entry->kind](logic, entry);
}

static void require(const ImsDefinition *definition, bool present, const char *text)
{
    Error error;
    if (present)
        return;

    fail_input(&error, NULL, "%s", text);
    error_locate(&error, definition->end, bytes_of(""), 0, 0);
    diagnose(definition->diagnostics, SEVERITY_ERROR, &error);
}

void definition_check(ImsDefinition *definition)
{
    const ImsEntry *system = definition->first[IMSCTRL];
    Logic logic = {definition, system && !system->faulty ? system : NULL, .taken = json_object()};

    for (; logic.index < definition->entries.count; logic.index++)
        check_entry(&logic, definition->entries.items[logic.index]);
    json_decref(logic.taken);

    require(definition, system, "the definition has no IMSCTRL macro");
    if (system && !is_batch_system(&logic)) {
        require(definition, definition->first[MSGQUEUE], "an on-line system needs a MSGQUEUE macro");
        require(definition, logic.master,
                "an on-line system needs a master terminal, as in NAME (CONTROL,MASTER)");
    }
    require(definition, definition->first[IMSGEN], "the definition does not end with an IMSGEN macro");
}
