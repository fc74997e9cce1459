/* Keeps the pages of other web sites from using a browser to reach the server. */
#pragma once

#include "server/http/exchange.h"

typedef LIST(const char *) AllowedHosts;

/* Against a foreign name that has been pointed at our address. Loopback's own names always pass. */
bool guard_host(Exchange *exchange, const AllowedHosts *hosts, Error *error);
/* Against a request that another site's page has made. The route must be known. */
bool guard_origin(Exchange *exchange, Error *error);
