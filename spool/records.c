#include "spool/records.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "spool/queue.h"
#include "spool/records.sql.h"
#include "spool/spool_file.h"

enum { HIGHEST_SHORT_ID = 99999, NO_LIMIT = -1 };

void job_id_format(int64_t number, char id[JOB_ID_SIZE])
{
    snprintf(id, JOB_ID_SIZE, number > HIGHEST_SHORT_ID ? "J%07ld" : "JOB%05ld", (long)number);
}

bool records_find(Site *site, const char *wanted, int64_t *number, Error *error)
{
    size_t prefix = strncasecmp(wanted, "JOB", 3) == 0 ? 3 : strncasecmp(wanted, "J", 1) == 0;
    long given = 0;

    /* JOB1 could be a name, so an id must have its full length. */
    if (!prefix || strlen(wanted) == 8)
        bytes_to_number(bytes_of(wanted + prefix), 10, INT64_MAX, &given);

    Query query = given ? database_query(site->database, SQL_FIND_JOB, NUMBER(given))
                        : database_query(site->database, SQL_FIND_NAMED_JOB, TEXT(wanted));
    if (!query_scalar(query, number, error))
        return false;
    if (*number)
        return true;

    fail_input(error, NULL, "the spool has no job %s", wanted);
    return error_hint(error, "`jobdeck jobs` lists them");
}

static json_t *text_or_null(const Query *query, int column)
{
    return query_is_null(query, column) ? json_null() : json_string(query_text(query, column));
}

static bool list_steps(Site *site, int64_t job, json_t *steps, Error *error)
{
    Query query = database_query(site->database, SQL_LIST_STEPS, NUMBER(job));

    while (query_row(&query))
        json_array_append_new(steps, json_pack("{ss ss ss}", "name", query_text(&query, 0), "program",
                                               query_text(&query, 1), "result", query_text(&query, 2)));
    return query_finish(&query, error);
}

enum {
    JOB_NUMBER,
    NAME,
    DIALECT,
    RESULT,
    STATE,
    USER,
    CLASS,
    STARTED,
    ENDED,
    ENTRY,
    PRIORITY,
    SUBMITTED,
    STEP
};

static json_t *describe_job(const Query *job)
{
    char id[JOB_ID_SIZE];

    job_id_format(query_number(job, JOB_NUMBER), id);
    return json_pack("{ss ss ss so s[] ss ss ss so so so si so so}", "id", id, "name", query_text(job, NAME),
                     "dialect", query_text(job, DIALECT), "result", text_or_null(job, RESULT), "steps",
                     "state", query_text(job, STATE), "user", query_text(job, USER), "class",
                     query_text(job, CLASS), "started", text_or_null(job, STARTED), "ended",
                     text_or_null(job, ENDED), "entry", text_or_null(job, ENTRY), "priority",
                     (int)query_number(job, PRIORITY), "submitted", text_or_null(job, SUBMITTED), "step",
                     text_or_null(job, STEP));
}

static bool choose_newest_first(Site *site, const JobFilter *filter, JobNumbers *numbers, Error *error)
{
    bool indexed = filter->state && !text_equal(filter->state, "ended");
    Query query = database_query(site->database, indexed ? SQL_CHOOSE_JOBS_NOT_ENDED : SQL_CHOOSE_JOBS,
                                 NUMBER(filter->first), NUMBER(filter->last ? filter->last : INT64_MAX),
                                 TEXT(filter->name), TEXT(filter->user),
                                 NUMBER(filter->latest ? filter->latest : NO_LIMIT), TEXT(filter->state));

    while (query_row(&query))
        list_add(numbers, query_number(&query, 0));
    return query_finish(&query, error);
}

/* A job that has been purged, or has left the state, since it was chosen is passed over. */
static bool visit_job(Site *site, int64_t number, const char *state, JobVisitor *visit, void *context,
                      Error *error)
{
    Query query = database_query(site->database, SQL_READ_JOB, NUMBER(number), TEXT(state));
    json_t *job = query_row(&query) ? describe_job(&query) : NULL;
    bool read = !job || list_steps(site, number, json_object_get(job, "steps"), error);

    read = query_finish(&query, error) && read;
    if (read && job)
        visit(job, context);
    json_decref(job);
    return read;
}

bool records_visit_jobs(Site *site, const JobFilter *filter, JobVisitor *visit, void *context, Error *error)
{
    JobNumbers numbers = {0};

    queue_recover(site, error); /* a site that can only be read is listed as it stands */
    bool done = choose_newest_first(site, filter, &numbers, error);

    for (size_t i = numbers.count; done && i > 0; i--)
        done = visit_job(site, numbers.items[i - 1], filter->state, visit, context, error);
    list_free(&numbers);
    return done;
}

static void collect_job(json_t *job, void *jobs)
{
    json_array_append(jobs, job);
}

bool records_list_jobs(Site *site, const JobFilter *filter, json_t *jobs, Error *error)
{
    return records_visit_jobs(site, filter, collect_job, jobs, error);
}

bool records_list_outputs(Site *site, int64_t job, json_t *outputs, Error *error)
{
    Query query = database_query(site->database, SQL_LIST_OUTPUTS, NUMBER(job));

    while (query_row(&query))
        json_array_append_new(
            outputs, json_pack("{ss so ss ss sI sI sI ss}", "name", query_text(&query, 0), "step",
                               text_or_null(&query, 1), "kind", query_text(&query, 2), "class",
                               query_text(&query, 3), "records", (json_int_t)query_number(&query, 4), "bytes",
                               (json_int_t)query_number(&query, 5), "id", (json_int_t)query_number(&query, 6),
                               "disposition", query_text(&query, 7)));
    return query_finish(&query, error);
}

