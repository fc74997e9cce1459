/* The file table that a step's program sees: its DD statements. */
#pragma once

#include "jcl/os/run/step_files.h"

StepFiles step_files(JobRun *run, const OsStep *step);
