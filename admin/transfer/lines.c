#include "admin/transfer/lines.h"

#include <string.h>

/* The index of the first byte that a line of text cannot hold; the length if there is none. */
static size_t find_binary(const CodePage *page, Bytes record)
{
    size_t index = 0;

    while (index < record.length && (record.data[index] == '\t' || record.data[index] == '\f' ||
                                     !code_page_is_control(page, record.data[index])))
        index++;
    return index;
}

/* Blanks past the end of the record are all that may be dropped. */
static bool import_line(const Lines *lines, Bytes line, Buffer *host, Error *error)
{
    size_t capacity = record_format_capacity(lines->file->format);

    buffer_truncate(host, 0);
    if (!code_page_from_utf8(lines->page, line, host, error))
        return false;

    Bytes record = buffer_bytes(host);
    size_t index = find_binary(lines->page, record), length = bytes_trim_end(record).length;

    if (index < record.length) {
        fail_input(error, NULL, "X'%02X' is not a character of text", (uint8_t)record.data[index]);
        error->column = (int)index + 1;
        return error_hint(error, "%s", lines->if_binary);
    }
    if (length > capacity) {
        fail_input(error, NULL, "the line has %zu characters, and a record of %s holds %zu", length,
                   lines->title, capacity);
        error->column = (int)capacity + 1;
        return error_hint(error, "%s", lines->if_long);
    }
    return record_write(lines->file, bytes_slice(record, 0, capacity), error);
}

/* A tab may part two fields, or stand for blanks. */
static void doubt_tabs(const Lines *lines, const TextFile *text, long line)
{
    Error doubt;

    fail_input(&doubt, NULL, "a tab is kept as one character, so what follows it may be in the wrong column");
    error_hint(&doubt, "--tabs 8 makes blanks of tabs; --tabs keep says that they are data");
    error_locate(&doubt, (Place){text->name, line}, bytes_of(""), 0, 0);
    diagnose(lines->diagnostics, SEVERITY_WARNING, &doubt);
}

bool lines_import(const Lines *lines, TextFile *text, long *count, Error *error)
{
    Bytes rest = text->content, line;
    Buffer host = {0}, expanded = {0};
    bool done = true, watching = lines->diagnostics && lines->tab_width == TABS_UNSTATED;

    record_set_form(lines->file, &form_whole);
    while (done && text_next_line(&rest, &line)) {
        if (watching && memchr(line.data, '\t', line.length)) {
            doubt_tabs(lines, text, *count + 1);
            watching = false;
        }
        if (lines->tab_width > 0) {
            buffer_truncate(&expanded, 0);
            tabs_expand(&expanded, line, lines->tab_width);
            line = buffer_bytes(&expanded);
        }
        done = import_line(lines, line, &host, error);
        *count += done;
        text_file_release(text, rest.data);
    }
    if (!done && error->kind != ERROR_SITE)
        error_locate(error, (Place){text->name, *count + 1}, bytes_of(""), error->column, 1);
    buffer_free(&host);
    buffer_free(&expanded);
    return done;
}

bool lines_export(const Lines *lines, Bytes record, Buffer *text, Error *error)
{
    size_t index = find_binary(lines->page, record);

    if (index < record.length) {
        fail_input(error, NULL, "record %ld of %s is not text: byte %zu is X'%02X'", lines->file->count,
                   lines->title, index + 1, (uint8_t)record.data[index]);
        return error_hint(error, "%s", lines->if_binary);
    }

    code_page_to_utf8(lines->page,
                      lines->file->format.kind == RECORDS_FIXED ? bytes_trim_end(record) : record, text);
    return true;
}
