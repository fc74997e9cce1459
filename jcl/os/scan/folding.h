/* Job control that was typed in lower case is read as a terminal set to capitals would have sent it. */
#pragma once

#include "jcl/os/scan/statement.h"

/* Folds the statement's name, operation and operands, and warns at a job's first that changes.
 *
 * Text in apostrophes keeps its case, as do the values of PATH and DLM. So does the value of a PARM or a
 * symbol whose keyword is in capitals, since there the case may be meant. */
void statement_fold(OsStatement *statement, Arena *arena, Problems *problems);
