#include "spool/spool.h"

#include <stdlib.h>
#include <unistd.h>

#include "base/cancellation.h"
#include "base/host_text.h"
#include "spool/accounting/recording.h"
#include "spool/ending.h"
#include "spool/spool.sql.h"
#include "supervisor/step.h"

enum { MOST_DIAGNOSTICS = 200 };

/* A deck's own words may reach a name, and the database holds UTF-8. */
static const char *keep_text(SpoolJob *job, const char *text)
{
    const CodePage *page = job->alphabet ? job->alphabet->page : code_page_default();

    return text ? host_text_keep(&job->arena, code_page_message_to_utf8, page, bytes_of(text)) : NULL;
}

static const char *timestamp(SpoolJob *job, Moment moment)
{
    char *text = arena_allocate(&job->arena, MOMENT_TEXT_SIZE);

    moment_format(moment, text);
    return moment.year ? text : NULL;
}

static void take_number(SpoolJob *job, int64_t number)
{
    job->number = number;
    job_id_format(number, job->id);
    cancellation_listen(number);
}

static bool insert_job(Spool *spool, const JobHeader *header, Error *error)
{
    SpoolJob *job = &spool->job;

    return database_run(spool->site->database, error, SQL_ADD_RUNNING_JOB, TEXT(keep_text(job, header->name)),
                        TEXT(header->dialect), TEXT(keep_text(job, header->user)), TEXT(job->entry),
                        TEXT(job->accounting), NUMBER(header->class ? header->class : 'A'),
                        NUMBER(header->priority), NUMBER(spool->owner.number), NUMBER(getpid()),
                        TEXT(job->started), TEXT(job->page->name), TEXT(spool->options));
}

static const char *begin_job(JobLog *log, const JobHeader *header, Error *error)
{
    Spool *spool = (Spool *)log;
    SpoolJob *job = &spool->job;
    Database *database = spool->site->database;

    job->alphabet = header->alphabet;
    if (!job->started) {
        job->page = header->alphabet->page;
        job->started = timestamp(job, header->started);
        job->entry = keep_text(job, header->entry);
        job->accounting = keep_text(job, header->accounting);
    }
    if (job->queued)
        return job->id;

    if (!owner_claim(&spool->owner, error) || !database_begin(database, SURVIVE_CRASH, error) ||
        !database_end(database, insert_job(spool, header, error), error))
        return NULL;

    take_number(job, database_last_id(database));
    spool->last_position = 0;
    return job->id;
}

static bool discard(Sink *sink, Bytes bytes, Error *error)
{
    (void)sink, (void)bytes, (void)error;
    return true;
}

static Sink *open_output(JobLog *log, const OutputHeader *header)
{
    static Sink nowhere = {discard};
    Spool *spool = (Spool *)log;
    SpoolJob *job = &spool->job;
    OutputHeader kept = *header;

    if (header->kind == OUTPUT_INPUT && job->queued)
        return &nowhere;
    if (header->kind == OUTPUT_INPUT)
        job->first_card = (Place){keep_text(job, header->first_card.file), header->first_card.line};

    kept.name = keep_text(job, header->name);
    kept.step = keep_text(job, header->step);
    kept.form = keep_text(job, header->form);

    SpoolFile *file = spool_file_open(&spool->owner, &kept);
    list_add(&job->outputs, file);
    return &file->sink;
}

static void add_step(JobLog *log, const StepRecord *step)
{
    SpoolJob *job = &((Spool *)log)->job;
    StepRecord kept = *step;

    kept.name = keep_text(job, step->name);
    kept.program = keep_text(job, step->program);
    list_add(&job->steps, kept);
}

static bool lost_its_output(const SpoolJob *job, const StepRecord *step)
{
    for (size_t i = 0; i < job->outputs.count; i++) {
        const SpoolFile *file = job->outputs.items[i];
        if (file->failed && file->header.step && text_equal(file->header.step, step->name))
            return true;
    }
    return false;
}

