#include "spool/ending.h"

#include "base/invariant.h"
#include "spool/accounting/recording.h"
#include "spool/ending.sql.h"
#include "spool/states.h"

bool job_queue_again(Site *site, int64_t job, const char *state, const char *step, int64_t *number,
                     Error *error)
{
    Database *database = site->database;
    if (!database_run(database, error, SQL_COPY_JOB, NUMBER(job), TEXT(state), TEXT(step)))
        return false;

    *number = database_last_id(database);
    return database_run(database, error, SQL_COPY_INPUT, NUMBER(job), NUMBER(*number));
}

/* POWER's dispositions K and L. */
static bool keep_in_queue(Site *site, int64_t job, Error *error)
{
    int64_t kept, copy;

    return query_scalar(database_query(site->database, SQL_IS_KEPT, NUMBER(job)), &kept, error) &&
           (!kept || job_queue_again(site, job, "held", NULL, &copy, error));
}

bool job_conclude(Site *site, int64_t job, const char *state, Result result, const char *time, Error *error)
{
    char text[RESULT_TEXT_SIZE];

    INVARIANT(job_may_become(site, job, state));
    result_format(result, text);
    return database_run(site->database, error, SQL_CONCLUDE_JOB, NUMBER(job), TEXT(state), TEXT(text),
                        TEXT(time)) &&
           account_for_job(site, job, error) && keep_in_queue(site, job, error);
}

bool job_cut_short(Site *site, int64_t job, const char *state, const char *reason, Error *error)
{
    return database_run(site->database, error, SQL_ADD_BROKEN_STEP, NUMBER(job)) &&
           database_run(site->database, error, SQL_ADD_LAST_WORDS, NUMBER(job), TEXT(reason)) &&
           job_conclude(site, job, state, (Result){.outcome = OUTCOME_CANCELED}, NULL, error);
}
