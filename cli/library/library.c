/* jobdeck library, and its list. */
#include "cli/library/library.h"

#include "admin/browse/reports.h"
#include "cli/commands.h"
#include "cli/output.h"

bool library_from_argument(Invocation *invocation, SiteUse use, const char *argument, Library *library,
                           Error *error)
{
    return (invocation->site || invocation_site(invocation, use, error)) &&
           library_called(invocation->site, argument, library, error);
}

bool view_from_argument(Invocation *invocation, SiteUse use, const char *argument, LibraryView *view,
                        Error *error)
{
    return (invocation->site || invocation_site(invocation, use, error)) &&
           view_called(invocation->site, argument, view, error);
}

static bool list_libraries(Invocation *invocation, Error *error)
{
    static const Column columns[] = {
        {"LIBRARY", "name"}, {"KIND", "kind"}, {"VOLUME", "volume"}, {"MEMBERS", "members"}, {0}};
    Site *site = invocation_site(invocation, SITE_INSPECT, error);
    json_t *rows = json_array();
    bool read = site && report_libraries(site, rows, error);

    if (read)
        print_rows(invocation, "libraries", json_incref(rows), columns);
    json_decref(rows);
    return read;
}

static bool run_list(Invocation *invocation, Error *error)
{
    static const Column columns[] = {{"MEMBER", "name"},
                                     {"LEVEL", "level"},
                                     {"CARDS", "cards"},
                                     {"BYTES", "bytes"},
                                     {"CHANGED", "changed"},
                                     {"SHIPPED", "shipped"},
                                     {0}};
    if (!invocation->arguments.count)
        return list_libraries(invocation, error);

    LibraryView view;
    json_t *rows = json_array();
    bool read = view_from_argument(invocation, SITE_INSPECT, invocation->arguments.items[0], &view, error) &&
                report_members(invocation->site, &view, rows, error);

    if (read)
        print_rows(invocation, "members", json_incref(rows), columns);
    json_decref(rows);
    return read;
}

static const Command list_command = {
    .name = "list",
    .arguments = "[LIB]",
    .most = 1,
    .summary = "list the libraries, or the members of one",
    .example = "jobdeck library list\njobdeck library list source --json",
    .options = (const Option[]){JSON_OPTION, {0}},
    .run = run_list,
};

const Command library_command = {
    .name = "library",
    .summary = "look into libraries, and move members in and out",
    .details = "LIB is source, object, core, proc, a partitioned data set, a private library's NAME or\n"
               "VOLSER:NAME, or a VSE sublibrary, LIB.SUB, whose members are NAME.TYPE.",
    .example = "jobdeck library add source copybooks/\njobdeck library list source",
    .subcommands = (const Command *const[]){&list_command, &library_show_command, &library_add_command,
                                            &library_export_command, &library_grep_command, NULL},
};
