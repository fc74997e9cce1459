/* A DOS job's record in the spool: its input, console log, printers and punches. None of this does anything
 * while a deck is only being checked. */
#pragma once

#include "jcl/dos/power.h"

typedef struct {
    Partition *partition;
    PowerEntry *entry;

    Sink *input;
    Card last_input;
    bool input_held;
    long routine_lines; /* of the console log: those that the listing has too */
} JobRecord;

/* Makes the console log ready; what is logged between jobs goes with the next job. */
void record_prepare(JobRecord *record);
bool record_begin(JobRecord *record, Moment started, const char *accounting, Error *error);
/* Ends the job's record, or adds what came after it. Unless `with_last_card`, the card just read is the
 * next job's. */
bool record_end(JobRecord *record, Result result, bool with_last_card, Error *error);

/* A CardStream's watcher. */
void record_input(void *watcher, const Card *card);
void record_step(JobRecord *record, const StepRecord *step);

Printer *record_printer(JobRecord *record, Device *device);
bool record_punch(JobRecord *record, Device *device, Bytes card, Error *error);

/* A line on the console that tells no more than the listing does. */
void log_routine(JobRecord *record, const char *format, ...) PRINTF_LIKE(2, 3);
