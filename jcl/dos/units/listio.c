/* LISTIO: the statement lists assignments on SYSLST, and the command on the console. */
#include "jcl/dos/verbs.h"

static void show(JobControl *control, const DosStatement *statement, Buffer *line)
{
    record_prepare(&control->record);
    if (statement->slashes)
        list_line(&control->output, ASA_SINGLE, "%s", buffer_text(line));
    else
        console_say(&control->partition.batch->console, "%s", buffer_text(line));
    buffer_free(line);
}

static void describe(Buffer *line, Assignment assignment)
{
    if (assignment.device)
        buffer_format(line, "X'%03X'", device_address(assignment.device));
    else
        buffer_format(line, "%-6s", assignment.ignored ? "IGN" : "UA");
}

static void show_unit(JobControl *control, const DosStatement *statement, LogicalUnit unit)
{
    const Units *units = &control->partition.units;
    char name[UNIT_NAME_SIZE];
    Buffer line = {0};

    buffer_format(&line, "  %-6s  ", logical_unit_name(unit, name));
    describe(&line, units->current[unit]);
    if (units->temporary[unit]) {
        buffer_add_text(&line, "  TEMPORARY, STANDING ");
        describe(&line, units->standing[unit]);
    }
    show(control, statement, &line);
}

static void show_device(JobControl *control, const DosStatement *statement, const Device *device)
{
    const Unit *unit = &device->drive->unit;
    char name[UNIT_NAME_SIZE];
    Buffer line = {0};

    buffer_format(&line, "  X'%03X'  %-7s  %-7s  %-6s %s", unit->address, unit_class_name(unit->class),
                  unit->type, unit->volume ? unit->volume : "", device->down ? " DOWN" : "");
    for (LogicalUnit each = 0; each < LOGICAL_UNITS; each++) {
        if (control->partition.units.current[each].device == device)
            buffer_format(&line, " %s", logical_unit_name(each, name));
    }
    text_to_upper(line.data);
    show(control, statement, &line);
}

static bool device_is_wanted(const JobControl *control, const Device *device, Bytes which)
{
    unsigned address;

    if (operand_address(which, &address))
        return address == device_address(device);
    if (bytes_are(which, "UA"))
        return !units_use_device(&control->partition.units, device);
    return bytes_are(which, "UNITS") || (bytes_are(which, "DOWN") && device->down);
}

/* Of the programmer units, a group shows only those in use. */
static bool unit_is_wanted(const Units *units, LogicalUnit unit, Bytes which)
{
    bool in_use = units->current[unit].device || units->current[unit].ignored || units->temporary[unit];

    if (bytes_are(which, "SYSIN"))
        return unit == SYSRDR || unit == SYSIPT;
    if (bytes_are(which, "SYSOUT"))
        return unit == SYSPCH || unit == SYSLST;
    if (logical_unit_find(which) != NO_UNIT)
        return logical_unit_find(which) == unit;
    if (unit < SYS000)
        return operand_among(which, "SYS ALL BG") || (in_use && bytes_are(which, "ASSGN"));
    return in_use && operand_among(which, "PROG ALL BG ASSGN");
}

bool list_units(JobControl *control, const DosStatement *statement, Error *error)
{
    Bytes which = operand_at(statement, 0);
    unsigned address;

    if (!operands_between(statement, 1, 1, error))
        return false;
    if (!operand_among(which, "SYS PROG ALL ASSGN UNITS UA DOWN BG F1 F2 F3 F4") &&
        logical_unit_find(which) == NO_UNIT && !operand_address(which, &address)) {
        fail_field(error, statement, which, MSG_INVALID_STATEMENT, "LISTIO cannot list %.*s", SHOW(which));
        return error_hint(error, "give SYS, PROG, ALL, UNITS, UA, DOWN, a logical unit or an address");
    }

    for (LogicalUnit unit = 0; acting(control) && unit < LOGICAL_UNITS; unit++) {
        if (unit_is_wanted(&control->partition.units, unit, which))
            show_unit(control, statement, unit);
    }
    for (size_t i = 0; acting(control) && i < control->partition.units.devices.count; i++) {
        if (device_is_wanted(control, control->partition.units.devices.items[i], which))
            show_device(control, statement, control->partition.units.devices.items[i]);
    }
    return true;
}
