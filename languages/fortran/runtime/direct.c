#include "languages/fortran/runtime/direct.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "languages/fortran/runtime/forms.h"
#include "languages/fortran/runtime/program.h"
#include "languages/fortran/runtime/work_copy.h"

enum { LONGEST_RECORD = 32760 };

struct DirectUnit {
    const Connection *connection;
    DirectShape shape;
    FILE *copy;
    LIST(const Form *) forms; /* of the records, up to the last that has been loaded or written */
    bool loaded, changed;
    long records_on_disk;
    JobdeckFile *output; /* open from the first WRITE, if the disk has too few records to update */
    int64_t next;
};

DirectUnit *direct_open(const Connection *connection, DirectShape shape)
{
    if (shape.record_count < 1 || shape.record_length < 1 || shape.record_length > LONGEST_RECORD)
        program_fail(MSG_FORTRAN_RECORD_SIZE, "unit %d cannot have %ld records of %ld bytes",
                     connection->number, shape.record_count, shape.record_length);

    DirectUnit *file = program_memory(NULL, sizeof *file);
    *file = (DirectUnit){.connection = connection, .shape = shape, .copy = scratch_open()};
    scratch_check(ftruncate(fileno(file->copy), shape.record_count * shape.record_length) == 0);
    return file;
}

static JobdeckFile *open_on_disk(const DirectUnit *file, JobdeckMode mode, bool may_fail)
{
    JobdeckOpen request = {.mode = mode,
                           .format = "F",
                           .record_length = (size_t)file->shape.record_length,
                           .may_fail = may_fail};
    JobdeckFile *opened = connection_open(file->connection, 0, request);

    if (opened && jobdeck_file_facts(opened)->device != JOBDECK_ON_DISK)
        program_fail(MSG_FORTRAN_DIRECT_USE, "unit %d must be on a disk", file->connection->number);
    return opened;
}

static void copy_record(const DirectUnit *file, bool writing, int64_t number, void *data)
{
    long length = file->shape.record_length;
    off_t offset = (number - 1) * length;

    scratch_check((writing ? pwrite(fileno(file->copy), data, (size_t)length, offset)
                           : pread(fileno(file->copy), data, (size_t)length, offset)) == length);
}

/* A record that nobody has written holds zeros, which are the same in every form. */
static const Form *form_of(const DirectUnit *file, int64_t number)
{
    return (size_t)number <= file->forms.count ? file->forms.items[number - 1] : &form_whole;
}

static void set_form(DirectUnit *file, int64_t number, const Form *form)
{
    while (file->forms.count < (size_t)number)
        list_add(&file->forms, &form_whole);
    file->forms.items[number - 1] = form;
}

/* A program that starts by writing needs no file to be there. */
static void load(DirectUnit *file, bool may_be_new)
{
    JobdeckFile *input = file->loaded ? NULL : open_on_disk(file, JOBDECK_READ, may_be_new);
    FortranRecord record = {0};
    const Form *form;
    size_t length;

    for (const char *data; input && file->records_on_disk < file->shape.record_count &&
                           (data = jobdeck_read_stored(input, &length, &form));) {
        record.length = 0;
        record_add(&record, data, length);
        record_field(&record, (size_t)file->shape.record_length, 0);
        copy_record(file, true, ++file->records_on_disk, record.data);
        set_form(file, file->records_on_disk, form);
    }

    if (input)
        jobdeck_close(input);
    free(record.data);
    file->loaded = true;
}

static void set_next(DirectUnit *file, int64_t number)
{
    int16_t halfword = (int16_t)number;
    int32_t word = (int32_t)number;
    bool is_halfword = file->shape.variable_size == sizeof halfword;

    file->next = number;
    memcpy(file->shape.variable, is_halfword ? (void *)&halfword : &word,
           is_halfword ? sizeof halfword : sizeof word);
}

void direct_seek(DirectUnit *file, int64_t number)
{
    if (number < 1 || number > file->shape.record_count)
        program_fail(MSG_FORTRAN_RECORD_NUMBER, "unit %d has records 1 to %ld, and not %ld",
                     file->connection->number, file->shape.record_count, (long)number);
    set_next(file, number);
}

static void move_next(DirectUnit *file, bool writing, char *data)
{
    direct_seek(file, file->next);
    copy_record(file, writing, file->next, data);
    set_next(file, file->next + 1);
}

void direct_read(DirectUnit *file, FortranRecord *record)
{
    size_t offset = record->length, length = (size_t)file->shape.record_length;
    char *data = record_field(record, offset, length);

    load(file, false);
    move_next(file, false, data);

    const Form *form = form_of(file, file->next - 1);
    record_add_form(record, offset, form, (Bytes){data, length}, 0);
    record->form = offset ? NULL : form;
}

void direct_write(DirectUnit *file, FortranRecord *record, bool formatted)
{
    size_t length = (size_t)file->shape.record_length;
    size_t used = record->length;
    size_t whole = used ? (used + length - 1) / length * length : length;

    if (formatted && used > length)
        program_fail(MSG_FORTRAN_RECORD_END, "a record of %zu bytes is too long for unit %d, which takes %zu",
                     used, file->connection->number, length);

    load(file, true);
    if (!file->output && file->records_on_disk < file->shape.record_count)
        file->output = open_on_disk(file, JOBDECK_WRITE, false);
    file->changed = true;

    memset(record_field(record, used, whole - used), formatted ? ' ' : 0, whole - used);
    for (size_t done = 0; done < whole; done += length) {
        move_next(file, true, record->data + done);
        set_form(file, file->next - 1, record_part_form(record, done, length, 0));
    }
}

static void store(const DirectUnit *file)
{
    JobdeckFile *disk = file->output ? file->output : open_on_disk(file, JOBDECK_UPDATE, false);
    char record[LONGEST_RECORD];
    const Form *replaced;
    size_t length;

    for (long number = 1; number <= file->shape.record_count; number++) {
        copy_record(file, false, number, record);
        if (!file->output)
            jobdeck_read_stored(disk, &length, &replaced);
        (file->output ? jobdeck_write_stored : jobdeck_rewrite_stored)(
            disk, record, (size_t)file->shape.record_length, form_of(file, number));
    }
    jobdeck_close(disk);
}

void direct_close(DirectUnit *file)
{
    if (file->changed)
        store(file);
    fclose(file->copy);
    list_free(&file->forms);
    free(file);
}
