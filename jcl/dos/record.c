#include "jcl/dos/record.h"

enum { BACK_TO_READER = 'I' };

static JobLog *log_of(const JobRecord *record)
{
    return record->partition->batch->log;
}

static Sink *open_output(const JobRecord *record, OutputHeader header)
{
    return log_of(record)->open_output(log_of(record), &header);
}

void record_prepare(JobRecord *record)
{
    Console *console = &record->partition->batch->console;
    if (record->partition->checking || console->log)
        return;

    console->log = open_output(record, (OutputHeader){.name = "SYSLOG", .kind = OUTPUT_CONSOLE});
    console->prefix = "BG";
    console->alphabet = &record->partition->job.alphabet;
    console->lines = record->routine_lines = 0;
    record->input = open_output(
        record, (OutputHeader){"INPUT", .kind = OUTPUT_INPUT, .first_card = record->last_input.place});
}

static void flush_input(JobRecord *record)
{
    Error ignored; /* the spool remembers a failed write, and tells of it when the job ends */

    if (record->input_held) {
        record_prepare(record);
        record->input->write(record->input, card_bytes(&record->last_input), &ignored);
    }
    record->input_held = false;
}

/* A card is held back until the next comes, since it may turn out to start another job. */
void record_input(void *watcher, const Card *card)
{
    JobRecord *record = watcher;

    flush_input(record);
    record->last_input = *card;
    record->input_held = !record->partition->checking;
}

bool record_begin(JobRecord *record, Moment started, const char *accounting, Error *error)
{
    const PowerEntry *entry = record->entry;
    JobHeader header = {.name = record->partition->job.name,
                        .dialect = "dos",
                        .user = entry->user[0] ? entry->user : record->partition->batch->user,
                        .entry = entry->name[0] ? entry->name : NULL,
                        .accounting = accounting,
                        .class = entry->class,
                        .priority = entry->priority,
                        .alphabet = &record->partition->job.alphabet,
                        .started = started};

    if (record->partition->checking)
        return true;

    record_prepare(record);
    record->partition->job.class = log_of(record)->class ? log_of(record)->class : entry->class;
    record->partition->job.id = log_of(record)->begin(log_of(record), &header, error);
    return record->partition->job.id;
}

bool record_end(JobRecord *record, Result result, bool with_last_card, Error *error)
{
    Console *console = &record->partition->batch->console;

    if (with_last_card)
        flush_input(record);
    if (!console->log)
        return true;

    Error ignored; /* as in flush_input */
    for (size_t i = 0; i < record->partition->units.devices.count; i++)
        device_end_output(record->partition->units.devices.items[i], &ignored);

    JobEnd end = {.result = result,
                  .ended = clock_now(&record->partition->job.clock),
                  .page = record->partition->job.alphabet.page,
                  .list_console = console->lines > record->routine_lines};
    console->log = record->input = NULL;
    return log_of(record)->end(log_of(record), &end, error);
}

void record_step(JobRecord *record, const StepRecord *step)
{
    if (!record->partition->checking)
        log_of(record)->add_step(log_of(record), step);
}

/* The standard printer and punch are known by their logical units, and others by their addresses. */
static Sink *device_output(JobRecord *record, Device *device, OutputKind kind)
{
    if (device->output)
        return device->output;

    bool printing = kind == OUTPUT_LISTING;
    char name[NAME_SIZE];
    snprintf(name, sizeof name, "%s%03X", printing ? "LST" : "PUN", device_address(device));
    if (device == (printing ? record->partition->standard_printer : record->partition->standard_punch))
        SET_TEXT(name, printing ? "SYSLST" : "SYSPCH");

    const Spooling *spooling = &device->spooling;
    record_prepare(record);
    device->output = open_output(record, (OutputHeader){.name = name,
                                                        .kind = kind,
                                                        .class = spooling->class,
                                                        .disposition = spooling->disposition,
                                                        .copies = spooling->copies,
                                                        .form = spooling->form[0] ? spooling->form : NULL});
    return device->output;
}

Printer *record_printer(JobRecord *record, Device *device)
{
    if (!device->printer.sink)
        device->printer = (Printer){.sink = device_output(record, device, OUTPUT_LISTING),
                                    .alphabet = &record->partition->job.alphabet};
    return &device->printer;
}

bool record_punch(JobRecord *record, Device *device, Bytes card, Error *error)
{
    Sink *output = device_output(record, device, OUTPUT_PUNCH);
    char columns[CARD_COLUMNS];

    bytes_to_field(card, columns, CARD_COLUMNS);
    if (device->spooling.disposition == BACK_TO_READER)
        buffer_add(&record->entry->punched, (Bytes){columns, CARD_COLUMNS});
    return output->write(output, (Bytes){columns, CARD_COLUMNS}, error);
}

void log_routine(JobRecord *record, const char *format, ...)
{
    Console *console = &record->partition->batch->console;
    if (record->partition->checking)
        return;

    Buffer line = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_format_list(&line, format, arguments);
    va_end(arguments);

    record_prepare(record);
    record->routine_lines -= console->lines;
    console_say(console, "%s", buffer_text(&line));
    record->routine_lines += console->lines;
    buffer_free(&line);
}
