#include "jcl/dos/machine.h"

#include "jcl/dos/files/disk_files.h"
#include "jcl/dos/files/files.h"
#include "jcl/dos/units/system_files.h"

enum { DATE_TEXT_SIZE = 32 };

static Partition *partition_of(FileTable *table)
{
    return ((DosFiles *)table)->partition;
}

static bool find_assignment(const Partition *partition, const char *name, Assignment *assignment,
                            Error *error)
{
    LogicalUnit unit = logical_unit_find(bytes_of(name));
    unsigned address;

    *assignment = (Assignment){0};
    if (unit != NO_UNIT)
        *assignment = units_current(&partition->units, unit);
    else if (operand_address(bytes_of(name), &address))
        assignment->device = units_device(&partition->units, address);

    if (assignment->device && assignment->device->down)
        return fail(error, MSG_OPEN_INVALID_UNIT, "unit %s is down", name);
    return unit != NO_UNIT || assignment->device ||
           fail(error, MSG_OPEN_INVALID_UNIT, "%s is neither a logical unit nor a unit's address", name);
}

static bool describe_unit(FileTable *table, const char *name, UnitState *state, Error *error)
{
    Assignment assignment;
    if (!find_assignment(partition_of(table), name, &assignment, error))
        return false;

    *state = (UnitState){.assigned = assignment.device, .ignored = assignment.ignored};
    if (assignment.device)
        state->unit = assignment.device->drive->unit;
    return true;
}

Tape *tape_on_unit(FileTable *table, const char *name, const char *serial, Error *error)
{
    (void)serial;
    Assignment assignment;
    if (!find_assignment(partition_of(table), name, &assignment, error))
        return NULL;

    if (assignment.device && device_class(assignment.device) == UNIT_TAPE)
        return take_tape(partition_of(table), assignment.device, false, error);
    fail(error, MSG_OPEN_INVALID_UNIT, "%s is not a tape drive", name);
    return NULL;
}

static bool new_disk_file(FileTable *table, const FileRequest *request, DataSet *data_set, Error *error)
{
    Assignment assignment = {0};

    return (!request->unit || find_assignment(partition_of(table), request->unit, &assignment, error)) &&
           describe_labelled_file(partition_of(table), assignment.device, request, data_set, error);
}

static bool disk_label(FileTable *table, const char *name, char id[DATA_SET_NAME_LENGTH + 1],
                       bool *has_tracks, Error *error)
{
    const Label *label;
    if (!find_label(partition_of(table), &(FileRequest){.name = name}, false, &label, error))
        return false;

    bytes_to_text(bytes_of(label ? label->id : ""), id, DATA_SET_NAME_LENGTH + 1);
    *has_tracks = label && label->extents.count &&
                  (label->extents.items[0].extent.tracks || label->extents.items[0].by_address);
    return true;
}

static Consent *consent(FileTable *table)
{
    return &partition_of(table)->consent.consent;
}

static const char *date_text(LabelDate date, char text[DATE_TEXT_SIZE])
{
    if (date.kind == LABEL_UNDATED)
        return "OMITTED";
    if (date.kind == LABEL_DATE && date.value == DATE_NEVER)
        return "NEVER EXPIRES";

    Moment moment = date_moment((Date)date.value);
    if (date.kind == LABEL_DAYS)
        snprintf(text, DATE_TEXT_SIZE, "%ld DAYS", date.value);
    else
        snprintf(text, DATE_TEXT_SIZE, "%d/%03d", moment.year, moment.day_of_year);
    return text;
}

static const char *or_omitted(const char *text)
{
    return text[0] ? text : "OMITTED";
}

static void list_extent(const LabelExtent *given, Buffer *lines)
{
    const Extent *extent = &given->extent;
    char unit[UNIT_NAME_SIZE];

    buffer_format(lines, "          EXTENT %-3d UNIT %-7s  VOLUME %-7s  TYPE %d", extent->sequence,
                  given->unit == NO_UNIT ? "OMITTED" : logical_unit_name(given->unit, unit),
                  or_omitted(extent->volume), extent->type);
    if (given->by_address)
        buffer_format(lines, "  CYLINDER %ld HEAD %ld TO CYLINDER %ld HEAD %ld", given->lower.cylinder,
                      given->lower.head, given->upper.cylinder, given->upper.head);
    else if (extent->tracks)
        buffer_format(lines, "  FIRST TRACK %ld  TRACKS %ld", extent->first_track, extent->tracks);
    buffer_add_byte(lines, '\n');
}

static void list_label(const Label *label, Buffer *lines)
{
    char date[DATE_TEXT_SIZE];

    buffer_format(lines, "  %-7s %-4s  FILE ID %-*s  DATE %s", label->name,
                  label->on_tape ? "TAPE" : label->code, DATA_SET_NAME_LENGTH,
                  or_omitted(label->on_tape ? label->tape.id : label->id), date_text(label->date, date));
    if (label->on_tape && label->tape.volume[0])
        buffer_format(lines, "  VOLUME %s", label->tape.volume);
    if (label->on_tape && label->tape.file_sequence != LABEL_UNSTATED)
        buffer_format(lines, "  FILE %ld", label->tape.file_sequence);
    buffer_add_byte(lines, '\n');

    for (size_t i = 0; i < label->extents.count; i++)
        list_extent(&label->extents.items[i], lines);
}

static bool list_labels(FileTable *table, Buffer *lines, Error *error)
{
    static const char *const titles[LABEL_POOLS] = {"BG USER LABELS (TEMPORARY)",
                                                    "BG PARTITION STANDARD LABELS", "SYSTEM STANDARD LABELS",
                                                    "WORK FILE LABELS"};
    Partition *partition = partition_of(table);
    if (!label_area_load(&partition->labels, today(partition), error))
        return false;

    for (LabelPool pool = 0; pool < LABEL_POOLS; pool++) {
        const LabelList *labels = &partition->labels.pools[pool];

        buffer_format(lines, "%s\n%s", titles[pool], labels->count ? "" : "  NONE\n");
        for (size_t i = 0; i < labels->count; i++)
            list_label(&labels->items[i], lines);
        buffer_add_byte(lines, '\n');
    }
    return true;
}

const Machine dos_machine = {.unit = describe_unit,
                             .new_disk_file = new_disk_file,
                             .disk_label = disk_label,
                             .consent = consent,
                             .list_labels = list_labels};
