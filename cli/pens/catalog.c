/* The commands that take things out of the catalog, or move it whole. */
#include <sys/stat.h>

#include "cli/pens/command.h"
#include "pens/catalog/exchange.h"
#include "pens/catalog/removal.h"
#include "pens/reports.h"

static bool remove_file(Invocation *invocation, Pens *pens, const char *file, Error *error)
{
    if (invocation->arguments.count > 1)
        return fail_input(error, NULL, "--file goes with one program");
    if (!pens_remove_file(pens, argument_at(invocation, 0), file, error))
        return false;

    printf("the personal file %s is removed, and its tracks are free\n", file);
    return true;
}

static bool remove_programs(Invocation *invocation, Pens *pens, Error *error)
{
    json_t *programs = pens_keep(pens, json_array());

    if (option_given(invocation, "file"))
        return remove_file(invocation, pens, option_value(invocation, "file"), error);

    for (size_t i = 0; i < invocation->arguments.count; i++)
        json_array_append_new(programs, json_string_nocheck(argument_at(invocation, i)));
    if (!pens_remove(pens, programs, error))
        return false;

    FOR_EACH_ROW (program, programs)
        printf("%s is removed, with its data, control statements, scheme and grants\n",
               json_string_value(program));
    return true;
}

WITH_PENS(remove_programs, SITE_CREATE)

const Command pens_remove_command = {
    .name = "remove",
    .arguments = "PROGRAM...",
    .fewest = 1,
    .most = ANY_NUMBER,
    .summary = "remove unused programs, with all that is theirs",
    .details =
        "Their cards, decks, schemes, phases, modules, books, personal files and tapes go. The register\n"
        "and the work orders keep their lines.",
    .example = "jobdeck pens remove OLDPAY\njobdeck pens remove PAY --file MASTER",
    .options = (const Option[]){{"file", "NAME", "remove only this personal file, and free its tracks"},
                                CLOCK_OPTION,
                                {0}},
    .run = remove_programs_with_pens,
};

static bool export(Invocation *invocation, Pens *pens, Error *error)
{
    const char *path = argument_at(invocation, 0);
    Buffer xml = {0};
    struct stat status;

    /* The file is put in place by a rename, which would replace a device or a link to one. */
    if (path && stat(path, &status) == 0 &&
        (!S_ISREG(status.st_mode) || bytes_start_with(bytes_of(path), "/dev/")))
        return fail_input(error, NULL, "%s is not a plain file; with no FILE, the catalog is printed", path);

    bool done = pens_export(pens, &xml, error);

    if (done && path && !text_equal(path, "-"))
        done = file_replace(path, buffer_bytes(&xml), SURVIVE_POWER_CUT, error);
    else if (done)
        fputs(buffer_text(&xml), stdout);

    buffer_free(&xml);
    return done;
}

WITH_PENS(export, SITE_INSPECT)

const Command pens_export_command = {
    .name = "export",
    .arguments = "[FILE]",
    .most = 1,
    .summary = "write the whole catalog as XML",
    .details = "It holds every record and deck, but not phases, job output or what is on the volumes.",
    .example = "jobdeck pens export catalog.xml",
    .run = export_with_pens,
};

static bool import(Invocation *invocation, Pens *pens, Error *error)
{
    json_t *programs =
        pens_import(pens, argument_at(invocation, 0), option_given(invocation, "replace"), error)
            ? report_inventory(pens, 0, error)
            : NULL;

    if (programs)
        printf("the catalog has %zu program%s\n", json_array_size(programs),
               json_array_size(programs) == 1 ? "" : "s");
    return programs;
}

WITH_PENS(import, SITE_CREATE)

const Command pens_import_command = {
    .name = "import",
    .arguments = "FILE",
    .fewest = 1,
    .most = 1,
    .summary = "read a catalog that `pens export` wrote",
    .details = "A phase that this site lacks is compiled again when its program is next to run.",
    .example = "jobdeck pens import catalog.xml --site new-site",
    .options = (const Option[]){{"replace", NULL, "put it in place of the site's own catalog"}, {0}},
    .run = import_with_pens,
};
