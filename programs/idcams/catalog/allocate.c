/* ALLOCATE. */
#include "datasets/catalog/generations.h"
#include "programs/idcams/catalog/entries.h"

static IdcamsToken given_token(const IdcamsParameter *parameters, const char *keyword)
{
    const IdcamsParameter *item = given_items(parameters, keyword);
    return item ? item->token : (IdcamsToken){.text = bytes_of("")};
}

static bool read_format(const IdcamsParameter *parameters, RecordFormat *format, Error *error)
{
    Buffer letters = {0};

    for (const IdcamsParameter *item = given_items(parameters, "RECFM"); item; item = item->next)
        buffer_add(&letters, item->token.text);
    bool valid = !letters.length || record_format_parse(buffer_bytes(&letters), format);
    buffer_free(&letters);

    if (given(parameters, "RECFM") || given(parameters, "LRECL"))
        format->block_size = 0;
    format->record_length = given_number(parameters, "LRECL", (long)format->record_length);
    format->block_size = given_number(parameters, "BLKSIZE", (long)format->block_size);
    return valid || ams_fail(error, given_token(parameters, "RECFM"), MSG_IDC_BAD_ITEM,
                             "this is not a record format, such as F B");
}

static SpaceRequest read_space(const IdcamsSession *session, const IdcamsParameter *parameters)
{
    const IdcamsParameter *amount = given_items(parameters, "SPACE");

    return (SpaceRequest){.volume = known_volume(session, parameters),
                          .unit = given(parameters, "CYLINDERS") ? SPACE_CYLINDERS
                                  : given(parameters, "BLOCK")   ? SPACE_BLOCKS
                                                                 : SPACE_TRACKS,
                          .block_length = given_number(parameters, "BLOCK", 0),
                          .primary = amount ? amount->number : 0,
                          .secondary = amount && amount->next ? amount->next->number : 0};
}

static bool create_cluster(IdcamsSession *session, CatalogEntry *entry, const CatalogEntry *model,
                           const IdcamsParameter *parameters, Error *error)
{
    ClusterDefinition definition = cluster_definition(model);
    KeyedShape *shape = &definition.shape;
    IdcamsToken kind = given_token(parameters, "RECORG");

    if (kind.card && !bytes_among(kind.text, "KS ES RR"))
        return ams_fail(error, kind, MSG_IDC_BAD_ITEM, "RECORG must be KS, ES or RR");
    if (kind.card)
        shape->kind = bytes_among(kind.text, "KS")   ? KEYED_INDEXED
                      : bytes_among(kind.text, "ES") ? KEYED_ENTRY
                                                     : KEYED_RELATIVE;
    if (given_number(parameters, "LRECL", 0))
        shape->longest = definition.average = given_number(parameters, "LRECL", 0);
    shape->key = (KeyField){given_number(parameters, "KEYOFF", shape->key.offset),
                            given_number(parameters, "KEYLEN", shape->key.length)};

    entry->kind = ENTRY_CLUSTER;
    return settle_definition(session, entry, &definition, given_token(parameters, "DATASET"), error) &&
           cluster_create(session->site, entry, read_space(session, parameters), NULL, NULL, error);
}

static bool create_plain(IdcamsSession *session, CatalogEntry *entry, const CatalogEntry *model,
                         const IdcamsParameter *parameters, Error *error)
{
    IdcamsToken organization = given_token(parameters, "DSORG");
    bool partitioned = organization.card
                           ? bytes_among(organization.text, "PO POU")
                           : given_number(parameters, "DIR", 0) ||
                                 text_equal(model->data_set.organization, "PO") ||
                                 bytes_among(given_token(parameters, "DSNTYPE").text, "LIBRARY PDS");

    if (organization.card && !bytes_among(organization.text, "PS PSU PO POU"))
        return ams_fail(error, organization, MSG_IDC_BAD_ITEM, "DSORG(%s) is not supported",
                        organization.text.data);

    SET_TEXT(entry->data_set.organization, partitioned ? "PO" : "PS");
    entry->data_set.format = model->data_set.format;
    return read_format(parameters, &entry->data_set.format, error) &&
           catalog_create(session->site, entry, read_space(session, parameters), error) &&
           generation_roll_in(session->site, entry->name, NULL, error);
}

static bool create(IdcamsSession *session, const IdcamsParameter *parameters, Error *error)
{
    const IdcamsParameter *like = given_items(parameters, "LIKE");
    CatalogEntry entry, model = {0};

    if (!entry_start(session, given_items(parameters, "DATASET"), ENTRY_DISK, &entry, error) ||
        !read_retention(session, parameters, &entry.expires, error) ||
        (like && !find_named(session, like, &model, error)))
        return false;

    bool is_cluster = given(parameters, "RECORG") || model.kind == ENTRY_CLUSTER;
    return (is_cluster ? create_cluster : create_plain)(session, &entry, &model, parameters, error);
}

bool ams_allocate(IdcamsSession *session, const IdcamsParameter *parameters, Error *error)
{
    const IdcamsParameter *name = given_items(parameters, "DATASET"),
                          *status = given_choice(parameters, CHOICE_STATUS);
    AllocatedFile file;
    CatalogEntry entry;

    if (!entry_name_read(name, PLAIN_NAME, &file.entry, error))
        return false;
    ReadResult found = catalog_resolve(session->site, file.entry.name, &entry, error);
    if (found == READ_FAULT)
        return false;

    /* With no status, a data set is new if the command says anything of its space or its kind. */
    bool describes = given(parameters, "SPACE") || given(parameters, "LIKE") || given(parameters, "DIR") ||
                     given(parameters, "RECORG");
    bool is_new = status ? parameter_is(status, "NEW") || (parameter_is(status, "MOD") && found == READ_END)
                         : describes;
    if (!(is_new ? create(session, parameters, error) : find_named(session, name, &entry, error)))
        return false;

    file.extends = parameter_is(status, "MOD");
    SET_TEXT(file.file, given_token(parameters, "FILE").text.data);
    list_add(&session->allocated, file);
    return true;
}
