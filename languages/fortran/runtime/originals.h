/* Records that the program has written to a tape and may read again. A tape holds IBM's numbers, which have
 * fewer bits, and no forms; so a record that comes back unchanged is replaced by what was written. */
#pragma once

#include "languages/fortran/runtime/record.h"

#pragma GCC visibility push(hidden)

/* `place` counts the records of the tape's file, up to and including this one. */
void original_keep(const FortranRecord *record, long place);
void original_restore(FortranRecord *record, long place);

#pragma GCC visibility pop
