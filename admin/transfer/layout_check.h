/* Whether a layout that the user gives suits the records. */
#pragma once

#include "admin/transfer/conversion.h"
#include "base/diagnostics.h"

/* Start with the first three members set. */
typedef struct {
    const Layout *layout;     /* if it is NULL, every record passes */
    const char *source;       /* of the records, for messages */
    Diagnostics *diagnostics; /* may be NULL */
    bool has_misfit;          /* some field's bytes did not suit its type */
    RecordMap fields;
    Buffer image;
} LayoutCheck;

/* Fails for a record that ends inside a number, has a wrong count, or leaves its alternative undecided. The
 * first field whose bytes do not suit its type draws a warning. `number` counts from 1. */
bool layout_check(LayoutCheck *check, const MappedRecord *record, long number, Error *error);
void layout_check_free(LayoutCheck *check);
