/* IEBPTPCH's output: pages with their titles, or cards with their numbers. */
#pragma once

#include "programs/os/control/utility.h"

enum { PRINT_WIDTH = 120, MOST_TITLES = 2 };

/* Start with the members down to `increment` set, and free the buffers at the end. */
typedef struct {
    Utility *utility;
    bool punches;
    Carriage preformatted; /* the records bring their own control characters */
    long spacing;          /* or, for cards, the stacker */
    long page, lines_per_page;
    Buffer titles[MOST_TITLES];
    long sequence, increment; /* for cards; the increment is 0 if they are not numbered */

    RecordFile *file;
    bool controlled; /* the file's records start with a control character */
    size_t width;
    long lines; /* on this page; 0 before it starts */
    Buffer line;
} Printout;

bool printout_open(Printout *printout, RecordFormat input, Error *error);
/* These take whole records, and are not for preformatted ones. Text that is too wide goes on in the next line
 * or card. */
bool printout_write(Printout *printout, Bytes text, Error *error);
/* The default layout for print: twelve groups of eight characters to a line, and an asterisk after the
 * record. */
bool printout_write_groups(Printout *printout, Bytes text, Error *error);
bool printout_name_member(Printout *printout, const char *name, Error *error);
void printout_free(Printout *printout);
