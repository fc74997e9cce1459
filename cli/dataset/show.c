/* jobdeck dataset show */
#include <limits.h>

#include "admin/transfer/target.h"
#include "cli/dataset/views.h"
#include "cli/output.h"
#include "datasets/reports/fields.h"

enum { BYTES_PER_LINE = 32, BYTES_PER_GROUP = 4, HEX_WIDTH = 72 };

typedef struct {
    RecordFile *file;
    const CodePage *page;
    bool hex;
    Buffer text;
} View;

static void add_hex(Bytes bytes, bool grouped, Buffer *text)
{
    for (size_t i = 0; i < bytes.length; i++) {
        if (grouped && i && i % BYTES_PER_GROUP == 0)
            buffer_add_byte(text, ' ');
        buffer_format(text, "%02X", (uint8_t)bytes.data[i]);
    }
}

/* Positions count from 1, as in a copybook listing or a sort field. */
static void print_dump(View *view, Bytes record)
{
    printf("record %ld, %zu bytes\n", view->file->count, record.length);

    for (size_t start = 0; start < record.length; start += BYTES_PER_LINE) {
        Bytes part = bytes_slice(record, start, BYTES_PER_LINE);

        buffer_truncate(&view->text, 0);
        add_hex(part, true, &view->text);
        buffer_repeat(&view->text, ' ', HEX_WIDTH - view->text.length);
        buffer_add_text(&view->text, " |");
        code_page_to_printable(view->page, part, &view->text);
        printf("%5zu  %s|\n", start + 1, buffer_text(&view->text));
    }
}

static void print_line(View *view, Bytes record)
{
    buffer_truncate(&view->text, 0);
    code_page_to_printable(view->page, bytes_trim_end(record), &view->text);
    puts(buffer_text(&view->text));
}

/* Each record is printed as it comes, so that memory does not grow with the data set. */
static void print_json_record(View *view, Bytes record)
{
    buffer_truncate(&view->text, 0);
    if (view->hex)
        add_hex(record, false, &view->text);

    json_t *value = view->hex ? json_string(buffer_text(&view->text))
                              : json_host_text(view->page, bytes_trim_end(record));
    fputs(view->file->count > 1 ? ",\n  " : "\n  ", stdout);
    json_dumpf(value, stdout, JSON_ENCODE_ANY);
    json_decref(value);
}

static bool run_show(Invocation *invocation, Error *error)
{
    View view = {.hex = option_given(invocation, "hex")};
    bool json = option_given(invocation, "json");
    long most = LONG_MAX;
    Target target;

    if (!option_number(invocation, "count", LONG_MAX, &most, error) ||
        !invocation_site(invocation, SITE_INSPECT, error) ||
        !target_find(invocation->site, invocation->arguments.items[0], &target, error))
        return false;

    view.file = target_read(invocation->site, &target, error);
    if (!view.file)
        return false;

    ReadResult result = READ_OK;
    Bytes record;

    view.page = view.file->page ? view.file->page : code_page_default();
    if (json)
        printf("{\"name\": \"%s\", \"records\": [", target.title);
    while (view.file->count < most && !ferror(stdout) &&
           (result = record_read(view.file, &record, error)) == READ_OK)
        (json ? print_json_record : view.hex ? print_dump : print_line)(&view, record);
    if (json)
        puts("\n]}");

    buffer_free(&view.text);
    record_abandon(view.file);
    return result != READ_FAULT;
}

const Command dataset_show_command = {
    .name = "show",
    .arguments = "NAME",
    .fewest = 1,
    .most = 1,
    .summary = "print the records as lines",
    .details = "Closing blanks are left off, and a byte that is not a character shows as a period.",
    .example = "jobdeck dataset show PAY.MASTER --hex --count 1\njobdeck dataset show 'PAY.BACKUP(0)'",
    .options = (const Option[]){{"hex", NULL, "print the stored bytes in hexadecimal too"},
                                {"count", "N", "stop after this many records"},
                                JSON_OPTION,
                                {0}},
    .run = run_show,
};
