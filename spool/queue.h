/* The queue, as its users see it. spool/states.h has the states of a job.
 *
 * Each change is on the disk before its call returns. One that does not suit the job's state fails as an
 * input error. spool/initiators.h runs what waits, and spool/records.h reads it all back. */
#pragma once

#include "jcl/deck.h"
#include "spool/records.h"

enum { HIGHEST_PRIORITY = 15, UNSTATED_PRIORITY = -1 };

typedef struct {
    const json_t *options; /* as runner_configure takes them; may be NULL */
    char class;            /* these three overrule the cards: 0, UNSTATED_PRIORITY and false do not */
    int priority;
    bool held;
    long generation;              /* 0 unless a job is submitting these */
    struct CardTally *accounting; /* gets the count of accounting cards; may be NULL */
} Submittal;

/* Queues all the jobs of all the decks, or none. Faulty job control is queued too, and ends as a JCL error.
 * Accounting files among them are recorded, and are no jobs: so there may be no number. */
bool queue_submit(Site *site, Deck *decks, size_t count, const Submittal *submittal, JobNumbers *numbers,
                  Error *error);
/* Queues a finished job's cards as a new job. `step` may be NULL, for the whole job. */
bool queue_restart(Site *site, int64_t job, const char *step, int64_t *number, Error *error);

bool queue_hold(Site *site, int64_t job, Error *error);
bool queue_release(Site *site, int64_t job, Error *error);
/* For a job that has not started. The class may be 0, and the priority unstated. */
bool queue_alter(Site *site, int64_t job, char class, int priority, Error *error);
/* Returns when the job has its final result, which takes a few seconds at most. */
bool queue_cancel(Site *site, int64_t job, Error *error);
/* Removes a job that is not running, with its outputs. */
bool queue_purge(Site *site, int64_t job, Error *error);
/* The same for all that ended at least so many days ago, and have no output that is held or to be kept. */
bool queue_purge_old(Site *site, long days, Error *error);

/* Gives each job whose process has died its abnormal dispositions and its final result. */
bool queue_recover(Site *site, Error *error);
