/* Space that the system finds for a data set, as OS does, and how such a data set grows. */
#include <limits.h>

#include "base/messages/os.h"
#include "datasets/disk/entries.h"
#include "datasets/disk/queries.sql.h"
#include "datasets/sharing.h"

enum { MOST_OS_EXTENTS = 16 };

bool space_is_automatic(const DataSet *data_set)
{
    return data_set->secondary_tracks || text_equal(data_set->organization, "PS");
}

static bool space_is_strict(const Site *site)
{
    return text_equal(settings_option(site->settings, "space"), "strict");
}

/* Past the last extent of the pack. That takes one look at an index, however full the VTOC is. */
static ReadResult room_at_end(Site *site, const Volume *volume, Extent *extent, Error *error)
{
    int64_t last_used;
    if (!query_scalar(database_query(site->database, SQL_LAST_USED_TRACK, TEXT(volume->serial)), &last_used,
                      error))
        return READ_FAULT;

    long first = last_used + 1;
    long after_vtoc = volume->vtoc_first_track + volume->vtoc_tracks;

    if (first < after_vtoc && first + extent->tracks > volume->vtoc_first_track)
        first = after_vtoc;

    extent->first_track = first;
    return !volume->system && first + extent->tracks <= disk_tracks(volume->type) ? READ_OK : READ_END;
}

static ReadResult room_in_gap(Site *site, const Volume *volume, Extent *extent, Error *error)
{
    ExtentList gaps = {0};
    ReadResult found = vtoc_free_space(site, volume, &gaps, error) ? READ_END : READ_FAULT;

    for (size_t i = 0; found == READ_END && i < gaps.count; i++) {
        extent->first_track = gaps.items[i].first_track;
        if (gaps.items[i].tracks >= extent->tracks)
            found = READ_OK;
    }
    list_free(&gaps);
    return found;
}

static ReadResult find_room(Site *site, const Volume *volume, long tracks, Extent *extent, Error *error)
{
    *extent = (Extent){.type = EXTENT_DATA, .tracks = tracks};
    SET_TEXT(extent->volume, volume->serial);

    ReadResult found = room_at_end(site, volume, extent, error);
    return found == READ_END ? room_in_gap(site, volume, extent, error) : found;
}

static ReadResult place_on(Site *site, const Volume *volume, DataSet *data_set, SpaceRequest space,
                           Error *error)
{
    DataSet namesake;
    ReadResult found = vtoc_find(site, volume->serial, data_set->name, &namesake, error);
    if (found == READ_OK)
        fail(error, MSG_OS_DUPLICATE_ON_VOLUME, "%s is already on volume %s", data_set->name, volume->serial);
    if (found != READ_END)
        return found == READ_OK ? READ_END : READ_FAULT;

    long tracks = space_tracks(space, space.primary, volume->type);
    data_set->secondary_tracks = space_tracks(space, space.secondary, volume->type);
    if (!space.primary && !space.secondary)
        data_set->secondary_tracks = volume->type->tracks_per_cylinder;

    data_set->extent_count = 1;
    found = find_room(site, volume, tracks ? tracks : 1, &data_set->extents[0], error);
    if (found == READ_END)
        fail(error, MSG_OS_NO_SPACE, "%s needs %ld tracks, and volume %s has no such room", data_set->name,
             tracks, volume->serial);
    return found;
}

long space_tracks(SpaceRequest space, long quantity, const DiskType *type)
{
    if (space.unit != SPACE_BLOCKS)
        return quantity * (space.unit == SPACE_CYLINDERS ? type->tracks_per_cylinder : 1);

    long on_track = disk_blocks_per_track(type, 0, space.block_length ? space.block_length : 1);
    if (!on_track)
        return quantity * (long)(space.block_length / type->largest_block + 1);
    return (quantity + on_track - 1) / on_track;
}

static bool place(Site *site, DataSet *data_set, SpaceRequest space, Error *error)
{
    VolumeList volumes = {0};
    ReadResult found = volumes_load(site, &volumes, error) ? READ_END : READ_FAULT;

    if (found == READ_END)
        fail(error, MSG_OS_NO_SPACE, "the site has no pack %s for %s", space.volume ? space.volume : "at all",
             data_set->name);
    for (size_t i = 0; found == READ_END && i < volumes.count; i++) {
        const Volume *volume = &volumes.items[i];

        if (space.volume ? text_equal(volume->serial, space.volume) : !volume->address)
            found = place_on(site, volume, data_set, space, error);
    }
    list_free(&volumes);
    return found == READ_OK && entry_add(site, data_set, error);
}

bool vtoc_allocate(Site *site, DataSet *data_set, SpaceRequest space, Error *error)
{
    return sharing_hold(site, data_set->name, HOLD_SHARED, error) &&
           database_begin(site->database, SURVIVE_CRASH, error) &&
           database_end(site->database, place(site, data_set, space, error), error);
}

long space_most_tracks(const Site *site, const DataSet *data_set)
{
    if (space_is_automatic(data_set) && !space_is_strict(site))
        return LONG_MAX;

    long extents_left = MOST_OS_EXTENTS - data_set->extent_count;
    return data_set_tracks(data_set) + (extents_left > 0 ? extents_left * data_set->secondary_tracks : 0);
}

bool space_fail_full(const DataSet *data_set, Error *error)
{
    if (data_set->secondary_tracks)
        return fail_abend(error, "SB37", MSG_OS_OUT_OF_EXTENTS, "B37-04: %s has filled %d extents",
                          data_set->name, MOST_OS_EXTENTS);
    return fail_abend(error, "SD37", MSG_OS_NO_SECONDARY,
                      "D37-04: %s has filled its primary space, and has no secondary", data_set->name);
}

/* What the stated secondary quantity cannot cover goes into one extent, and the data set at least doubles so
 * that it never runs out of extents. */
static long next_extent_tracks(const DataSet *data_set)
{
    long held = data_set_tracks(data_set), lacking = data_set->tracks_used - held;

    if (lacking <= (MOST_OS_EXTENTS - data_set->extent_count) * data_set->secondary_tracks)
        return data_set->secondary_tracks;
    return lacking > held ? lacking : held;
}

bool space_cover(Site *site, DataSet *data_set, Error *error)
{
    while (data_set_tracks(data_set) < data_set->tracks_used) {
        int position = data_set->extent_count;
        Volume volume;
        if (!volume_find(site, data_set->extents[0].volume, &volume, error))
            return false;

        ReadResult found = position == MOST_EXTENTS ? READ_END
                                                    : find_room(site, &volume, next_extent_tracks(data_set),
                                                                &data_set->extents[position], error);
        if (found == READ_END)
            fail_abend(error, "SB37", MSG_OS_OUT_OF_EXTENTS, "B37-04: volume %s has no more room for %s",
                       volume.serial, data_set->name);
        if (found != READ_OK)
            return false;

        data_set->extents[data_set->extent_count++].sequence = position;
        if (!entry_add_extent(site, data_set, position, error))
            return false;
    }
    return true;
}

bool vtoc_release(Site *site, const DataSet *data_set, Error *error)
{
    return database_begin(site->database, SURVIVE_CRASH, error) &&
           database_end(site->database,
                        database_run(site->database, error, SQL_RELEASE_TRACKS, NUMBER(data_set->id)), error);
}
