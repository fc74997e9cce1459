#include "languages/fortran/runtime/unit.h"

#include <stdlib.h>
#include <string.h>

#include "languages/fortran/runtime/connection.h"
#include "languages/fortran/runtime/direct.h"
#include "languages/fortran/runtime/forms.h"
#include "languages/fortran/runtime/originals.h"
#include "languages/fortran/runtime/program.h"
#include "languages/fortran/runtime/work_copy.h"

enum { CONSOLE_WIDTH = 256, OS_PRINTER = 6 };

struct FortranUnit {
    Connection connection;
    JobdeckFile *input, *output;
    bool passes_through, on_tape, has_doubt;

    FortranRecord last_card;
    bool card_again;

    WorkCopy copy;
    int device_file;    /* the file that the tape stands at, or in */
    int output_file;    /* the first file that was changed; `output` is open for it */
    bool at_load_point; /* the copy starts there, and not wherever the job left the tape */
    bool owes_mark;     /* the last thing done was to write a record */
    off_t sent;         /* how much of the copy `output` already has */
    bool sent_is_stale; /* some of that has been written over since */
    DirectUnit *direct; /* NULL for a sequential unit */
    FortranUnit *next;
};

static struct {
    FortranUnit *first;
    bool printed, is_finishing;
} units;

static FortranUnit *find_connected(int number)
{
    FortranUnit *unit = units.first;

    while (unit && unit->connection.number != number)
        unit = unit->next;
    return unit;
}

static FortranUnit *add_unit(int number, const char *name)
{
    FortranUnit *unit = program_memory(NULL, sizeof *unit);

    *unit = (FortranUnit){.connection = connection_make(number, name), .next = units.first};
    unit->passes_through = unit->connection.kind == TO_STANDARD_FILE || unit->connection.kind == TO_CONSOLE;
    return units.first = unit;
}

FortranUnit *unit_find(int number)
{
    FortranUnit *unit = find_connected(connection_number(number));

    return unit ? unit : add_unit(connection_number(number), NULL);
}

int unit_number(const FortranUnit *unit)
{
    return unit->connection.number;
}

bool unit_note_doubt(FortranUnit *unit)
{
    bool is_first = !unit->has_doubt;

    unit->has_doubt = true;
    return is_first;
}

static JobdeckFile *open_file(FortranUnit *unit, int file, JobdeckMode mode)
{
    bool rewinds = unit->at_load_point && file == 0;
    JobdeckOpen request = {.mode = mode, .stay_at_close = rewinds, .no_rewind = !rewinds};
    JobdeckFile *opened = connection_open(&unit->connection, file, request);
    JobdeckDevice device = jobdeck_file_facts(opened)->device;

    unit->device_file = file;
    unit->on_tape = device == JOBDECK_ON_TAPE;
    unit->passes_through |= device != JOBDECK_ON_TAPE && device != JOBDECK_ON_DISK;
    return opened;
}

static void close_file(FortranUnit *unit, JobdeckFile **file)
{
    if (*file) {
        jobdeck_close(*file);
        unit->device_file++;
    }
    *file = NULL;
}

static bool can_hold_file(const FortranUnit *unit, int file)
{
    return file == 0 || unit->on_tape || unit->connection.kind == TO_DD_SERIES;
}

static bool read_through(FortranUnit *unit, FortranRecord *record)
{
    if (unit->card_again) {
        unit->card_again = false;
    } else if (unit->connection.kind == TO_CONSOLE) {
        const char *reply = jobdeck_ask("FORTRAN READS UNIT 15", NULL);
        if (!reply)
            return false;
        record_clear(&unit->last_card);
        record_add(&unit->last_card, reply, strlen(reply));
    } else if (!segments_read(unit->input, &unit->last_card)) {
        return false;
    }

    record_clear(record);
    record_add(record, unit->last_card.data, unit->last_card.length);
    record->form = unit->last_card.form;
    for (size_t i = 0; i < unit->last_card.runs.count; i++)
        list_add(&record->runs, unit->last_card.runs.items[i]);
    return true;
}

static void write_owed_mark(FortranUnit *unit)
{
    if (unit->owes_mark) {
        work_copy_write(&unit->copy, NULL);
        work_copy_backspace(&unit->copy);
    }
    unit->owes_mark = false;
}

void unit_read_on(FortranUnit *unit, FortranRecord *record)
{
    direct_read(unit->direct, record);
}

