/* Records as lines of UTF-8 text, and back. Whatever would not come through whole is an input error. */
#pragma once

#include "base/diagnostics.h"
#include "base/tabs.h"
#include "base/text_file.h"
#include "datasets/record_file.h"

typedef struct {
    RecordFile *file;
    const char *title;               /* of the data set */
    const CodePage *page;            /* of its records */
    const char *if_binary, *if_long; /* hints, for a byte that is not text and for a line that does not fit */
    int tab_width;                   /* as in base/tabs.h; unstated, tabs are kept with a warning */
    Diagnostics *diagnostics;        /* may be NULL */
} Lines;

/* Writes each line as a record, and counts it. */
bool lines_import(const Lines *lines, TextFile *text, long *count, Error *error);
/* Adds the record that has just been read to `text`, without the end of its line. */
bool lines_export(const Lines *lines, Bytes record, Buffer *text, Error *error);
