/* The commands that fill the queue and run it. */
#include "cli/commands.h"
#include "cli/decks.h"
#include "cli/jobs.h"
#include "cli/project.h"
#include "spool/accounting/intake.h"
#include "spool/initiators.h"

enum { MOST_INITIATORS = 256 };

static bool submit_decks(Invocation *invocation, Error *error)
{
    json_t *options = read_lasting_options(invocation);
    CardTally tally = {0};
    Submittal submittal = {options, .held = option_given(invocation, "hold"), .accounting = &tally};
    JobNumbers numbers = {0};
    DeckList decks;

    bool done = open_decks(invocation, &decks, error) &&
                read_class_and_priority(invocation, &submittal.class, &submittal.priority, error) &&
                queue_submit(invocation->site, decks.items, decks.count, &submittal, &numbers, error) &&
                print_job_ids(invocation, &numbers, error);

    if (done)
        card_tally_print(stderr, tally);
    list_free(&numbers);
    close_decks(&decks);
    json_decref(options);
    return done;
}

static bool start_initiators(Invocation *invocation, Error *error)
{
    InitiatorPlan plan = {.classes = option_value(invocation, "classes"),
                          .until_idle = option_given(invocation, "until-idle"),
                          .log = option_given(invocation, "quiet") ? NULL : stderr};

    if (!option_number(invocation, "initiators", MOST_INITIATORS, &plan.count, error))
        return false;
    if (option_given(invocation, "initiators") && !plan.count)
        return fail_input(error, NULL, "the queue needs at least one initiator");
    if (plan.classes && !classes_are_valid(plan.classes))
        return fail_input(error, NULL, "--classes takes capital letters and digits, as in BA, not %s",
                          plan.classes);
    return initiators_run(invocation->site, &plan, error);
}

static bool in_project(Invocation *invocation, bool (*act)(Invocation *, Error *), Error *error)
{
    Project project;
    bool done = open_project(invocation, &project, error) &&
                invocation_site(invocation, SITE_CREATE, error) &&
                load_project(invocation, &project, LOAD_CHANGES, error) && act(invocation, error);

    project_close(&project);
    return done;
}

static bool submit(Invocation *invocation, Error *error)
{
    return in_project(invocation, submit_decks, error);
}

static bool start(Invocation *invocation, Error *error)
{
    return in_project(invocation, start_initiators, error);
}

static const Option submit_options[] = {
    JSON_OPTION,
    {"hold", NULL, "let the jobs wait until they are released"},
    CLASS_AND_PRIORITY_OPTIONS,
    {"restart", "STEP", "start each job at this step"},
    REPLY_OPTION,
    DECK_OPTIONS,
    PROJECT_OPTIONS,
    TRUST_OPTION,
    {0},
};

const Command submit_command = {
    .name = "submit",
    .arguments = "DECK...",
    .fewest = 1,
    .most = ANY_NUMBER,
    .summary = "queue the jobs of decks, and print their ids",
    .details = "A job whose id is printed is on the disk. `jobdeck start` or jobdeckd runs it.",
    .example = "jobdeck submit payroll.jcl\njobdeck submit --class B --priority 9 --hold nightly.jcl",
    .options = submit_options,
    .run = submit,
};

static const Option start_options[] = {
    {"until-idle", NULL, "stop when no job is left that could run"},
    {"initiators", "N", "how many jobs run at once; else as site.xml says"},
    {"classes", "LETTERS", "take only these classes, in this order"},
    {"quiet", NULL, "print no results and no diagnostics"},
    PROJECT_OPTIONS,
    TRUST_OPTION,
    {0},
};

const Command start_command = {
    .name = "start",
    .summary = "run the jobs in the queue",
    .details = "Ctrl-C or SIGTERM stops it when the running jobs have ended; a second one interrupts them.\n"
               "The exit status tells of the queue, not of its jobs: `jobdeck jobs` has their results.",
    .example = "jobdeck start --until-idle\njobdeck start --initiators 4 --classes BA",
    .options = start_options,
    .run = start,
};
