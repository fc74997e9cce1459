/* The HTTP server: a thread for each connection, and an open site for each request. */
#pragma once

#include "server/access/guards.h"

typedef struct {
    const Site *site;              /* its directory and limits; the server opens it again for its threads */
    int socket;                    /* listening; the server takes it over */
    const char *certificate, *key; /* PEM text; both NULL for plain HTTP */
    AllowedHosts hosts;
    const Route *const *tables; /* ends with NULL */
} HttpPlan;

typedef struct HttpServer HttpServer;

/* What the plan points to must outlive the server. */
HttpServer *http_start(const HttpPlan *plan, Error *error);
/* Call it about once a second. */
void http_tend(HttpServer *server);
/* Waits for the handlers that are running. */
void http_stop(HttpServer *server);
