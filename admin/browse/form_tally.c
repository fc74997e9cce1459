#include "admin/browse/form_tally.h"

#include "base/host_text.h"
#include "datasets/forms/layout.h"

enum { MOST_DESCRIBED_FORMS = 4 };

void form_tally_add(FormTally *tally, const Form *form, long records)
{
    size_t number = forms_keep(&tally->forms, form)->number;

    while (tally->records.count <= number)
        list_add(&tally->records, 0);
    tally->records.items[number] += records;
}

bool form_tally_file(FormTally *tally, RecordFile *file, long records, Error *error)
{
    ReadResult result = READ_END;
    Bytes record;

    for (long index = 0; index < records;) {
        FormRun run = form_run_at(&file->runs, index);
        long end = run.end < records ? run.end : records;

        form_tally_add(tally, run.form, end - index);
        index = end;
    }
    while (records < 0 && (result = record_read(file, &record, error)) == READ_OK)
        form_tally_add(tally, record_form(file), 1);
    return result == READ_END;
}

static json_t *layout_to_json(const Layout *layout)
{
    return layout ? host_text_to_json(code_page_message_to_utf8, code_page_default(), bytes_of(layout->text))
                  : json_null();
}

json_t *form_tally_finish(FormTally *tally)
{
    json_t *rows = json_array();

    for (size_t i = 0; i < tally->records.count; i++) {
        const Form *form = forms_at(&tally->forms, i);

        if (tally->records.items[i])
            json_array_append_new(rows, json_pack("{ss so sI}", "form", form_kind_name(form->kind), "layout",
                                                  layout_to_json(form->layout), "records",
                                                  (json_int_t)tally->records.items[i]));
    }
    forms_free(&tally->forms);
    list_free(&tally->records);
    return rows;
}

void describe_forms(const json_t *forms, Buffer *text)
{
    size_t count = json_array_size(forms);

    for (size_t i = 0; i < count && i < MOST_DESCRIBED_FORMS; i++) {
        const json_t *row = json_array_get(forms, i);
        const char *kind = json_string_value(json_object_get(row, "form"));
        json_int_t records = json_integer_value(json_object_get(row, "records"));

        buffer_format(text, "%s%s", i ? "; " : "", kind);
        if (json_is_string(json_object_get(row, "layout")))
            buffer_add_text(text, ", with a layout");
        if (count > 1)
            buffer_format(text, " (%lld record%s)", records, records == 1 ? "" : "s");
    }
    if (count > MOST_DESCRIBED_FORMS)
        buffer_format(text, "; and %zu more", count - MOST_DESCRIBED_FORMS);
}
