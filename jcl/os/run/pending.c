#include "jcl/os/run/pending.h"

#include "datasets/catalog/generations.h"
#include "datasets/sharing.h"
#include "jcl/os/run/job_data_sets.h"
#include "jcl/os/run/recover.h"
#include "jcl/os/run/recovery.sql.h"

static const char *const disposition_words[] = {
    [DISPOSE_DELETE] = "DELETE", [DISPOSE_CATALOG] = "CATLG", [DISPOSE_UNCATALOG] = "UNCATLG"};

static bool mark_alive(JobRun *run, Error *error)
{
    LifeLock lock = life_lock(run->job->shared.id);

    run->marked_alive = run->marked_alive || sharing_lock(run->site, lock.text, error);
    return run->marked_alive;
}

void unmark_alive(JobRun *run)
{
    LifeLock lock = life_lock(run->job->shared.id);

    if (run->marked_alive)
        sharing_unlock(run->site, lock.text);
}

static bool set_pending(JobRun *run, JobDataSet *held, Disposition pending, Error *error)
{
    Database *database = run->site->database;

    if (held->pending == pending || !held->id || run->site->scratch)
        return true;

    held->pending = pending;
    if (!pending)
        return database_run(database, error, SQL_DROP_PENDING, NUMBER(held->id));
    return mark_alive(run, error) && database_begin(database, SURVIVE_CRASH, error) &&
           database_end(database,
                        database_run(database, error, SQL_ADD_PENDING, NUMBER(held->id),
                                     TEXT(run->job->shared.id), TEXT(disposition_words[pending])),
                        error);
}

/* A data set from before the job is deleted only if its abnormal disposition says so in as many words. */
static Disposition disposition_on_failure(const Dd *dd, const JobDataSet *held)
{
    if (held->temporary)
        return DISPOSE_DELETE;
    if (dd->abnormal || held->abnormal)
        return dd->abnormal ? dd->abnormal : held->abnormal;
    if (dd->normal == DISPOSE_KEEP || dd->normal == DISPOSE_CATALOG || dd->normal == DISPOSE_UNCATALOG)
        return dd->normal;
    return held->created ? DISPOSE_DELETE : DISPOSE_KEEP;
}

static bool is_idle(const JobDataSet *held, Disposition disposition)
{
    DataSetName group;

    if (disposition == DISPOSE_CATALOG)
        return held->catalogued && !(held->created && generation_group(held->name, &group));
    return disposition == DISPOSE_KEEP;
}

bool prepare_for_death(JobRun *run, const Dd *dd, JobDataSet *held, Error *error)
{
    Disposition disposition = disposition_on_failure(dd, held);
    bool idle = is_idle(held, disposition);

    if (disposition == DISPOSE_DELETE && !held->created) {
        CatalogEntry entry;
        ReadResult found = job_data_set_entry(run, held, &entry, error);

        if (found == READ_FAULT)
            return false;
        idle = found == READ_END || entry.expires > run->started.date;
    }
    return set_pending(run, held, idle ? DISPOSE_UNSTATED : disposition, error);
}

bool spare_data_set(JobRun *run, JobDataSet *held, Error *error)
{
    return set_pending(run, held, DISPOSE_UNSTATED, error);
}
