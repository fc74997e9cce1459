/* Catalogued procedures. */
#pragma once

#include "jcl/dos/control.h"

/* From here job control reads the named procedure, changed by the overrides that follow if there are any. */
bool procedure_enter(JobControl *control, const DosStatement *statement, Bytes name, bool overridden,
                     Error *error);
void procedure_leave(JobControl *control);
