/* A job as z/OSMF describes it. */
#pragma once

#include "server/zosmf/jobs/jobs.h"
#include "spool/records.h"

/* Its texts last as long as the request. */
typedef struct {
    int64_t number;
    const char *id, *name, *user;
    const char *url;
} RequestedJob;

/* The job that the path names by NAME/ID. */
bool job_in_path(Request *request, RequestedJob *job, Error *error);
/* Responds with the job's document, to which `more` is added unless it is NULL. */
bool respond_with_job(Request *request, unsigned status, int64_t number, json_t *more, Error *error);
/* Adds the members for the step and the procedure step that the spool names as STEP.PROCSTEP, or as NULL. */
void add_step_names(json_t *document, const char *name, const char *step_key, const char *procedure_step_key);
