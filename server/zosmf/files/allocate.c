/* Creating and deleting. */
#include "datasets/catalog/generations.h"
#include "server/zosmf/files/claim.h"

enum { MOST_SPACE = 16777215 };

typedef struct {
    bool partitioned;
    RecordFormat format;
    SpaceRequest space;
} NewAttributes;

static bool check_keys(json_t *body, Error *error)
{
    static const char texts[] = "like dsorg dsntype recfm alcunit volser unit storclass mgntclass dataclass";
    static const char numbers[] = "lrecl blksize primary secondary avgblk dirblk";
    static const char of_zowe[] =
        "responseTimeout tsoAccount tsoProcedure"; /* its options, which it sends along */

    for (void *member = json_object_iter(body); member; member = json_object_iter_next(body, member)) {
        Bytes key = bytes_of(json_object_iter_key(member));
        const json_t *value = json_object_iter_value(member);
        bool is_text = bytes_among_exactly(key, texts);

        if (json_is_null(value) || bytes_among_exactly(key, of_zowe))
            continue;
        if (!is_text && !bytes_among_exactly(key, numbers))
            return fail_input(error, NULL, "the attribute %s is not supported", key.data);
        if (is_text && !json_is_string(value))
            return fail_input(error, NULL, "%s takes a string", key.data);
        if (!is_text && (!json_is_integer(value) || (uint64_t)json_integer_value(value) > MOST_SPACE))
            return fail_input(error, NULL, "%s takes a number from 0 to %d", key.data, MOST_SPACE);
    }
    return true;
}

static long number_member(const json_t *body, const char *key, long otherwise)
{
    const json_t *value = json_object_get(body, key);

    return json_is_integer(value) ? (long)json_integer_value(value) : otherwise;
}

static bool read_model(Request *request, const char *name, NewAttributes *allocation, Error *error)
{
    Target model;
    const DataSet *data_set = &model.entry.data_set;

    if (!name)
        return true;
    if (!target_find(request->site, name, &model, error))
        return false;
    if (model.entry.kind != ENTRY_DISK)
        return fail_input(error, NULL, "%s is not a sequential or partitioned data set on disk", model.title);

    *allocation =
        (NewAttributes){data_set_is_partitioned(data_set),
                        data_set->format,
                        {.primary = data_set->extents[0].tracks, .secondary = data_set->secondary_tracks}};
    return true;
}

static bool read_organization(const json_t *body, NewAttributes *allocation, Error *error)
{
    const char *organization = text_member(body, "dsorg"), *type = text_member(body, "dsntype");

    if (organization && !bytes_among(bytes_of(organization), "PS PS-L PO PO-E"))
        return fail_input(error, NULL, "dsorg is PS or PO, not %s", organization);
    if (type && !bytes_among(bytes_of(type), "BASIC LARGE EXTREQ EXTPREF PDS LIBRARY"))
        return fail_input(error, NULL, "dsntype %s is not supported", type);

    if (organization)
        allocation->partitioned = bytes_among(bytes_of(organization), "PO PO-E");
    else
        allocation->partitioned |=
            number_member(body, "dirblk", 0) || (type && bytes_among(bytes_of(type), "PDS LIBRARY"));
    return true;
}

/* Zowe sends a block size for cards, whatever record length it is given. One that does not suit is chosen
 * anew. */
static bool read_format(Request *request, const json_t *body, RecordFormat *format, Error *error)
{
    const char *name = in_capitals(request, text_member(body, "recfm"));
    size_t length = number_member(body, "lrecl", (long)format->record_length);
    size_t block = number_member(body, "blksize", (long)format->block_size);

    if (name) {
        *format = (RecordFormat){0};
        if (!record_format_parse(bytes_of(name), format))
            return fail_input(error, NULL, "recfm is F, FB, FBA, V, VB, VBS, U or the like, not %s", name);
    }
    if (format->kind == RECORDS_FIXED && length && (format->blocked ? block % length : block != length))
        block = 0;
    if (format->kind == RECORDS_VARIABLE && !format->spanned && block < length + DESCRIPTOR_LENGTH)
        block = 0;

    format->record_length = length;
    format->block_size = block;
    return true;
}

static bool read_space(Request *request, const json_t *body, SpaceRequest *space, Error *error)
{
    const char *unit = in_capitals(request, text_member(body, "alcunit"));

    if (unit && !bytes_among(bytes_of(unit), "TRK CYL BLK"))
        return fail_input(error, NULL, "alcunit is TRK, CYL or BLK, not %s", unit);
    if (unit && number_member(body, "primary", 0))
        space->unit = text_equal(unit, "CYL")   ? SPACE_CYLINDERS
                      : text_equal(unit, "BLK") ? SPACE_BLOCKS
                                                : SPACE_TRACKS;

    space->volume = in_capitals(request, text_member(body, "volser"));
    space->block_length = number_member(body, "avgblk", 0);
    space->primary = number_member(body, "primary", space->primary);
    space->secondary = number_member(body, "secondary", space->secondary);
    return space->unit != SPACE_BLOCKS || space->block_length ||
           fail_input(error, NULL, "alcunit BLK needs avgblk");
}

static bool enter(Site *site, Target *target, const NewAttributes *allocation, Error *error)
{
    if (target->member[0])
        return fail_input(error, NULL, "a member is made by writing it");
    if (!database_begin(site->database, SURVIVE_POWER_CUT, error))
        return false;

    bool done = create_data_set(site, &target->entry, allocation->partitioned, allocation->format,
                                allocation->space, error) &&
                generation_roll_in(site, target->entry.name, NULL, error);

    done = database_end(site->database, done, error);
    vtoc_sweep(site);
    return done;
}

static bool create(Request *request, json_t *body, Error *error)
{
    NewAttributes allocation = {0};
    Target target;
    bool done =
        check_keys(body, error) && read_model(request, text_member(body, "like"), &allocation, error) &&
        read_organization(body, &allocation, error) &&
        read_format(request, body, &allocation.format, error) &&
        read_space(request, body, &allocation.space, error) &&
        claim_path(request, TO_CREATE, &target, error) && enter(request->site, &target, &allocation, error);

    return done && respond_empty(request, MHD_HTTP_CREATED);
}

bool files_create(Request *request, Error *error)
{
    return with_json_body(request, create, error);
}

bool files_delete(Request *request, Error *error)
{
    Target target;
    bool done = claim_path(request, TO_CHANGE, &target, error) &&
                claim_check_member(request, &target, error) &&
                target_delete(request->site, name_in_path(request), false, &target, error);

    if (!done)
        error->hint[0] = 0; /* it would name an option of `jobdeck dataset delete` */
    return done && respond_empty(request, MHD_HTTP_NO_CONTENT);
}
