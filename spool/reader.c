/* The queue's reader: cuts decks into jobs, and stores each with its cards. */
#include <stdlib.h>

#include "jcl/os/os.h"
#include "spool/accounting/intake.h"
#include "spool/find_jobs.h"
#include "spool/queue.h"
#include "spool/reader.sql.h"
#include "spool/spool_file.h"

typedef struct {
    Site *site;
    const Submittal *submittal;
    JobNumbers *numbers;
    Owner owner;
    char *options;
    char time[MOMENT_TEXT_SIZE];
    int64_t number;  /* of the job that is being stored */
    int64_t machine; /* the first DOS job: the others share its machine, as under `jobdeck run` */
    Intake intake;
} Reader;

static bool insert_job(Reader *reader, const JobSearch *search, size_t index, Error *error)
{
    const Submittal *submittal = reader->submittal;
    const FoundJob *job = &search->jobs.items[index];
    const JobNotice *notice = &job->notice;
    const Deck *deck = search->deck;
    bool dos = search->dialect == DIALECT_DOS;

    if (dos && !reader->machine)
        reader->machine = reader->number;
    int64_t machine = dos ? reader->machine : reader->number;

    return database_run(
        reader->site->database, error, SQL_ADD_QUEUED_JOB, TEXT(notice->name), TEXT(dos ? "dos" : "os"),
        TEXT(notice->user), NUMBER(submittal->class ? submittal->class : notice->class),
        NUMBER(submittal->priority == UNSTATED_PRIORITY ? notice->priority : submittal->priority),
        TEXT(submittal->held || notice->held ? "held" : "waiting"), TEXT(reader->time),
        TEXT(deck->alphabet.page->name), NUMBER(deck->alphabet.settled), TEXT(deck->name),
        NUMBER(index ? notice->first_line : 1), TEXT(reader->options), TEXT(job->needs), NUMBER(machine),
        NUMBER(machine != reader->number && notice->follows), NUMBER(notice->kept),
        NUMBER(submittal->generation));
}

/* A JOB statement goes on for as long as its cards have no name and no operation of their own. */
static void hide_password(Card *card, bool *in_job_statement)
{
    Bytes rest = card_bytes(card);
    Bytes name = bytes_next_word(&rest);
    Bytes operation = bytes_next_word(&rest);

    if (!bytes_start_with(name, "//") || bytes_start_with(name, "//*"))
        return;
    if (name.length > 2 || bytes_among(operation, "EXEC DD SET PROC"))
        *in_job_statement = bytes_among(operation, "JOB");
    if (*in_job_statement)
        os_hide_password(card);
}

static bool copy_cards(JobSearch *search, size_t index, Sink *sink, Error *error)
{
    CardStream *cards = &search->deck->cards;
    long end = index + 1 < search->jobs.count ? search->jobs.items[index + 1].notice.first_line : INT64_MAX;
    bool before_steps = search->dialect == DIALECT_OS, in_job_statement = false;
    ReadResult result;
    Card card;

    while ((result = card_stream_read(cards, &card, error)) == READ_OK) {
        if (card.place.line >= end) {
            card_stream_put_back(cards, &card);
            return true;
        }
        if (before_steps) {
            bool was_in = in_job_statement;
            hide_password(&card, &in_job_statement);
            before_steps = in_job_statement || !was_in;
        }
        if (!sink->write(sink, card_bytes(&card), error))
            return false;
    }

    if (result == READ_FAULT && error->kind == ERROR_JOB)
        error->kind = ERROR_INPUT;
    return result == READ_END;
}

static bool store_job(Reader *reader, JobSearch *search, size_t index, Error *error)
{
    if (!insert_job(reader, search, index, error))
        return false;

    int64_t number = reader->number;
    SpoolFile *input =
        spool_file_open(&reader->owner, &(OutputHeader){.name = "INPUT", .kind = OUTPUT_INPUT});
    bool stored = copy_cards(search, index, &input->sink, error) &&
                  spool_file_flush(input, SURVIVE_POWER_CUT, error) &&
                  spool_file_store(input, number, 1, error);

    spool_file_free(input, stored);
    list_add(reader->numbers, number);
    return stored;
}

static bool check_room(Site *site, Error *error)
{
    long most = settings_limit(site->settings, "queued-jobs");
    int64_t count;

    if (!query_scalar(database_query(site->database, SQL_COUNT_QUEUED_JOBS, NUMBER(most)), &count, error))
        return false;
    if (count <= most)
        return true;

    fail_input(error, NULL, "the queue would hold %ld jobs, and has room for %ld", (long)count, most);
    return error_hint(error, "the limit is queued-jobs in site.xml");
}

static bool store_decks(Reader *reader, JobSearch *searches, size_t count, Error *error)
{
    Database *database = reader->site->database;
    bool stored = query_scalar(database_query(database, SQL_NEXT_JOB_NUMBER), &reader->number, error);

    for (JobSearch *search = searches; stored && search < searches + count; search++) {
        for (size_t i = 0; stored && i < search->jobs.count; i++, reader->number++)
            stored = store_job(reader, search, i, error);
    }
    return stored && (!count || check_room(reader->site, error)) &&
           intake_record(&reader->intake, reader->site, reader->submittal->accounting, error);
}

static void stamp(Reader *reader)
{
    const char *given = json_string_value(json_object_get(reader->submittal->options, "clock"));
    Clock clock = {0};
    Error impossible; /* finding the jobs has judged the clock */

    if (given)
        clock_parse(given, &clock, &impossible);
    moment_format(clock_now(&clock), reader->time);
}

static bool write_options(Reader *reader, Error *error)
{
    const json_t *options = reader->submittal->options;

    reader->options = options ? json_dumps(options, JSON_COMPACT) : copy_text("{}");
    return reader->options || fail_input(error, NULL, "the options of a queued job must be UTF-8 text");
}

bool queue_submit(Site *site, Deck *decks, size_t count, const Submittal *submittal, JobNumbers *numbers,
                  Error *error)
{
    Reader reader = {site, submittal, numbers, .owner.site = site};
    size_t earlier = numbers->count;
    bool done = write_options(&reader, error) && intake_sort(&reader.intake, decks, count, error);

    count = reader.intake.decks.count;
    JobSearch *searches = allocate((count + 1) * sizeof *searches);
    for (size_t i = 0; done && i < count; i++)
        done = find_jobs_in_deck(&searches[i], site, reader.intake.decks.items[i], submittal->options, error);

    stamp(&reader);
    done = done && database_begin(site->database, SURVIVE_POWER_CUT, error) &&
           database_end(site->database, store_decks(&reader, searches, count, error), error);

    owner_release(&reader.owner);
    if (!done) {
        numbers->count = earlier;
        spool_folder_sweep(site);
    }
    for (size_t i = 0; i < count; i++)
        job_search_free(&searches[i]);
    free(searches);
    intake_free(&reader.intake);
    free(reader.options);
    return done;
}
