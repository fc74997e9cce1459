/* Checks one deck for a person, who is to hear of all that is wrong with it. */
#pragma once

#include "jcl/runner.h"

/* The runner is open, and has no log. The deck is `text`, or the file of this name if that is NULL. What is
 * wrong with it goes to the runner's Diagnostics, so only the site can fail. */
bool diagnose_deck(Runner *runner, const char *name, const Bytes *text, const DeckOptions *options,
                   Error *error);
