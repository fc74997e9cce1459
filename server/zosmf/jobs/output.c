/* A job's spool files, and its cards. */
#include <string.h>

#include "server/zosmf/jobs/job.h"

enum { PRINT_RECORD_LENGTH = 133 };

static json_t *describe_file(const RequestedJob *job, const json_t *output)
{
    json_t *id = json_object_get(output, "id");
    bool cards = text_equal(text_member(output, "kind"), "punch");
    json_t *file =
        json_pack("{sO ss ss sn ss ss ss ss si sO sO so}", "id", id, "jobid", job->id, "jobname", job->name,
                  "job-correlator", "subsystem", "JES2", "ddname", text_member(output, "name"), "class",
                  text_member(output, "class"), "recfm", cards ? "F" : "V", "lrecl",
                  cards ? CARD_COLUMNS : PRINT_RECORD_LENGTH, "record-count",
                  json_object_get(output, "records"), "byte-count", json_object_get(output, "bytes"),
                  "records-url", json_sprintf("%s/files/%lld/records", job->url, json_integer_value(id)));

    add_step_names(file, text_member(output, "step"), "stepname", "procstep");
    return file;
}

bool jobs_list_files(Request *request, Error *error)
{
    json_t *outputs = json_array(), *files = json_array();
    RequestedJob job;
    bool listed =
        job_in_path(request, &job, error) && records_list_outputs(request->site, job.number, outputs, error);

    for (size_t i = 0; listed && i < json_array_size(outputs); i++) {
        const json_t *output = json_array_get(outputs, i);

        if (!text_equal(text_member(output, "kind"), "input"))
            json_array_append_new(files, describe_file(&job, output));
    }
    if (listed)
        respond_json(request, MHD_HTTP_OK, json_incref(files));
    json_decref(files);
    json_decref(outputs);
    return listed;
}

/* Passes on only the records of a range: lines, or else cards. */
typedef struct {
    Sink sink;
    Sink *target;
    RecordRange range;
    bool cards;
    long place;
    size_t column;
} Window;

static bool write_within(Sink *sink, Bytes bytes, Error *error)
{
    Window *window = (Window *)sink;

    while (bytes.length) {
        const char *end = window->cards ? NULL : memchr(bytes.data, '\n', bytes.length);
        size_t length = window->cards ? CARD_COLUMNS - window->column
                        : end         ? (size_t)(end - bytes.data) + 1
                                      : bytes.length;
        Bytes piece = bytes_slice(bytes, 0, length);

        if (window->place >= window->range.first && window->place <= window->range.last &&
            !window->target->write(window->target, piece, error))
            return false;

        window->column = (window->column + piece.length) % CARD_COLUMNS;
        window->place += window->cards ? !window->column : end != NULL;
        bytes = bytes_from(bytes, piece.length);
    }
    return true;
}

static bool is_file(const json_t *output, const char *wanted)
{
    long id;

    if (text_equal(wanted, "JCL"))
        return text_equal(text_member(output, "kind"), "input");
    return bytes_to_number(bytes_of(wanted), 10, INT32_MAX, &id) &&
           id == json_integer_value(json_object_get(output, "id"));
}

static bool send_file(Request *request, const RequestedJob *job, const json_t *output, Error *error)
{
    const char *mode = request_argument(request, "mode");
    Window window = {.sink = {write_within}, .cards = mode && !bytes_among(bytes_of(mode), "text")};

    if (window.cards && !(bytes_among(bytes_of(mode), "binary") &&
                          bytes_among(bytes_of(text_member(output, "kind")), "punch input")))
        return fail_input(error, NULL, "the mode is text, or binary for cards; %s cannot be read as %s",
                          text_member(output, "name"), mode);

    window.target = respond_with_stream(request, window.cards ? BINARY_TYPE : TEXT_TYPE);
    return refuse_unsupported(request, "search research", error) &&
           read_record_range(request, &window.range, error) &&
           records_send_output(request->site, job->number,
                               (long)json_integer_value(json_object_get(output, "id")), window.cards,
                               &window.sink, error);
}

static bool send_wanted_file(Request *request, const RequestedJob *job, const json_t *outputs, Error *error)
{
    for (size_t i = 0; i < json_array_size(outputs); i++) {
        if (is_file(json_array_get(outputs, i), request->parts[2]))
            return send_file(request, job, json_array_get(outputs, i), error);
    }
    return fail_input(error, NULL, "%s has no spool file %s", job->id, request->parts[2]);
}

bool jobs_read_file(Request *request, Error *error)
{
    json_t *outputs = json_array();
    RequestedJob job;
    bool done = job_in_path(request, &job, error) &&
                records_list_outputs(request->site, job.number, outputs, error) &&
                send_wanted_file(request, &job, outputs, error);

    json_decref(outputs);
    return done;
}
