/* What the system units keep open on a device between steps, and how they give the device up. */
#pragma once

#include "jcl/dos/partition.h"

/* The cards that a reader, a tape or a disk gives as a system input; NULL if they cannot be had. */
CardStream *input_of_device(Partition *partition, Device *device, Error *error);
/* To be called before a tape is moved or a disk file closed: what was read ahead no longer holds. */
bool input_forget(Partition *partition, Device *device, Error *error);

/* SYSPCH or SYSLST. `mark` ends an unlabelled tape's file with a tape mark. */
bool system_output_close(Partition *partition, LogicalUnit unit, bool mark, Error *error);
/* Readies a tape for something else to move it. NULL if that fails. */
Tape *take_tape(Partition *partition, Device *device, bool mark, Error *error);
