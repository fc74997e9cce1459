/* The converter: from a job's cards to its steps. */
#pragma once

#include "jcl/os/job.h"

/* Converts the next job of the stream, passing over cards that belong to none. The job starts with its batch
 * and its shared part set. What is wrong with it is in its `problems`. READ_END if no job is left, and
 * READ_FAULT if the cards or the site failed. Free the job in any case. */
ReadResult convert_job(OsJob *job, CardStream *cards, Error *error);

/* The DD that a running step asks for with this operand field. It is in the job's arena, and in no step's
 * list. The first thing that is wrong is the error. */
Dd *convert_dynamic_dd(OsJob *job, const OsStep *step, const char *name, const char *operands, Error *error);
