/* A data set's records become a stream of bytes. */
#include "admin/transfer/lines.h"
#include "admin/transfer/transfer.h"

RecordFile *transfer_open_source(Transfer *transfer, const char *name, Error *error)
{
    if (transfer->form && transfer->content == TRANSFER_BYTES) {
        fail_input(error, NULL, "--binary changes no bytes, so an export takes no layout with it");
        return NULL;
    }

    RecordFile *input = target_find(transfer->site, name, &transfer->target, error)
                            ? target_read(transfer->site, &transfer->target, error)
                            : NULL;
    if (!input || transfer_check_length(transfer, input->format, error))
        return input;

    record_abandon(input);
    return NULL;
}

bool export_start(Export *export, Transfer *transfer, RecordFile *input, Sink *sink, Error *error)
{
    const char *title = transfer->target.title;

    *export = (Export){.transfer = transfer,
                       .input = input,
                       .page = transfer->text.page ? transfer->text.page : record_page(input),
                       .check = {transfer->form ? transfer->form->layout : NULL, title,
                                 .diagnostics = transfer->text.diagnostics}};
    transfer->count = 0;
    return frames_start(&export->writer,
                        transfer->content == TRANSFER_LINES ? FRAMING_NONE : transfer->framing, input->format,
                        title, sink, error);
}

static bool refuse_guess(const Export *export, Doubt doubt, Error *error)
{
    const Transfer *transfer = export->transfer;

    fail_guess(error, doubt, transfer->target.title, export->input->count);
    if (doubt.kind != DOUBT_UNKNOWN)
        return false;
    return error_hint(error, "attach a copybook with `jobdeck dataset layout '%s' --copybook FILE`; %s",
                      transfer->target.title, transfer->hints->no_image);
}

/* A form that knows the image outranks the user's layout, which is only checked against it. */
static const Form *form_to_believe(Export *export, StoredRecord record)
{
    Doubt doubt = {0};

    if (!export->transfer->form || record.form->kind == FORM_WHOLE)
        return record.form;
    if (record.form->kind == FORM_MIXED)
        convert_to_image(&export->converter, record, &doubt);
    return record.form->kind == FORM_MIXED && !doubt.kind ? record.form : export->transfer->form;
}

/* Only text changes with the page, so the binary fields of a whole record must first be told from it. */
static StoredRecord in_other_page(Export *export, StoredRecord record, Doubt *doubt)
{
    const Form *described = export->transfer->form ? export->transfer->form : record.form;

    if (record.form->kind == FORM_WHOLE && described->layout) {
        record.bytes = convert_to_layout(&export->converter, record, described->layout, doubt);
        record.form = forms_recast(&export->transfer->forms, described, FORM_MIXED);
    } else if (record.form->kind == FORM_WHOLE) {
        record.form = &form_unknown;
    }
    record.page = export->page;
    return record;
}

static bool send_image(Export *export, StoredRecord record, Error *error)
{
    Doubt doubt = {0};

    record.form = form_to_believe(export, record);
    MappedRecord mapped = convert_to_mapped(&export->converter, record);
    if (!layout_check(&export->check, &mapped, export->input->count, error))
        return false;

    if (record.page != export->page)
        record = in_other_page(export, record, &doubt);
    Bytes image = convert_to_image(&export->converter, record, &doubt);
    return doubt.kind ? refuse_guess(export, doubt, error) : frames_write(&export->writer, image, error);
}

static bool send_line(Export *export, Bytes record, Error *error)
{
    Lines lines = {export->input, export->transfer->target.title, export->page,
                   .if_binary = export->transfer->hints->not_text};

    return lines_export(&lines, record, &export->writer.piece, error) &&
           frames_write(&export->writer, bytes_of("\n"), error);
}

bool export_record(Export *export, Bytes record, Error *error)
{
    StoredRecord stored = {record, record_form(export->input), record_page(export->input)};
    TransferContent content = export->transfer->content;
    Doubt doubt = {0};

    export->transfer->count++;
    if (content == TRANSFER_IMAGE)
        return send_image(export, stored, error);

    record = convert_for_program(&export->converter, stored, &doubt);
    if (doubt.kind)
        return refuse_guess(export, doubt, error);
    return content == TRANSFER_LINES ? send_line(export, record, error)
                                     : frames_write(&export->writer, record, error);
}

bool export_finish(Export *export, bool done, Error *error)
{
    done = done && frames_finish(&export->writer, error);

    frames_free_writer(&export->writer);
    converter_free(&export->converter);
    layout_check_free(&export->check);
    return done || blame_input(error);
}

bool transfer_export(Transfer *transfer, RecordFile *input, Sink *sink, Error *error)
{
    Export export;
    ReadResult result = export_start(&export, transfer, input, sink, error) ? READ_OK : READ_FAULT;

    for (Bytes record; result == READ_OK && (result = record_read(input, &record, error)) == READ_OK;)
        result = export_record(&export, record, error) ? READ_OK : READ_FAULT;
    return export_finish(&export, result == READ_END, error);
}
