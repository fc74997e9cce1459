/* The running service: the HTTP server and the socket reader in this process, and the queue in another. */
#pragma once

#include "server/access/guards.h"

enum { NO_READER = -1, SITES_INITIATORS = -1 };

typedef struct {
    const char *address;
    long port, reader_port;        /* 0 for a free one */
    const char *certificate, *key; /* paths; both NULL for plain HTTP */
    AllowedHosts hosts;
    long initiators; /* how many; 0 leaves the queue to `jobdeck start` */
} ServicePlan;

/* Serves until SIGINT or SIGTERM, and on until the running jobs have ended; a second signal interrupts them.
 * The site is left disconnected. */
bool service_run(Site *site, ServicePlan *plan, Error *error);
