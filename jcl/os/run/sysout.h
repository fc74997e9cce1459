/* SYSOUT: a listing, cards for the punch, or jobs for the internal reader. */
#pragma once

#include "jcl/os/run/step_files.h"

RecordFile *open_sysout(StepFiles *files, Allocation *allocation, RecordFormat format, Error *error);
bool finish_sysout(Allocation *allocation, Error *error);
