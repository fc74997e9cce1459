#include "datasets/forms/program.h"
#include "languages/cobol/copybook/copybook.h"

size_t copybook_length(const Copybook *copybook)
{
    return copybook_form(copybook)->layout->root.length;
}

bool copybook_varies(const Copybook *copybook)
{
    return copybook_form(copybook)->layout->has_counts;
}

bool copybook_convert(Copybook *copybook, Conversion *conversion, Bytes record, char *output, Error *error)
{
    const Form *form = copybook_form(copybook);
    const CodePage *page = conversion->page;
    RecordMap map = {0};
    Buffer whole = {0};
    Doubt doubt = {0};

    if (conversion->to_ebcdic) {
        image_of_record(&(MappedRecord){record, form_map(form, page, record, &map), page}, output, &doubt);
    } else {
        code_page_from_ebcdic(page, record, buffer_extend(&whole, record.length));
        record_to_layout(&(MappedRecord){buffer_bytes(&whole), &form_whole.map, page}, form->layout, output,
                         &map, &doubt);
    }
    list_free(&map);
    buffer_free(&whole);
    return !doubt.kind || fail_doubt(error, doubt, "the file", 0);
}
