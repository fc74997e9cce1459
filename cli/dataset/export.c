/* A data set's records become a host file. */
#include "cli/dataset/transfer.h"
#include "cli/output_file.h"
#include "datasets/blocks.h"

enum { PIECE_SIZE = 256 * 1024 };

static bool add_line(const Transfer *transfer, RecordFile *input, Bytes record, Buffer *piece, Error *error)
{
    Lines lines = {input, transfer->target.title, transfer->conversion.page,
                   .if_binary = "give --binary or --copybook FILE; `jobdeck dataset show` prints any record"};

    return lines_export(&lines, record, piece, error);
}

static bool add_record(Transfer *transfer, RecordFile *input, Bytes record, Buffer *piece, Error *error)
{
    if (transfer->form == FORM_TEXT)
        return add_line(transfer, input, record, piece, error);
    if (transfer->form == FORM_EBCDIC && !transfer_convert(transfer, transfer->target.title, &record, error))
        return false;

    if (input->format.kind != RECORDS_FIXED)
        descriptor_write(buffer_extend(piece, DESCRIPTOR_LENGTH), record.length + DESCRIPTOR_LENGTH, 0);
    buffer_add(piece, record);
    return true;
}

static bool send_all(Transfer *transfer, RecordFile *input, int descriptor, const char *path, Error *error)
{
    Buffer piece = {0};
    ReadResult result = READ_OK;
    Bytes record;
    bool done = true;

    while (done && (result = record_read(input, &record, error)) == READ_OK) {
        done = add_record(transfer, input, record, &piece, error);
        transfer->count++;
        if (done && piece.length >= PIECE_SIZE) {
            done = file_write_all(descriptor, path, buffer_bytes(&piece), error);
            buffer_truncate(&piece, 0);
        }
    }
    done = done && result == READ_END && file_write_all(descriptor, path, buffer_bytes(&piece), error);
    buffer_free(&piece);
    return done;
}

static bool write_file(Transfer *transfer, RecordFile *input, const char *path, Error *error)
{
    OutputFile file;

    if (text_equal(path, "-"))
        return send_all(transfer, input, fileno(stdout), "the output", error);
    return output_file_open(&file, path, error) &&
           output_file_close(&file, send_all(transfer, input, file.descriptor, path, error), error);
}

bool transfer_export(Transfer *transfer, const char *name, const char *path, Error *error)
{
    RecordFile *input = target_find(transfer->site, name, &transfer->target, error)
                            ? target_read(transfer->site, &transfer->target, error)
                            : NULL;
    if (!input)
        return false;

    const CodePage *page = transfer->text.page ? transfer->text.page : input->page;
    transfer->conversion = (Conversion){.page = page ? page : code_page_default(), .to_ebcdic = true};
    transfer->count = 0;

    bool done =
        transfer_check_length(transfer, input->format, error) && write_file(transfer, input, path, error);
    record_abandon(input);
    return done || blame_input(error);
}
