/* Records between their files and the program's own layouts. */
#include "supervisor/native/runtime/loader.h"

#include <string.h>

#include "base/messages/native.h"

enum { BARE_FORMS = 2 };

static struct {
    ProgramForms program;
    LIST(const Form *) fetched; /* by their numbers in jobdeck's set; NULL if not yet */
    size_t announced;           /* how many of our own set jobdeck has */
} layouts = {.announced = BARE_FORMS};

ProgramForms *jobdeck_program_forms(void)
{
    return &layouts.program;
}

const CodePage *jobdeck_code_page(const JobdeckFile *file)
{
    return file ? &file->opened.page : &mailbox()->page;
}

static const Form *parse(Bytes text, const char *file)
{
    Error error;
    const Form *form = forms_parse(&layouts.program.forms, text, &error);
    if (form)
        return form;

    error_prefix(&error, "the layout%s%s is wrong", file ? " of " : "", file ? file : "");
    jobdeck_abend_at("S013", MSG_PROGRAM_CANCELED, NULL, 0, error.text);
}

const Form *jobdeck_parse_form(const char *text)
{
    return parse(bytes_of(text), NULL);
}

void jobdeck_set_form(JobdeckFile *file, const Form *form)
{
    file->stated = form;
}

void jobdeck_set_layout(JobdeckFile *file, const char *layout)
{
    if (!layout)
        file->stated = NULL;
    else if (!file->stated || strcmp(file->stated->text, layout) != 0)
        file->stated = parse(bytes_of(layout), file->opened.facts.name);
}

const Form *layouts_fetch(uint32_t number)
{
    while (layouts.fetched.count <= number)
        list_add(&layouts.fetched, NULL);

    if (!layouts.fetched.items[number] && number >= BARE_FORMS) {
        Buffer text = {0};

        channel_ask(MESSAGE_GET_FORM, 0, &number, sizeof number);
        channel_take_answer(&text);
        layouts.fetched.items[number] = parse(buffer_bytes(&text), NULL);
        buffer_free(&text);
    }
    return number < BARE_FORMS ? forms_at(&layouts.program.forms, number) : layouts.fetched.items[number];
}

void layouts_announce(JobdeckFile *file, const Form *form)
{
    FormSet *forms = &layouts.program.forms;

    file->written = forms_keep(forms, form);
    while (layouts.announced <= file->written->number) {
        Bytes last = channel_post_parts(bytes_of(forms_at(forms, layouts.announced++)->text));
        channel_post(MESSAGE_ADD_FORM, 0, last.data, last.length);
    }
    channel_post(MESSAGE_SET_FORM, file->opened.number, &(uint32_t){(uint32_t)file->written->number},
                 sizeof(uint32_t));
}

void jobdeck_report_named_doubt(const char *name, Doubt doubt, long record)
{
    DoubtMessage message = {.doubt = doubt, .record = record};

    SET_TEXT(message.name, name);
    if (doubt.kind)
        channel_post(MESSAGE_DOUBT, 0, &message, sizeof message);
}

void jobdeck_report_doubt(JobdeckFile *file, Doubt doubt, long record)
{
    if (!doubt.kind || file->has_doubt)
        return;

    file->has_doubt = true;
    jobdeck_report_named_doubt(file->opened.facts.name, doubt, record);
}

static const Form *own_form(const JobdeckFile *file)
{
    if (file->stated)
        return file->stated;
    return file->standard || file->opened.is_listing ? &form_whole : &form_unknown;
}

const char *jobdeck_read(JobdeckFile *file, size_t *length)
{
    const Form *stored;
    size_t size;
    char *record = (char *)jobdeck_read_stored(file, &size, &stored);

    if (length)
        *length = size;
    if (!record)
        return NULL;

    Doubt doubt = {0};
    Bytes taken = program_takes(&layouts.program, own_form(file), &file->opened.page, stored,
                                (Bytes){record, size}, &doubt);

    /* It must outlast the reading of another file. */
    if (taken.data != record)
        memcpy(record, taken.data, size);
    jobdeck_report_doubt(file, doubt, file->count);
    return record;
}

static const Form *form_given(JobdeckFile *file, Bytes record, long number)
{
    if (!file->stated && file->opened.is_listing)
        return &form_whole;

    Doubt doubt = {0};
    const Form *form = program_gives(&layouts.program, own_form(file), &file->opened.page, record, &doubt);

    jobdeck_report_doubt(file, doubt, number);
    return form;
}

void jobdeck_write(JobdeckFile *file, const void *record, size_t length)
{
    jobdeck_write_stored(file, record, length, form_given(file, (Bytes){record, length}, file->count + 1));
}

void jobdeck_rewrite(JobdeckFile *file, const void *record, size_t length)
{
    jobdeck_rewrite_stored(file, record, length, form_given(file, (Bytes){record, length}, file->count));
}
