/* The part of record_file.h that knows the forms of a file's records. */
#include <string.h>

#include "datasets/forms/map.h"
#include "datasets/record_file.h"

const Form *record_form(const RecordFile *file)
{
    if (file->form)
        return file->form;
    return file->methods->read && (file->device == UNIT_READER || file->device == UNIT_CONSOLE)
               ? &form_whole
               : &form_unknown;
}

void record_set_form(RecordFile *file, const Form *form)
{
    if (!file->form || !form_equal(file->form, form))
        file->form = forms_keep(&file->forms, form);
}

static const char *origin_of(const RecordFile *file)
{
    return file->origin[0] ? file->origin : file->name;
}

void record_copy_form(RecordFile *file, const RecordFile *source)
{
    record_set_form(file, record_form(source));
    if (!form_is_text(file->form))
        memcpy(file->origin, origin_of(source), sizeof file->origin);
}

const CodePage *record_page(const RecordFile *file)
{
    return file->page ? file->page : file->alphabet ? file->alphabet->page : code_page_default();
}

MappedRecord record_mapped(RecordFile *file, Bytes record)
{
    const CodePage *page = record_page(file);
    return (MappedRecord){record, form_map(record_form(file), page, record, &file->map), page};
}

void record_note_doubt(RecordFile *file, Doubt doubt, long number)
{
    if (!doubt.kind || file->doubt)
        return;

    /* The record's number in this file is not its number in the one that it comes from. */
    file->doubt = allocate(sizeof *file->doubt);
    fail_doubt(file->doubt, doubt, origin_of(file), file->origin[0] ? 0 : number);
}

Bytes record_image(RecordFile *file, Bytes record)
{
    MappedRecord mapped = record_mapped(file, record);
    Doubt doubt = {0};

    buffer_truncate(&file->image, 0);
    image_of_record(&mapped, buffer_extend(&file->image, record.length), &doubt);
    record_note_doubt(file, doubt, file->count + !file->methods->read);
    return buffer_bytes(&file->image);
}

Bytes record_as_whole(RecordFile *file, Bytes record)
{
    if (form_is_text(record_form(file)))
        return record;

    Bytes image = record_image(file, record);
    code_page_from_ebcdic(record_page(file), image, file->image.data);
    return image;
}

bool record_load_forms(RecordFile *file, Bytes packed, Error *error)
{
    if (!form_runs_unpack(&file->runs, &file->forms, packed, error))
        return error_prefix(error, "%s", file->name);

    record_recall_form(file, 0);
    return true;
}

void record_recall_form(RecordFile *file, long index)
{
    file->form = form_run_at(&file->runs, index).form;
}

void record_keep_form(RecordFile *file, long index, long count)
{
    form_runs_put(&file->runs, index, count, record_form(file));
}
