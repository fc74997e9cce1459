/* The date and time of the run, as constants: DATE1 to DATE5, TIME1 to TIME3, DATE=(...) and their kin. */
#pragma once

#include "programs/sort/language/compiler.h"

bool is_today(const SortNode *node);
/* `packed` is set for DATE1P and its kin, whose bytes are a packed number. */
bool compile_today(SortCompiler *compiler, const SortNode *node, Bytes *bytes, bool *packed);

/* Adds a moment in a pattern: 4 and Y are the year, M the month, D the day, J the day of the year, h, m and s
 * the time, and u microseconds. The separator, unless it is zero, goes between the parts. */
void moment_write(Moment moment, const char *pattern, char separator, Buffer *text);
/* The same day some months on, or the month's last. False outside the years 1 to 9999. */
bool date_add_months(Date *date, long months);
