#include "spool/states.h"

#include "spool/states.sql.h"

bool job_may_become(Site *site, int64_t job, const char *state)
{
    Query query = database_query(site->database, SQL_CHECK_CHANGE_OF_STATE, NUMBER(job), TEXT(state));
    Error unreadable; /* the change itself then fails, and reports it */
    int64_t sound;

    return (!query_scalar(query, &sound, &unreadable) || sound) && database_in_transaction(site->database);
}
