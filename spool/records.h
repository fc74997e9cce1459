/* Reading back the jobs that the spool has recorded. */
#pragma once

#include <jansson.h>

#include "base/site.h"

enum { JOB_ID_SIZE = 24 };

#define PAGE_BREAK "\f\n"

/* "JOB00042"; from 100,000 on, "J0100000", as JES2 has it. */
void job_id_format(int64_t number, char id[JOB_ID_SIZE]);
/* Takes an id, a bare number, "last", or a job's name, which means the latest job of that name. */
bool records_find(Site *site, const char *wanted, int64_t *number, Error *error);

typedef LIST(int64_t) JobNumbers;

typedef struct {
    int64_t first, last; /* job numbers; 0 for no bound */
    const char *name;    /* a shell pattern, or NULL */
    const char *user;    /* likewise */
    const char *state;   /* waiting, held, running, ended or interrupted; or NULL */
    long latest;         /* only so many of the newest; 0 for all */
} JobFilter;

/* Adds the jobs, oldest first and with their steps, to a JSON array. */
bool records_list_jobs(Site *site, const JobFilter *filter, json_t *jobs, Error *error);
/* Shows the same jobs one at a time, so that memory does not grow with them. */
typedef void JobVisitor(json_t *job, void *context);
bool records_visit_jobs(Site *site, const JobFilter *filter, JobVisitor *visit, void *context, Error *error);

bool records_list_outputs(Site *site, int64_t job, json_t *outputs, Error *error);
/* The job's errors and warnings as `check --json` has them, each with its `card` in INPUT if that is known.
 */
bool records_list_diagnostics(Site *site, int64_t job, json_t *diagnostics, Error *error);

/* Sends the outputs of one name, such as SYSPCH or STEP1.SYSOUT, or else the whole listing. Cards come as
 * UTF-8 lines, or as 80 bytes of EBCDIC if `binary`. */
bool records_send(Site *site, int64_t job, const char *name, bool binary, Sink *sink, Error *error);
/* The same for the one output that records_list_outputs gives this `id`. */
bool records_send_output(Site *site, int64_t job, long id, bool binary, Sink *sink, Error *error);
