/* What a job leaves behind when its process dies. */
#include "datasets/catalog/generations.h"
#include "jcl/os/os.h"
#include "jcl/os/run/job_run.h"
#include "jcl/os/run/recovery.sql.h"

static const char *const disposition_words[] = {
    [DISPOSE_DELETE] = "DELETE", [DISPOSE_CATALOG] = "CATLG", [DISPOSE_UNCATALOG] = "UNCATLG"};

typedef struct {
    char text[64];
} LifeLock;

static LifeLock life_lock(const char *job)
{
    LifeLock lock;

    snprintf(lock.text, sizeof lock.text, "the job %s", job);
    return lock;
}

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

static bool changes_nothing(const JobRun *run, const JobDataSet *held, Disposition disposition)
{
    CatalogEntry entry;
    DataSetName group;
    Error ignored;

    if (disposition == DISPOSE_CATALOG)
        return held->catalogued && !(held->created && generation_group(held->name, &group));
    if (disposition == DISPOSE_DELETE && !held->created)
        return job_data_set_entry(run, held, &entry, &ignored) != READ_OK ||
               entry.expires > run->started.date;
    return disposition == DISPOSE_KEEP;
}

bool prepare_for_death(JobRun *run, const Dd *dd, JobDataSet *held, Error *error)
{
    Disposition disposition = disposition_on_failure(dd, held);

    if (changes_nothing(run, held, disposition))
        disposition = DISPOSE_UNSTATED;
    return set_pending(run, held, disposition, error);
}

bool spare_data_set(JobRun *run, JobDataSet *held, Error *error)
{
    return set_pending(run, held, DISPOSE_UNSTATED, error);
}

/* A name that the catalog has for some other data set is left alone. */
static bool change_catalog(Site *site, int64_t data_set, bool adding, Error *error)
{
    CatalogEntry entry = {.kind = ENTRY_DISK, .data_set.id = data_set}, known;
    ReadResult found = vtoc_refresh(site, &entry.data_set, error);
    if (found != READ_OK)
        return found == READ_END;

    SET_TEXT(entry.name, entry.data_set.name);
    entry.created = entry.data_set.created;
    entry.expires = entry.data_set.expires;
    found = catalog_find(site, entry.name, &known, error);

    if (found == READ_FAULT ||
        (found == READ_OK && (known.data_set.id != data_set || known.kind != ENTRY_DISK)))
        return found == READ_OK;
    if (!adding)
        return catalog_remove(site, entry.name, error) != READ_FAULT;
    return (found == READ_OK || catalog_add(site, &entry, error)) &&
           generation_roll_in(site, entry.name, NULL, error);
}

static bool dispose_for(Site *site, const char *job, Error *error)
{
    bool done = database_run(site->database, error, SQL_DELETE_PENDING_DATA_SETS, TEXT(job));

    for (bool found = true; done && found;) {
        Query query = database_query(site->database, SQL_TAKE_PENDING, TEXT(job));
        found = query_row(&query);

        int64_t data_set = found ? query_number(&query, 0) : 0;
        bool adding = found && query_number(&query, 1);
        done = query_finish(&query, error) && (!found || change_catalog(site, data_set, adding, error));
    }
    return done;
}

static ReadResult next_job(Site *site, DataSetName *job, Error *error)
{
    DataSetName previous = *job;
    Query query = database_query(site->database, SQL_NEXT_PENDING_JOB, TEXT(previous.text));
    bool found = query_row(&query);

    if (found)
        SET_TEXT(job->text, query_text(&query, 0));
    return !query_finish(&query, error) ? READ_FAULT : found ? READ_OK : READ_END;
}

static bool clear_if_dead(Site *site, const char *job, Error *error)
{
    LifeLock lock = life_lock(job);
    bool alive;

    if (!sharing_is_locked(site, lock.text, &alive, error))
        return false;
    if (alive)
        return true;

    sharing_exempt(site, true);
    bool done = database_begin(site->database, SURVIVE_POWER_CUT, error) &&
                database_end(site->database, dispose_for(site, job, error), error);
    sharing_exempt(site, false);
    vtoc_sweep(site);
    return done;
}

bool os_recover(Site *site, Error *error)
{
    DataSetName job = {""};
    ReadResult found;

    while ((found = next_job(site, &job, error)) == READ_OK) {
        if (!clear_if_dead(site, job.text, error))
            return false;
    }
    return found == READ_END;
}
