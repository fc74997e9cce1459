/* jobdeck dataset list */
#include "admin/browse/catalog_report.h"
#include "cli/dataset/views.h"
#include "cli/output.h"

static bool run_list(Invocation *invocation, Error *error)
{
    static const Column columns[] = {{"NAME", "name"},     {"KIND", "kind"},       {"RECFM", "recfm"},
                                     {"LRECL", "lrecl"},   {"RECORDS", "records"}, {"MEMBERS", "members"},
                                     {"VOLUME", "volume"}, {"CREATED", "created"}, {0}};
    const char *pattern = invocation->arguments.count ? invocation->arguments.items[0] : NULL;
    json_t *rows = json_array();
    bool read = invocation_site(invocation, SITE_INSPECT, error) &&
                report_catalog(invocation->site, pattern, SIZE_MAX, rows, error);

    if (read)
        print_rows(invocation, "datasets", json_incref(rows), columns);

    json_decref(rows);
    return read;
}

const Command dataset_list_command = {
    .name = "list",
    .arguments = "[PATTERN]",
    .most = 1,
    .summary = "list the catalog",
    .details = "PAY lists PAY and all below it. In a pattern, % is one character, * is any part of a\n"
               "qualifier, and ** is any number of qualifiers.",
    .example = "jobdeck dataset list\njobdeck dataset list 'PAY.*.BACKUP' --json",
    .options = (const Option[]){JSON_OPTION, {0}},
    .run = run_list,
};
