#include "jcl/drives.h"

#include <stdio.h>
#include <stdlib.h>

#include "datasets/sharing.h"
#include "datasets/tape/upgrade.h"
#include "datasets/vtoc.h"

static const char lock_name[] = "the drives";

bool drives_open(Drives *drives, Site *site, Error *error)
{
    UnitList units = {0};

    *drives = (Drives){.site = site};
    if (!units_load(site->settings, &units, error))
        return false;

    for (size_t i = 0; i < units.count; i++) {
        Unit unit = units.items[i];
        if (unit.image && unit.image[0] != '/')
            unit.image = arena_format(&drives->arena, "%s/%s", site->directory, unit.image);
        drives_add(drives, unit);
    }
    list_free(&units);
    return true;
}

static bool unload(Drive *drive, Error *error)
{
    Tape *tape = drive->tape;

    drive->tape = NULL;
    return !tape || tape_close(tape, error);
}

bool drives_close(Drives *drives, Error *error)
{
    bool done = true;

    for (size_t i = 0; i < drives->list.count; i++)
        done = unload(drives->list.items[i], FIRST_ERROR(done, error)) && done;
    for (size_t i = 0; i < drives->taken_off.count; i++)
        done = unload(&drives->taken_off.items[i], FIRST_ERROR(done, error)) && done;
    if (drives->has_turn)
        sharing_unlock(drives->site, lock_name);

    list_free(&drives->taken_off);
    list_free(&drives->list);
    arena_free(&drives->arena);
    return done;
}

Drive *drives_find(const Drives *drives, unsigned address)
{
    for (size_t i = 0; i < drives->list.count; i++) {
        if (drives->list.items[i]->unit.address == address)
            return drives->list.items[i];
    }
    return NULL;
}

Drive *drives_add(Drives *drives, Unit unit)
{
    Drive *drive = arena_allocate(&drives->arena, sizeof *drive);

    *drive = (Drive){.unit = unit, .scratch = unit.class == UNIT_TAPE && !unit.image};
    list_add(&drives->list, drive);
    return drive;
}

static bool mount_pack(Drives *drives, Drive *drive, const char *serial, Error *error)
{
    Volume volume;
    if (!volume_find(drives->site, serial, &volume, error))
        return error_hint(error, "a disk drive takes the serial of a pack that `jobdeck disk list` shows");

    drive->unit.volume = arena_text(&drives->arena, volume.serial);
    drive->unit.type = volume.type->name;
    return true;
}

bool drive_mount(Drives *drives, Drive *drive, const char *what, Error *error)
{
    UnitClass class = drive->unit.class;

    if (class == UNIT_DISK)
        return mount_pack(drives, drive, what, error);
    if (class != UNIT_TAPE && class != UNIT_READER)
        return fail(error, NULL, "unit %03X is a %s, and nothing can be mounted on it", drive->unit.address,
                    unit_class_name(class));

    drive->unit.image = what ? arena_text(&drives->arena, what) : NULL;
    drive->scratch = class == UNIT_TAPE && !what;
    return unload(drive, error);
}

bool drives_mount(Drives *drives, const char *mount, Error *error)
{
    Bytes what = bytes_of(mount);
    long address;

    if (!bytes_to_number(bytes_split(&what, '='), 16, HIGHEST_UNIT_ADDRESS, &address) || !what.length)
        return fail_input(error, NULL, "a mount is written CUU=FILE, as in 280=pay.aws, not %s", mount);

    Drive *drive = drives_find(drives, address);
    if (!drive)
        drive = drives_add(drives, (Unit){.address = address, .class = UNIT_TAPE, .type = "2400"});
    if (drive_mount(drives, drive, what.data, error))
        return true;

    if (error->kind == ERROR_JOB)
        error->kind = ERROR_INPUT;
    return false;
}

Drive *drive_queue_reel(Drives *drives, Drive *drive)
{
    while (drive->next_reel)
        drive = drive->next_reel;

    drive->next_reel = arena_allocate(&drives->arena, sizeof *drive);
    drive->next_reel->unit = drive->unit;
    return drive->next_reel;
}

/* The old reel stays loaded until the run ends, since a file may still be open on it. */
void drive_begin_file(Drives *drives, Drive *drive)
{
    if (drive->has_served && drive->next_reel) {
        list_add(&drives->taken_off, *drive);
        *drive = *drive->next_reel;
    }
    drive->has_served = true;
}

/* One lock for them all, so that two runs cannot each hold a tape that the other waits for. */
bool drives_take_turn(Drives *drives, Error *error)
{
    if (!drives->has_turn)
        drives->has_turn = sharing_lock(drives->site, lock_name, error);
    return drives->has_turn;
}

static char *scratch_tape_path(Drives *drives, const Drive *drive, Error *error)
{
    char name[16];

    if (!site_tapes_upgrade(drives->site, error))
        return NULL;
    snprintf(name, sizeof name, "%03X.aws", drive->unit.address);
    return site_path(drives->site, "tapes", name, error);
}

Tape *drive_tape(Drives *drives, Drive *drive, Error *error)
{
    if (drive->tape)
        return drive->tape;
    if (!drives_take_turn(drives, error))
        return NULL;

    TapeOptions options = {.most_bytes = settings_limit(drives->site->settings, "tape-bytes")};
    char *path = drive->scratch ? scratch_tape_path(drives, drive, error) : copy_text(drive->unit.image);

    drive->tape = path ? tape_open(path, &options, error) : NULL;
    free(path);
    return drive->tape;
}
