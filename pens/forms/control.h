/* The form of control statements: the job control that a program's run needs, less what the librarian adds.
 */
#pragma once

#include "jcl/dos/statement.h"
#include "pens/forms/sheet.h"

/* The statements to file, a line each; NULL on a fault. */
const char *control_read(Pens *pens, const Sheet *sheet, const char *program, Error *error);

/* Walks filed statements. Start with {.rest = text}. */
typedef struct {
    Bytes rest;
    Bytes lines;            /* the statement as it is filed, with its continuation cards */
    long line;              /* its last */
    DosStatement statement; /* with no verb for a comment */
    const CodePage *page;
} ControlWalk;

bool control_next(ControlWalk *walk);
bool control_is(const ControlWalk *walk, const char *verb);

/* A logical unit that the statements, or else the site, assign to a device. NULL if there is none. */
const char *control_unit_on(Pens *pens, const char *control, unsigned address);
