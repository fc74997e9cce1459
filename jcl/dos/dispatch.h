/* Carries out one statement or command: scans it, echoes it, fills in its symbols and calls its handler. */
#pragma once

#include "jcl/dos/control.h"

/* `more` gives continuation cards, and may be NULL. */
bool interpret_statement(JobControl *control, const Card *card, CardStream *more, Error *error);
/* A line that the operator typed. */
bool interpret_reply(JobControl *control, const char *reply, Error *error);
/* Shows a card where the job's options have statements shown, or else `on_console` and in the listing. */
void echo_card(JobControl *control, const Card *card, bool on_console);
