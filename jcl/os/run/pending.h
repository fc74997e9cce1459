/* What must become of a job's data sets if its process dies. recover.h carries it out. */
#pragma once

#include "jcl/os/run/job_state.h"

bool prepare_for_death(JobRun *run, const Dd *dd, JobDataSet *held, Error *error);
/* Nothing must become of this one. */
bool spare_data_set(JobRun *run, JobDataSet *held, Error *error);
/* For the end of the job. */
void unmark_alive(JobRun *run);
