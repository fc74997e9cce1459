/* The printing half of supervisor/step.h: lines, pages and messages. */
#include "supervisor/step.h"

#include <string.h>

#include "devices/printer.h"

enum { PRINT_POSITIONS = 132, HEADING_WIDTH = 96, HEADING_LINES = 2 };

static void write_line(Step *step, char control, Bytes text)
{
    if (step->print_failed)
        return;

    RecordFile *file = step_standard_file(step, STANDARD_PRINT, &step->print_error);
    step->print_failed = !file;
    text = bytes_trim_end(text);
    if (file)
        record_set_form(file, &form_whole);

    while (file && !step->print_failed) {
        char line[PRINT_POSITIONS + 1] = {control};
        size_t capacity = record_format_capacity(file->format);
        size_t room = capacity > 1 && capacity < sizeof line ? capacity - 1 : PRINT_POSITIONS;
        Bytes part = bytes_slice(text, 0, room);

        memcpy(line + 1, part.data, part.length);
        step->print_failed = !record_write(file, (Bytes){line, part.length + 1}, &step->print_error);

        control = ASA_SINGLE;
        text = bytes_from(text, room);
        if (!text.length)
            return;
    }
}

static void start_page(Step *step)
{
    char date[JOB_DATE_SIZE];
    Buffer line = {0};

    buffer_format(&line, "%-*s  %s   PAGE %4d", HEADING_WIDTH, step->heading, job_date(step->job, date),
                  ++step->page);
    write_line(step, ASA_NEW_PAGE, buffer_bytes(&line));
    write_line(step, ASA_SINGLE, bytes_of(""));
    buffer_free(&line);
    step->lines_on_page = HEADING_LINES;
}

void step_print_line(Step *step, char control, Bytes text)
{
    int lines = control == ASA_TRIPLE ? 3 : control == ASA_DOUBLE ? 2 : control != ASA_OVERPRINT;
    bool page_ends = control == ASA_NEW_PAGE || step->lines_on_page + lines > step->job->lines_per_page;

    if (step->heading[0] && (page_ends || !step->lines_on_page)) {
        start_page(step);
        control = ASA_SINGLE;
        lines = 1;
    }
    write_line(step, control, text);
    step->lines_on_page += lines;
}

void step_print(Step *step, const char *format, ...)
{
    Buffer line = {0};

    va_list arguments;
    va_start(arguments, format);
    buffer_format_list(&line, format, arguments);
    va_end(arguments);

    step_print_line(step, ASA_SINGLE, buffer_bytes(&line));
    buffer_free(&line);
}

void step_heading(Step *step, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(step->heading, sizeof step->heading, format, arguments);
    va_end(arguments);
    step->lines_on_page = 0;
}

void message_for_listing(const Error *error, Buffer *line)
{
    size_t start = line->length;

    buffer_format(line, "%s%s%s", error->code, error->code[0] ? " " : "", error->text);
    if (error->kind == ERROR_ABEND && error->line)
        buffer_format(line, ", at line %ld", error->line);
    text_to_upper(line->data + start);
}

void step_report(Step *step, Severity severity, const Error *error)
{
    Buffer line = {0};

    message_for_listing(error, &line);
    step_print_line(step, ASA_SINGLE, buffer_bytes(&line));
    buffer_free(&line);
    diagnose(step->job->diagnostics, severity, error);
}
