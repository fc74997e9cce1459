/* The queue, the commands on a job, and its output. */
#include <string.h>

#include "server/console/handlers.h"
#include "server/console/line_window.h"
#include "spool/census.h"
#include "spool/queue.h"

enum { JOBS_ON_PAGE = 100 };

/* The job that a page ended with may have been purged since, so its id is not looked up. */
static bool read_filter(const Request *request, JobFilter *filter, Error *error)
{
    const char *before = request_argument(request, "before");
    long number = 0;

    *filter = (JobFilter){.name = request_argument(request, "name"),
                          .user = request_argument(request, "user"),
                          .state = request_argument(request, "state"),
                          .latest = JOBS_ON_PAGE + 1};
    if (filter->state &&
        !bytes_among_exactly(bytes_of(filter->state), "waiting held running ended interrupted"))
        return fail_input(error, NULL, "no job is ever in the state %s", filter->state);
    if (before && !bytes_to_number(bytes_of(before + strspn(before, "JOB")), 10, INT64_MAX, &number))
        return fail_input(error, NULL, "before takes a job's id, not %s", before);

    if (before)
        filter->last = number > 1 ? number - 1 : -1;
    return true;
}

bool console_jobs(Request *request, Error *error)
{
    json_t *oldest_first = json_array(), *jobs = json_array(), *counts = json_object();
    JobFilter filter;
    bool done = read_filter(request, &filter, error) &&
                records_list_jobs(request->site, &filter, oldest_first, error) &&
                census_count_jobs(request->site, counts, error);

    for (size_t i = json_array_size(oldest_first); i > 0; i--)
        json_array_append(jobs, json_array_get(oldest_first, i - 1));
    json_decref(oldest_first);

    bool more = cut_rows(jobs, JOBS_ON_PAGE);
    return answer(request, done, json_pack("{so sb so}", "jobs", jobs, "more", more, "counts", counts));
}

static bool find_job(Request *request, int64_t *number, Error *error)
{
    return found_or_missing(request, records_find(request->site, request->parts[0], number, error));
}

json_t *requested_job(Request *request, int64_t *number, Error *error)
{
    json_t *jobs = json_array(), *outputs = json_array();
    bool done =
        find_job(request, number, error) &&
        records_list_jobs(request->site, &(JobFilter){.first = *number, .last = *number}, jobs, error) &&
        found_or_missing(request,
                         json_array_size(jobs) || fail_input(error, NULL, "the job has been purged")) &&
        records_list_outputs(request->site, *number, outputs, error);
    json_t *record = done ? json_pack("{sO sO}", "job", json_array_get(jobs, 0), "outputs", outputs) : NULL;

    json_decref(jobs);
    json_decref(outputs);
    return record;
}

bool console_job(Request *request, Error *error)
{
    int64_t number;
    json_t *record = requested_job(request, &number, error);
    if (!record)
        return false;

    json_t *diagnostics = json_array();
    json_object_set_new(record, "diagnostics", diagnostics);
    return answer(request, records_list_diagnostics(request->site, number, diagnostics, error), record);
}

static bool answer_with_id(Request *request, int64_t number)
{
    char id[JOB_ID_SIZE];

    job_id_format(number, id);
    return answer(request, true, json_pack("{ss}", "id", id));
}

bool console_job_command(Request *request, Error *error)
{
    static const struct {
        const char *name;
        bool (*run)(Site *site, int64_t job, Error *error);
    } commands[] = {
        {"hold", queue_hold}, {"release", queue_release}, {"cancel", queue_cancel}, {"purge", queue_purge}};

    int64_t number;

    if (!find_job(request, &number, error))
        return false;
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (text_equal(commands[i].name, request->parts[1]))
            return commands[i].run(request->site, number, error) ? answer_with_id(request, number)
                                                                 : request_refuse(request, STATUS_CONFLICT);
    }
    return found_or_missing(request, fail_input(error, NULL, "there is no command %s", request->parts[1]));
}

bool console_restart(Request *request, Error *error)
{
    int64_t number, restarted;

    if (!find_job(request, &number, error))
        return false;
    return queue_restart(request->site, number, request_argument(request, "step"), &restarted, error)
               ? answer_with_id(request, restarted)
               : request_refuse(request, STATUS_CONFLICT);
}

typedef struct {
    int64_t job;
    long id, lines;
} ChosenOutput;

static bool choose_output(Request *request, ChosenOutput *chosen, Error *error)
{
    json_t *record = requested_job(request, &chosen->job, error);
    const json_t *outputs = json_object_get(record, "outputs");
    bool numbered = bytes_to_number(bytes_of(request->parts[1]), 10, INT32_MAX, &chosen->id), found = false;
    if (!record)
        return false;

    for (size_t i = 0; numbered && !found && i < json_array_size(outputs); i++) {
        found = json_integer_value(json_object_get(json_array_get(outputs, i), "id")) == chosen->id;
        chosen->lines = json_integer_value(json_object_get(json_array_get(outputs, i), "records"));
    }

    /* The output of a job that has not ended may hold more than was last recorded. */
    if (!text_equal(json_string_value(json_object_get(json_object_get(record, "job"), "state")), "ended"))
        chosen->lines = UNCOUNTED;
    json_decref(record);
    return found_or_missing(request,
                            found || fail_input(error, NULL, "the job has no output %s", request->parts[1]));
}

bool console_output(Request *request, Error *error)
{
    ChosenOutput output;
    LineWindow window;

    if (!choose_output(request, &output, error) || !line_window_open(&window, request, output.lines, error))
        return false;

    bool sent = records_send_output(request->site, output.job, output.id, false, &window.sink, error);
    return line_window_answer(&window, request, sent);
}

bool console_output_text(Request *request, Error *error)
{
    ChosenOutput output;

    return choose_output(request, &output, error) &&
           records_send_output(request->site, output.job, output.id, false,
                               respond_with_stream(request, PLAIN_TEXT), error);
}
