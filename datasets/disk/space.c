/* The checks that stand between a new file and the tracks that it asks for. */
#include <stdio.h>

#include "base/messages/storage.h"
#include "datasets/disk/entries.h"
#include "datasets/disk/queries.sql.h"
#include "datasets/sharing.h"

typedef struct {
    Site *site;
    const DataSet *data_set;
    Consent *consent;
    Permissions *permissions;
    bool deleting;
    int64_t kept; /* the file's own entry, if it is only growing */
} Claim;

static bool check_bounds(const DataSet *data_set, const Extent *extent, const Volume *volume, Error *error)
{
    long last = extent_last_track(extent, volume->type);
    Extent vtoc = {.first_track = volume->vtoc_first_track, .tracks = volume->vtoc_tracks};

    if (extent->tracks < 1)
        return fail(error, MSG_DISK_INVALID_EXTENT, "an extent of %s has no tracks", data_set->name);
    if (extent_heads(extent, volume->type) < 1)
        return fail(error, MSG_DISK_INVALID_EXTENT,
                    "the split track of %s, %ld, is not between its first head and the cylinder's last",
                    data_set->name, extent->split_track);
    if (extent->first_track < 1 || last >= disk_tracks(volume->type))
        return fail(error, MSG_DISK_INVALID_EXTENT,
                    "%s asks for tracks %ld to %ld of %s, and a %s has tracks 1 to %ld for files",
                    data_set->name, extent->first_track, last, volume->serial, volume->type->name,
                    disk_tracks(volume->type) - 1);

    SET_TEXT(vtoc.volume, volume->serial);
    if (extents_overlap(extent, &vtoc, volume->type))
        return fail(error, MSG_DISK_OVERLAPS_VTOC, "%s overlaps the VTOC of %s, on tracks %ld to %ld",
                    data_set->name, volume->serial, vtoc.first_track, extent_last_track(&vtoc, volume->type));

    for (const Extent *earlier = data_set->extents; earlier < extent; earlier++) {
        if (extents_overlap(earlier, extent, volume->type))
            return fail(error, MSG_DISK_EXTENTS_OVERLAP,
                        "the extents of %s at tracks %ld and %ld of %s overlap", data_set->name,
                        earlier->first_track, extent->first_track, volume->serial);
    }
    return true;
}

static bool permitted(const Claim *claim, const DataSet *other)
{
    for (size_t i = 0; i < claim->permissions->count; i++) {
        if (claim->permissions->items[i] == other->id)
            return true;
    }
    return data_set_expired(other, claim->data_set->created);
}

/* `problem` already says how the other file is in the way. */
static bool displace(const Claim *claim, const DataSet *other, Error *problem)
{
    if (!other->id)
        return error_hint(problem, "that is the system residence, which is never overwritten");
    if (other->id == claim->kept)
        return true;

    if (!permitted(claim, other)) {
        if (!consent_given(claim->consent, problem, "DELETE"))
            return false;
        list_add(claim->permissions, other->id);
    }
    if (!sharing_hold(claim->site, other->name, HOLD_ALONE, problem))
        return false;
    return !claim->deleting ||
           database_run(claim->site->database, problem, SQL_DELETE_DATA_SET, NUMBER(other->id));
}

static bool displace_namesake(const Claim *claim, const Volume *volume, Error *error)
{
    DataSet other;
    ReadResult found = vtoc_find(claim->site, volume->serial, claim->data_set->name, &other, error);
    if (found != READ_OK)
        return found == READ_END;

    fail(error, MSG_DISK_EQUAL_FILE_ID, "%s already has an unexpired file %s", volume->serial, other.name);
    return displace(claim, &other, error) && entry_check_version(claim->site, &other, error);
}

