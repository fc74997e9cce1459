/* Runs a native program: a confined child process with limits, in an empty directory, that reaches its files
 * only by asking us (runtime/jobdeck.h). A signal becomes the matching abend. */
#pragma once

#include "supervisor/phase.h"

/* The executable is what native_link made. The program's exit status becomes the step's return code. */
bool native_launch(Step *step, const Phase *phase, Error *error);
