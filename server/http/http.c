#include "server/http/http.h"

#include <stdlib.h>

#include "datasets/sharing.h"
#include "server/access/authenticator.h"
#include "server/http/deadlines.h"
#include "server/http/router.h"

enum {
    SMALL_BODY = 1024 * 1024, /* all that is read from a stranger */
    THREAD_STACK_BYTES = 8 * 1024 * 1024,
};

#define TLS_VERSIONS "NORMAL:-VERS-ALL:+VERS-TLS1.3:+VERS-TLS1.2"

struct HttpServer {
    HttpPlan plan;
    long most_bytes, most_seconds;
    struct MHD_Daemon *daemon;
    Authenticator *authenticator;
    Deadlines deadlines;
    pthread_mutex_t keyed_files;
    pthread_mutex_t lock; /* of the next */
    LIST(Site *) idle_sites;
};

static Site *borrow_site(HttpServer *server, Error *error)
{
    pthread_mutex_lock(&server->lock);
    Site *site = server->idle_sites.count ? server->idle_sites.items[--server->idle_sites.count] : NULL;
    pthread_mutex_unlock(&server->lock);

    return site ? site : site_open(server->plan.site->directory, SITE_CREATE, error);
}

static void return_site(HttpServer *server, Site *site)
{
    pthread_mutex_lock(&server->lock);
    list_add(&server->idle_sites, site); /* NOLINT(bugprone-sizeof-expression) */
    pthread_mutex_unlock(&server->lock);
}

static int socket_of(struct MHD_Connection *connection)
{
    return MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
}

static long announced_length(const Request *request)
{
    const char *length = request_header(request, "Content-Length");

    return length ? strtol(length, NULL, 10) : 0;
}

static bool check_size(const HttpServer *server, Exchange *exchange, size_t size, Error *error)
{
    size_t most = exchange->route->is_public ? SMALL_BODY : server->most_bytes;
    if (size <= most)
        return true;

    fail_input(error, NULL, "the request is longer than %zu bytes", most);
    error_hint(error, "the limit is request-bytes in site.xml");
    return request_refuse(&exchange->request, MHD_HTTP_CONTENT_TOO_LARGE);
}

static bool check_coding(Request *request, Error *error)
{
    const char *coding = request_header(request, "Content-Encoding");
    if (!coding || bytes_among(bytes_of(coding), "identity"))
        return true;

    fail_input(error, NULL, "a request cannot be sent in the coding %s", coding);
    return request_refuse(request, MHD_HTTP_UNSUPPORTED_MEDIA_TYPE);
}

static bool admit(HttpServer *server, Exchange *exchange, Error *error)
{
    Request *request = &exchange->request;

    return guard_host(exchange, &server->plan.hosts, error) &&
           router_find(server->plan.tables, exchange, error) && guard_origin(exchange, error) &&
           (exchange->route->is_public || authenticate(exchange, error)) &&
           check_size(server, exchange, announced_length(request), error) && check_coding(request, error) &&
           (request->site = borrow_site(server, error));
}

/* A client that is answered while it still sends may never see the answer. So a short body is read even
 * though it is refused. */
static enum MHD_Result take_headers(HttpServer *server, Exchange *exchange, const char *method)
{
    Request *request = &exchange->request;

    exchange->method = method;
    exchange->authenticator = server->authenticator;
    exchange->secure = server->plan.key;
    exchange->failed = !admit(server, exchange, &exchange->error);
    exchange->body.site = request->site;

    return exchange->failed && announced_length(request) > SMALL_BODY ? exchange_answer(exchange) : MHD_YES;
}

static void take_piece(const HttpServer *server, Exchange *exchange, Bytes piece)
{
    Spill *body = &exchange->body;

    exchange->failed = exchange->failed ||
                       !check_size(server, exchange, body->length + piece.length, &exchange->error) ||
                       !body->sink.write(&body->sink, piece, &exchange->error);
}

static bool run_handler(HttpServer *server, const Route *route, Request *request, Error *error)
{
    if (!route->opens_keyed_files)
        return route->handle(request, error);

    pthread_mutex_lock(&server->keyed_files);
    bool done = route->handle(request, error);
    pthread_mutex_unlock(&server->keyed_files);
    return done;
}

static enum MHD_Result handle(HttpServer *server, Exchange *exchange)
{
    Request *request = &exchange->request;
    Error *error = &exchange->error;

    deadline_clear(&server->deadlines, socket_of(exchange->connection));
    exchange->failed = exchange->failed || !spill_view(&exchange->body, &request->body, error) ||
                       !run_handler(server, exchange->route, request, error);

    /* Names are given up before the answer, which a client may be slow to take. */
    if (request->site)
        sharing_end(request->site);

    /* The time that the handler took is not the client's silence. */
    MHD_set_connection_option(exchange->connection, MHD_CONNECTION_OPTION_TIMEOUT, 0U);
    MHD_set_connection_option(exchange->connection, MHD_CONNECTION_OPTION_TIMEOUT,
                              (unsigned)server->most_seconds);
    return exchange_answer(exchange);
}

