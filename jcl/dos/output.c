#include "jcl/dos/output.h"

#include "base/messages/storage.h"
#include "jcl/dos/files/disk_files.h"
#include "jcl/dos/files/tape_files.h"
#include "jcl/dos/units/system_files.h"

enum { LIST_RECORD_LENGTH = 121, PUNCH_RECORD_LENGTH = 81, NORMAL_STACKER = 'V' };

static SystemFile *file_of(Partition *partition, LogicalUnit unit)
{
    bool same_tape = units_current(&partition->units, SYSPCH).device == partition->list.device &&
                     partition->list.device && device_class(partition->list.device) == UNIT_TAPE;
    return unit == SYSLST || same_tape ? &partition->list : &partition->punch;
}

static FileRequest request_for(LogicalUnit unit)
{
    size_t length = unit == SYSLST ? LIST_RECORD_LENGTH : PUNCH_RECORD_LENGTH;

    return (FileRequest){.name = unit == SYSLST ? "IJSYSLS" : "IJSYSPH",
                         .mode = FILE_WRITE,
                         .format = {RECORDS_FIXED, length, length, .carriage = CARRIAGE_ASA},
                         .labels = LABELS_STANDARD,
                         .rewind = REWIND_NEVER};
}

/* A labelled tape gets a labelled file, and with it the check that nothing unexpired is overwritten. */
static bool open_output(Partition *partition, LogicalUnit unit, Device *device, Error *error)
{
    SystemFile opened = {.device = device};
    FileRequest request = request_for(unit);
    char serial[VOLUME_SERIAL_LENGTH + 1] = "";

    if (device_class(device) == UNIT_TAPE) {
        Tape *tape = take_tape(partition, device, true, error);
        if (!tape || (tape_at_load_point(tape) && !read_tape_serial(partition, tape, serial, error)))
            return false;
    }

    if (serial[0] || device_class(device) == UNIT_DISK) {
        opened.file = serial[0] ? open_on_tape(partition, device, &request, error)
                                : open_on_disk(partition, device, &request, error);
        if (!opened.file)
            return false;
        record_set_form(opened.file, &form_whole);
    }
    *(unit == SYSLST ? &partition->list : &partition->punch) = opened;
    return true;
}

static bool write_record(Partition *partition, LogicalUnit unit, char first, Bytes text, Error *error)
{
    Device *device = units_current(&partition->units, unit).device;
    if (!file_of(partition, unit)->device && !open_output(partition, unit, device, error))
        return false;

    SystemFile *output = file_of(partition, unit);
    char record[LIST_RECORD_LENGTH] = {first};
    Bytes bytes = {record, request_for(unit).format.record_length};

    bytes_to_field(text, record + 1, bytes.length - 1);
    if (output->file)
        return record_write(output->file, bytes, error);

    output->unmarked = true;
    code_page_to_ebcdic(partition->job.alphabet.page, bytes, record);
    return tape_write(device->drive->tape, bytes, error);
}

/* A listing that stops short is still worth having, and with no SYSLST no later job could run, not even to
 * close it. Its records are unblocked, so the one that was refused has left no trace. */
static bool leave_full_listing(Partition *partition, Error *error)
{
    if (!text_equal(error->code, MSG_DISK_NO_MORE_EXTENTS) || !partition->list.file)
        return false;

    partition->list.file->spoiled = false;
    units_assign(&partition->units, SYSLST, (Assignment){.device = partition->standard_printer}, false);
    return system_output_close(partition, SYSLST, true, error) &&
           error_hint(error, "the file keeps what it holds, and SYSLST goes back to the printer");
}

bool system_list_write(SystemOutput *output, char carriage, Bytes text, Error *error)
{
    Device *device = units_current(&output->partition->units, SYSLST).device;
    if (device_class(device) == UNIT_PRINTER)
        return printer_print(record_printer(output->record, device), carriage, text, error);

    if (output->partition->list.eject_wanted)
        carriage = ASA_NEW_PAGE;
    output->partition->list.eject_wanted = false;

    /* A line longer than the record goes on in the next. */
    text = bytes_trim_end(text);
    do {
        if (!write_record(output->partition, SYSLST, carriage, text, error))
            return leave_full_listing(output->partition, error);
        text = bytes_from(text, LIST_RECORD_LENGTH - 1);
        carriage = ASA_SINGLE;
    } while (text.length);
    return true;
}

bool system_punch_write(SystemOutput *output, Bytes card, Error *error)
{
    Device *device = units_current(&output->partition->units, SYSPCH).device;

    if (device_class(device) == UNIT_PUNCH)
        return record_punch(output->record, device, card, error);
    return write_record(output->partition, SYSPCH, NORMAL_STACKER, card, error);
}

static bool follow_output(Partition *partition, LogicalUnit unit, Error *error)
{
    const SystemFile *output = unit == SYSLST ? &partition->list : &partition->punch;
    Device *device = units_current(&partition->units, unit).device;

    /* A file that a temporary assignment has only covered stays open. */
    bool covered = output->device == partition->units.standing[unit].device &&
                   (!device || device_class(device) < UNIT_TAPE);
    if (output->device && output->device != device && !covered &&
        !system_output_close(partition, unit, false, error))
        return false;

    return output->device || !device || device_class(device) != UNIT_DISK ||
           open_output(partition, unit, device, error);
}

static bool feeds_system_input(const Units *units, const Device *device)
{
    return units->current[SYSRDR].device == device || units->current[SYSIPT].device == device ||
           units->standing[SYSRDR].device == device || units->standing[SYSIPT].device == device;
}

static bool follow_input(Partition *partition, Device *device, Error *error)
{
    if (device_class(device) != UNIT_DISK)
        return true;
    if (feeds_system_input(&partition->units, device))
        return input_of_device(partition, device, error);
    return !device->cards_started || input_forget(partition, device, error);
}

bool system_files_follow(Partition *partition, Error *error)
{
    if (partition->checking)
        return true;

    bool done = follow_output(partition, SYSPCH, error) && follow_output(partition, SYSLST, error);
    for (size_t i = 0; done && i < partition->units.devices.count; i++)
        done = follow_input(partition, partition->units.devices.items[i], error);
    return done;
}

void list_line(SystemOutput *output, char carriage, const char *format, ...)
{
    if (output->partition->checking || !units_current(&output->partition->units, SYSLST).device)
        return;

    Buffer line = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_format_list(&line, format, arguments);
    va_end(arguments);

    Error error;
    if (!system_list_write(output, carriage, buffer_bytes(&line), &error) && !output->print_failed) {
        output->print_failed = true;
        output->print_error = error;
    }
    buffer_free(&line);
}

void list_new_page(SystemOutput *output)
{
    Device *device = units_current(&output->partition->units, SYSLST).device;

    if (!output->partition->checking && device && device_class(device) == UNIT_PRINTER)
        printer_eject(record_printer(output->record, device));
    else
        output->partition->list.eject_wanted = true;
}
