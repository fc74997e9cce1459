/* SYSLST and SYSPCH, wherever they are assigned. On tape or disk their files outlive steps and jobs. */
#pragma once

#include "jcl/dos/record.h"

typedef struct {
    Partition *partition;
    JobRecord *record;
    bool print_failed; /* one of job control's own lines */
    Error print_error;
} SystemOutput;

bool system_list_write(SystemOutput *output, char carriage, Bytes text, Error *error);
bool system_punch_write(SystemOutput *output, Bytes card, Error *error);

/* Job control's own lines on SYSLST. If that fails, so does the job. */
void list_line(SystemOutput *output, char carriage, const char *format, ...) PRINTF_LIKE(3, 4);
void list_new_page(SystemOutput *output);

/* To be called when assignments have changed: closes the system files that they have left, and opens those
 * that they have put on disk. */
bool system_files_follow(Partition *partition, Error *error);
