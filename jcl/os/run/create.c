/* A new data set on disk, and the format that a DD statement and its model give it.
 *
 * A DD that names one of the site's packs gets OS/360's rules: its data set is catalogued only if the
 * disposition says so. Any other is managed as under SMS: the system picks the pack, and the catalog has the
 * name from the start. */
#include "datasets/blocks.h"
#include "datasets/keyed/cluster.h"
#include "jcl/os/run/job_run.h"

static bool model_format(const JobRun *run, const Dd *dd, RecordFormat *format, bool *partitioned,
                         Error *error)
{
    CatalogEntry entry;
    ReadResult found = READ_END;

    if (dd->model_dd && !stated_format(run, dd->model_dd, format, partitioned, error))
        return false;
    if (dd->model)
        found = catalog_resolve(run->site, dd->model, &entry, error);
    else if (dd->model_dd && dd->model_dd->held)
        found = job_data_set_entry(run, dd->model_dd->held, &entry, error);

    if (found == READ_OK) {
        *format = record_format_merge(*format, entry.data_set.format);
        *partitioned |= data_set_is_partitioned(&entry.data_set);
    } else if (found == READ_END && dd->model && is_product_library(dd->model)) {
        Library library;
        bool load = product_library_named(dd->model, &library) && library.kind == LIBRARY_CORE;
        *format = dd->data_set.relative ? *format
                  : load                ? (RecordFormat){.kind = RECORDS_UNDEFINED}
                                        : CARD_FORMAT;
    } else if (found == READ_END && dd->model && !dd->data_set.relative) {
        return fail_input(error, MSG_OS_NO_DATA_SET, "data set not found: the model %s is not in the catalog",
                          dd->model);
    }
    return found != READ_FAULT;
}

bool stated_format(const JobRun *run, const Dd *dd, RecordFormat *format, bool *partitioned, Error *error)
{
    RecordFormat model = {0};
    bool model_partitioned = false;

    if ((dd->model || dd->model_dd) && !model_format(run, dd, &model, &model_partitioned, error))
        return false;

    *format = record_format_merge(dd->format, model);
    *partitioned = dd->partitioned || (model_partitioned && !operand_find(dd->operands, "DCB") &&
                                       !operand_find(dd->operands, "DSORG"));
    return true;
}

bool is_site_pack(const Site *site, const char *serial)
{
    Volume volume;
    Error ignored;

    return serial[0] && volume_find(site, serial, &volume, &ignored);
}

/* A generation that an earlier job made, and never rolled in, gives way. */
static bool reclaim_generation(Site *site, const char *name, Error *error)
{
    CatalogEntry entry;
    ReadResult found = catalog_find(site, name, &entry, error);

    if (found == READ_OK && !entry.related[0])
        found = catalog_delete(site, name, error);
    return found != READ_FAULT;
}

/* READ_END unless RECORG, or a cluster as the model of LIKE, asks for a cluster. */
static ReadResult define_cluster(Site *site, const Dd *dd, RecordFormat format, ClusterDefinition *cluster,
                                 Error *error)
{
    const char *organization = operand_item_value(operand_find(dd->operands, "RECORG"), 0);
    CatalogEntry model;
    ReadResult like = dd->model && operand_find(dd->operands, "LIKE")
                          ? catalog_resolve(site, dd->model, &model, error)
                          : READ_END;
    KeyedShape *shape = &cluster->shape;

    if (like == READ_OK && model.kind != ENTRY_CLUSTER)
        like = READ_END;
    if (like == READ_FAULT || (like == READ_END && !organization[0]))
        return like;

    *cluster = like == READ_OK ? cluster_definition(&model) : cluster_defaults();
    if (organization[0])
        shape->kind = organization[0] == 'K'   ? KEYED_INDEXED
                      : organization[0] == 'E' ? KEYED_ENTRY
                                               : KEYED_RELATIVE;
    if (format.record_length && (like == READ_END || dd->format.record_length))
        shape->longest = cluster->average = format.record_length;
    shape->fixed |= like == READ_END && shape->kind == KEYED_RELATIVE;
    shape->key.length = operand_as_number(operand_find(dd->operands, "KEYLEN"), shape->key.length);
    shape->key.offset = operand_as_number(operand_find(dd->operands, "KEYOFF"), shape->key.offset);

    if (shape->kind != KEYED_INDEXED ||
        (shape->key.length && shape->key.offset + shape->key.length <= shape->longest))
        return READ_OK;
    fail_input(error, MSG_OS_INVALID_VALUE, "a key of %u bytes at offset %u does not fit a record of %u",
               shape->key.length, shape->key.offset, shape->longest);
    return READ_FAULT;
}

static bool enter(Site *site, const Dd *dd, JobDataSet *held, CatalogEntry *entry, Error *error)
{
    SpaceRequest space = dd->space;
    ClusterDefinition cluster;
    ReadResult keyed = define_cluster(site, dd, entry->data_set.format, &cluster, error);

    space.volume = held->managed ? NULL : held->volume;
    held->catalogued = keyed == READ_OK || (held->managed && !held->temporary);
    if (keyed == READ_OK) {
        entry->kind = ENTRY_CLUSTER;
        cluster_set_definition(entry, &cluster);
    }
    if (keyed != READ_END)
        return keyed == READ_OK && cluster_create(site, entry, space, NULL, NULL, error);

    if (!held->catalogued)
        return vtoc_allocate(site, &entry->data_set, space, error);
    return (!dd->data_set.relative || reclaim_generation(site, entry->name, error)) &&
           catalog_create(site, entry, space, error);
}

bool create_on_disk(JobRun *run, const Dd *dd, JobDataSet *held, Error *error)
{
    CatalogEntry entry = {.created = clock_now(&run->job->shared.clock).date,
                          .expires = held->temporary ? 0 : dd->expires};
    DataSet *data_set = &entry.data_set;
    bool partitioned;

    *data_set = (DataSet){.created = entry.created, .expires = entry.expires};
    if (!stated_format(run, dd, &data_set->format, &partitioned, error))
        return false;
    SET_TEXT(entry.name, held->name);
    SET_TEXT(data_set->name, held->name);
    SET_TEXT(data_set->organization, partitioned ? "PO" : "PS");
    held->managed = !is_site_pack(run->site, held->volume);

    /* A format that cannot be completed fails when the data set is opened, as on OS. */
    RecordFormat complete = data_set->format;
    if (held->managed && complete.kind && complete.record_length &&
        format_complete(&complete, BEST_BLOCK, "", error))
        data_set->format = complete;

    bool done = enter(run->site, dd, held, &entry, error);
    held->id = data_set->id;
    SET_TEXT(held->volume, data_set->extents[0].volume);
    return done;
}
