/* A program that the site maps to a host command, or to nothing. */
#pragma once

#include "jcl/os/run/step_files.h"

/* Runs what the site's <program> element says in the place of the step's program. */
bool run_mapped_program(StepFiles *files, Step *step, const Setting *mapping, Error *error);
