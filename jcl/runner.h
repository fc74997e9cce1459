/* Runs decks of either dialect, one after another, on one machine: permanent assignments and
 * tape positions last from deck to deck. */
#pragma once

#include "jcl/batch.h"

typedef struct {
    Batch batch;
    json_t *options; /* for jcl/run_options.h, or NULL; the runner takes them over */
    bool started;
    struct JobControl *dos; /* once a DOS deck has come */
} Runner;

/* Fill in the batch and the options first. Call runner_close even if this fails. */
bool runner_open(Runner *runner, Error *error);
/* What goes wrong in a job is reported, and recorded as its result. False means that the deck holds no job
 * or that the site failed. */
bool runner_run(Runner *runner, Deck *deck, Error *error);
/* Closes system files and unloads tapes. It frees the runner even if that fails. */
bool runner_close(Runner *runner, Error *error);
