/* The layouts that a program states before its file statements. A program of the first release states none.
 */
#include "languages/cobol/runtime/file.h"

void jobdeck_cob_layout(JobdeckCobolLayout *layout)
{
    list_add(&run_time.layouts, layout);
}

void file_take_layout(const cob_file *file)
{
    OpenFile *open = file->file;

    if (open && run_time.layouts.count)
        open->layout = run_time.layouts.items[0];
    run_time.layouts.count = 0;
}

static const Form *join(const JobdeckCobolLayout *layout, size_t prefix)
{
    const Form *key = jobdeck_parse_form(layout->key), *record = jobdeck_parse_form(layout->record);
    bool has_key = key->layout && key->layout->root.length == prefix;
    bool is_unsure = record->kind == FORM_UNKNOWN || key->kind == FORM_UNKNOWN;
    Buffer text = {0};

    if (!prefix || (!record->layout && !has_key))
        return prefix && is_unsure ? &form_unknown : record;

    buffer_add_text(&text, is_unsure ? "unknown: " : "");
    if (has_key)
        buffer_add_text(&text, key->layout->text);
    else
        buffer_format(&text, "text %zu", prefix);
    if (record->layout)
        buffer_format(&text, ", %s", record->layout->text);

    const Form *joined = jobdeck_parse_form(buffer_text(&text));
    buffer_free(&text);
    return joined;
}

const Form *layout_form(JobdeckCobolLayout *layout, size_t prefix)
{
    if (!layout)
        return NULL;

    if (!layout->form || layout->prefix != prefix) {
        layout->form = join(layout, prefix);
        layout->prefix = prefix;
    }
    return layout->form;
}
