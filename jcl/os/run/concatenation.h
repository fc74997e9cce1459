/* Several data sets read as one. */
#pragma once

#include "jcl/os/run/step_files.h"

RecordFile *open_concatenation(StepFiles *files, size_t first, size_t count, const FileRequest *request,
                               Error *error);
/* Whether an open failed because the library has no such member. */
bool lacks_member(const Error *error);
