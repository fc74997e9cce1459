#include "jcl/os/run/holds.h"

#include "datasets/sharing.h"
#include "jcl/os/run/log.h"
#include "jcl/os/run/recover.h"

typedef LIST(HoldRequest) HoldRequests;

/* An alias or a path leads to other entries, and they are held alike. */
static bool want_data_set(JobRun *run, const Dd *dd, HoldRequests *requests, Error *error)
{
    Hold hold = dd_is_exclusive(dd) ? HOLD_ALONE : HOLD_SHARED;
    ReadResult found = READ_OK;

    for (const char *name = dd->data_set.temporary ? NULL : dd->data_set.name; name;) {
        CatalogEntry entry;

        list_add(requests, (HoldRequest){name, hold});
        found = catalog_find(run->site, name, &entry, error);
        name = found == READ_OK && entry.related[0] ? arena_text(run->arena, entry.related) : NULL;
    }
    return found != READ_FAULT;
}

static bool want_step(JobRun *run, const OsStep *step, HoldRequests *requests, Error *error)
{
    for (const Dd *dd = step->dds; dd; dd = dd->next) {
        for (const Dd *part = dd; part; part = part->next_part) {
            if (!want_data_set(run, part, requests, error))
                return false;
        }
    }
    return true;
}

static bool wait_for_data_sets(JobRun *run, const HoldRequests *requests, Error *error)
{
    const OsJob *job = run->job;

    if (sharing_hold_all(run->site, requests->items, requests->count, false, error))
        return true;
    if (!sharing_refused(error))
        return false;

    fail(error, MSG_OS_WAITING, "job %s waits for data sets that another job is using", job->shared.name);
    diagnose(job->shared.diagnostics, SEVERITY_NOTE, error);
    log_line(run, MSG_OS_WAITING " JOB %s WAITING FOR DATA SETS", job->shared.name);
    return sharing_hold_all(run->site, requests->items, requests->count, true, error);
}

bool reserve_data_sets(JobRun *run, Error *error)
{
    const OsJob *job = run->job;
    HoldRequests requests = {0};
    bool done = want_step(run, &job->job_dds, &requests, error);

    for (const OsStep *step = job->steps; done && step; step = step->next)
        done = want_step(run, step, &requests, error);
    done = done && wait_for_data_sets(run, &requests, error) && os_recover(run->site, error);

    list_free(&requests);
    return done;
}

bool reserve_name(JobRun *run, const char *name, Hold hold, Error *error)
{
    return sharing_try_hold(run->site, name, hold, error) && os_recover(run->site, error);
}

bool reserve_dd(JobRun *run, const Dd *dd, Error *error)
{
    HoldRequests requests = {0};
    bool done = want_data_set(run, dd, &requests, error);

    for (size_t i = 0; done && i < requests.count; i++)
        done = reserve_name(run, requests.items[i].name, requests.items[i].hold, error);
    list_free(&requests);
    return done;
}
