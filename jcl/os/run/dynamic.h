/* Dynamic allocation: the files that a step gives itself while it runs. These are functions of its FileTable.
 */
#pragma once

#include "jcl/os/run/step_files.h"

bool allocate_dynamically(FileTable *table, const AllocationRequest *request, Error *error);
bool free_dynamically(FileTable *table, const char *name, const char *disposition, Error *error);
/* For a request that names a data set. */
RecordFile *open_by_name(StepFiles *files, const FileRequest *request, Error *error);
/* Gives the step a SYSOUT file of the job's message class. */
void allocate_message_file(StepFiles *files, const char *name);