static bool store_step(Spool *spool, size_t index, Error *error)
{
    const StepRecord *step = &spool->job.steps.items[index];
    char result[RESULT_TEXT_SIZE];

    bool undone = step->result.outcome == OUTCOME_CODE && lost_its_output(&spool->job, step);
    result_format(undone ? (Result){.outcome = OUTCOME_CANCELED} : step->result, result);
    return database_run(spool->site->database, error, SQL_ADD_STEP, NUMBER(spool->job.number),
                        NUMBER(index + 1), TEXT(step->name), TEXT(step->program), TEXT(result),
                        TEXT(timestamp(&spool->job, step->started)), NUMBER(step->seconds * 1000),
                        NUMBER(step->processor_seconds * 1000));
}

/* `step` and `program` are what is about to run, or NULL. */
static bool store_description(Spool *spool, const char *step, const char *program, Error *error)
{
    SpoolJob *job = &spool->job;

    while (json_array_size(spool->diagnostics) > MOST_DIAGNOSTICS)
        json_array_remove(spool->diagnostics, json_array_size(spool->diagnostics) - 1);

    char *diagnostics =
        json_array_size(spool->diagnostics) ? json_dumps(spool->diagnostics, JSON_COMPACT) : NULL;
    bool stored =
        database_run(spool->site->database, error, SQL_DESCRIBE_RUNNING_JOB, TEXT(keep_text(job, step)),
                     TEXT(keep_text(job, program)), TEXT(job->page->name), TEXT(job->entry),
                     TEXT(job->accounting), TEXT(job->started), TEXT(job->first_card.file),
                     NUMBER(job->first_card.line), TEXT(diagnostics), NUMBER(job->number));
    free(diagnostics);
    return stored;
}

static bool store_work(Spool *spool, int64_t number, bool all, Error *error)
{
    SpoolJob *job = &spool->job;
    bool stored = true;

    for (size_t i = 0; stored && i < job->outputs.count; i++) {
        const SpoolFile *file = job->outputs.items[i];
        if (all || file->bytes != file->bytes_stored)
            stored = spool_file_store(file, number, spool->last_position + (long)i + 1, error);
    }
    for (size_t i = 0; stored && i < job->steps.count; i++) {
        if (i >= job->steps_stored || (all && lost_its_output(job, &job->steps.items[i])))
            stored = store_step(spool, i, error);
    }
    return stored;
}

static bool store_progress(Spool *spool, Error *error)
{
    SpoolJob *job = &spool->job;
    Error kept; /* the file remembers it, and end_outputs reports it */

    for (size_t i = 0; i < job->outputs.count; i++)
        spool_file_flush(job->outputs.items[i], SURVIVE_CRASH, &kept);
    return store_work(spool, job->number, false, error);
}

/* Before the first step there is nothing that the job's cards do not tell. */
static bool begin_step(JobLog *log, const char *name, const char *program, Error *error)
{
    Spool *spool = (Spool *)log;
    SpoolJob *job = &spool->job;
    Database *database = spool->site->database;

    if (spool->site->scratch)
        return true;
    if (job->alphabet)
        job->page = job->alphabet->page;
    if (!database_begin(database, SURVIVE_CRASH, error) ||
        !database_end(database,
                      store_description(spool, name, program, error) &&
                          (!job->steps.count || store_progress(spool, error)),
                      error))
        return false;

    job->steps_stored = job->steps.count;
    for (size_t i = 0; job->steps.count && i < job->outputs.count; i++)
        job->outputs.items[i]->bytes_stored = job->outputs.items[i]->bytes;
    return true;
}

/* The console log comes after the listings, as in records_send. */
static void echo_listing(Spool *spool)
{
    Error unshown; /* the spool has the listing, and the command reports a failure of its own output as it
                      ends */

    for (OutputKind kind = OUTPUT_LISTING; spool->echo && kind <= OUTPUT_CONSOLE; kind++) {
        for (size_t i = 0; i < spool->job.outputs.count; i++) {
            const SpoolFile *file = spool->job.outputs.items[i];
            if (file->header.kind != kind || !file->bytes || file->failed || !file->listed)
                continue;

            if (spool->echoed)
                spool->echo->write(spool->echo, bytes_of(PAGE_BREAK), &unshown);
            spool_file_send(file, spool->echo, &unshown);
            spool->echoed = true;
        }
    }
}

static void worsen(Result *result, Result latest)
{
    if (result->outcome == OUTCOME_CODE && (latest.outcome != OUTCOME_CODE || latest.code > result->code))
        *result = latest;
}

