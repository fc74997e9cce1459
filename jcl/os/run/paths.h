/* PATH: a deck reaches host files only below the directories that the site's <directory> elements allow. */
#pragma once

#include "jcl/os/run/step_files.h"

bool allocate_path(const Site *site, Allocation *allocation, Error *error);
RecordFile *open_path(StepFiles *files, const Allocation *allocation, const FileRequest *wanted,
                      RecordFormat format, Error *error);
