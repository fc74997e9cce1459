/* LIBDEF, LIBDROP and LIBLIST. */
#include "jcl/dos/files/libraries.h"
#include "jcl/dos/verbs.h"

/* Two such lists, a private library and the system's fill a chain. */
enum { LONGEST_SEARCH = LONGEST_CHAIN / 2 - 1 };

static const char *const type_names[LIBRARY_KINDS] = {[LIBRARY_SOURCE] = "SOURCE",
                                                      [LIBRARY_OBJECT] = "OBJ",
                                                      [LIBRARY_CORE] = "PHASE",
                                                      [LIBRARY_PROCEDURE] = "PROC"};

typedef struct {
    unsigned kinds; /* none for DUMP, since nothing here takes a dump */
    bool permanent, search, catalog;
    LibraryDefinition given;
} Request;

static bool parse_type(const DosStatement *statement, Request *request, Error *error)
{
    Bytes type = operand_at(statement, 0);

    for (int kind = 0; kind < LIBRARY_KINDS; kind++) {
        if (bytes_are(type, "*") || bytes_are(type, type_names[kind]))
            request->kinds |= 1U << kind;
    }
    return request->kinds || bytes_are(type, "DUMP") ||
           fail_field(error, statement, type, MSG_INVALID_STATEMENT,
                      "%.*s starts with PHASE, OBJ, SOURCE, PROC, DUMP or *", SHOW(statement->verb));
}

static bool parse_sublibrary(JobControl *control, const DosStatement *statement, Bytes name,
                             const Request *request, SublibraryName *parsed, Error *error)
{
    Sublibrary sublibrary;

    *parsed = (SublibraryName){0};
    if (!sublibrary_name_is_valid(name))
        return fail_field(error, statement, name, MSG_INVALID_STATEMENT,
                          "a sublibrary is LIBRARY.SUBLIBRARY, of up to 7 and 8 letters and digits");
    if (control->state.skipping || !request->kinds)
        return true;

    ReadResult found = find_sublibrary(&control->partition, name, parsed, &sublibrary, error);
    if (found != READ_END || partition_deck_defines(&control->partition, parsed->name))
        return found != READ_FAULT;

    fail_field(error, statement, name, MSG_NO_SUBLIBRARY, "there is no sublibrary %s", parsed->name);
    error_hint(error, "LIBR makes one with DEFINE SUBLIB=%s", parsed->name);
    return site_lacks(&control->partition, error);
}

static bool parse_search(JobControl *control, const DosStatement *statement, Bytes value, Request *request,
                         Error *error)
{
    Bytes rest = operand_unwrapped(value);

    request->search = true;
    do {
        SublibraryName name;

        if (request->given.search.count == LONGEST_SEARCH)
            return fail_field(error, statement, rest, MSG_INVALID_STATEMENT,
                              "SEARCH names at most %d sublibraries", LONGEST_SEARCH);
        if (!parse_sublibrary(control, statement, bytes_split(&rest, ','), request, &name, error))
            return false;
        list_add(&request->given.search, name);
    } while (rest.length);
    return true;
}

static bool take_lifetime(Bytes operand, Request *request)
{
    request->permanent |= bytes_are(operand, "PERM");
    return operand_among(operand, "TEMP PERM");
}

static bool parse_definition(JobControl *control, const DosStatement *statement, Bytes operand,
                             Request *request, Error *error)
{
    Bytes value;

    if (operand_keyword(operand, "SEARCH", &value))
        return parse_search(control, statement, value, request, error);
    if (!operand_keyword(operand, "CATALOG", &value))
        return take_lifetime(operand, request) || fail_field(error, statement, operand, MSG_INVALID_STATEMENT,
                                                             "LIBDEF takes SEARCH=, CATALOG=, TEMP and PERM");

    request->catalog = true;
    if (request->kinds && !(request->kinds & 1U << LIBRARY_CORE))
        return fail_field(error, statement, operand, MSG_INVALID_STATEMENT,
                          "CATALOG= is for phases; LIBR catalogs the other types");
    return parse_sublibrary(control, statement, operand_unwrapped(value), request, &request->given.catalog,
                            error);
}

