#include "jcl/os/run/job_data_sets.h"

#include "datasets/catalog/generations.h"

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
