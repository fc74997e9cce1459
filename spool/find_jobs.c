#include "spool/find_jobs.h"

#include <stdlib.h>
#include <string.h>

#include "base/host_text.h"
#include "jcl/runner.h"
#include "spool/needs.h"

static const char *keep_text(JobSearch *search, const char *text)
{
    return host_text_keep(&search->arena, code_page_message_to_utf8, search->deck->alphabet.page,
                          bytes_of(text));
}

static void add_need(JobFinder *finder, const char *what, bool exclusive)
{
    JobSearch *search = (JobSearch *)finder;

    needs_add(&search->needs, keep_text(search, what), exclusive);
}

/* One image may be reached by many paths, and need not exist yet. A pack's serial has no slash. */
static const char *plain_name(JobSearch *search, const char *mounted)
{
    const char *last = strrchr(mounted, '/');
    char *directory = last ? realpath(arena_copy(&search->arena, mounted, last - mounted), NULL) : NULL;
    const char *name = directory ? arena_format(&search->arena, "%s%s", directory, last) : mounted;

    free(directory);
    return name;
}

/* As JES2 does, we run no two jobs of one name side by side. */
static void close_last_job(JobSearch *search)
{
    FoundJob *job = &search->jobs.items[search->jobs.count - 1];

    needs_add(&search->needs, arena_format(&search->arena, "job %s", job->notice.name), true);
    for (size_t i = 0; i < json_array_size(search->mounts); i++) {
        const char *mount = json_string_value(json_array_get(search->mounts, i));
        needs_add(&search->needs, plain_name(search, strchr(mount, '=') + 1), true);
    }
    job->needs = arena_text(&search->arena, buffer_text(&search->needs));
    buffer_truncate(&search->needs, 0);
}

static void add_job(JobFinder *finder, const JobNotice *notice)
{
    JobSearch *search = (JobSearch *)finder;
    FoundJob job = {*notice, NULL};

    if (search->jobs.count)
        close_last_job(search);
    job.notice.name = keep_text(search, notice->name);
    job.notice.user = keep_text(search, notice->user);
    list_add(&search->jobs, job);
}

static void name_job(JobFinder *finder, const char *name)
{
    JobSearch *search = (JobSearch *)finder;

    if (search->jobs.count)
        search->jobs.items[search->jobs.count - 1].notice.name = keep_text(search, name);
}

static bool find_jobs(JobSearch *search, Runner *runner, Error *error)
{
    Batch *batch = &runner->batch;

    if (batch->dialect == DIALECT_DETECT && !deck_detect_dialect(search->deck, &batch->dialect, error))
        return false;
    search->dialect = batch->dialect;
    if (!runner_run(runner, search->deck, error))
        return false;

    /* DOS takes a deck of commands alone. */
    if (!search->jobs.count)
        add_job(&search->finder, &(JobNotice){"NO NAME", batch->user, .class = 'A'});
    close_last_job(search);
    return deck_rewind(search->deck, error);
}

bool find_jobs_in_deck(JobSearch *search, Site *site, Deck *deck, const json_t *options, Error *error)
{
    Diagnostics unheard = {0};
    Runner runner = {.batch = {.site = site, .diagnostics = &unheard, .finder = &search->finder},
                     .options = options ? json_deep_copy(options) : json_object()};

    *search = (JobSearch){{add_job, name_job, add_need}, deck, .mounts = json_object_get(options, "mount")};
    bool done = runner_open(&runner, error) && find_jobs(search, &runner, error);
    return runner_close(&runner, FIRST_ERROR(done, error)) && done;
}

void job_search_free(JobSearch *search)
{
    list_free(&search->jobs);
    buffer_free(&search->needs);
    arena_free(&search->arena);
}
