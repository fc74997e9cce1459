/* VSAM labels. Such a DLBL names an entry of the site's catalog, so it needs neither a unit nor extents. */
#pragma once

#include "jcl/dos/partition.h"

/* READ_END if the job has no VSAM label of this name. */
ReadResult find_labelled_cluster(Partition *partition, const char *name, CatalogEntry *entry, Error *error);
