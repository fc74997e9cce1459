/* Moves a tape file's records, and closes it. */
#include "datasets/tape/open_file.h"

enum { EBCDIC_ALL_ONES = 0xFF, OBJECT_CARD_MARK = 0x02 };

/* Printer and stacker control bytes, and the cards of an object deck, come back from translation as they
 * were, and nothing here computes with them. */
static bool holds_binary(const TapeFile *file, Bytes ebcdic)
{
    if (file->file.format.carriage == CARRIAGE_MACHINE || ebcdic.length == CARD_COLUMNS + 1)
        ebcdic = bytes_from(ebcdic, 1);
    if (ebcdic.length == CARD_COLUMNS && ebcdic.data[0] == OBJECT_CARD_MARK)
        return false;

    bool binary = false;
    for (size_t i = 0; i < ebcdic.length; i++)
        binary |= (uint8_t)ebcdic.data[i] < EBCDIC_BLANK || (uint8_t)ebcdic.data[i] == EBCDIC_ALL_ONES;
    return binary;
}

static void warn_of_binary(TapeFile *file, Bytes ebcdic)
{
    if (file->warned || file->request.scratch || !file->request.diagnostics || !holds_binary(file, ebcdic))
        return;

    Error warning;
    fail(&warning, NULL,
         "record %ld of %s on the tape %s holds binary data, which is translated as if it were text",
         file->file.count + 1, file->file.name, tape_path(file->tape));
    error_hint(&warning,
               "packed and binary fields change their value; jobdeck tape get --binary leaves them alone");
    diagnose(file->request.diagnostics, SEVERITY_WARNING, &warning);
    file->warned = true;
}

static Bytes translate(TapeFile *file, Bytes record)
{
    if (file->request.untranslated)
        return record;

    buffer_truncate(&file->translated, 0);
    char *room = buffer_extend(&file->translated, record.length);
    bool reading = file->request.mode == FILE_READ;

    (reading ? code_page_from_ebcdic : code_page_to_ebcdic)(file->request.page, record, room);
    warn_of_binary(file, reading ? record : buffer_bytes(&file->translated));
    return buffer_bytes(&file->translated);
}

static ReadResult fail_in_block(const TapeFile *file, Error *error)
{
    error_prefix(error, "block %ld of %s on the tape %s", file->writer.blocks, file->file.name,
                 tape_path(file->tape));
    return READ_FAULT;
}

static ReadResult end_input(TapeFile *file, Error *error)
{
    if (file->deblocker.in_record) {
        fail(error, NULL, "the file ends inside a spanned record");
        return fail_in_block(file, error);
    }
    file->ended = tape_file_check_trailer(file, error);
    return file->ended ? READ_END : READ_FAULT;
}

static ReadResult next_block(TapeFile *file, Error *error)
{
    Bytes block;
    TapeRead found = tape_read(file->tape, &block, error);

    if (found == TAPE_MARK)
        return end_input(file, error);
    if (found == TAPE_END)
        fail_unfinished(file, error);
    if (found != TAPE_BLOCK)
        return READ_FAULT;

    /* The block is copied because job control may move the tape between two records. */
    file->file.tape_blocks = ++file->writer.blocks;
    buffer_truncate(&file->block, 0);
    buffer_add(&file->block, block);
    return deblocker_load(&file->deblocker, buffer_bytes(&file->block), error) ? READ_OK
                                                                               : fail_in_block(file, error);
}

/* The program's own limit counts, not the label's. */
static bool check_length(const TapeFile *file, Bytes record, Error *error)
{
    return file->request.any_length || format_admits(file->request.format, &file->file, record, error);
}

static ReadResult next_record(TapeFile *file, Bytes *record, Error *error)
{
    ReadResult result;

    while ((result = deblocker_next(&file->deblocker, record, error)) == READ_END) {
        result = file->ended ? READ_END : next_block(file, error);
        if (result != READ_OK)
            return result;
    }
    if (result == READ_FAULT)
        return fail_in_block(file, error);
    return check_length(file, *record, error) ? READ_OK : READ_FAULT;
}

/* After a fault the tape may stand anywhere, so nothing further is taken from it. */
static ReadResult read_record(RecordFile *base, Bytes *record, Error *error)
{
    TapeFile *file = (TapeFile *)base;

    if (file->faulted) {
        fail(error, NULL, "%s cannot be read past its fault", base->name);
        return READ_FAULT;
    }

    ReadResult result = next_record(file, record, error);
    if (result == READ_OK)
        *record = translate(file, *record);
    file->faulted = result == READ_FAULT;
    return result;
}

