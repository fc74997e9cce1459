#include "admin/transfer/import_records.h"

typedef struct {
    Transfer *transfer;
    const char *source;
    const CodePage *page;
    RecordFile *output;
    RecordConverter converter;
    LayoutCheck check;
    const Form *form; /* of what is stored */
} RecordImport;

static bool check_layout(RecordImport *import, StoredRecord record, Error *error)
{
    MappedRecord mapped = convert_to_mapped(&import->converter, record);
    return layout_check(&import->check, &mapped, import->transfer->count + 1, error);
}

/* The mixed form saves programs a conversion, but cannot give every image back: IBM's floating point has bits
 * that IEEE's lacks. From the first such record on, they stay whole, with the layout attached. So they do
 * once the layout seems wrong, because only whole records can take any other. */
static bool choose_stored(RecordImport *import, Bytes image, StoredRecord *record, Error *error)
{
    Transfer *transfer = import->transfer;
    Doubt doubt = {0};
    StoredRecord mixed = {convert_to_layout(&import->converter, *record, import->form->layout, &doubt),
                          import->form, import->page};

    if (doubt.kind)
        return fail_guess(error, doubt, import->source, transfer->count + 1);
    if (import->form->kind == FORM_WHOLE)
        return true;

    if (!import->check.has_misfit &&
        bytes_equal(convert_to_image(&import->converter, mixed, &doubt), image) && !doubt.kind)
        *record = mixed;
    else
        import->form = forms_recast(&transfer->forms, import->form, FORM_WHOLE);
    return true;
}

/* A cluster that has records keeps its page, and the binary fields of a whole record follow that. */
static bool check_page(const RecordImport *import, StoredRecord record, Error *error)
{
    const CodePage *own = import->output->page;

    return !own || own == import->page || import->form->kind != FORM_WHOLE ||
           !looks_binary(import->page, record.bytes) ||
           fail_input(error, NULL, "%s is in code page %s, so it cannot take binary records of page %s",
                      import->transfer->target.title, own->name, import->page->name);
}

static bool take_image(RecordImport *import, Bytes image, Bytes *stored, Error *error)
{
    StoredRecord record = convert_from_image(&import->converter, image, import->page);
    bool done = !import->form->layout ||
                (check_layout(import, record, error) && choose_stored(import, image, &record, error));

    *stored = record.bytes;
    return done && check_page(import, record, error);
}

static bool import_record(RecordImport *import, Bytes record, Error *error)
{
    bool taken = import->transfer->content == TRANSFER_IMAGE
                     ? take_image(import, record, &record, error)
                     : check_layout(import, (StoredRecord){record, import->form, import->page}, error);

    record_set_form(import->output, import->form);
    return taken && record_write(import->output, record, error);
}

/* Undefined records are blocks, so theirs may well have descriptors. */
static bool check_unblocked(const Transfer *transfer, FrameReader *input, RecordFormat format, Error *error)
{
    bool blocked = false;

    if (transfer->may_look_blocked || transfer->framing == FRAMING_BLOCKS ||
        transfer->framing == FRAMING_LENGTHS || format.kind == RECORDS_UNDEFINED)
        return true;
    if (!frames_look_blocked(input, &blocked, error))
        return false;
    if (!blocked)
        return true;

    fail_input(error, NULL, "%s starts with block descriptors (BDW)", input->name);
    return error_hint(error, "%s", transfer->hints->has_blocks);
}

/* Descriptors that nobody expects would become data. Fixed records may really begin with their length, so
 * they draw only a warning. */
static bool check_undescribed(const Transfer *transfer, FrameReader *input, RecordFormat format, Error *error)
{
    bool described = false;

    if (input->framing != FRAMING_NONE || format.kind == RECORDS_UNDEFINED || transfer->may_look_blocked)
        return true;
    if (!frames_look_described(input, &described, error))
        return false;
    if (!described)
        return true;

    fail_input(error, NULL, "%s seems to have record descriptors (RDW)", input->name);
    error_hint(error, "%s", transfer->hints->has_descriptors);
    if (format.kind == RECORDS_FIXED && transfer->text.diagnostics)
        diagnose(transfer->text.diagnostics, SEVERITY_WARNING, error);
    return format.kind == RECORDS_FIXED;
}

/* Nothing is padded: blanks would be wrong among packed fields. */
static bool check_size(const RecordImport *import, RecordFormat format, Bytes record, Error *error)
{
    return format.kind != RECORDS_FIXED || record.length == format.record_length ||
           fail_input(error, NULL, "record %ld has %zu bytes, and a record of %s holds %zu",
                      import->transfer->count + 1, record.length, import->transfer->target.title,
                      format.record_length);
}

bool import_records(Transfer *transfer, FrameReader *input, RecordFormat format, const CodePage *page,
                    RecordFile *output, Error *error)
{
    const Form *bare = transfer->content == TRANSFER_IMAGE ? &form_whole : &form_unknown;
    RecordImport import = {transfer, input->name, page, output,
                           .form = transfer->form ? transfer->form : bare};
    ReadResult result;
    Bytes record;

    if (!frames_expect(input, transfer->framing, format, error) ||
        !check_unblocked(transfer, input, format, error) ||
        !check_undescribed(transfer, input, format, error))
        return false;

    import.check = (LayoutCheck){import.form->layout, input->name, .diagnostics = transfer->text.diagnostics};
    while ((result = frames_read(input, &record, error)) == READ_OK &&
           check_size(&import, format, record, error) && import_record(&import, record, error))
        transfer->count++;

    layout_check_free(&import.check);
    converter_free(&import.converter);
    return result == READ_END;
}
