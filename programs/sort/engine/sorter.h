/* A stable sort of any number of records, within a limit on memory. What does not fit goes to a work file in
 * sorted runs, which are merged at the end. */
#pragma once

#include "datasets/record_file.h"
#include "programs/sort/engine/runs.h"

typedef struct Sorter Sorter;

/* The keys and the folder's name must outlive the sorter. `memory` includes its buffers; a sorter takes at
 * least 1 MiB for records. */
Sorter *sorter_create(Keys *keys, Shape shape, size_t memory, const char *work_folder);
void sorter_free(Sorter *sorter);

bool sorter_add(Sorter *sorter, SortRecord record, Error *error);
/* Whether the next two can be used for records of this form. They can while there is no other. */
bool sorter_takes_extents(Sorter *sorter, uint32_t form);
/* Adds fixed records straight from a host file, reading on all cores. */
bool sorter_add_extent(Sorter *sorter, HostExtent extent, Error *error);
/* Takes all of the sort's records where they lie, without a copy. False if they need sorter_add_extent. */
bool sorter_map_extent(Sorter *sorter, HostExtent extent);
/* From now on, only the records that it admits are sorted. It must outlive the sorter. */
void sorter_admit(Sorter *sorter, const Admission *admission);

/* How the records lie that sorter_finish gives. */
BatchFraming sorter_framing(const Sorter *sorter);
/* The sink gets whole records, end to end, from one thread at a time. The conversion may be NULL, and is not
 * used for records that come from a work file. */
bool sorter_finish(Sorter *sorter, Sink *sink, const Conversion *conversion, Error *error);
