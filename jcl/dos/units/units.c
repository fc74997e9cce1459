#include "jcl/dos/units/units.h"

#include <stdlib.h>

#define TAKES(class) (1U << UNIT_##class)

enum { ANY_CLASS = 0xFF, MAGNETIC = TAKES(TAPE) | TAKES(DISK) };

static const struct {
    const char *name;
    unsigned classes;
} system_units[] = {
    [SYSRDR] = {"SYSRDR", TAKES(READER) | MAGNETIC},
    [SYSIPT] = {"SYSIPT", TAKES(READER) | MAGNETIC},
    [SYSPCH] = {"SYSPCH", TAKES(PUNCH) | MAGNETIC},
    [SYSLST] = {"SYSLST", TAKES(PRINTER) | MAGNETIC},
    [SYSLOG] = {"SYSLOG", TAKES(CONSOLE) | TAKES(PRINTER)},
    [SYSLNK] = {"SYSLNK", MAGNETIC},
    [SYSRES] = {"SYSRES", MAGNETIC},
    [SYSSLB] = {"SYSSLB", TAKES(DISK)},
    [SYSRLB] = {"SYSRLB", TAKES(DISK)},
    [SYSCLB] = {"SYSCLB", TAKES(DISK)},
    [SYSREC] = {"SYSREC", TAKES(DISK)},
    [SYSCAT] = {"SYSCAT", TAKES(DISK)},
    [SYSVIS] = {"SYSVIS", TAKES(DISK)},
    [SYSDMP] = {"SYSDMP", TAKES(DISK)},
    [SYSIN] = {"SYSIN", TAKES(READER) | MAGNETIC},
    [SYSOUT] = {"SYSOUT", TAKES(TAPE)},
};

static bool is_programmer_unit(LogicalUnit unit)
{
    return unit >= SYS000 && unit < LOGICAL_UNITS;
}

LogicalUnit logical_unit_find(Bytes name)
{
    long number;

    if (name.length == 6 && bytes_start_with(name, "SYS") &&
        bytes_to_number(bytes_from(name, 3), 10, LOGICAL_UNITS - SYS000 - 1, &number))
        return SYS000 + number;

    for (size_t unit = 0; unit < COUNT_OF(system_units); unit++) {
        if (system_units[unit].name && bytes_are(name, system_units[unit].name))
            return unit;
    }
    return NO_UNIT;
}

const char *logical_unit_name(LogicalUnit unit, char name[UNIT_NAME_SIZE])
{
    if (is_programmer_unit(unit))
        snprintf(name, UNIT_NAME_SIZE, "SYS%03d", unit - SYS000);
    else
        snprintf(name, UNIT_NAME_SIZE, "%s", system_units[unit].name);
    return name;
}

bool logical_unit_takes(LogicalUnit unit, UnitClass class)
{
    return (is_programmer_unit(unit) ? ANY_CLASS : system_units[unit].classes) & 1U << class;
}

UnitClass device_class(const Device *device)
{
    return device->drive->unit.class;
}

unsigned device_address(const Device *device)
{
    return device->drive->unit.address;
}

Device *units_device(const Units *units, unsigned address)
{
    for (size_t i = 0; i < units->devices.count; i++) {
        if (device_address(units->devices.items[i]) == address)
            return units->devices.items[i];
    }
    return NULL;
}

Device *units_add_device(Units *units, Drive *drive)
{
    Device *device = allocate(sizeof *device);

    device->drive = drive;
    list_add(&units->devices, device);
    return device;
}

static bool make_standard_assignment(Units *units, const Setting *setting, Error *error)
{
    const char *name = setting_text(setting, "unit");
    const char *address = setting_text(setting, "address");
    LogicalUnit unit = logical_unit_find(bytes_of(name));
    Assignment assignment = {.ignored = text_equal(address, "IGN")};
    long number;

    if (unit == NO_UNIT)
        return fail_setting(error, setting, "%s is not a logical unit", name);
    if (bytes_to_number(bytes_of(address), 16, HIGHEST_UNIT_ADDRESS, &number))
        assignment.device = units_device(units, number);

    if (!assignment.device && !assignment.ignored && !text_equal(address, "UA"))
        return fail_setting(error, setting, "the site has no unit %s for %s", address, name);
    if (assignment.device && !logical_unit_takes(unit, device_class(assignment.device)))
        return fail_setting(error, setting, "%s cannot be assigned to unit %s, a %s", name, address,
                            unit_class_name(device_class(assignment.device)));

    units_assign(units, unit, assignment, false);
    return true;
}

bool units_open(Units *units, Drives *drives, const Settings *settings, Error *error)
{
    units->drives = drives;
    for (size_t i = 0; i < drives->list.count; i++)
        units_add_device(units, drives->list.items[i]);

    for (const Setting *setting = NULL; (setting = settings_next(settings, "assign", setting));) {
        if (!make_standard_assignment(units, setting, error))
            return false;
    }
    return true;
}

void units_close(Units *units)
{
    for (size_t i = 0; i < units->devices.count; i++) {
        Device *device = units->devices.items[i];

        card_stream_drop(&device->cards, 0);
        card_reader_close(device->hopper);
        free(device);
    }
    list_free(&units->devices);
}

static LogicalUnit first_of(LogicalUnit unit)
{
    return unit == SYSIN ? SYSRDR : unit == SYSOUT ? SYSPCH : unit;
}

static LogicalUnit last_of(LogicalUnit unit)
{
    return unit == SYSIN ? SYSIPT : unit == SYSOUT ? SYSLST : unit;
}

bool units_are_temporary(const Units *units, LogicalUnit unit)
{
    return units->temporary[first_of(unit)];
}

Assignment units_current(const Units *units, LogicalUnit unit)
{
    return units->current[first_of(unit)];
}

void units_assign(Units *units, LogicalUnit unit, Assignment assignment, bool temporary)
{
    for (LogicalUnit each = first_of(unit); each <= last_of(unit); each++) {
        units->current[each] = assignment;
        units->temporaries += temporary - units->temporary[each];
        units->temporary[each] = temporary;
        if (!temporary)
            units->standing[each] = assignment;
    }
}

void units_reset(Units *units, LogicalUnit unit)
{
    for (LogicalUnit each = first_of(unit); each <= last_of(unit); each++)
        units_assign(units, each, units->standing[each], false);
}

void units_end_job(Units *units)
{
    for (LogicalUnit unit = 0; units->temporaries && unit < LOGICAL_UNITS; unit++) {
        if (units->temporary[unit])
            units_reset(units, unit);
    }
}

bool units_use_device(const Units *units, const Device *device)
{
    for (LogicalUnit unit = 0; unit < LOGICAL_UNITS; unit++) {
        if (units->current[unit].device == device)
            return true;
    }
    return false;
}

bool device_end_output(Device *device, Error *error)
{
    bool done = !device->printer.sink || printer_finish(&device->printer, error);

    device->printer = (Printer){0};
    device->output = NULL;
    return done;
}
