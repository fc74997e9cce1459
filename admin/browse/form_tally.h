/* The forms that a file's records have, and how many have each. */
#pragma once

#include <jansson.h>

#include "datasets/record_file.h"

/* It starts as {0}. */
typedef struct {
    FormSet forms;
    LIST(long) records; /* by the number of the form */
} FormTally;

void form_tally_add(FormTally *tally, const Form *form, long records);
/* Adds all the records of a file that has not been read yet. If `records` is their count, and not negative,
 * none need be read. */
bool form_tally_file(FormTally *tally, RecordFile *file, long records, Error *error);
/* An array of objects, each with "form", "layout" and "records". It frees the tally. */
json_t *form_tally_finish(FormTally *tally);
/* Such an array in words: "whole, with a layout", or "unknown (1 record); whole (3 records)". */
void describe_forms(const json_t *forms, Buffer *text);
