#include "admin/transfer/attach.h"

#include "datasets/keyed/records.h"

typedef struct {
    Transfer *transfer;
    bool reinterprets;
    const Form *for_whole;
    RecordConverter old, new;
    LayoutCheck check;
} Attachment;

/* The first byte whose image was known and would change, counting from 1; else 0. */
static size_t first_change(Attachment *attachment, StoredRecord record, const Form *form)
{
    Doubt of_no_matter = {0}; /* only what the old form knows is compared, and layout_check judges the new */
    Bytes after =
        convert_to_image(&attachment->new, (StoredRecord){record.bytes, form, record.page}, &of_no_matter);
    Bytes before = convert_to_image(&attachment->old, record, &of_no_matter);
    const RecordMap *map = convert_to_mapped(&attachment->old, record).map;

    for (size_t i = 0; i < before.length; i++) {
        if (before.data[i] != after.data[i] &&
            (map_is_text(map, i, 1) || field_is_known(map->items[map_first_after(map, i)].kind)))
            return i + 1;
    }
    return 0;
}

static bool check_image_stays(Attachment *attachment, StoredRecord record, const Form *form, Error *error)
{
    const Transfer *transfer = attachment->transfer;
    size_t changed = record.form->kind == FORM_WHOLE ? 0 : first_change(attachment, record, form);
    if (!changed)
        return true;

    fail_input(error, NULL, "record %ld of %s has a layout already, which disagrees about byte %zu",
               transfer->count, transfer->target.title, changed);
    return error_hint(error,
                      "if an import of EBCDIC gave it that layout, import the file again with this one; "
                      "else --reinterpret keeps the stored bytes, and changes their image");
}

static const Form *choose_form(void *context, const Form *old, const CodePage *page, Bytes bytes,
                               Error *error)
{
    Attachment *attachment = context;
    Transfer *transfer = attachment->transfer;
    StoredRecord record = {bytes, attachment->reinterprets ? &form_unknown : old, page};
    const Form *form = record.form->kind == FORM_WHOLE ? attachment->for_whole : transfer->form;

    transfer->count++;
    if (record.form->layout && !check_image_stays(attachment, record, form, error))
        return NULL;

    MappedRecord mapped = convert_to_mapped(&attachment->new, (StoredRecord){bytes, form, page});
    return layout_check(&attachment->check, &mapped, transfer->count, error) ? form : NULL;
}

static bool rewrite_all(Attachment *attachment, RecordFile *file, Error *error)
{
    ReadResult result;
    Bytes record;

    while ((result = record_read(file, &record, error)) == READ_OK) {
        const Form *form = choose_form(attachment, record_form(file), record_page(file), record, error);
        if (!form)
            return false;

        record_set_form(file, form);
        if (!record_rewrite(file, record, error))
            return false;
    }
    return result == READ_END;
}

static bool attach_to_target(Attachment *attachment, Error *error)
{
    Transfer *transfer = attachment->transfer;
    const Target *target = &transfer->target;
    RecordFile *file = target_open(transfer->site, target, (DataSetAccess){.mode = FILE_UPDATE}, error);
    if (!file)
        return false;

    bool changed = keyed_records_facts(file)
                       ? keyed_records_change_forms(file, choose_form, attachment, error)
                       : rewrite_all(attachment, file, error);
    return finish_writing(file, changed, error);
}

static bool suits(Attachment *attachment, StoredRecord record)
{
    MappedRecord mapped = convert_to_mapped(&attachment->new, record);
    LayoutCheck check = {record.form->layout, .source = ""};
    Error cause; /* only the verdict is wanted */
    bool suited = layout_check(&check, &mapped, 1, &cause) && !check.has_misfit;

    layout_check_free(&check);
    return suited;
}

/* Records of unknown form may really be whole, as those are that a site of format 1 imported from EBCDIC.
 * Calling them mixed would spoil every packed field. */
static bool check_not_whole(Attachment *attachment, RecordFile *file, Bytes record, Error *error)
{
    const Transfer *transfer = attachment->transfer;
    ReadResult result = READ_OK;
    bool suits_mixed = true;

    for (; result == READ_OK; result = record_read(file, &record, error)) {
        if (record_form(file)->kind != FORM_UNKNOWN && !attachment->reinterprets)
            continue;
        if (!suits(attachment, (StoredRecord){record, attachment->for_whole, record_page(file)}))
            return true;
        suits_mixed =
            suits_mixed && suits(attachment, (StoredRecord){record, transfer->form, record_page(file)});
    }
    if (result == READ_FAULT || suits_mixed)
        return result != READ_FAULT;

    fail_input(error, NULL, "the layout suits %s only if every byte was translated from EBCDIC",
               transfer->target.title);
    return error_hint(error, "say so first with --layout-text whole%s, and then attach this layout%s",
                      attachment->reinterprets ? " --reinterpret" : "",
                      attachment->reinterprets ? " without --reinterpret" : "");
}

/* Opening it also refuses what has no records, and tells the format of a cluster or a path. */
static bool check_target(Attachment *attachment, const char *name, Error *error)
{
    Transfer *transfer = attachment->transfer;
    RecordFile *file = transfer_open_source(transfer, name, error);
    Bytes record;
    ReadResult result = file ? record_read(file, &record, error) : READ_FAULT;
    bool passed =
        result == READ_OK && (!transfer->form->layout || check_not_whole(attachment, file, record, error));

    record_abandon(file);
    if (result != READ_END)
        return passed;

    fail_input(error, NULL, "%s is empty", transfer->target.title);
    return error_hint(error, "each record keeps its own layout, so attach it once there are records");
}

bool attach_layout(Transfer *transfer, const char *name, bool reinterpreted, Error *error)
{
    Attachment attachment = {
        transfer, reinterpreted, forms_recast(&transfer->forms, transfer->form, FORM_WHOLE),
        .check = {transfer->form->layout, transfer->target.title, .diagnostics = transfer->text.diagnostics}};

    transfer->count = 0;
    bool done = target_hold(transfer->site, name, &transfer->target, error) &&
                check_target(&attachment, name, error) && attach_to_target(&attachment, error);

    converter_free(&attachment.old);
    converter_free(&attachment.new);
    layout_check_free(&attachment.check);
    return done || blame_input(error);
}
