#include "server/http/exchange.h"

#include <stdlib.h>

#include "base/host_text.h"
#include "datasets/sharing.h"

static const ErrorCodes refused = {.category = 6, .rc = 4}, unexpected = {.category = 7, .rc = 8};

static const Header standing_headers[] = {
    {"Content-Security-Policy", "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
                                "font-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; "
                                "frame-ancestors 'none'"},
    {"X-Content-Type-Options", "nosniff"},
    {"Cross-Origin-Resource-Policy", "same-origin"},
    {"Referrer-Policy", "same-origin"},
    {"Cache-Control", "no-store"},
};

const char *request_argument(const Request *request, const char *name)
{
    return MHD_lookup_connection_value(request->exchange->connection, MHD_GET_ARGUMENT_KIND, name);
}

const char *request_header(const Request *request, const char *name)
{
    return MHD_lookup_connection_value(request->exchange->connection, MHD_HEADER_KIND, name);
}

bool request_refuse(Request *request, unsigned status)
{
    request->exchange->refusal = status;
    return false;
}

void response_add_header(Request *request, const char *name, const char *value)
{
    Header header = {arena_text(&request->arena, name), arena_text(&request->arena, value)};

    list_add(&request->exchange->headers, header);
}

Sink *respond_with_stream(Request *request, const char *type)
{
    Exchange *exchange = request->exchange;

    spill_free(&exchange->content);
    exchange->content.site = request->site;
    exchange->status = MHD_HTTP_OK;
    exchange->type = type ? arena_text(&request->arena, type) : NULL;
    return &exchange->content.sink;
}

bool respond(Request *request, unsigned status, const char *type, Bytes content)
{
    respond_with_stream(request, type);
    request->exchange->status = status;
    buffer_add(&request->exchange->content.memory, content);
    return true;
}

bool respond_json(Request *request, unsigned status, json_t *json)
{
    char *text = json_dumps(json, JSON_COMPACT | JSON_ENCODE_ANY | JSON_REAL_PRECISION(6));

    if (text)
        respond(request, status, "application/json", bytes_of(text));
    else
        respond(request, MHD_HTTP_INTERNAL_SERVER_ERROR, NULL, bytes_of(""));
    free(text);
    json_decref(json);
    return true;
}

static json_t *message_json(const char *message)
{
    return host_text_to_json(code_page_message_to_utf8, code_page_default(), bytes_of(message));
}

static void respond_with_error(Exchange *exchange)
{
    Request *request = &exchange->request;
    const Error *error = &exchange->error;
    bool ours = error->kind == ERROR_SITE;
    bool busy = sharing_refused(error);
    unsigned refusal = busy                ? MHD_HTTP_CONFLICT
                       : exchange->refusal ? exchange->refusal
                                           : MHD_HTTP_BAD_REQUEST;
    unsigned status = ours ? MHD_HTTP_INTERNAL_SERVER_ERROR : refusal;
    const char *message =
        error->line ? arena_format(&request->arena, "line %ld: %s", error->line, error->text) : error->text;
    ErrorCodes codes = ours                 ? unexpected
                       : busy               ? DATA_SET_UNAVAILABLE
                       : exchange->codes.rc ? exchange->codes
                                            : refused;
    json_t *report = json_pack("{si si si so}", "category", codes.category, "rc", codes.rc, "reason",
                               codes.reason, "message", message_json(message));

    if (error->hint[0])
        json_object_set_new(report, "details", json_pack("[o]", message_json(error->hint)));
    if (ours)
        fprintf(stderr, "jobdeckd: error: %s\n", error->text);
    respond_json(request, status, report);
}

static struct MHD_Response *take_content(Spill *content)
{
    if (content->descriptor < 0)
        return MHD_create_response_from_buffer(content->memory.length, content->memory.data,
                                               MHD_RESPMEM_MUST_COPY);

    struct MHD_Response *response = MHD_create_response_from_fd64(content->length, content->descriptor);
    if (response)
        content->descriptor = -1;
    return response;
}

static void add_headers(struct MHD_Response *response, const Header *headers, size_t count)
{
    for (size_t i = 0; i < count; i++)
        MHD_add_response_header(response, headers[i].name, headers[i].value);
}

enum MHD_Result exchange_answer(Exchange *exchange)
{
    if (exchange->failed || !spill_finish(&exchange->content, &exchange->error))
        respond_with_error(exchange);

    struct MHD_Response *response = take_content(&exchange->content);
    if (!response)
        return MHD_NO;

    if (exchange->type)
        MHD_add_response_header(response, "Content-Type", exchange->type);
    add_headers(response, standing_headers, COUNT_OF(standing_headers));
    add_headers(response, exchange->headers.items, exchange->headers.count);

    enum MHD_Result queued = MHD_queue_response(exchange->connection, exchange->status, response);
    MHD_destroy_response(response);
    return queued;
}

Exchange *exchange_new(struct MHD_Connection *connection, const char *target)
{
    Exchange *exchange = allocate(sizeof *exchange);

    exchange->request.exchange = exchange;
    exchange->connection = connection;
    exchange->target = arena_text(&exchange->request.arena, target);
    exchange->body = exchange->content = spill_start(NULL);
    return exchange;
}

void exchange_free(Exchange *exchange)
{
    spill_free(&exchange->body);
    spill_free(&exchange->content);
    list_free(&exchange->headers);
    arena_free(&exchange->request.arena);
    free(exchange);
}