static void add_card_number(json_t *diagnostic, const char *deck, int64_t first_line)
{
    const char *file = json_string_value(json_object_get(diagnostic, "file"));
    json_int_t card = json_integer_value(json_object_get(diagnostic, "line")) - first_line + 1;
    bool known = file && text_equal(file, deck) && first_line > 0 && card > 0;

    json_object_set_new(diagnostic, "card", known ? json_integer(card) : json_null());
}

bool records_list_diagnostics(Site *site, int64_t job, json_t *diagnostics, Error *error)
{
    Query query = database_query(site->database, SQL_READ_DIAGNOSTICS, NUMBER(job));
    json_t *stored = query_row(&query) ? json_loads(query_text(&query, 0), 0, NULL) : NULL;

    for (size_t i = 0; i < json_array_size(stored); i++) {
        add_card_number(json_array_get(stored, i), query_text(&query, 1), query_number(&query, 2));
        json_array_append(diagnostics, json_array_get(stored, i));
    }
    json_decref(stored);
    return query_finish(&query, error);
}

/* Turns stored cards into lines or EBCDIC, however the bytes are cut up on their way. */
typedef struct {
    Sink sink;
    Sink *target;
    const CodePage *page;
    bool binary;
    char card[CARD_COLUMNS];
    size_t filled;
} CardWriter;

static void add_card(CardWriter *writer, Buffer *converted)
{
    Bytes card = {writer->card, CARD_COLUMNS};

    if (writer->binary) {
        code_page_to_ebcdic(writer->page, card, buffer_extend(converted, CARD_COLUMNS));
    } else {
        code_page_to_printable(writer->page, bytes_trim_end(card), converted);
        buffer_add_byte(converted, '\n');
    }
    writer->filled = 0;
}

static bool write_cards(Sink *sink, Bytes bytes, Error *error)
{
    CardWriter *writer = (CardWriter *)sink;
    Buffer converted = {0};

    for (size_t i = 0; i < bytes.length; i++) {
        writer->card[writer->filled++] = bytes.data[i];
        if (writer->filled == CARD_COLUMNS)
            add_card(writer, &converted);
    }

    bool written = writer->target->write(writer->target, buffer_bytes(&converted), error);
    buffer_free(&converted);
    return written;
}

static bool send_output(Site *site, const Query *output, bool first, bool binary, Sink *sink, Error *error)
{
    CardWriter writer = {{write_cards}, sink, code_page_find(query_text(output, 3), error), .binary = binary};
    bool cards = query_number(output, 0);

    if (!writer.page)
        return false;
    if (binary && !cards)
        return fail_input(error, NULL, "--binary is for cards, and this output is a listing");
    if (!first && !cards && !sink->write(sink, bytes_of(PAGE_BREAK), error))
        return false;

    Sink *target = cards ? &writer.sink : sink;
    return query_is_null(output, 1) ? target->write(target, query_blob(output, 2), error)
                                    : spool_folder_send(site, query_text(output, 1), target, error);
}

static ReadResult send_outputs(Site *site, Query query, bool binary, Sink *sink, Error *error)
{
    bool sent = true;
    int count = 0;

    while (sent && query_row(&query))
        sent = send_output(site, &query, count++ == 0, binary, sink, error);
    return !query_finish(&query, error) || !sent ? READ_FAULT : count ? READ_OK : READ_END;
}

static bool fail_without(int64_t job, const char *name, Error *error)
{
    char id[JOB_ID_SIZE];

    job_id_format(job, id);
    fail_input(error, NULL, "%s has no %s%s", id, name ? "output " : "listing", name ? name : "");
    return error_hint(error, "`jobdeck output %s --list` shows what it has", id);
}

static bool fail_without_listing(Site *site, int64_t job, Error *error)
{
    Query query = database_query(site->database, SQL_READ_JOB, NUMBER(job), NO_VALUE);
    char id[JOB_ID_SIZE];
    bool unfinished = query_row(&query) && query_is_null(&query, RESULT);

    job_id_format(job, id);
    if (unfinished)
        fail_input(error, NULL, "%s is %s, and has no listing yet", id, query_text(&query, STATE));
    return query_finish(&query, error) && !unfinished && fail_without(job, NULL, error);
}

bool records_send(Site *site, int64_t job, const char *name, bool binary, Sink *sink, Error *error)
{
    Query query = database_query(site->database, SQL_READ_OUTPUTS, NUMBER(job), TEXT(name), NUMBER(0));
    ReadResult sent = send_outputs(site, query, binary, sink, error);

    if (sent == READ_END)
        return name ? fail_without(job, name, error) : fail_without_listing(site, job, error);
    return sent == READ_OK;
}

bool records_send_output(Site *site, int64_t job, long id, bool binary, Sink *sink, Error *error)
{
    Query query = database_query(site->database, SQL_READ_OUTPUTS, NUMBER(job), TEXT(""), NUMBER(id));
    ReadResult sent = send_outputs(site, query, binary, sink, error);

    return sent == READ_OK || (sent == READ_END && fail_without(job, "of that number", error));
}
