/* One step: allocation, the program, and dispositions. */
#pragma once

#include "jcl/os/run/job_state.h"

/* False only if the site failed. The step's result says the rest. */
bool run_os_step(JobRun *run, OsStep *step, Error *error);
