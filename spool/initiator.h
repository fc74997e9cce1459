/* One initiator: it takes one waiting job after another, and runs them in this process. */
#pragma once

#include <signal.h>

#include "spool/initiators.h"

typedef struct {
    const InitiatorPlan *plan;
    const char *classes;                /* NULL for any */
    const volatile sig_atomic_t *drain; /* once this is set, it takes no more jobs */
    bool has_run_any;
} InitiatorTask;

/* False means that the site failed. */
bool initiator_work(Site *site, InitiatorTask *task, Error *error);
