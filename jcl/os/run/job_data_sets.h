/* The data sets that a job has met: their names, their entries, and the generations that it has seen. */
#pragma once

#include "jcl/os/run/job_state.h"

JobDataSet *job_data_set_add(JobRun *run, JobDataSet model, const char *key);
/* As the catalog or the VTOC has it now. READ_END, with the error filled in, if it is not there. */
ReadResult job_data_set_entry(const JobRun *run, const JobDataSet *held, CatalogEntry *entry, Error *error);
JobDataSet job_data_set_of_entry(const CatalogEntry *entry);
/* The active generations, newest first. READ_END if the name is no group's. */
ReadResult group_generations(JobRun *run, const char *group, const DataSetNames **generations, Error *error);
/* The name with a relative generation filled in. */
bool absolute_name(JobRun *run, const DataSetReference *reference, DataSetName *name, Error *error);
void temporary_name(JobRun *run, const char *name, DataSetName *full);
