/* DOS's side of supervisor/machine.h. */
#pragma once

#include "supervisor/machine.h"

extern const Machine dos_machine;

/* FileTable.tape. The reel is the one that is on the unit, whatever its serial. */
Tape *tape_on_unit(FileTable *table, const char *name, const char *serial, Error *error);
