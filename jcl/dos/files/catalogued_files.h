/* Opening a catalogued data set by its name, with no label. */
#pragma once

#include "jcl/dos/partition.h"

/* The request's `data_set` is "A.B", "A.B(MEMBER)" or "A.B(-1)". */
RecordFile *open_catalogued(Partition *partition, const FileRequest *request, Error *error);
