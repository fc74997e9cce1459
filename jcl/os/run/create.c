/* A DD that names one of the site's packs gets OS/360's rules: its data set is catalogued only if the
 * disposition says so. Any other is managed as under SMS: the system picks the pack, and the catalog has the
 * name from the start. */
#include "jcl/os/run/create.h"

#include "jcl/os/run/job_data_sets.h"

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

ReadResult find_site_pack(const Site *site, const char *serial, Error *error)
{
    VolumeList volumes = {0};
    ReadResult found = !serial[0] || volumes_load(site, &volumes, error) ? READ_END : READ_FAULT;

    for (size_t i = 0; found == READ_END && i < volumes.count; i++)
        found = text_equal(volumes.items[i].serial, serial) ? READ_OK : READ_END;
    list_free(&volumes);
    return found;
}

/* Any other model has had its say in stated_format. */
static bool want_cluster(Site *site, const Dd *dd, CatalogEntry *model, NewDataSet *wanted, Error *error)
{
    const Operand *offset = operand_find(dd->operands, "KEYOFF");
    ReadResult like = dd->model && operand_find(dd->operands, "LIKE")
                          ? catalog_resolve(site, dd->model, model, error)
                          : READ_END;

    if (like == READ_OK && model->kind == ENTRY_CLUSTER) {
        wanted->like = model;
        wanted->format = dd->format;
    }
    if (operand_find(dd->operands, "RECORG"))
        wanted->record_organization = operand_item_value(operand_find(dd->operands, "RECORG"), 0);
    wanted->key_length = operand_as_number(operand_find(dd->operands, "KEYLEN"), 0);
    wanted->key_offset = operand_as_number(offset, 0);
    wanted->has_key_offset = offset;
    return like != READ_FAULT;
}

bool create_on_disk(JobRun *run, const Dd *dd, JobDataSet *held, Error *error)
{
    NewDataSet wanted = {.name = held->name,
                         .created = clock_now(&run->job->shared.clock).date,
                         .expires = held->temporary ? 0 : dd->expires,
                         .space = dd->space};
    ReadResult pack = find_site_pack(run->site, held->volume, error);
    CatalogEntry model, entry;
    bool partitioned;

    if (pack == READ_FAULT || !stated_format(run, dd, &wanted.format, &partitioned, error) ||
        !want_cluster(run->site, dd, &model, &wanted, error))
        return false;

    held->managed = pack == READ_END;
    wanted.organization = partitioned ? DSORG_PARTITIONED : DSORG_SEQUENTIAL;
    wanted.space.volume = held->managed ? NULL : held->volume;
    wanted.completion = held->managed ? COMPLETE_IF_STATED : COMPLETE_AT_OPEN;
    wanted.cataloguing = !held->managed || held->temporary ? CATALOG_NOT
                         : dd->data_set.relative           ? CATALOG_RECLAIMING
                                                           : CATALOG_DEFERRED;
    if (!data_set_create(run->site, &wanted, &entry, error))
        return false;

    held->catalogued = entry.kind == ENTRY_CLUSTER || wanted.cataloguing != CATALOG_NOT;
    held->id = entry.data_set.id;
    SET_TEXT(held->volume, entry.data_set.extents[0].volume);
    return true;
}
