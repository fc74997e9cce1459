/* /zosmf/restfiles/ds */
#pragma once

#include "admin/transfer/target.h"
#include "server/zosmf/protocol.h"

/* Handlers. */
bool files_list(Request *request, Error *error);
bool files_list_members(Request *request, Error *error);
bool files_read(Request *request, Error *error);
bool files_write(Request *request, Error *error);
bool files_create(Request *request, Error *error);
bool files_delete(Request *request, Error *error);

/* Renames or copies, as a JSON body asks. */
bool files_run_utility(Request *request, json_t *body, Error *error);
/* Adds the records of a data set or member to `text`, as lines. */
bool files_read_text(Request *request, const char *name, Sink *text, Error *error);
