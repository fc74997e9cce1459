/* A step as bytes: all that another machine must know to run its program, but for its files. */
#pragma once

#include "supervisor/step.h"

/* A step with a job and a site of its own. The site has the options and limits of the real one, and no
 * database or directory. The console, the diagnostics and the table's functions are for the caller to
 * connect. The parts point to each other, so it must stay where it is. */
typedef struct {
    Step step;
    Job job;
    Site site;
    Console console;
    Diagnostics diagnostics;
    FileTable table;
    Conventions conventions;
    Error running; /* the place of the EXEC statement */
    Bytes phase;   /* empty for a built-in program */
} DescribedStep;

/* `phase` is NULL for a built-in program. */
void description_pack(const Step *step, const Bytes *phase, Buffer *packed);
/* Call description_free, even on failure. */
bool description_unpack(Bytes packed, DescribedStep *described, Error *error);
void description_free(DescribedStep *described);
