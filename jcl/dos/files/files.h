/* A DOS step's file table: from a file name and a logical unit to a device, by assignments and labels. */
#pragma once

#include "jcl/dos/files/unit_record.h"

typedef struct {
    FileTable table;
    Partition *partition;
    SystemInput *input;
    SystemOutput *output;
    LinkFile link;
} DosFiles;

void dos_files_start(DosFiles *files, SystemInput *input, SystemOutput *output);
