#include "jcl/dos/units/device_choice.h"

#include "jcl/dos/files/tape_files.h"

enum { FIRST_SPARE_DISK = 0x1A0 };

static bool parse_class(Bytes target, UnitClass *class)
{
    static const char *const names[] = {
        [UNIT_READER] = "READER",   [UNIT_PUNCH] = "PUNCH",         [UNIT_PRINTER] = "PRINTER",
        [UNIT_CONSOLE] = "CONSOLE", [UNIT_TAPE] = "TAPE CARTRIDGE", [UNIT_DISK] = "DISK CKD"};
    char type[16];

    for (*class = UNIT_READER; *class <= UNIT_DISK; ++*class) {
        if (operand_among(target, names[*class]))
            return true;
    }
    return bytes_to_text(target, type, sizeof type) && unit_class_of_type(type, class);
}

static bool is_address_list(Bytes target)
{
    unsigned address;

    for (Bytes rest = operand_unwrapped(target); rest.length;) {
        if (!operand_address(bytes_split(&rest, ','), &address))
            return false;
    }
    return operand_unwrapped(target).length;
}

bool describes_devices(Bytes target)
{
    UnitClass class;
    return is_address_list(target) || parse_class(target, &class);
}

/* A volume that cannot be looked at matters only if no other will do. */
typedef struct {
    Partition *partition;
    const DeviceWish *wish;
    bool untroubled;
    Error *error; /* the first trouble */
} Search;

static bool holds_volume(Search *search, Device *device)
{
    Partition *partition = search->partition;
    const char *volume = search->wish->volume;
    char serial[VOLUME_SERIAL_LENGTH + 1] = "";

    if (!volume[0] || (device->drive->unit.volume && text_equal(device->drive->unit.volume, volume)))
        return true;
    if (device_class(device) != UNIT_TAPE || partition->checking)
        return device_class(device) == UNIT_TAPE;

    /* A tape in mid-use is not disturbed to look at its label. */
    Error *error = FIRST_ERROR(search->untroubled, search->error);
    Tape *tape = drive_tape(partition->units.drives, device->drive, error);

    search->untroubled &=
        tape && (!tape_at_load_point(tape) || read_tape_serial(partition, tape, serial, error));
    return text_equal(serial, volume);
}

static bool is_in_list(const Device *device, Bytes list)
{
    unsigned address;

    for (Bytes rest = operand_unwrapped(list); rest.length;) {
        if (operand_address(bytes_split(&rest, ','), &address) && address == device_address(device))
            return true;
    }
    return false;
}

/* 0 if the device will not do. A tape drive that another unit has is never taken unless it is named. */
static int fitness(Search *search, Device *device)
{
    const Partition *partition = search->partition;
    const DeviceWish *wish = search->wish;
    UnitClass class = device_class(device), wanted;
    bool listed = is_in_list(device, wish->target);

    if (!listed && !(parse_class(wish->target, &wanted) && wanted == class))
        return 0;
    if (device->down || !holds_volume(search, device))
        return 0;

    char type[16];
    bytes_to_text(wish->target, type, sizeof type);
    if (!listed && disk_type_find(type) && disk_type_find(type) != disk_type_find(device->drive->unit.type))
        return 0;

    if (class < UNIT_TAPE || !units_use_device(&partition->units, device))
        return 3;
    if (class == UNIT_TAPE)
        return listed || wish->volume[0] || device == units_current(&partition->units, wish->unit).device;
    return device == units_current(&partition->units, SYSRES).device ? 1 : 2;
}

static Device *mount_spare_pack(Search *search)
{
    Partition *partition = search->partition;
    const char *serial = search->wish->volume;
    Drives *drives = partition->units.drives;
    Volume volume;
    unsigned address = FIRST_SPARE_DISK;

    if (!volume_find(drives->site, serial, &volume, search->error)) {
        search->untroubled = search->error->kind == ERROR_JOB; /* which says that there is no such pack */
        return NULL;
    }
    while (drives_find(drives, address))
        address++;

    Unit unit = {address, UNIT_DISK, volume.type->name, .volume = arena_text(&drives->arena, serial)};
    return units_add_device(&partition->units, drives_add(drives, unit));
}

ReadResult choose_device(Partition *partition, const DeviceWish *wish, Device **chosen, Error *error)
{
    Search search = {partition, wish, .untroubled = true, .error = error};
    Device *best = NULL;
    int best_fitness = 0;

    for (size_t i = 0; i < partition->units.devices.count; i++) {
        int candidate = fitness(&search, partition->units.devices.items[i]);
        if (candidate > best_fitness) {
            best = partition->units.devices.items[i];
            best_fitness = candidate;
        }
    }
    if (!best && wish->volume[0] && bytes_are(wish->target, "DISK"))
        best = mount_spare_pack(&search);

    *chosen = best;
    return best ? READ_OK : search.untroubled ? READ_END : READ_FAULT;
}