bool unit_read(FortranUnit *unit, FortranRecord *record)
{
    WorkCopy *copy = &unit->copy;
    if (unit->direct) {
        record_clear(record);
        unit_read_on(unit, record);
        return true;
    }

    write_owed_mark(unit);
    if (copy->position < copy->end)
        return work_copy_read(copy, record);
    if ((unit->output && !unit->passes_through) || !can_hold_file(unit, copy->file))
        return false;

    if (!unit->input && unit->connection.kind != TO_CONSOLE)
        unit->input = open_file(unit, copy->file, JOBDECK_READ);
    if (unit->passes_through)
        return read_through(unit, record);

    bool found = segments_read(unit->input, record);
    if (found && unit->on_tape)
        original_restore(record, jobdeck_record_count(unit->input));
    work_copy_write(copy, found ? record : NULL);
    if (!found)
        close_file(unit, &unit->input);
    return found;
}

static void move_tape_to(FortranUnit *unit, int file)
{
    if (!unit->at_load_point)
        program_fail(MSG_FORTRAN_INPUT_OUTPUT,
                     "unit %d can be written after it is read only if a REWIND came first",
                     unit_number(unit));

    for (int passed = 0; passed < file; passed++)
        jobdeck_close(open_file(unit, passed, JOBDECK_READ));
}

size_t unit_start_output(FortranUnit *unit)
{
    int file = unit->copy.file;

    if (unit->connection.kind == TO_CONSOLE)
        return CONSOLE_WIDTH;
    if (!can_hold_file(unit, file))
        program_fail(MSG_FORTRAN_INPUT_OUTPUT,
                     "unit %d is written past its end of file; BACKSPACE or REWIND it first",
                     unit_number(unit));

    if (!unit->output || file < unit->output_file) {
        close_file(unit, &unit->input);
        close_file(unit, &unit->output);
        if (unit->on_tape && unit->device_file != file)
            move_tape_to(unit, file);

        unit->output = open_file(unit, file, JOBDECK_WRITE);
        unit->output_file = file;
    }
    return jobdeck_file_facts(unit->output)->capacity;
}

/* Any character but these spaces the paper by one line, and is not printed. */
static void mend_carriage_control(FortranRecord *record)
{
    if (!record->length || !record->data[0] || !strchr("01+-", record->data[0]))
        *record_field(record, 0, 1) = ' ';
}

/* A disk file gets its records at once for as long as they come in order, so that a program that writes
 * without end meets the end of its extents. A tape could not take them back. */
static void write_to_copy(FortranUnit *unit, const FortranRecord *record)
{
    bool in_order = record && !unit->on_tape && !unit->sent_is_stale && unit->copy.position == unit->sent;

    unit->sent_is_stale |= unit->copy.position < unit->sent;
    work_copy_write(&unit->copy, record);
    if (in_order) {
        segments_write(unit->output, record);
        unit->sent = unit->copy.position;
    }
}

static void write_next(FortranUnit *unit, FortranRecord *record, bool formatted)
{
    size_t capacity = unit_start_output(unit);
    const JobdeckFileFacts *facts = unit->output ? jobdeck_file_facts(unit->output) : NULL;
    bool can_span = !formatted && !unit->passes_through && facts && facts->format[0] != 'F';

    while (formatted && record->length > capacity && record->data[record->length - 1] == ' ')
        record->length--;
    if (record->length > capacity && !can_span)
        program_fail(MSG_FORTRAN_RECORD_END, "a record of %zu bytes is too long for unit %d, which takes %zu",
                     record->length, unit_number(unit), capacity);

    if (!facts) {
        *record_field(record, record->length, 1) = '\0';
        jobdeck_say(record->data);
    } else if (unit->passes_through) {
        if (strchr(facts->format, 'A'))
            mend_carriage_control(record);
        jobdeck_write_stored(unit->output, record->data, record->length,
                             formatted && strchr(facts->format, 'A')
                                 ? &form_whole
                                 : record_part_form(record, 0, record->length, 0));
    } else {
        write_to_copy(unit, record);
    }
    unit->owes_mark = !unit->passes_through;
    units.printed |= unit->passes_through;
}

void unit_write(FortranUnit *unit, FortranRecord *record, bool formatted)
{
    if (unit->direct)
        direct_write(unit->direct, record, formatted);
    else
        write_next(unit, record, formatted);
}

void unit_end_file(FortranUnit *unit)
{
    if (unit->passes_through || unit->direct || !can_hold_file(unit, unit->copy.file))
        return;

    unit_start_output(unit);
    if (!unit->passes_through)
        write_to_copy(unit, NULL);
    unit->owes_mark = false;
}

