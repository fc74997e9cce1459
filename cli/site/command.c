/* jobdeck site verify, backup and restore. */
#include <stdlib.h>

#include "admin/upkeep/upkeep.h"
#include "cli/commands.h"
#include "cli/output.h"
#include "datasets/reports/fields.h"

/* Free the path. */
static char *find_site(const Invocation *invocation, Error *error)
{
    char *directory = site_directory(option_value(invocation, "site"), error);
    if (!directory || site_is_at(directory))
        return directory;

    fail_input(error, NULL, "there is no site at %s", directory);
    free(directory);
    return NULL;
}

static json_t *json_any_text(const char *text)
{
    return utf8_is_valid(bytes_of(text)) ? json_string(text)
                                         : json_host_text(code_page_default(), bytes_of(text));
}

static void print_findings_as_json(const char *directory, const Audit *audit)
{
    json_t *list = json_array();

    for (size_t i = 0; i < audit->findings.count; i++) {
        const Finding *finding = &audit->findings.items[i];

        json_array_append_new(list,
                              json_pack("{ss ss so so}", "severity", finding->damage ? "damage" : "warning",
                                        "kind", finding->kind, "name", json_any_text(finding->name),
                                        "problem", json_any_text(finding->problem)));
    }
    print_json(json_pack("{so sb s{sI sI sI sI} so}", "site", json_any_text(directory), "whole",
                         !audit->damaged, "checked", "data_sets", (json_int_t)audit->data_sets, "members",
                         (json_int_t)audit->members, "tapes", (json_int_t)audit->tapes, "outputs",
                         (json_int_t)audit->outputs, "findings", list));
}

static void print_findings(FILE *stream, const Audit *audit)
{
    for (size_t i = 0; i < audit->findings.count; i++) {
        const Finding *finding = &audit->findings.items[i];

        fprintf(stream, "%s: %s %s: %s\n", finding->damage ? "damage" : "warning", finding->kind,
                finding->name, finding->problem);
    }
}

static void print_summary(const char *name, const char *verdict, const Audit *audit)
{
    printf("%s %s (data sets: %ld, members: %ld, tapes: %ld, outputs: %ld)\n", name, verdict,
           audit->data_sets, audit->members, audit->tapes, audit->outputs);
}

static bool verify(Invocation *invocation, Error *error)
{
    Audit audit = {0};
    char *directory = find_site(invocation, error);
    bool done = directory && site_verify(directory, &audit, error);

    if (done && option_given(invocation, "json")) {
        print_findings_as_json(directory, &audit);
    } else {
        print_findings(stdout, &audit);
        if (done)
            print_summary(directory, audit.damaged ? "is damaged" : "is whole", &audit);
    }

    invocation->exit_status = audit.damaged ? EXIT_SITE_FAILED : 0;
    audit_free(&audit);
    free(directory);
    return done;
}

static void tell_of_waiting(const char *name)
{
    fprintf(stderr, "jobdeck: note: waiting for the job that is writing %s\n", name);
}

static bool back_up(Invocation *invocation, Error *error)
{
    const char *target = invocation->arguments.items[0];
    Audit audit = {0};
    char *directory = find_site(invocation, error);
    bool done = directory && site_backup(directory, target, tell_of_waiting, &audit, error);

    print_findings(stderr, &audit);
    if (done)
        print_summary(target, "is written", &audit);
    audit_free(&audit);
    free(directory);
    return done;
}

static bool restore(Invocation *invocation, Error *error)
{
    Audit audit = {0};
    char *directory = site_directory(option_value(invocation, "site"), error), *kept = NULL;
    bool done = directory && site_restore(directory, invocation->arguments.items[0],
                                          option_given(invocation, "replace"), &kept, &audit, error);

    print_findings(stderr, &audit);
    if (done)
        print_summary(directory, "is restored", &audit);
    if (kept)
        printf("the site that was there is now %s\n", kept);
    audit_free(&audit);
    free(kept);
    free(directory);
    return done;
}

static const Command verify_command = {
    .name = "verify",
    .summary = "check the database and every stored file, and change nothing",
    .details = "The exit status is 3 if anything is damaged.",
    .example = "jobdeck site verify",
    .options = (const Option[]){JSON_OPTION, {0}},
    .run = verify,
};

static const Command backup_command = {
    .name = "backup",
    .arguments = "FILE-OR-DIR",
    .fewest = 1,
    .most = 1,
    .summary = "copy the site, even while jobs run",
    .details = "A name that ends in .tar.gz, .tgz or .tar is an archive. Any other is a new directory.",
    .example = "jobdeck site backup monday.tar.gz",
    .run = back_up,
};

static const Command restore_command = {
    .name = "restore",
    .arguments = "FILE-OR-DIR",
    .fewest = 1,
    .most = 1,
    .summary = "make the site from a backup, if that verifies",
    .example = "jobdeck site restore monday.tar.gz --site copy\njobdeck site restore monday.tar.gz --replace",
    .options = (const Option[]){{"replace", NULL, "set aside the site that is there"}, {0}},
    .run = restore,
};

const Command site_command = {
    .name = "site",
    .summary = "verify, back up and restore the site",
    .example = "jobdeck site verify\njobdeck site backup monday.tar.gz",
    .subcommands = (const Command *const[]){&verify_command, &backup_command, &restore_command, NULL},
};
