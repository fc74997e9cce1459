/* Members as lines of text, to show and to search. Object code is given as a summary. */
#pragma once

#include <jansson.h>

#include "admin/browse/library_view.h"
#include "base/pattern.h"

/* Adds the lines, in UTF-8. */
bool member_lines(Site *site, const Library *library, RecordFormat format, const Member *member, Buffer *utf8,
                  Error *error);

typedef struct {
    Site *site;
    Pattern *pattern;
    json_t *matches; /* an array to add them to; if it is NULL, `tell` gets each as it is found */
    void (*tell)(const Library *library, const Member *member, long number, Bytes line);
    long most; /* the search stops after so many; 0 for no limit */
    long count;
} LibrarySearch;

bool search_library(LibrarySearch *search, const LibraryView *view, Error *error);
