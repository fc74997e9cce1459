/* FORTRAN's units: sequences of records that can be rewound and backspaced. All phases of a step share them.
 *
 * Cards and printed lines pass straight through. A unit on tape or disk lives in a work copy, which reaches
 * the job's file when the unit is closed, so a file that is rewritten many times is opened and committed
 * once. */
#pragma once

#include "languages/fortran/runtime/direct.h"

typedef struct FortranUnit FortranUnit;

#pragma GCC visibility push(hidden)

FortranUnit *unit_find(int number);
int unit_number(const FortranUnit *unit);
/* True only the first time, since a unit's first guess alone is reported. */
bool unit_note_doubt(FortranUnit *unit);
/* Connects a unit to the file of this name. */
void unit_open(int number, const char *name);
void unit_close(int number);
void units_finish(void);

/* DEFINE FILE. */
void unit_define(int number, DirectShape shape);
/* Starts each READ or WRITE. `number` is NULL if the statement is sequential. */
void unit_choose_record(FortranUnit *unit, const int64_t *number);

/* False at the end of a file. */
bool unit_read(FortranUnit *unit, FortranRecord *record);
/* Adds a direct-access unit's next record to this one. */
void unit_read_on(FortranUnit *unit, FortranRecord *record);
/* Makes the unit ready for output. The result is the most that a formatted record can hold. */
size_t unit_start_output(FortranUnit *unit);
void unit_write(FortranUnit *unit, FortranRecord *record, bool formatted);

void unit_rewind(FortranUnit *unit);
void unit_backspace(FortranUnit *unit);
void unit_end_file(FortranUnit *unit);

#pragma GCC visibility pop