/* A job whose output was lost has not done its work. What could be kept is kept. */
static bool end_outputs(SpoolJob *job, bool list_console, Error *error)
{
    bool whole = true;

    for (; job->outputs_ended < job->outputs.count; job->outputs_ended++) {
        SpoolFile *file = job->outputs.items[job->outputs_ended];

        file->listed |= file->header.kind == OUTPUT_CONSOLE && list_console;
        if (file->overflowed)
            worsen(&job->result, (Result){.outcome = OUTCOME_ABEND, .abend = "S722"});
        whole &= spool_file_flush(file, job->queued ? SURVIVE_POWER_CUT : SURVIVE_CRASH, error);
    }
    if (!whole)
        worsen(&job->result, (Result){.outcome = OUTCOME_CANCELED});
    return whole;
}

void spool_note_failure(Spool *spool, const Error *failure)
{
    Sink *sink = open_output(&spool->log, &(OutputHeader){.name = "SPOOL"});
    Buffer line = {0};
    Error kept; /* the file remembers it, and the result is spoiled in any case */

    spool->job.alphabet = NULL;
    message_for_listing(failure, &line);
    buffer_add_byte(&line, '\n');
    sink->write(sink, bytes_of(keep_text(&spool->job, buffer_text(&line))), &kept);
    buffer_free(&line);
    worsen(&spool->job.result, result_of_error(failure));
}

bool spool_finish(Spool *spool, Error *error)
{
    SpoolJob *job = &spool->job;

    /* An output that is lost spoils the result, which must be stored all the same. */
    end_outputs(job, false, error);
    if (!job->number) {
        int64_t before = spool->ended.items[spool->ended.count - 1].number;
        return store_work(spool, before, true, error) &&
               account_for_outputs(spool->site, before, spool->last_position, error);
    }

    if (cancellation_requested() && job->result.outcome != OUTCOME_CODE)
        job->result = (Result){.outcome = OUTCOME_CANCELED};
    return store_work(spool, job->number, true, error) && store_description(spool, NULL, NULL, error) &&
           job_conclude(spool->site, job->number, "ended", job->result, job->ended, error);
}

void spool_forget(Spool *spool, bool stored)
{
    SpoolJob *job = &spool->job;

    for (size_t i = 0; i < job->outputs.count; i++) {
        SpoolFile *file = job->outputs.items[i];
        spool_file_free(file, stored ? !file->failed : file->bytes_stored > 0);
    }
    spool->last_position += (long)job->outputs.count;
    list_free(&job->outputs);
    list_free(&job->steps);
    arena_free(&job->arena);
    *job = (SpoolJob){0};
    json_array_clear(spool->diagnostics);
}

static bool end_job(JobLog *log, const JobEnd *end, Error *error)
{
    Spool *spool = (Spool *)log;
    SpoolJob *job = &spool->job;
    Database *database = spool->site->database;

    worsen(&job->result, end->result);
    job->ended = timestamp(job, end->ended);
    job->page = end->page;
    job->alphabet = NULL;

    bool whole = end_outputs(job, end->list_console, error);
    if (job->queued)
        return whole;

    echo_listing(spool);
    bool stored = database_begin(database, SURVIVE_CRASH, error) &&
                  database_end(database, spool_finish(spool, error), error);

    if (job->number)
        list_add(&spool->ended, (EndedJob){job->number, job->result});
    spool_forget(spool, stored);
    return whole && stored;
}

void spool_adopt(Spool *spool, int64_t number, const CodePage *page)
{
    take_number(&spool->job, number);
    spool->job.queued = true;
    spool->job.page = page;
    spool->last_position = 1;
}

void spool_open(Spool *spool, Site *site, Sink *echo)
{
    *spool = (Spool){.log = {begin_job, open_output, begin_step, add_step, end_job},
                     .site = site,
                     .owner.site = site,
                     .echo = echo,
                     .diagnostics = json_array()};
}

void spool_close(Spool *spool)
{
    spool_forget(spool, false);
    cancellation_listen(0);
    owner_release(&spool->owner);
    list_free(&spool->ended);
    json_decref(spool->diagnostics);
}
