/* One request and its response, as the server sees them. Handlers see only server/route.h. */
#pragma once

#include <microhttpd.h>

#include "server/http/spill.h"
#include "server/route.h"

typedef struct {
    const char *name, *value;
} Header;

/* The numbers in z/OSMF's error report. */
typedef struct {
    int category, rc, reason;
} ErrorCodes;

#define DATA_SET_UNAVAILABLE ((ErrorCodes){.category = 4, .rc = 8})

typedef struct Exchange {
    Request request;
    struct MHD_Connection *connection;
    struct Authenticator *authenticator;
    bool secure;        /* it came over TLS */
    const char *target; /* the path and query, not yet decoded */
    const char *method; /* NULL until the headers are in */
    const Route *route;
    Spill body;

    bool failed; /* then the rest of the body is dropped, and `error` is the answer */
    Error error;
    unsigned refusal;
    ErrorCodes codes; /* {0} for the usual ones */

    unsigned status;
    const char *type;
    LIST(Header) headers;
    Spill content;
} Exchange;

Exchange *exchange_new(struct MHD_Connection *connection, const char *target);
/* Queues the handler's response, or the error. */
enum MHD_Result exchange_answer(Exchange *exchange);
/* The site is the caller's. */
void exchange_free(Exchange *exchange);