/* Called once with the headers, once for each piece of the body, and once at its end. */
static enum MHD_Result on_progress(void *server, struct MHD_Connection *connection, const char *path,
                                   const char *method, const char *version, const char *piece, size_t *length,
                                   void **context)
{
    Exchange *exchange = *context;
    (void)connection, (void)path, (void)version;

    if (!exchange->method)
        return take_headers(server, exchange, method);
    if (!*length)
        return handle(server, exchange);

    take_piece(server, exchange, (Bytes){piece, *length});
    *length = 0;
    return MHD_YES;
}

/* The time for which a connection lay idle does not count against its next request. */
static void *on_request(void *owner, const char *target, struct MHD_Connection *connection)
{
    HttpServer *server = owner;

    deadline_set(&server->deadlines, socket_of(connection), server->most_seconds);
    return exchange_new(connection, target ? target : "");
}

static void on_completion(void *owner, struct MHD_Connection *connection, void **context,
                          enum MHD_RequestTerminationCode reason)
{
    HttpServer *server = owner;
    Exchange *exchange = *context;
    (void)reason;

    if (!exchange)
        return;
    if (exchange->request.site)
        return_site(server, exchange->request.site);
    exchange_free(exchange);
    *context = NULL;
    deadline_set(&server->deadlines, socket_of(connection), server->most_seconds);
}

static void on_connection(void *owner, struct MHD_Connection *connection, void **context,
                          enum MHD_ConnectionNotificationCode event)
{
    HttpServer *server = owner;
    (void)context;

    if (event == MHD_CONNECTION_NOTIFY_STARTED)
        deadline_set(&server->deadlines, socket_of(connection), server->most_seconds);
    else
        deadline_clear(&server->deadlines, socket_of(connection));
}

static struct MHD_Daemon *start_daemon(HttpServer *server)
{
    const HttpPlan *plan = &server->plan;
    unsigned flags = MHD_USE_THREAD_PER_CONNECTION | MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_ITC;
    struct MHD_OptionItem tls[] = {
        {plan->key ? MHD_OPTION_HTTPS_MEM_KEY : MHD_OPTION_END, 0, (void *)plan->key},
        {MHD_OPTION_HTTPS_MEM_CERT, 0, (void *)plan->certificate},
        {MHD_OPTION_HTTPS_PRIORITIES, 0, TLS_VERSIONS},
        {MHD_OPTION_END, 0, NULL},
    };

    /* clang-format off */
    return MHD_start_daemon(flags | (plan->key ? MHD_USE_TLS : 0), 0, NULL, NULL, on_progress, server,
        MHD_OPTION_LISTEN_SOCKET, plan->socket,
        MHD_OPTION_URI_LOG_CALLBACK, on_request, server,
        MHD_OPTION_NOTIFY_COMPLETED, on_completion, server,
        MHD_OPTION_NOTIFY_CONNECTION, on_connection, server,
        MHD_OPTION_CONNECTION_LIMIT, (unsigned)settings_limit(plan->site->settings, "connections"),
        MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)server->most_seconds,
        MHD_OPTION_THREAD_STACK_SIZE, (size_t)THREAD_STACK_BYTES,
        MHD_OPTION_ARRAY, tls,
        MHD_OPTION_END);
    /* clang-format on */
}

HttpServer *http_start(const HttpPlan *plan, Error *error)
{
    HttpServer *server = allocate(sizeof *server);

    *server = (HttpServer){
        .plan = *plan,
        .most_bytes = settings_limit(plan->site->settings, "request-bytes"),
        .most_seconds = settings_limit(plan->site->settings, "request-seconds"),
        .authenticator = authenticator_open(plan->site, error),
        .deadlines.lock = PTHREAD_MUTEX_INITIALIZER,
        .keyed_files = PTHREAD_MUTEX_INITIALIZER,
        .lock = PTHREAD_MUTEX_INITIALIZER,
    };
    if (server->authenticator && (server->daemon = start_daemon(server)))
        return server;

    if (server->authenticator && plan->key)
        fail_input(error, NULL, "cannot start TLS: the certificate and the key must be a pair, in PEM form");
    else if (server->authenticator)
        fail_system(error, "cannot start the HTTP server");
    http_stop(server);
    return NULL;
}

void http_tend(HttpServer *server)
{
    deadlines_enforce(&server->deadlines);
}

void http_stop(HttpServer *server)
{
    if (!server)
        return;

    if (server->daemon)
        MHD_stop_daemon(server->daemon);
    for (size_t i = 0; i < server->idle_sites.count; i++)
        site_close(server->idle_sites.items[i]);
    list_free(&server->idle_sites);
    list_free(&server->deadlines.running);
    authenticator_close(server->authenticator);
    free(server);
}
