/* The life of a DOS job: its start, its failure and its end. */
#pragma once

#include "jcl/dos/control.h"

/* Steps and errors outside any job belong to one that DOS calls NO NAME. */
bool job_ensure(JobControl *control, Error *error);
/* Ends the job if there is one, and drops all that lasts only for a job. Unless `with_last_card`, the card
 * just read is the next job's. */
bool job_end(JobControl *control, bool with_last_card, Error *error);
/* The state between jobs. */
void job_reset(JobControl *control);

/* Reports the error and cancels the job, whose remaining statements are then only checked. */
void job_cancel(JobControl *control, const Error *error);
/* Shows an error on the listing and the terminal. */
void job_report(JobControl *control, Severity severity, const Error *error);

/* Whether the run is to start at a later step of this job. */
bool job_awaits_restart(const JobControl *control);
/* Ends that wait if this is the step. A POWER entry has one such step, and its later jobs run whole. */
void job_reach_step(JobControl *control, const char *name, const char *program);
/* After an entry's last job: if the step never came, a job of its own fails for that. */
bool job_check_entry_restart(JobControl *control, Error *error);
