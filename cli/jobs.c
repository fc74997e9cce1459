/* The commands that look into the spool. */
#include "cli/jobs.h"

#include <ctype.h>

#include "cli/commands.h"
#include "cli/output.h"
#include "spool/initiators.h"

static const Column job_columns[] = {
    {"JOB", "id"},       {"NAME", "name"},       {"RESULT", "result"},
    {"STATE", "state"},  {"USER", "user"},       {"CLASS", "class"},
    {"PRI", "priority"}, {"STARTED", "started"}, {0},
};

static const Column step_columns[] = {{"STEP", "name"}, {"PROGRAM", "program"}, {"RESULT", "result"}, {0}};

static const Column output_columns[] = {
    {"NAME", "name"}, {"STEP", "step"}, {"KIND", "kind"}, {"CLASS", "class"}, {"RECORDS", "records"}, {0},
};

bool read_class_and_priority(const Invocation *invocation, char *class, int *priority, Error *error)
{
    const char *given = option_value(invocation, "class");
    long number = UNSTATED_PRIORITY;

    *class = (char)(given ? toupper((unsigned char)given[0]) : 0);
    if (given && (!character_among(*class, JOB_CLASSES) || given[1]))
        return fail_input(error, NULL, "a class is one letter or digit, not %s", given);

    bool valid = option_number(invocation, "priority", HIGHEST_PRIORITY, &number, error);
    *priority = (int)number;
    return valid;
}

static void print_as_json(json_t *job, void *rows)
{
    json_rows_print(rows, job);
}

static bool print_jobs_as_json(Site *site, const JobFilter *filter, Error *error)
{
    JsonRows rows = {.name = "jobs"};
    if (!records_visit_jobs(site, filter, print_as_json, &rows, error))
        return false;

    json_rows_end(&rows);
    return true;
}

static void measure_job(json_t *job, void *table)
{
    table_measure(table, job);
}

static void print_job(json_t *job, void *table)
{
    table_print_row(table, job);
}

static void print_job_and_steps(json_t *job, void *table)
{
    table_print_row(table, job);
    putchar('\n');
    print_table(json_object_get(job, "steps"), step_columns);
}

static bool print_jobs_as_table(Site *site, const JobFilter *filter, JobVisitor *print, Error *error)
{
    Table table = table_start(job_columns);
    if (!records_visit_jobs(site, filter, measure_job, &table, error))
        return false;

    table_print_row(&table, NULL);
    return records_visit_jobs(site, filter, print, &table, error);
}

bool print_job_ids(const Invocation *invocation, const JobNumbers *numbers, Error *error)
{
    char id[JOB_ID_SIZE];

    if (!option_given(invocation, "json")) {
        for (size_t i = 0; i < numbers->count; i++) {
            job_id_format(numbers->items[i], id);
            puts(id);
        }
        return true;
    }

    if (!numbers->count) {
        json_rows_end(&(JsonRows){.name = "jobs"});
        return true;
    }

    JobFilter filter = {.first = numbers->items[0], .last = numbers->items[numbers->count - 1]};
    return print_jobs_as_json(invocation->site, &filter, error);
}

static bool check_state(const char *state, Error *error)
{
    return !state || bytes_among_exactly(bytes_of(state), "waiting held running ended interrupted") ||
           fail_input(error, NULL, "a state is waiting, held, running, ended or interrupted, not %s", state);
}

static bool list_jobs(Invocation *invocation, Error *error)
{
    Site *site = invocation_site(invocation, SITE_INSPECT, error);
    JobFilter filter = {.name = option_value(invocation, "name"),
                        .user = option_value(invocation, "user"),
                        .state = option_value(invocation, "state")};
    bool one = invocation->arguments.count;

    if (!site || !check_state(filter.state, error) ||
        !option_number(invocation, "last", INT32_MAX, &filter.latest, error) ||
        (one && !records_find(site, invocation->arguments.items[0], &filter.first, error)))
        return false;

    filter.last = filter.first;
    if (option_given(invocation, "json"))
        return print_jobs_as_json(site, &filter, error);
    return print_jobs_as_table(site, &filter, one ? print_job_and_steps : print_job, error);
}

static const Option jobs_options[] = {
    JSON_OPTION,
    {"name", "PATTERN", "only jobs of this name, such as 'PAY*'"},
    {"user", "PATTERN", "only this user's jobs"},
    {"state", "STATE", "only those that are waiting, held, running, ended or interrupted"},
    {"last", "N", "only the newest N"},
    {0},
};

const Command jobs_command = {
    .name = "jobs",
    .arguments = "[JOBID]",
    .most = 1,
    .summary = "list the jobs in the spool, or one job with its steps",
    .example = "jobdeck jobs --last 10\njobdeck jobs JOB00007",
    .options = jobs_options,
    .run = list_jobs,
};

static bool list_outputs(const Invocation *invocation, int64_t job, Error *error)
{
    json_t *outputs = json_array();
    bool listed = records_list_outputs(invocation->site, job, outputs, error);

    if (listed)
        print_rows(invocation, "outputs", json_incref(outputs), output_columns);
    json_decref(outputs);
    return listed;
}

static bool show_output(Invocation *invocation, Error *error)
{
    Site *site = invocation_site(invocation, SITE_INSPECT, error);
    const char *name = invocation->arguments.count > 1 ? invocation->arguments.items[1] : NULL;
    int64_t job;

    if (!site || !records_find(site, invocation->arguments.items[0], &job, error))
        return false;

    queue_recover(site, error); /* a site that can only be read is shown as it stands */
    if (option_given(invocation, "list") || option_given(invocation, "json"))
        return list_outputs(invocation, job, error);
    return records_send(site, job, name, option_given(invocation, "binary"), output_sink(), error);
}

static const Option output_options[] = {
    {"list", NULL, "list the job's outputs"},
    {"json", NULL, "list them as JSON"},
    {"binary", NULL, "give cards as 80 bytes of EBCDIC each"},
    {0},
};

const Command output_command = {
    .name = "output",
    .arguments = "JOBID [NAME]",
    .fewest = 1,
    .most = 2,
    .summary = "print a job's whole listing, or one of its outputs",
    .details = "JOBID may also be a number, a job's name, or `last`. A DOS job's outputs are SYSLST,\n"
               "SYSPCH, SYSLOG (the console) and INPUT.",
    .example = "jobdeck output JOB00007\njobdeck output last SYSPCH > punched.jcl",
    .options = output_options,
    .run = show_output,
};
