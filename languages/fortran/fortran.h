/* The FORTRAN translator: gfortran, behind a pass that gives FORTRAN IV the meaning that it had for IBM. */
#pragma once

#include "supervisor/step.h"

ProgramEntry fortran_run;

/* Whether the run time or the host's libraries define this host name. */
