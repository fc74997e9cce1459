/* Who is asking: a password in the Basic scheme, or the token of a log-in. Tokens end with the process. */
#pragma once

#include "server/http/exchange.h"

typedef struct Authenticator Authenticator;

Authenticator *authenticator_open(const Site *site, Error *error);
void authenticator_close(Authenticator *authenticator);

/* Sets the request's user, or refuses it. */
bool authenticate(Exchange *exchange, Error *error);

/* Handlers. The first sets the token's cookie. */
bool authenticator_log_in(Request *request, Error *error);
bool authenticator_log_out(Request *request, Error *error);
