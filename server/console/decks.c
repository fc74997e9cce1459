/* Decks: those that are typed in, and those of jobs in the spool. */
#include "admin/diagnose_deck.h"
#include "server/console/handlers.h"
#include "spool/queue.h"

#define DECK_NAME "deck"

enum { LARGEST_SHOWN_DECK = 4 * 1024 * 1024, MOST_DIAGNOSTICS = 200 };

static DeckOptions deck_options(const Request *request)
{
    return (DeckOptions){.settings = request->site->settings, .encoding = "UTF-8"};
}

/* It takes over the options. */
static bool check_text(const Request *request, Bytes text, json_t *options, Diagnostics *diagnostics,
                       json_t *flows, Error *error)
{
    Runner runner = {.batch = {.site = request->site, .diagnostics = diagnostics, .flows = flows},
                     .options = options};
    DeckOptions reading = deck_options(request);
    bool checked = runner_open(&runner, error) && diagnose_deck(&runner, DECK_NAME, &text, &reading, error);

    return runner_close(&runner, FIRST_ERROR(checked, error)) && checked;
}

bool console_check(Request *request, Error *error)
{
    Diagnostics found = {.collected = json_array()};
    json_t *flows = json_array();
    bool done =
        check_text(request, request->body, json_pack("{ss}", "user", request->user), &found, flows, error);

    cut_rows(found.collected, MOST_DIAGNOSTICS);
    return answer(request, done,
                  json_pack("{sI sI so so}", "errors", (json_int_t)found.errors, "warnings",
                            (json_int_t)found.warnings, "diagnostics", found.collected, "jobs", flows));
}

bool console_submit(Request *request, Error *error)
{
    json_t *options = json_pack("{ss}", "user", request->user), *ids = json_array();
    const char *hold = request_argument(request, "hold");
    Submittal submittal = {options, .priority = UNSTATED_PRIORITY, .held = hold && text_equal(hold, "true")};
    JobNumbers numbers = {0};
    Deck deck = {0};
    DeckOptions reading = deck_options(request);
    bool done = deck_from_bytes(&deck, DECK_NAME, request->body, &reading, error) &&
                queue_submit(request->site, &deck, 1, &submittal, &numbers, error);

    for (size_t i = 0; i < numbers.count; i++) {
        char id[JOB_ID_SIZE];

        job_id_format(numbers.items[i], id);
        json_array_append_new(ids, json_string(id));
    }
    list_free(&numbers);
    deck_close(&deck);
    json_decref(options);
    return answer(request, done, json_pack("{so}", "jobs", ids));
}

typedef struct {
    Sink sink;
    Buffer text;
} DeckText;

static bool add_deck_text(Sink *sink, Bytes bytes, Error *error)
{
    DeckText *deck = (DeckText *)sink;

    buffer_add(&deck->text, bytes);
    return deck->text.length <= LARGEST_SHOWN_DECK ||
           fail_input(error, NULL, "the job's deck is too large to edit here");
}

/* By its kind, because a DD may be named INPUT too. */
static bool read_job_deck(Site *site, int64_t job, const json_t *record, DeckText *deck, Error *error)
{
    const json_t *outputs = json_object_get(record, "outputs");

    for (size_t i = 0; i < json_array_size(outputs); i++) {
        const json_t *output = json_array_get(outputs, i);

        if (text_equal(json_string_value(json_object_get(output, "kind")), "input"))
            return records_send_output(site, job, json_integer_value(json_object_get(output, "id")), false,
                                       &deck->sink, error);
    }
    return fail_input(error, NULL, "the spool does not have the job's cards");
}

bool console_job_deck(Request *request, Error *error)
{
    int64_t number;
    json_t *record = requested_job(request, &number, error);
    DeckText deck = {.sink = {add_deck_text}};
    bool done = record && read_job_deck(request->site, number, record, &deck, error) &&
                respond(request, STATUS_OK, PLAIN_TEXT, buffer_bytes(&deck.text));

    buffer_free(&deck.text);
    json_decref(record);
    return done;
}

static json_t *describe_plan(const json_t *job, Bytes cards, const json_t *flows)
{
    Bytes first = bytes_split(&cards, '\n');
    json_t *steps = json_array();

    for (size_t i = 0; i < json_array_size(flows); i++)
        json_array_extend(steps, json_object_get(json_array_get(flows, i), "steps"));
    return json_pack("{sO so so}", "id", json_object_get(job, "id"), "card",
                     first.length ? json_stringn(first.data, first.length) : json_null(), "steps", steps);
}

/* The job's cards are checked again, so that running a job costs nothing for its picture. A deck that is too
 * large or is missing has no steps here, and the page draws those that the spool has recorded. */
bool console_job_flow(Request *request, Error *error)
{
    int64_t number;
    json_t *record = requested_job(request, &number, error);
    if (!record)
        return false;

    json_t *job = json_object_get(record, "job"), *flows = json_array();
    DeckText deck = {.sink = {add_deck_text}};
    bool done = read_job_deck(request->site, number, record, &deck, error)
                    ? check_text(request, buffer_bytes(&deck.text),
                                 json_pack("{sO sO}", "user", json_object_get(job, "user"), "dialect",
                                           json_object_get(job, "dialect")),
                                 &(Diagnostics){0}, flows, error)
                    : error->kind != ERROR_SITE;

    done = answer(request, done, describe_plan(job, buffer_bytes(&deck.text), flows));
    buffer_free(&deck.text);
    json_decref(flows);
    json_decref(record);
    return done;
}
