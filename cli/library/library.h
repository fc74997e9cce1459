/* What the files of the library command share. */
#pragma once

#include "admin/browse/library_view.h"
#include "base/command.h"

extern const Command library_show_command, library_add_command, library_export_command, library_grep_command;

/* These open the site, and find what admin/browse/library_view.h does. */
bool library_from_argument(Invocation *invocation, SiteUse use, const char *argument, Library *library,
                           Error *error);
bool view_from_argument(Invocation *invocation, SiteUse use, const char *argument, LibraryView *view,
                        Error *error);

/* Lets a caller of library_add choose among the files. Embed it as the first member of its implementation. */
typedef struct AdditionFilter {
    bool (*wants)(struct AdditionFilter *filter, const Library *library, const char *member, const char *path,
                  bool *wanted, Error *error);
} AdditionFilter;

/* What `jobdeck library add` does. With a filter, it prints nothing. */
bool library_add(Invocation *invocation, AdditionFilter *filter, Error *error);
