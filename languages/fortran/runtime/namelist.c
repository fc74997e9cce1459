/* NAMELIST as IBM lays it out: " &NAME" on a record, then the values, then "&END". */
#include <string.h>
#include <strings.h>

#include "languages/fortran/runtime/transfer.h"

enum { LINE_WIDTH = 121 };

static bool starts_group(const FortranRecord *record, const DataStatement *statement)
{
    size_t start = 0;
    while (start < record->length && record->data[start] == ' ')
        start++;

    size_t end = start + 1 + statement->namelist_length;
    return end <= record->length && (record->data[start] == '&' || record->data[start] == '$') &&
           strncasecmp(record->data + start + 1, statement->namelist, statement->namelist_length) == 0 &&
           (end == record->length || record->data[end] == ' ');
}

void namelist_gather(FortranTransfer *transfer, FortranRecord *text)
{
    const FortranRecord *record = &transfer->record;
    bool quoted = false;
    int delimiters = 0; /* the first comes before the name, and the second ends the group */

    while (!transfer->stopped && !starts_group(record, transfer->statement))
        transfer_next_record(transfer);

    while (!transfer->stopped) {
        for (size_t i = 0; i < record->length; i++) {
            char character = record->data[i];

            quoted ^= character == '\'';
            if (!quoted && (character == '&' || character == '$' || character == '/') && ++delimiters == 2) {
                record_add(text, " /", 2);
                return;
            }
            record_add(text, &character, 1);
        }
        record_add(text, " ", !quoted);
        transfer_next_record(transfer);
    }
}

static void put_piece(FortranTransfer *transfer, const char *piece, size_t length, size_t line_width)
{
    if (transfer->column + length > line_width)
        transfer_next_record(transfer);
    if (!transfer->column)
        *transfer_field(transfer, 1) = ' ';
    memcpy(transfer_field(transfer, length), piece, length);
}

/* The text is "&NAME A=1, B=2, /", with many blanks. The last record is left for the statement's end. */
void namelist_scatter(FortranTransfer *transfer, const FortranRecord *text)
{
    size_t capacity = unit_start_output(transfer->unit);
    size_t line_width = capacity < LINE_WIDTH ? capacity : LINE_WIDTH;
    const char *end = memrchr(text->data, '/', text->length);
    const char *name = memchr(text->data, '&', text->length);
    size_t name_length = 1 + transfer->statement->namelist_length;
    FortranRecord *piece = &transfer->value.text;
    bool quoted = false;
    if (!name || !end)
        return;

    put_piece(transfer, name, name_length, line_width);
    transfer_next_record(transfer);

    piece->length = 0;
    for (const char *at = name + name_length; at < end; at++) {
        quoted ^= *at == '"' || *at == '\'';
        record_add(piece, at, quoted || *at != ' ');
        if (*at == ',' && !quoted) {
            put_piece(transfer, piece->data, piece->length, line_width);
            piece->length = 0;
        }
    }
    if (transfer->column)
        transfer_next_record(transfer);
    put_piece(transfer, "&END", strlen("&END"), line_width);
}