static void apply(JobControl *control, const Request *request)
{
    Definitions *definitions = request->permanent ? &control->partition.permanent_libraries
                                                  : &control->partition.temporary_libraries;

    for (int kind = 0; kind < LIBRARY_KINDS && !control->state.skipping; kind++) {
        LibraryDefinition *definition = &definitions->of[kind];
        if (!(request->kinds & 1U << kind))
            continue;

        if (request->catalog && kind == LIBRARY_CORE)
            definition->catalog = request->given.catalog;
        if (request->search)
            list_free(&definition->search);
        for (size_t i = 0; i < request->given.search.count; i++)
            list_add(&definition->search, request->given.search.items[i]);
    }
}

/* LIBDEF type[,SEARCH=(list)][,CATALOG=sublibrary][,TEMP|PERM] */
bool define_libraries(JobControl *control, const DosStatement *statement, Error *error)
{
    Request request = {0};
    bool valid = parse_type(statement, &request, error);

    for (int i = 1; valid && i < statement->operand_count; i++)
        valid = parse_definition(control, statement, statement->operands[i], &request, error);
    if (valid && !request.search && !request.catalog)
        valid = fail_field(error, statement, statement->verb, MSG_INVALID_STATEMENT,
                           "LIBDEF needs SEARCH= or CATALOG=");

    if (valid)
        apply(control, &request);
    list_free(&request.given.search);
    return valid;
}

/* LIBDROP type[,SEARCH][,CATALOG][,TEMP|PERM] */
bool drop_libraries(JobControl *control, const DosStatement *statement, Error *error)
{
    Request request = {0};
    if (!parse_type(statement, &request, error))
        return false;

    for (int i = 1; i < statement->operand_count; i++) {
        Bytes operand = statement->operands[i];

        request.search |= bytes_are(operand, "SEARCH");
        request.catalog |= bytes_are(operand, "CATALOG");
        if (!take_lifetime(operand, &request) && !operand_among(operand, "SEARCH CATALOG"))
            return fail_field(error, statement, operand, MSG_INVALID_STATEMENT,
                              "LIBDROP takes SEARCH, CATALOG, TEMP and PERM");
    }
    if (!request.search && !request.catalog)
        request.search = request.catalog = true;

    apply(control, &request);
    return true;
}

static void show(JobControl *control, bool on_console, const char *type, const char *use, const char *name,
                 bool permanent)
{
    char line[CARD_COLUMNS];

    snprintf(line, sizeof line, "%-7s %-8s %-17s %s", type, use, name,
             !name[0]    ? ""
             : permanent ? "PERM"
                         : "TEMP");
    if (on_console)
        console_say(&control->partition.batch->console, "%s", line);
    else
        list_line(&control->output, ASA_SINGLE, "%s", line);
}

static void list_kind(JobControl *control, LibraryKind kind, bool on_console)
{
    const LibraryDefinition *levels[] = {&control->partition.temporary_libraries.of[kind],
                                         &control->partition.permanent_libraries.of[kind]};
    bool any = false;

    for (size_t level = 0; level < COUNT_OF(levels); level++) {
        const LibraryDefinition *definition = levels[level];

        for (size_t i = 0; i < definition->search.count; i++)
            show(control, on_console, type_names[kind], "SEARCH", definition->search.items[i].name, level);
        if (definition->catalog.name[0])
            show(control, on_console, type_names[kind], "CATALOG", definition->catalog.name, level);
        any |= definition->search.count || definition->catalog.name[0];
    }
    if (!any)
        show(control, on_console, type_names[kind], "NONE", "", false);
}

/* LIBLIST type[,BG|*][,SYSLST|SYSLOG] */
bool list_libraries(JobControl *control, const DosStatement *statement, Error *error)
{
    Request request = {0};
    bool on_console = !statement->slashes;
    if (!parse_type(statement, &request, error))
        return false;

    for (int i = 1; i < statement->operand_count; i++) {
        Bytes operand = statement->operands[i];

        if (operand_among(operand, "SYSLST SYSLOG"))
            on_console = bytes_are(operand, "SYSLOG");
        else if (operand.length && !operand_among(operand, "BG *"))
            return fail_field(error, statement, operand, MSG_INVALID_STATEMENT,
                              "LIBLIST takes BG or *, and SYSLST or SYSLOG");
    }

    for (int kind = 0; kind < LIBRARY_KINDS && acting(control); kind++) {
        if (request.kinds & 1U << kind)
            list_kind(control, kind, on_console);
    }
    return true;
}
