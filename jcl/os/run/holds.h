/* An OS job's holds on the names of its data sets. Each function then clears up after jobs that have died. */
#pragma once

#include "datasets/sharing.h"
#include "jcl/os/run/job_state.h"

/* Waits until the job can have all that its DD statements name. */
bool reserve_data_sets(JobRun *run, Error *error);
/* For what a running step asks for. These fail if another job keeps it for more than a second. */
bool reserve_name(JobRun *run, const char *name, Hold hold, Error *error);
bool reserve_dd(JobRun *run, const Dd *dd, Error *error);
