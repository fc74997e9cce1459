/* The options that OPTION, STDOPT, SET and site.xml have in common. */
#pragma once

#include "jcl/dos/control.h"

enum { FEWEST_LINES = 30, MOST_LINES = 160 };

/* Applies a word such as LIST or NODECK. False if it is no option; the spelling then has a suggestion. */
bool option_apply(Bytes word, unsigned *flags, Spelling *spelling);
bool set_lines_per_page(JobControl *control, const DosStatement *statement, Bytes value, Error *error);
/* Applies a pattern of 0, 1 and X. */
bool parse_switches(const DosStatement *statement, Bytes pattern, uint8_t *switches, Error *error);
