/* Dispositions: what becomes of data sets at the end of a step, and of the job. */
#pragma once

#include "jcl/os/run/step_files.h"

typedef enum { ENDED_NORMALLY, ENDED_ABNORMALLY, NEVER_STARTED } StepEnding;

/* Disposes of some of the step's allocations, and takes them out of its table. */
bool dispose_allocations(StepFiles *files, size_t first, size_t count, StepEnding ending, Error *error);
bool dispose_step(StepFiles *files, StepEnding ending, Error *error);
/* For the data sets that were passed and never received. */
bool dispose_job(JobRun *run, bool abended, Error *error);
