/* The forms of a file's records. Each record keeps the form that it was written in, so nothing is converted
 * when unlike records meet in one file. Nearly every file has one run. */
#pragma once

#include "datasets/forms/form.h"

typedef struct {
    const Form *form;
    long end; /* the index of the first record after it */
} FormRun;

/* It starts as {0}, and needs list_free. Its forms belong to one set, which must outlive it. */
typedef LIST(FormRun) FormRuns;

/* Records count from 0. One that is in no run is of unknown form. */
FormRun form_run_at(const FormRuns *runs, long index);
void form_runs_put(FormRuns *runs, long index, long count, const Form *form);

/* Adds the text that is stored: each form on a line, an empty line, and then each run as its form's line
 * number and its count of records. It is empty if all are unknown. */
void form_runs_pack(const FormRuns *runs, Buffer *packed);
/* A text that is damaged is a site error. */
bool form_runs_unpack(FormRuns *runs, FormSet *set, Bytes packed, Error *error);
