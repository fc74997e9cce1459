/* CLRDSK fills a file's tracks with records, as a direct file needs before its first use. */
#include "programs/dos/clrdsk.h"

#include "datasets/disk_file.h"
#include "supervisor/machine.h"

enum { DEFAULT_DATA_LENGTH = 100 };

static bool is_literal(Bytes operand, const char *opening, size_t length)
{
    return bytes_start_with(operand, opening) && operand.length == length + sizeof "X''" - 1 &&
           operand.data[operand.length - 1] == '\'';
}

static bool parse_operand(const UtilityControl *control, Bytes operand, Clearing *clearing, Error *error)
{
    Bytes inside;
    long code;

    if (control_list(operand, "B", &inside))
        return control_key_and_data(control, inside, &clearing->key_length, &clearing->data_length, error);
    if (control_list(operand, "E", &inside))
        return control_device_type(control, inside, error);

    if (is_literal(operand, "C'", 1)) {
        clearing->fill = operand.data[2];
        clearing->fill_is_code = false;
    } else if (is_literal(operand, "X'", 2) &&
               bytes_to_number(bytes_slice(operand, 2, 2), 16, UINT8_MAX, &code)) {
        clearing->fill = (char)code;
    } else if (!bytes_among(operand, "OY ON")) {
        return fail_in(error, control->card, operand.length ? operand : control->operands, NULL,
                       "the operands are B=(K=key,D=data), C'c' or X'xx', OY or ON, and E=(disk)");
    }
    return true;
}

bool clearing_parse(const Cards *cards, Clearing *clearing, Error *error)
{
    *clearing = (Clearing){.data_length = DEFAULT_DATA_LENGTH, .fill_is_code = true};
    if (!control_is_ended(cards, error))
        return false;

    for (size_t i = 0; i + 1 < cards->count; i++) {
        UtilityControl control = control_of_card(&cards->items[i]);

        if (i || !bytes_among(control.operation, "U UCL"))
            return fail_in(error, control.card, control.operation, NULL, "CLRDSK takes one card, // UCL");
        for (Bytes rest = control.operands; rest.length;) {
            if (!parse_operand(&control, bytes_split_list(&rest, ','), clearing, error))
                return false;
        }
    }
    return true;
}

static bool fill(RecordFile *file, char byte, long records, Error *error)
{
    Buffer record = {0};
    bool written = true;

    record_set_form(file, &form_whole);
    buffer_repeat(&record, byte, file->format.record_length);
    for (long i = 0; written && i < records; i++)
        written = record_write(file, buffer_bytes(&record), error);
    buffer_free(&record);

    if (!written)
        record_abandon(file);
    return written && record_close(file, error);
}

static bool clear(Step *step, const Clearing *clearing, Error *error)
{
    const Machine *machine = step->files->machine;
    size_t length = clearing->key_length + clearing->data_length;
    DataSet data_set;
    Volume volume;

    if (!machine->new_disk_file(step->files, &(FileRequest){.name = "UOUT", .unit = "SYS005"}, &data_set,
                                error) ||
        !volume_find(step->job->site, data_set.extents[0].volume, &volume, error))
        return false;

    long per_track = disk_blocks_per_track(volume.type, clearing->key_length, clearing->data_length);
    long tracks = data_set_tracks(&data_set);
    if (!per_track)
        return fail(error, NULL, "a record of %zu bytes does not fit a track of a %s", length,
                    volume.type->name);

    SET_TEXT(data_set.organization, "DA");
    data_set.format = (RecordFormat){.kind = RECORDS_FIXED, .record_length = length, .block_size = length};

    char byte =
        (char)(clearing->fill_is_code ? data_set.page->from_ebcdic[(uint8_t)clearing->fill] : clearing->fill);
    RecordFile *file = disk_file_create(step->job->site, &data_set, machine->consent(step->files), error);
    if (!file || !fill(file, byte, per_track * tracks, error))
        return false;

    step_print(step, "CLEAR DISK UTILITY");
    step_print(step, "KEY LENGTH %03ld  DATA LENGTH %04ld  FILL CHARACTER X'%02X'", clearing->key_length,
               clearing->data_length, data_set.page->to_ebcdic[(uint8_t)byte]);
    step_print(step, "RECORDS PER TRACK %ld  TRACKS %ld  RECORDS %ld", per_track, tracks, per_track * tracks);
    step_print(step, "END OF JOB");
    return true;
}

bool clrdsk_run(Step *step, Error *error)
{
    ControlInput control = {0};
    Clearing clearing;
    bool done = step_machine(step, error) && control_read_cards(step, &control, error) &&
                (!control.has_stray || fail_stray(step->program, &control.stray, error)) &&
                clearing_parse(&control.cards, &clearing, error) && clear(step, &clearing, error);

    list_free(&control.cards);
    return done;
}