static bool write_block(Sink *sink, Bytes block, Error *error)
{
    BlockWriter *writer = (BlockWriter *)sink;

    writer->blocks++;
    return tape_write(writer->tape, block, error);
}

static bool write_record(RecordFile *base, Bytes record, Error *error)
{
    TapeFile *file = (TapeFile *)base;
    return blocker_add(&file->blocker, translate(file, record), error);
}

static bool rewinds_at_close(const TapeFile *file)
{
    return file->request.rewind == REWIND_BOTH || file->request.rewind == REWIND_AT_CLOSE;
}

static bool close_input(RecordFile *base, Error *error)
{
    TapeFile *file = (TapeFile *)base;
    int marks = file->ended || file->faulted || rewinds_at_close(file) ? 0 : 1 + file->labelled;

    for (; marks > 0; marks--) {
        if (!tape_forward_file(file->tape, error))
            return false;
    }
    return true;
}

static bool write_ending(TapeFile *file, long blocks, Error *error)
{
    file->labels.blocks = blocks;
    return tape_write_mark(file->tape, error) &&
           (!file->labelled ||
            labels_write_group(file->tape, file->request.page, GROUP_END_OF_FILE, &file->labels, error)) &&
           tape_write_last_mark(file->tape, error);
}

static bool close_output(RecordFile *base, Error *error)
{
    TapeFile *file = (TapeFile *)base;

    file->ended = blocker_finish(&file->blocker, error) && write_ending(file, file->writer.blocks, error);
    return file->ended;
}

/* If this fails too, the file has no ending, and so still cannot pass for a whole one. */
static void take_back_output(TapeFile *file)
{
    Error ignored;

    tape_return_to(file->tape, file->start);
    if (!tape_erase(file->tape, &ignored))
        return;

    if (file->request.mode == FILE_APPEND) {
        write_ending(file, file->old_blocks, &ignored);
    } else if (file->labelled && file->start.marks) {
        tape_write_last_mark(file->tape, &ignored);
    } else if (file->labelled) {
        labels_write_dummy(file->tape, file->request.page, &ignored);
        tape_return_to(file->tape, file->start);
    }
}

static void release(RecordFile *base)
{
    TapeFile *file = (TapeFile *)base;

    if (file->ready && !file->ended && file->request.mode != FILE_READ)
        take_back_output(file);
    if (file->ready && rewinds_at_close(file))
        tape_return_to(file->tape, (TapePosition){0});
    if (file->ready)
        tape_set_user(file->tape, NULL);

    buffer_free(&file->blocker.block);
    buffer_free(&file->deblocker.joined);
    buffer_free(&file->block);
    buffer_free(&file->translated);
}

static const RecordMethods input_methods = {.read = read_record, .commit = close_input, .release = release};
static const RecordMethods output_methods = {
    .write = write_record, .commit = close_output, .release = release};

static bool open_for_mode(TapeFile *file, Error *error)
{
    switch (file->request.mode) {
    case FILE_READ:
        return tape_file_open_input(file, error);
    case FILE_WRITE:
        return tape_file_open_output(file, error);
    case FILE_APPEND:
        return tape_file_open_extension(file, error);
    default:
        return fail(error, NULL, "%s is on a tape, which cannot be updated in place", file->file.name);
    }
}

RecordFile *tape_file_open(Tape *tape, const TapeRequest *request, Error *error)
{
    TapeFile *file = allocate(sizeof *file);
    TapePosition before = tape_position(tape);

    file->file.methods = request->mode == FILE_READ ? &input_methods : &output_methods;
    file->file.device = UNIT_TAPE;
    SET_TEXT(file->file.name, request->name ? request->name : "the file");
    file->tape = tape;
    file->request = *request;
    file->request.page = request->page ? request->page : code_page_default();
    file->wanted = request->label ? *request->label : UNSTATED_TAPE_LABEL;
    file->writer = (BlockWriter){{write_block}, tape, 0};

    if (request->rewind == REWIND_BOTH || request->rewind == REWIND_AT_OPEN || file->wanted.file_sequence > 0)
        tape_return_to(tape, (TapePosition){0});

    file->ready = open_for_mode(file, error);
    if (!file->ready) {
        tape_return_to(tape, file->start.offset ? (TapePosition){0} : before);
        record_abandon(&file->file);
        return NULL;
    }

    tape_set_user(tape, file->file.name);
    file->blocker = (Blocker){.format = file->file.format, .sink = &file->writer.sink};
    file->deblocker = (Deblocker){.format = file->file.format};
    return &file->file;
}
