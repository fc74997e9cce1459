/* IBM's COBOL compilers, by way of a front pass and GnuCOBOL. Each is an entry with its dialect. */
#pragma once

#include "supervisor/step.h"

#define COBOL_RUN_TIME "languages/cobol/runtime.so"

ProgramEntry cobol_run_dos_d;      /* COBOL */
ProgramEntry cobol_run_dos_ans;    /* FCOBOL */
ProgramEntry cobol_run_os_ans;     /* IKFCBL00 */
ProgramEntry cobol_run_enterprise; /* IGYCRCTL */
