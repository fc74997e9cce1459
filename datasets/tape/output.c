/* Finds where a file is to be written or extended, checks what would be lost, and writes its header. */
#include "base/messages/storage.h"
#include "datasets/tape/opening.h"

/* Writing ends the tape, so it destroys every file that ends after this place, not just the next one. */
static bool check_expiry(TapeFile *file, long first_lost, Error *error)
{
    TapePosition position = tape_position(file->tape);
    VolumeLabel volume;
    ReadResult result = labels_read_volume(file->tape, file->request.page, &volume, error);
    FileLabels header = {.expires = DATE_NONE};
    bool unexpired = false;

    /* Damage ends the search, since a damaged tape may be written over. */
    for (long number = 1; result == READ_OK && !unexpired; number++) {
        result = skip_labelled_file(file, &header, error);
        unexpired = number >= first_lost && header.expires > file->request.today;
        if (!unexpired)
            header.expires = DATE_NONE;
    }
    tape_return_to(file->tape, position);
    if (!unexpired)
        return true;

    fail(error, MSG_TAPE_UNEXPIRED, "%s would overwrite the unexpired file %s on the tape %s",
         file->file.name, header.id, tape_path(file->tape));
    return tape_problem_overruled(file, error);
}

static long file_number(const TapeFile *file)
{
    return tape_position(file->tape).marks / MARKS_PER_FILE + 1;
}

/* A blank tape or one of the site's own has nothing to lose by getting a volume label. */
static bool may_label(TapeFile *file, Error *error)
{
    TapeRead found;

    while ((found = tape_read(file->tape, NULL, error)) == TAPE_MARK)
        continue;
    tape_return_to(file->tape, (TapePosition){0});
    if (found == TAPE_END || file->request.scratch)
        return true;

    fail(error, MSG_TAPE_NO_VOL1_FOR_OUTPUT,
         "%s would overwrite the tape %s, which has data but no volume label", file->file.name,
         tape_path(file->tape));
    return tape_problem_overruled(file, error);
}

static bool label_volume(TapeFile *file, VolumeLabel *volume, Error *error)
{
    const char *fallback = file->request.serial ? file->request.serial : "SCRTCH";

    SET_TEXT(volume->serial, file->wanted.volume[0] ? file->wanted.volume : fallback);
    tape_return_to(file->tape, (TapePosition){0});
    return labels_write_volume(file->tape, file->request.page, volume, error);
}

static void fill_header(TapeFile *file, const VolumeLabel *volume)
{
    const TapeLabel *wanted = &file->wanted;

    file->labels = (FileLabels){.volume_sequence = wanted->volume_sequence > 0 ? wanted->volume_sequence : 1,
                                .file_sequence = file_number(file),
                                .generation = wanted->generation,
                                .version = wanted->version,
                                .created = file->request.today,
                                .expires = wanted->dated ? wanted->date : file->request.today,
                                .system = SYSTEM_CODE,
                                .format = file->file.format};
    SET_TEXT(file->labels.id, wanted->id[0] ? wanted->id : file->file.name);
    SET_TEXT(file->labels.volume, volume->serial);
}

static bool open_labelled_output(TapeFile *file, Error *error)
{
    VolumeLabel volume;
    if (!tape_file_read_volume(file, &volume, error) || !skip_labelled_files(file, error))
        return false;

    long marks = tape_position(file->tape).marks;
    bool unlabelled = tape_at_load_point(file->tape);
    bool relabel = file->request.scratch && !marks && file->wanted.volume[0];

    if (volume.serial[0] && marks % MARKS_PER_FILE)
        return fail(error, MSG_TAPE_MISPLACED, "%s cannot start here: the tape %s stands inside its file %ld",
                    file->file.name, tape_path(file->tape), file_number(file));
    if (unlabelled ? !may_label(file, error) : !relabel && !tape_file_check_volume(file, &volume, error))
        return false;
    if (!check_expiry(file, file_number(file), error))
        return false;
    if ((unlabelled || relabel) && !label_volume(file, &volume, error))
        return false;

    fill_header(file, &volume);
    file->start = tape_position(file->tape);
    return labels_write_group(file->tape, file->request.page, GROUP_HEADER, &file->labels, error);
}

static bool open_unlabelled_output(TapeFile *file, Error *error)
{
    if (!skip_unlabelled_files(file, error) || !check_expiry(file, file_number(file), error))
        return false;

    file->start = tape_position(file->tape);
    if (file->request.leading_mark && tape_at_load_point(file->tape))
        return tape_write_mark(file->tape, error);
    return tape_erase(file->tape, error);
}

bool tape_file_open_output(TapeFile *file, Error *error)
{
    RecordFormat *format = &file->file.format;
    Labels labels = file->request.labels;

    file->labelled = labels == LABELS_UNSTATED ? file->request.label != NULL : labels == LABELS_STANDARD;
    *format = file->request.format;

    /* Where a label can say so, records of no stated length are variable, because those may be empty. */
    if (file->labelled && format->kind == RECORDS_UNSTATED && !format->record_length && !format->block_size)
        *format = (RecordFormat){.kind = RECORDS_VARIABLE, .blocked = true, .carriage = format->carriage};

    return format_complete(format, LONGEST_RECORD, file->file.name, error) &&
           (file->labelled ? open_labelled_output(file, error) : open_unlabelled_output(file, error));
}

static bool find_end_of_data(TapeFile *file, Error *error)
{
    for (;; file->writer.blocks++) {
        file->start = tape_position(file->tape);

        TapeRead found = tape_read(file->tape, NULL, error);
        if (found != TAPE_BLOCK)
            return found == TAPE_END ? fail_unfinished(file, error) : found == TAPE_MARK;
    }
}

bool tape_file_open_extension(TapeFile *file, Error *error)
{
    if (!tape_file_open_input(file, error) || !find_end_of_data(file, error) ||
        !tape_file_check_trailer(file, error) || !check_expiry(file, file_number(file), error))
        return false;

    if (file->labels.format.kind != RECORDS_UNSTATED)
        file->file.format = file->labels.format;
    file->old_blocks = file->writer.blocks;
    tape_return_to(file->tape, file->start);
    return format_complete(&file->file.format, LONGEST_RECORD, file->file.name, error) &&
           tape_erase(file->tape, error);
}