void unit_backspace(FortranUnit *unit)
{
    write_owed_mark(unit);
    work_copy_backspace(&unit->copy);
    unit->card_again = unit->last_card.length > 0;
}

static void write_back(FortranUnit *unit, bool may_be_read)
{
    WorkCopy *copy = &unit->copy;
    FortranRecord record = {0};

    work_copy_rewind(copy);
    if (unit->sent_is_stale) {
        jobdeck_abandon(unit->output);
        unit->output = NULL;
    } else {
        copy->position = unit->sent;
    }

    while (copy->position < copy->end) {
        int file = copy->file;
        bool is_record = work_copy_read(copy, &record);
        if (file < unit->output_file)
            continue;

        if (!unit->output)
            unit->output = open_file(unit, file, JOBDECK_WRITE);
        if (is_record)
            segments_write(unit->output, &record);
        else
            close_file(unit, &unit->output);
        if (is_record && may_be_read && unit->on_tape)
            original_keep(&record, jobdeck_record_count(unit->output));
    }
    record_free(&record);
}

static void settle(FortranUnit *unit, bool may_be_read)
{
    if (unit->direct)
        direct_close(unit->direct);
    if (unit->output && !unit->passes_through)
        write_back(unit, may_be_read);

    close_file(unit, &unit->output);
    close_file(unit, &unit->input);
    work_copy_free(&unit->copy);
    unit->owes_mark = false;
}

void unit_rewind(FortranUnit *unit)
{
    if (unit->passes_through || unit->direct)
        return;

    /* The load point may lie before all that the copy holds. */
    if (unit->on_tape && !unit->at_load_point)
        settle(unit, true);

    write_owed_mark(unit);
    work_copy_rewind(&unit->copy);
    unit->at_load_point = true;
}

/* A tape only moves when a file on it is opened or closed. */
static void rewind_tape(const FortranUnit *unit)
{
    JobdeckFile *file = connection_open(&unit->connection, 0, (JobdeckOpen){.may_fail = true});

    if (file)
        jobdeck_close(file);
}

void unit_close(int number)
{
    FortranUnit **link = &units.first;
    while (*link && unit_number(*link) != number)
        link = &(*link)->next;

    FortranUnit *unit = *link;
    if (!unit)
        return;

    bool left_rewound = unit->at_load_point && !unit->copy.position && (unit->on_tape || !unit->copy.end);
    settle(unit, !units.is_finishing);
    if (left_rewound && !unit->passes_through)
        rewind_tape(unit);

    *link = unit->next;
    record_free(&unit->last_card);
    free(unit);
}

void unit_open(int number, const char *name)
{
    unit_close(number);
    add_unit(number, name)->at_load_point = true;
}

/* A subprogram defines its files each time that it is called, and the first definition counts. */
void unit_define(int number, DirectShape shape)
{
    FortranUnit *unit = unit_find(number);
    if (unit->direct)
        return;

    if (unit->passes_through || unit->input || unit->output)
        program_fail(MSG_FORTRAN_DIRECT_USE, "unit %d is sequential, so DEFINE FILE cannot name it", number);
    unit->direct = direct_open(&unit->connection, shape);
}

void unit_choose_record(FortranUnit *unit, const int64_t *number)
{
    if (!unit->direct != !number)
        program_fail(MSG_FORTRAN_DIRECT_USE,
                     number ? "unit %d has no DEFINE FILE" : "unit %d needs a record number",
                     unit_number(unit));
    if (number)
        direct_seek(unit->direct, *number);
}

/* A program written for OS would otherwise seem to print nothing, for no visible reason. */
static void warn_of_os_units(void)
{
    const FortranUnit *unit = find_connected(OS_PRINTER);
    static const char warning[] =
        " UNIT 6 WENT TO SYS003. UNDER DOS THE PRINTER IS UNIT 3, UNLESS THE PROGRAM HAS "
        "THE CARD // FTC UNITS=OS";

    if (unit && unit->connection.kind == TO_LOGICAL_UNIT && unit->owes_mark && !unit->at_load_point &&
        !unit->on_tape && !units.printed && jobdeck_has_file("SYSLST"))
        jobdeck_write(jobdeck_standard_file(JOBDECK_PRINTER), warning, strlen(warning));
}

void units_finish(void)
{
    warn_of_os_units();
    units.is_finishing = true;
    while (units.first)
        unit_close(unit_number(units.first));
}