static bool displace_if_overlapped(const Claim *claim, const Extent *extent, const Volume *volume,
                                   const DataSet *other, Error *error)
{
    for (int i = 0; i < other->extent_count; i++) {
        const Extent *taken = &other->extents[i];
        if (!extents_overlap(extent, taken, volume->type))
            continue;

        fail(error, MSG_DISK_OVERLAPS_UNEXPIRED,
             "%s overlaps the unexpired file %s, on tracks %ld to %ld of %s", claim->data_set->name,
             other->name, taken->first_track, extent_last_track(taken, volume->type), volume->serial);
        return displace(claim, other, error);
    }
    return true;
}

static bool clear_extent(const Claim *claim, const Extent *extent, const Volume *volume, Error *error)
{
    DataSetList others = {0};
    bool done = displace_namesake(claim, volume, error) &&
                entries_on_tracks(claim->site, volume, extent->first_track,
                                  extent_last_track(extent, volume->type), &others, error);

    for (size_t i = 0; done && i < others.count; i++)
        done = displace_if_overlapped(claim, extent, volume, &others.items[i], error);

    list_free(&others);
    return done;
}

static bool clear_space(const Claim *claim, Error *error)
{
    const DataSet *data_set = claim->data_set;
    Volume volumes[MOST_EXTENTS];

    if (data_set->extent_count < 1)
        return fail(error, MSG_DISK_NO_EXTENT, "the new file %s has no extent", data_set->name);

    /* The operator is asked nothing until every extent is known to be possible. */
    for (int i = 0; i < data_set->extent_count; i++) {
        if (!volume_find(claim->site, data_set->extents[i].volume, &volumes[i], error) ||
            !check_bounds(data_set, &data_set->extents[i], &volumes[i], error))
            return false;
        if (volumes[i].type->formula != volumes[0].type->formula)
            return fail(error, MSG_DISK_INVALID_EXTENT, "%s cannot lie on both a %s and a %s", data_set->name,
                        volumes[0].type->name, volumes[i].type->name);
    }
    if (!sharing_hold(claim->site, data_set->name, HOLD_ALONE, error))
        return false;

    for (int i = 0; i < data_set->extent_count; i++) {
        if (!clear_extent(claim, &data_set->extents[i], &volumes[i], error))
            return false;
    }
    return true;
}

bool space_request(Site *site, const DataSet *data_set, Consent *consent, Permissions *permissions,
                   Error *error)
{
    return clear_space(&(Claim){site, data_set, consent, permissions, .deleting = false}, error);
}

bool space_take(Site *site, DataSet *data_set, const FormRuns *forms, Permissions *permissions, Error *error)
{
    Claim claim = {site, data_set, NULL, permissions, .deleting = true};

    return database_begin(site->database, SURVIVE_POWER_CUT, error) &&
           database_end(site->database,
                        clear_space(&claim, error) && entry_add(site, data_set, error) &&
                            entry_write_forms(site, data_set, forms, error),
                        error);
}

bool vtoc_enter(Site *site, DataSet *data_set, Consent *consent, Error *error)
{
    Permissions permissions = {0};
    bool done = space_request(site, data_set, consent, &permissions, error) &&
                space_take(site, data_set, &(FormRuns){0}, &permissions, error);

    list_free(&permissions);
    vtoc_sweep(site);
    return done;
}

static bool replace_extents(Site *site, const DataSet *data_set, Error *error)
{
    bool done = database_run(site->database, error, SQL_DELETE_EXTENTS, NUMBER(data_set->id));

    for (int i = 0; done && i < data_set->extent_count; i++)
        done = entry_add_extent(site, data_set, i, error);
    return done;
}

bool vtoc_set_extents(Site *site, const DataSet *data_set, Consent *consent, Error *error)
{
    Permissions permissions = {0};
    Claim asking = {site, data_set, consent, &permissions, .kept = data_set->id};
    Claim taking = {site, data_set, NULL, &permissions, .deleting = true, .kept = data_set->id};
    bool done = clear_space(&asking, error) && database_begin(site->database, SURVIVE_POWER_CUT, error) &&
                database_end(site->database,
                             clear_space(&taking, error) && replace_extents(site, data_set, error), error);

    list_free(&permissions);
    vtoc_sweep(site);
    return done;
}
