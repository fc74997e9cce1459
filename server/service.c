#include "server/service.h"

#include <libxml/parser.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/diagnostics.h"
#include "server/access/user_command.h"
#include "server/http/http.h"
#include "server/listener.h"
#include "server/routes.h"
#include "server/socket_reader.h"
#include "spool/initiators.h"

#define READER_ADDRESS "127.0.0.1"

typedef struct {
    Site *site;
    ServicePlan *plan;
    Buffer certificate, key;
    sigset_t signals;
    pid_t queue; /* 0 while there is none */
    HttpServer *http;
    SocketReader *reader;
    int http_socket, reader_socket;
} ServiceState;

static bool read_pem(const char *path, Buffer *content, Error *error)
{
    return file_read(path, content, error) || fail_input(error, NULL, "%s", error->text);
}

static bool prepare_tls(ServiceState *service, Error *error)
{
    const ServicePlan *plan = service->plan;

    if (!plan->certificate != !plan->key)
        return fail_input(error, NULL, "--certificate and --key go together");
    if (plan->key)
        return read_pem(plan->certificate, &service->certificate, error) &&
               read_pem(plan->key, &service->key, error);
    if (address_is_loopback(plan->address))
        return true;

    fail_input(error, NULL, "%s is not a numeric loopback address, and any other needs TLS", plan->address);
    return error_hint(error, "give --certificate and --key");
}

static bool listen_for_clients(ServiceState *service, Error *error)
{
    ServicePlan *plan = service->plan;

    return (service->http_socket = listener_open(plan->address, &plan->port, error)) >= 0 &&
           (plan->reader_port == NO_READER ||
            (service->reader_socket = listener_open(READER_ADDRESS, &plan->reader_port, error)) >= 0);
}

/* It leaves the process group, or a terminal's Ctrl-C and ours would count as two. */
static _Noreturn void become_queue(ServiceState *service, pid_t parent)
{
    long count = service->plan->initiators;
    InitiatorPlan plan = {.count = count == SITES_INITIATORS ? 0 : count, .log = stderr};
    Error error = {0};

    close(service->http_socket);
    if (service->reader_socket >= 0)
        close(service->reader_socket);
    if (service->key.length)
        explicit_bzero(service->key.data, service->key.length);

    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    bool done = getppid() != parent ||
                (site_connect(service->site, &error) && initiators_run(service->site, &plan, &error));
    if (!done)
        diagnose(&(Diagnostics){.stream = stderr}, SEVERITY_ERROR, &error);

    site_disconnect(service->site);
    exit(done ? EXIT_SUCCESS : EXIT_SITE_FAILED);
}

/* This comes before any thread. The signals are blocked first, so that the threads and the child inherit
 * that. */
static bool start_queue(ServiceState *service, Error *error)
{
    pid_t parent = getpid();

    sigemptyset(&service->signals);
    sigaddset(&service->signals, SIGINT);
    sigaddset(&service->signals, SIGTERM);
    sigaddset(&service->signals, SIGCHLD);
    signal(SIGCHLD, SIG_DFL);
    sigprocmask(SIG_BLOCK, &service->signals, NULL);

    site_disconnect(service->site);
    if (!service->plan->initiators)
        return true;

    fflush(NULL);
    pid_t child = fork();
    if (child < 0)
        return fail_system(error, "cannot start the queue");
    if (!child)
        become_queue(service, parent);

    service->queue = child;
    return true;
}

static bool start_threads(ServiceState *service, Error *error)
{
    const ServicePlan *plan = service->plan;
    HttpPlan http = {.site = service->site,
                     .socket = service->http_socket,
                     .certificate = plan->key ? buffer_text(&service->certificate) : NULL,
                     .key = plan->key ? buffer_text(&service->key) : NULL,
                     .hosts = plan->hosts,
                     .tables = route_tables};

    /* These libraries set themselves up at first use, which must not be in two threads at once. */
    xmlInitParser();
    json_object_seed(0);

    return (service->http = http_start(&http, error)) &&
           (service->reader_socket < 0 ||
            (service->reader = socket_reader_start(service->site->directory, service->reader_socket, error)));
}

static void announce(const ServicePlan *plan)
{
    bool bracketed = strchr(plan->address, ':');

    if (plan->reader_port != NO_READER)
        printf("reader: " READER_ADDRESS ":%ld\n", plan->reader_port);
    printf("listening: %s://%s%s%s:%ld\n", plan->key ? "https" : "http", bracketed ? "[" : "", plan->address,
           bracketed ? "]" : "", plan->port);
    fflush(stdout);
}

static bool serve(ServiceState *service, Error *error)
{
    announce(service->plan);
    for (int status;;) {
        int number = sigtimedwait(&service->signals, NULL, &(struct timespec){.tv_sec = 1});
        bool asked_to_stop = number == SIGINT || number == SIGTERM;

        http_tend(service->http);
        if (asked_to_stop && !service->queue)
            return true;
        if (asked_to_stop)
            kill(service->queue, SIGTERM);

        if (service->queue && waitpid(service->queue, &status, WNOHANG) > 0) {
            service->queue = 0;
            return status == 0 || fail_site(error, "the queue has failed, so the service stops");
        }
    }
}

bool service_run(Site *site, ServicePlan *plan, Error *error)
{
    ServiceState service = {site, plan, .http_socket = -1, .reader_socket = -1};
    bool done = prepare_tls(&service, error) && listen_for_clients(&service, error) &&
                ensure_first_user(site, error) && start_queue(&service, error) &&
                start_threads(&service, error) && serve(&service, error);

    socket_reader_stop(service.reader);
    http_stop(service.http);
    if (service.queue && kill(service.queue, SIGTERM) == 0)
        waitpid(service.queue, NULL, 0);

    buffer_free(&service.certificate);
    buffer_free(&service.key);
    return done;
}
