/* Finding the data set that a request names, and holding its name as a job would. */
#pragma once

#include "server/zosmf/files/files.h"

typedef enum { TO_READ, TO_CHANGE, TO_CREATE } Purpose;

/* Refuses the request if the name is in use, or if the data set does not exist; or does, for TO_CREATE. */
bool claim_name(Request *request, const char *name, Purpose purpose, Target *target, Error *error);
/* The same for the name in the path, which may follow -(VOLUME). */
bool claim_path(Request *request, Purpose purpose, Target *target, Error *error);
const char *name_in_path(const Request *request);

/* Refuses the request if the target names a member that is not there. */
bool claim_check_member(Request *request, const Target *target, Error *error);
/* Refuses the request unless the target is a sequential data set or a member. */
bool claim_check_records(const Target *target, Error *error);
RecordFile *claim_read(Request *request, const Target *target, Error *error);
