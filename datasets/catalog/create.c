#include "datasets/catalog/create.h"

#include "base/messages/os.h"
#include "datasets/blocks.h"
#include "datasets/catalog/generations.h"
#include "datasets/sharing.h"

enum { RECORD_OVERHEAD = 7, SMALL_STEP = 512, LAST_SMALL_INTERVAL = 8192, LARGE_STEP = 2048 };

static uint32_t settled_interval(const ClusterDefinition *definition)
{
    uint32_t least = definition->spanned ? 0 : definition->shape.longest + RECORD_OVERHEAD;
    uint32_t size = definition->shape.interval > least ? definition->shape.interval : least;
    uint32_t step = size > LAST_SMALL_INTERVAL ? LARGE_STEP : SMALL_STEP;

    return (size + step - 1) / step * step;
}

void cluster_settle(CatalogEntry *entry, ClusterDefinition *definition)
{
    KeyedShape *shape = &definition->shape;

    if (shape->kind != KEYED_INDEXED)
        shape->key = (KeyField){0};
    shape->fixed = shape->kind == KEYED_RELATIVE && definition->average == shape->longest;
    shape->interval = settled_interval(definition);
    cluster_set_definition(entry, definition);
}

static bool is_like_cluster(const NewDataSet *wanted)
{
    return wanted->like && wanted->like->kind == ENTRY_CLUSTER;
}

static bool check_key(const KeyedShape *shape, Error *error)
{
    KeyField key = shape->key;

    if (key.length > LONGEST_KEY)
        return fail_input(error, MSG_OS_INVALID_VALUE, "a key has 1 to %d bytes, not %u", LONGEST_KEY,
                          key.length);
    if (!key.length || (uint64_t)key.offset + key.length > shape->longest)
        return fail_input(error, MSG_OS_INVALID_VALUE,
                          "a key of %u bytes at offset %u does not fit a record of %u", key.length,
                          key.offset, shape->longest);
    return true;
}

static bool describe_cluster(const NewDataSet *wanted, CatalogEntry *entry, Error *error)
{
    ClusterDefinition definition =
        is_like_cluster(wanted) ? cluster_definition(wanted->like) : cluster_defaults();
    KeyedShape *shape = &definition.shape;
    const char *kind = wanted->record_organization;
    size_t length = wanted->format.record_length;

    if (kind && !bytes_among_exactly(bytes_of(kind), "KS ES RR"))
        return fail_input(error, MSG_OS_INVALID_VALUE, "RECORG must be KS, ES or RR");
    if (kind)
        shape->kind = kind[0] == 'K' ? KEYED_INDEXED : kind[0] == 'E' ? KEYED_ENTRY : KEYED_RELATIVE;
    if (!length && wanted->like && !is_like_cluster(wanted))
        length = wanted->like->data_set.format.record_length;
    if (length)
        shape->longest = definition.average = length;
    if (wanted->key_length)
        shape->key.length = wanted->key_length;
    if (wanted->has_key_offset)
        shape->key.offset = wanted->key_offset;

    entry->kind = ENTRY_CLUSTER;
    cluster_settle(entry, &definition);
    return shape->kind != KEYED_INDEXED || check_key(shape, error);
}

static bool complete_format(const NewDataSet *wanted, RecordFormat *format, Error *error)
{
    RecordFormat complete = *format;

    if (wanted->completion == COMPLETE_NOW) {
        if (format->kind == RECORDS_UNSTATED) {
            format->kind = RECORDS_FIXED;
            format->blocked = true;
        }
        if (format->kind == RECORDS_FIXED && !format->record_length)
            format->record_length = CARD_COLUMNS;
        return format_complete(format, BEST_BLOCK, wanted->name, error);
    }

    if (wanted->completion == COMPLETE_IF_STATED && format->kind && format->record_length &&
        format_complete(&complete, BEST_BLOCK, wanted->name, error))
        *format = complete;
    return true;
}

static bool describe_plain(const NewDataSet *wanted, CatalogEntry *entry, Error *error)
{
    const DataSet *model = wanted->like ? &wanted->like->data_set : NULL;
    bool partitioned = wanted->organization ? wanted->organization == DSORG_PARTITIONED
                                            : model && text_equal(model->organization, "PO");

    SET_TEXT(entry->data_set.organization, partitioned ? "PO" : "PS");
    entry->data_set.format = model ? record_format_merge(wanted->format, model->format) : wanted->format;
    return complete_format(wanted, &entry->data_set.format, error);
}

static bool reclaim_generation(Site *site, const char *name, Error *error)
{
    CatalogEntry entry;
    ReadResult found = catalog_find(site, name, &entry, error);

    if (found == READ_OK && !entry.related[0])
        found = catalog_delete(site, name, error);
    return found != READ_FAULT;
}

static bool enter(Site *site, const NewDataSet *wanted, CatalogEntry *entry, Error *error)
{
    if (entry->kind == ENTRY_CLUSTER)
        return cluster_create(site, entry, wanted->space, NULL, NULL, error);
    if (wanted->cataloguing == CATALOG_NOT)
        return vtoc_allocate(site, &entry->data_set, wanted->space, error);

    return (wanted->cataloguing != CATALOG_RECLAIMING || reclaim_generation(site, entry->name, error)) &&
           catalog_create(site, entry, wanted->space, error) &&
           (wanted->cataloguing != CATALOG_NOW || generation_roll_in(site, entry->name, NULL, error));
}

bool data_set_create(Site *site, const NewDataSet *wanted, CatalogEntry *entry, Error *error)
{
    CatalogEntry made = {.kind = ENTRY_DISK, .created = wanted->created, .expires = wanted->expires};
    bool keyed = wanted->record_organization || is_like_cluster(wanted);

    made.data_set = (DataSet){.created = wanted->created, .expires = wanted->expires};
    SET_TEXT(made.name, wanted->name);
    SET_TEXT(made.data_set.name, wanted->name);
    if (!(keyed ? describe_cluster : describe_plain)(wanted, &made, error) ||
        !sharing_hold(site, made.name, HOLD_SHARED, error) ||
        !database_begin(site->database, SURVIVE_POWER_CUT, error))
        return false;

    bool done = database_end(site->database, enter(site, wanted, &made, error), error);
    vtoc_sweep(site);
    *entry = made;
    return done;
}
