/* Runs a converted job, and records it in the batch's log. */
#pragma once

#include "jcl/os/job.h"

/* What one DD statement wrote to the internal reader. */
typedef struct {
    CardStore cards;
    Alphabet alphabet;
    long generation; /* 1 if a job of the deck wrote it */
} Submission;

typedef struct {
    LIST(Submission *) submissions; /* they come from allocate() */
    long generation;                /* of the job that is running */
} InternalReader;

/* A job with errors is only listed. False means that the site failed. */
bool os_run_job(OsJob *job, InternalReader *reader, Error *error);
