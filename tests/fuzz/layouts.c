#include "tests/fuzz/layouts.h"

#include <stdlib.h>
#include <string.h>

#include "datasets/forms/program.h"

static Bytes image_of(const Form *form, Bytes record, Arena *arena, Doubt *doubt)
{
    RecordMap scratch = {0};
    MappedRecord mapped = {record, form_map(form, code_page_default(), record, &scratch),
                           code_page_default()};
    char *image = arena_allocate(arena, record.length);

    image_of_record(&mapped, image, doubt);
    if (form->layout)
        layout_map(form->layout, &(MappedRecord){record, &form_whole.map, mapped.page}, MAP_ALL, &scratch);
    list_free(&scratch);
    return (Bytes){image, record.length};
}

/* Floating point loses bits, alternatives are chosen anew, and text in a packed field is told by its look. */
static bool is_exact(const Form *form)
{
    return form->is_uniform && !strstr(form->text, "float") && !strstr(form->text, "packed") &&
           !strstr(form->text, "unknown") && !strstr(form->text, "disputed");
}

void examine_layouts(Bytes input)
{
    FormSet forms = {0};
    ProgramForms program = {0};
    Doubt doubt = {0};
    Error refusal; /* of a wrong layout, which is then not tried */
    const Form *stored = forms_parse(&forms, bytes_split(&input, '\n'), &refusal);
    const Form *own = forms_parse(&forms, bytes_split(&input, '\n'), &refusal);

    if (stored && own) {
        Bytes before = image_of(stored, input, &forms.arena, &doubt);
        Bytes taken = program_takes(&program, own, code_page_default(), stored, input, &doubt);
        const Form *given = program_gives(&program, own, code_page_default(), taken, &doubt);
        Bytes after = image_of(given, taken, &forms.arena, &doubt);

        if (is_exact(stored) && is_exact(own) && !doubt.kind && !bytes_equal(before, after))
            abort();
    }
    program_forms_free(&program);
    forms_free(&forms);
}
