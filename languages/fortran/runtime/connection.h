/* Which of the job's files a unit number stands for, and how records are kept in them. */
#pragma once

#include "languages/fortran/runtime/record.h"
#include "supervisor/native/runtime/jobdeck.h"

typedef enum { TO_STANDARD_FILE, TO_CONSOLE, TO_LOGICAL_UNIT, TO_NAMED_FILE, TO_DD_SERIES } ConnectionKind;

typedef struct {
    int number;
    ConnectionKind kind;
    JobdeckStandard standard;
    char name[64], logical_unit[16];
} Connection;

#pragma GCC visibility push(hidden)

/* Turns the default units of marks.h into the job's own numbers. */
int connection_number(int number);
/* `name` comes from OPEN's FILE=, and may be NULL. A number that the job has no file for abends. */
Connection connection_make(int number, const char *name);
/* `file` counts the unit's files from 0. The request gives the mode and the rewinding. */
JobdeckFile *connection_open(const Connection *connection, int file, JobdeckOpen request);

/* A record that is too long for the file goes as several segments, and comes back whole. */
void segments_write(JobdeckFile *file, const FortranRecord *record);
/* False at the end of the file. */
bool segments_read(JobdeckFile *file, FortranRecord *record);

#pragma GCC visibility pop
