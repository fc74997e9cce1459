/* The states of a job, and what is true in each.
 *
 *     held <-> waiting -> running -> ended
 *       |         |          '-----> interrupted
 *       '---------'----------------> ended, if it is cancelled before it runs
 *
 * A submitted job starts as waiting or held, and one of `jobdeck run` as running. Nothing leads out of ended
 * or interrupted: a restart is a new job.
 *
 * - Every change of state is made in a transaction, which has read the state that it changes.
 * - A job has an owner and a process exactly while it is running. Only that process ends it, unless the owner
 * is dead (spool/owner.h); then any process may.
 * - A job has a result and a time of ending exactly when it has ended or was interrupted. They are stored in
 * one transaction with its last outputs and its accounting records.
 * - A waiting or held job has its cards, as its only output, and no steps. */
#pragma once

#include "base/site.h"

/* For INVARIANT: the job is as its state says, and the open transaction may give it the new one. */
bool job_may_become(Site *site, int64_t job, const char *state);
