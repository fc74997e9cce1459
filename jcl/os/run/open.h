/* Opening one allocation, on whatever medium. */
#pragma once

#include "jcl/os/run/step_files.h"

RecordFile *open_allocation(StepFiles *files, Allocation *allocation, const FileRequest *request,
                            Error *error);
/* The program's word counts first, then the DD statement's. Carriage control is the DD's to add. */
bool merged_format(const StepFiles *files, const Dd *dd, const FileRequest *request, RecordFormat *format,
                   Error *error);
