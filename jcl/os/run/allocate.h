/* Allocation: from DD statements to data sets. A failure leaves what was allocated so far, for dispose.h. */
#pragma once

#include "jcl/os/run/step_files.h"

bool allocate_step(StepFiles *files, Error *error);
/* Allocates a DD and those that are concatenated to it, and logs them. */
bool allocate_concatenation(StepFiles *files, Dd *dd, Error *error);
/* Adds the allocations of one DD statement: several for a whole generation group. */
bool allocate_dd(StepFiles *files, Dd *dd, bool first, Error *error);
