/* A new data set on disk, and the format that a DD statement and its model give it. */
#pragma once

#include "jcl/os/run/job_state.h"

bool create_on_disk(JobRun *run, const Dd *dd, JobDataSet *held, Error *error);
/* READ_END if the site has no pack of this serial, which may be empty. */
ReadResult find_site_pack(const Site *site, const char *serial, Error *error);
/* The DD's own format over that of its model. */
bool stated_format(const JobRun *run, const Dd *dd, RecordFormat *format, bool *partitioned, Error *error);
