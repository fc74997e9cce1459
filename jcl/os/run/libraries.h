/* The libraries that a step's DD statements name. */
#pragma once

#include "jcl/os/run/step_files.h"

bool find_dd_libraries(FileTable *table, const LibraryRequest *request, LibraryChain *chain, Error *error);
bool job_data_set_library(const JobRun *run, const JobDataSet *held, LibraryKind kind, Library *library,
                          Error *error);
/* Adds the site's link list and the system's core-image library. */
bool add_link_list(Site *site, LibraryChain *chain, Error *error);
RecordFile *open_in_product_library(StepFiles *files, JobDataSet *held, const DataSetAccess *access,
                                    Error *error);
