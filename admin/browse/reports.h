/* Libraries and their directories as JSON. Each adds rows to an array. */
#pragma once

#include <jansson.h>

#include "admin/browse/library_view.h"

bool report_libraries(Site *site, json_t *rows, Error *error);
bool report_members(Site *site, const LibraryView *view, json_t *rows, Error *error);
