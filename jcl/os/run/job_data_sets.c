/* The job's hold on data sets: their locks, their names, and the generations that it has seen. */

#include "datasets/catalog/generations.h"
#include "jcl/os/os.h"
#include "jcl/os/run/job_run.h"

JobDataSet *job_data_set_add(JobRun *run, JobDataSet model, const char *key)
{
    JobDataSet *held = arena_allocate(run->arena, sizeof *held);

    *held = model;
    list_add(&run->data_sets, held);
    if (key)
        hash_table_set(&run->by_name, run->arena, arena_text(run->arena, key), held);
    return held;
}

JobDataSet job_data_set_of_entry(const CatalogEntry *entry)
{
    bool tape = entry->kind == ENTRY_TAPE;
    JobDataSet held = {.medium = tape ? MEDIUM_TAPE : MEDIUM_DISK,
                       .id = entry->data_set.id,
                       .catalogued = true,
                       .file_sequence = entry->file_sequence,
                       .format = entry->data_set.format,
                       .written = true};

    SET_TEXT(held.name, entry->name);
    SET_TEXT(held.volume, tape ? entry->tape : entry->data_set.extents[0].volume);
    return held;
}

ReadResult job_data_set_entry(const JobRun *run, const JobDataSet *held, CatalogEntry *entry, Error *error)
{
    *entry = (CatalogEntry){.kind = held->medium == MEDIUM_TAPE ? ENTRY_TAPE : ENTRY_DISK,
                            .data_set = {.id = held->id, .transient = held->temporary},
                            .file_sequence = held->file_sequence};
    SET_TEXT(entry->name, held->name);
    if (held->medium != MEDIUM_DISK) {
        SET_TEXT(entry->tape, held->volume);
        SET_TEXT(entry->data_set.organization, held->medium == MEDIUM_TAPE ? "PS" : "PO");
        entry->data_set.format = held->format;
        return READ_OK;
    }

    ReadResult found = held->catalogued ? catalog_find(run->site, held->name, entry, error)
                                        : vtoc_refresh(run->site, &entry->data_set, error);
    if (found == READ_END)
        fail_abend(error, "S213", MSG_OS_NOT_ON_VOLUME, "213-04: %s is not on volume %s",
                   held->name[0] ? held->name : "a data set with no name", held->volume);
    if (found == READ_OK && !held->catalogued) {
        entry->created = entry->data_set.created;
        entry->expires = entry->data_set.expires;
    }
    return found;
}

ReadResult group_generations(JobRun *run, const char *group, const DataSetNames **generations, Error *error)
{
    *generations = hash_table_find(&run->groups, group);
    if (*generations)
        return READ_OK;

    CatalogEntry entry;
    ReadResult found = catalog_find(run->site, group, &entry, error);
    if (found != READ_OK || entry.kind != ENTRY_GROUP)
        return found == READ_FAULT ? READ_FAULT : READ_END;

    DataSetNames now = {0}, *kept = arena_allocate(run->arena, sizeof *kept);
    bool done = generations_list(run->site, group, &now, error);

    kept->items = arena_allocate(run->arena, now.count * sizeof *now.items);
    for (; kept->count < now.count; kept->count++)
        kept->items[kept->count] = now.items[kept->count];
    list_free(&now);

    hash_table_set(&run->groups, run->arena, arena_text(run->arena, group), kept);
    *generations = kept;
    return done ? READ_OK : READ_FAULT;
}

bool absolute_name(JobRun *run, const DataSetReference *reference, DataSetName *name, Error *error)
{
    const DataSetNames *generations;

    SET_TEXT(name->text, reference->name);
    if (!reference->relative)
        return true;

    ReadResult found = group_generations(run, reference->name, &generations, error);
    if (found == READ_END)
        return fail_input(error, reference->generation > 0 ? MSG_OS_DISPOSITION_CONFLICT : MSG_OS_NO_DATA_SET,
                          "the catalog has no generation data group %s", reference->name);
    return found == READ_OK &&
           (generation_name(reference->name, generations, reference->generation, name) ||
            fail_input(error, MSG_OS_NO_DATA_SET,
                       "data set not found: %s had %zu generations when this job first used it",
                       data_set_reference_text(reference, run->arena), generations->count));
}

/* The job's id stands where OS has its name, since jobs can have the same name and the same clock. */
void temporary_name(JobRun *run, const char *name, DataSetName *full)
{
    Moment now = run->started;

    for (int repeat = 0; !repeat || (repeat < 1000 && hash_table_find(&run->by_name, full->text)); repeat++)
        snprintf(full->text, sizeof full->text, "SYS%02d%03d.T%02d%02d%02d.RA%03d.%s.%s", now.year % 100,
                 now.day_of_year, now.hour, now.minute, now.second, repeat, run->job->shared.id, name);
}

typedef LIST(HoldRequest) HoldRequests;

/* An alias or a path leads to other entries, and they are held alike. */
static bool want_data_set(JobRun *run, const Dd *dd, HoldRequests *requests, Error *error)
{
    Hold hold = dd_is_exclusive(dd) ? HOLD_ALONE : HOLD_SHARED;
    ReadResult found = READ_OK;

    for (const char *name = dd->data_set.name; name;) {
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
            if (part->data_set.name && !part->data_set.temporary &&
                !want_data_set(run, part, requests, error))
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
    done = done &&
           (!requests.count || (wait_for_data_sets(run, &requests, error) && os_recover(run->site, error)));

    list_free(&requests);
    return done;
}
