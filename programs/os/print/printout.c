#include "programs/os/print/printout.h"

#include <stdio.h>

#include "devices/printer.h"

enum { GROUP = 8, GROUPS_PER_LINE = 12, PAGE_FIELD = 10, SEQUENCE_MODULUS = 100000000 };

/* A card punch takes the card alone, and so does a data set of 80-byte records. */
bool printout_open(Printout *printout, RecordFormat input, Error *error)
{
    DdDescription output;
    if (!utility_describe(printout->utility, "SYSUT2", NULL, &output, error))
        return false;

    RecordFormat usual = {RECORDS_FIXED, (printout->punches ? CARD_COLUMNS : PRINT_WIDTH) + 1,
                          .blocked = true};
    if (printout->preformatted)
        usual = (RecordFormat){input.kind, input.record_length, .blocked = input.blocked};

    FileRequest request = {"SYSUT2", .mode = FILE_WRITE, .format = record_format_merge(output.format, usual)};
    printout->controlled = !printout->punches || printout->preformatted ||
                           (output.medium != MEDIUM_SYSOUT && request.format.record_length != CARD_COLUMNS);
    request.format.carriage = printout->preformatted ? printout->preformatted : CARRIAGE_ASA;
    if (!printout->controlled)
        request.format = CARD_FORMAT;

    printout->file = step_open(printout->utility->step, &request, error);
    if (!printout->file)
        return false;

    record_set_form(printout->file, &form_whole);
    printout->width = record_format_capacity(request.format) - printout->controlled;
    if (printout->punches && printout->width > CARD_COLUMNS)
        printout->width = CARD_COLUMNS;
    return printout->width >= (printout->punches ? CARD_COLUMNS : PAGE_FIELD) || printout->preformatted ||
           fail(error, MSG_PRINT_VALUE, "the records of SYSUT2 are too short");
}

static bool put(Printout *printout, char control, Bytes text, Error *error)
{
    Buffer *line = &printout->line;

    buffer_truncate(line, 0);
    buffer_repeat(line, control, printout->controlled);
    buffer_add(line, text);
    return record_write(printout->file, buffer_bytes(line), error);
}

static bool start_page(Printout *printout, Error *error)
{
    size_t width = printout->width < PRINT_WIDTH ? printout->width : PRINT_WIDTH;
    char heading[2 * PRINT_WIDTH];

    snprintf(heading, sizeof heading, "%*sPAGE %04ld", (int)width - PAGE_FIELD, "", printout->page++ % 10000);
    bool written = put(printout, ASA_NEW_PAGE, bytes_of(heading), error);

    printout->lines = 1;
    for (int i = 0; written && i < MOST_TITLES && printout->titles[i].length; i++, printout->lines++)
        written = put(printout, ASA_SINGLE, buffer_bytes(&printout->titles[i]), error);
    return written;
}

static bool print_line(Printout *printout, Bytes text, Error *error)
{
    static const char controls[] = {ASA_SINGLE, ASA_DOUBLE, ASA_TRIPLE};
    bool new_page = !printout->lines || printout->lines + printout->spacing > printout->lines_per_page;
    long spacing = new_page ? 2 : printout->spacing;

    if (new_page && !start_page(printout, error))
        return false;

    printout->lines += spacing;
    return put(printout, controls[spacing - 1], text, error);
}

static bool punch_card(Printout *printout, Bytes text, Error *error)
{
    Card card = card_make(text, (Place){0});

    if (printout->increment)
        snprintf(card.text + CONTINUATION_COLUMN, CARD_COLUMNS - CONTINUATION_COLUMN + 1, "%08ld",
                 printout->sequence % SEQUENCE_MODULUS);
    printout->sequence += printout->increment;
    return put(printout, printout->spacing == 1 ? 'V' : 'W', card_bytes(&card), error);
}

static bool punch_titles(Printout *printout, Error *error)
{
    for (int i = 0; !printout->lines && i < MOST_TITLES && printout->titles[i].length; i++) {
        if (!punch_card(printout, buffer_bytes(&printout->titles[i]), error))
            return false;
    }
    printout->lines = 1;
    return true;
}

/* A card's new number takes the place of its old one. */
bool printout_write(Printout *printout, Bytes text, Error *error)
{
    size_t width = printout->increment && text.length > CARD_COLUMNS ? CONTINUATION_COLUMN : printout->width;

    if (printout->punches && !punch_titles(printout, error))
        return false;

    do {
        if (!(printout->punches ? punch_card : print_line)(printout, bytes_slice(text, 0, width), error))
            return false;
        text = bytes_from(text, width);
    } while (text.length);
    return true;
}

bool printout_write_groups(Printout *printout, Bytes text, Error *error)
{
    Buffer line = {0};
    bool written = true;

    do {
        buffer_truncate(&line, 0);
        for (int i = 0; i < GROUPS_PER_LINE && text.length; i++, text = bytes_from(text, GROUP)) {
            buffer_repeat(&line, ' ', i ? 2 : 0);
            buffer_add(&line, bytes_slice(text, 0, GROUP));
        }
        buffer_repeat(&line, '*', !text.length);
        written = printout_write(printout, buffer_bytes(&line), error);
    } while (written && text.length);

    buffer_free(&line);
    return written;
}

bool printout_name_member(Printout *printout, const char *name, Error *error)
{
    char text[CARD_COLUMNS];

    if (!printout->punches)
        printout->lines = 0;
    snprintf(text, sizeof text, "MEMBER NAME  %s", name);
    return printout->preformatted || printout_write(printout, bytes_of(text), error);
}

void printout_free(Printout *printout)
{
    for (int i = 0; i < MOST_TITLES; i++)
        buffer_free(&printout->titles[i]);
    buffer_free(&printout->line);
}
