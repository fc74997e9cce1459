#include "spool/queued_job.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/invariant.h"
#include "spool/queued_job.sql.h"
#include "spool/states.h"

enum {
    NAME,
    DIALECT,
    CODE_PAGE,
    OPTIONS,
    DECK,
    FIRST_LINE,
    SETTLED,
    MACHINE,
    GENERATION,
    FILE_NAME,
    BYTES,
    CONTENT,
    CLASS
};

static void read_row(QueuedJob *job, const Query *row)
{
    Arena *arena = &job->arena;
    Bytes content = query_blob(row, CONTENT);

    job->name = arena_text(arena, query_text(row, NAME));
    job->dialect = arena_text(arena, query_text(row, DIALECT));
    job->code_page = arena_text(arena, query_text(row, CODE_PAGE));
    job->options = arena_text(arena, query_text(row, OPTIONS));
    job->first_card = (Place){arena_text(arena, query_text(row, DECK)), query_number(row, FIRST_LINE)};
    job->class = query_text(row, CLASS)[0];
    job->settled = query_number(row, SETTLED);
    job->machine = query_number(row, MACHINE);
    job->generation = query_number(row, GENERATION);
    job->file = query_is_null(row, FILE_NAME) ? NULL : arena_text(arena, query_text(row, FILE_NAME));
    job->cards = job->file ? (Bytes){"", query_number(row, BYTES)}
                           : (Bytes){arena_copy(arena, content.data, content.length), content.length};
}

bool queued_job_take(QueuedJob *job, Owner *owner, int64_t number, Error *error)
{
    Database *database = owner->site->database;
    char now[MOMENT_TEXT_SIZE];

    *job = (QueuedJob){.number = number, .name = "", .dialect = "", .options = "{}"};
    INVARIANT(job_may_become(owner->site, number, "running"));
    moment_format(clock_now(&(Clock){0}), now);
    if (!database_run(database, error, SQL_TAKE_JOB, NUMBER(owner->number), NUMBER(getpid()), TEXT(now),
                      NUMBER(number)))
        return false;

    Query query = database_query(database, SQL_READ_QUEUED_JOB, NUMBER(number));
    if (query_row(&query))
        read_row(job, &query);
    return query_finish(&query, error);
}

static bool map_descriptor(QueuedJob *job, int descriptor, const char *path, Error *error)
{
    struct stat facts;
    if (fstat(descriptor, &facts) < 0 || (size_t)facts.st_size != job->cards.length)
        return fail(error, NULL, "%s does not hold the cards that were submitted", path);

    void *cards = mmap(NULL, job->cards.length, PROT_READ, MAP_PRIVATE, descriptor, 0);
    if (cards == MAP_FAILED)
        return fail_system(error, "cannot read %s", path);

    job->cards.data = cards;
    job->mapped = true;
    return true;
}

static bool map_file(QueuedJob *job, const Site *site, Error *error)
{
    char *path = site_path(site, "spool", job->file, error);
    int descriptor = path ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    bool done = path && map_descriptor(job, descriptor, path, error);

    if (descriptor >= 0)
        close(descriptor);
    free(path);
    return done;
}

static void insert_cards(DeckSource *source, CardStream *stream)
{
    QueuedJob *job = (QueuedJob *)source;

    card_stream_insert_borrowed(stream, job->cards, job->first_card);
}

bool queued_job_open_deck(QueuedJob *job, const Site *site, Deck *deck, Error *error)
{
    if (!job->code_page)
        return fail(error, NULL, "the spool has lost the job's cards");

    Alphabet alphabet = {code_page_find(job->code_page, error), job->settled};
    if (!alphabet.page || (job->file && !map_file(job, site, error)))
        return false;

    job->source.insert = insert_cards;
    deck_from_source(deck, job->first_card.file, &job->source, alphabet);
    return true;
}

bool queued_job_has_sequel(const QueuedJob *job, Site *site, bool *has, Error *error)
{
    Query query = database_query(site->database, SQL_FIND_SEQUEL, NUMBER(job->number), NUMBER(job->machine));
    int64_t found = 0;
    bool done = query_scalar(query, &found, error);

    *has = done && found;
    return done;
}

void queued_job_free(QueuedJob *job)
{
    if (job->mapped)
        munmap((void *)job->cards.data, job->cards.length);
    arena_free(&job->arena);
    *job = (QueuedJob){0};
}
