#include "server/access/guards.h"

#include <string.h>

#define CSRF_HEADER "X-CSRF-ZOSMF-HEADER"

/* The port does not count, because a tunnel may change it. */
static bool host_is(const char *header, const char *name)
{
    bool bracketed = strchr(name, ':');
    size_t length = strlen(name);
    long port;

    if ((bracketed && *header++ != '[') || strncasecmp(header, name, length) != 0)
        return false;

    header += length;
    if (bracketed && *header++ != ']')
        return false;
    return !*header || (*header == ':' && bytes_to_number(bytes_of(header + 1), 10, UINT16_MAX, &port));
}

static bool host_is_among(const char *header, const char *const *names, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (host_is(header, names[i]))
            return true;
    }
    return false;
}

bool guard_host(Exchange *exchange, const AllowedHosts *hosts, Error *error)
{
    static const char *const loopback[] = {"localhost", "127.0.0.1", "::1"};
    const char *host = request_header(&exchange->request, "Host");

    if (!host)
        return fail_input(error, NULL, "the request has no Host header");
    if (host_is_among(host, loopback, COUNT_OF(loopback)) || host_is_among(host, hosts->items, hosts->count))
        return true;

    fail_input(error, NULL, "this server does not answer to the name %s", host);
    error_hint(error, "jobdeckd's --host gives it a name");
    return request_refuse(&exchange->request, MHD_HTTP_FORBIDDEN);
}

/* An https origin may be that of a proxy in front of plain HTTP. */
static bool origin_is_ours(const Exchange *exchange, const char *origin)
{
    const char *host = request_header(&exchange->request, "Host");
    bool scheme_suits = bytes_start_with(bytes_of(origin), "https://") ||
                        (!exchange->secure && bytes_start_with(bytes_of(origin), "http://"));

    return scheme_suits && strcasecmp(strchr(origin, '/') + strlen("//"), host) == 0;
}

bool guard_origin(Exchange *exchange, Error *error)
{
    Request *request = &exchange->request;
    const char *origin = request_header(request, "Origin");
    const char *source = request_header(request, "Sec-Fetch-Site");
    bool reads = text_equal(exchange->route->method, "GET");

    /* Any page may link to the console. */
    if (reads && exchange->route->is_public)
        return true;

    if ((origin && !origin_is_ours(exchange, origin)) ||
        (source && !bytes_among(bytes_of(source), "same-origin none")))
        fail_input(error, NULL, "the request comes from another site's page");
    else if (!reads && !request_header(request, CSRF_HEADER))
        fail_input(error, NULL, "a request that changes something needs the header " CSRF_HEADER);
    else
        return true;
    return request_refuse(request, MHD_HTTP_FORBIDDEN);
}
