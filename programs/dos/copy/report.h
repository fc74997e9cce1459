/* A file on the printer: listed a record to a line, or displayed with each record's place. */
#pragma once

#include "programs/dos/copy/plan.h"

/* Start with the first four members set. Free `line` and `text` at the end. */
typedef struct {
    const Plan *plan;
    RecordFile *printer; /* it takes ASA controls, or machine codes under SA */
    const CodePage *page;
    int lines_per_page;

    int lines_on_page, pages;
    Buffer line, text;
} Report;

/* The record is whole. `block` and `number` tell where the record was in the input. */
bool report_record(Report *report, Bytes record, long block, long number, Error *error);
bool report_finish(Report *report, Error *error);
