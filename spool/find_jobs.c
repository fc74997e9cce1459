#include "spool/find_jobs.h"

#include <stdlib.h>
#include <string.h>

#include "base/host_text.h"
#include "jcl/runner.h"
#include "spool/needs.h"

static const char *keep_text(Survey *survey, const char *text)
{
    return host_text_keep(&survey->arena, code_page_message_to_utf8, survey->deck->alphabet.page,
                          bytes_of(text));
}

static void add_need(JobFinder *finder, const char *what, bool exclusive)
{
    Survey *survey = (Survey *)finder;

    needs_add(&survey->needs, keep_text(survey, what), exclusive);
}

/* One image may be reached by many paths, and need not exist yet. A pack's serial has no slash. */
static const char *plain_name(Survey *survey, const char *mounted)
{
    const char *last = strrchr(mounted, '/');
    char *directory = last ? realpath(arena_copy(&survey->arena, mounted, last - mounted), NULL) : NULL;
    const char *name = directory ? arena_format(&survey->arena, "%s%s", directory, last) : mounted;

    free(directory);
    return name;
}

/* As JES2 does, we run no two jobs of one name side by side. */
static void close_last_job(Survey *survey)
{
    FoundJob *job = &survey->jobs.items[survey->jobs.count - 1];

    needs_add(&survey->needs, arena_format(&survey->arena, "job %s", job->notice.name), true);
    for (size_t i = 0; i < json_array_size(survey->mounts); i++) {
        const char *mount = json_string_value(json_array_get(survey->mounts, i));
        needs_add(&survey->needs, plain_name(survey, strchr(mount, '=') + 1), true);
    }
    job->needs = arena_text(&survey->arena, buffer_text(&survey->needs));
    buffer_truncate(&survey->needs, 0);
}

static void add_job(JobFinder *finder, const JobNotice *notice)
{
    Survey *survey = (Survey *)finder;
    FoundJob job = {*notice, NULL};

    if (survey->jobs.count)
        close_last_job(survey);
    job.notice.name = keep_text(survey, notice->name);
    job.notice.user = keep_text(survey, notice->user);
    list_add(&survey->jobs, job);
}

static void name_job(JobFinder *finder, const char *name)
{
    Survey *survey = (Survey *)finder;

    if (survey->jobs.count)
        survey->jobs.items[survey->jobs.count - 1].notice.name = keep_text(survey, name);
}

static bool find_jobs(Survey *survey, Runner *runner, Error *error)
{
    Batch *batch = &runner->batch;

    if (batch->dialect == DIALECT_DETECT && !deck_detect_dialect(survey->deck, &batch->dialect, error))
        return false;
    survey->dialect = batch->dialect;
    if (!runner_run(runner, survey->deck, error))
        return false;

    /* DOS takes a deck of commands alone. */
    if (!survey->jobs.count)
        add_job(&survey->finder, &(JobNotice){"NO NAME", batch->user, .class = 'A'});
    close_last_job(survey);
    return deck_rewind(survey->deck, error);
}

bool survey_deck(Survey *survey, Site *site, Deck *deck, const json_t *options, Error *error)
{
    Diagnostics unheard = {0};
    Runner runner = {.batch = {.site = site, .diagnostics = &unheard, .finder = &survey->finder},
                     .options = options ? json_deep_copy(options) : json_object()};
    Error later;

    *survey = (Survey){{add_job, name_job, add_need}, deck, .mounts = json_object_get(options, "mount")};
    bool done = runner_open(&runner, error) && find_jobs(survey, &runner, error);
    return runner_close(&runner, done ? error : &later) && done;
}

void survey_free(Survey *survey)
{
    list_free(&survey->jobs);
    buffer_free(&survey->needs);
    arena_free(&survey->arena);
}
