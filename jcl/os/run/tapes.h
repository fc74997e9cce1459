/* Tapes. A volume is one that is mounted on a drive, else a reel of the site's own tape library. */
#pragma once

#include "jcl/os/run/step_files.h"

/* Finds the data set's volume, or a new one if it names none. */
bool mount_tape(StepFiles *files, const Dd *dd, JobDataSet *held, Error *error);
RecordFile *open_tape(StepFiles *files, Allocation *allocation, FileMode mode, RecordFormat format,
                      Error *error);
Tape *find_dd_tape(FileTable *table, const char *name, const char *serial, Error *error);
bool unload_tapes(StepFiles *files, Error *error);
void discard_reel(const JobRun *run, const JobDataSet *held);
