/* READ and WRITE with an asterisk for a format. Output has gfortran's widths. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "languages/fortran/runtime/transfer.h"

enum { LINE_WIDTH = 133, END_OF_RECORD = -1, COMPLEX_PUNCTUATION = 3 };

static EditDescriptor edit_for(ListItem item)
{
    static const int integer_widths[] = {[1] = 4, [2] = 6, [4] = 11, [8] = 20};

    switch (item.type) {
    case TYPE_INTEGER:
        return (EditDescriptor){'I', integer_widths[item.size], -1, -1};
    case TYPE_LOGICAL:
        return (EditDescriptor){'L', 1, -1, -1};
    default:
        return item.size == sizeof(float) ? (EditDescriptor){'G', 16, 9, 2}
                                          : (EditDescriptor){'G', 25, 17, 3};
    }
}

/* Starts a new line if `width` more columns do not fit, and puts the blank before a value. */
static void make_room(FortranTransfer *transfer, size_t width, bool separate)
{
    size_t capacity = unit_start_output(transfer->unit);
    size_t line_width = capacity < LINE_WIDTH ? capacity : LINE_WIDTH;

    if (transfer->column && transfer->column + separate + width > line_width)
        transfer_next_record(transfer);
    if (separate || !transfer->column)
        *transfer_field(transfer, 1) = ' ';
}

static void write_number(FortranTransfer *transfer, ListItem item)
{
    size_t start = transfer->column;
    EditDescriptor edit = edit_for(item);

    transfer->scale = 1;
    edit_output(transfer, edit, item);

    /* With a digit before the point, one fewer after it keeps the precision the same. */
    if (memchr(transfer->record.data + start, 'E', transfer->column - start)) {
        edit.letter = 'E';
        edit.digits--;
        transfer->column = start;
        edit_output(transfer, edit, item);
    }
}

void list_write(FortranTransfer *transfer, ListItem item)
{
    if (item.type == TYPE_CHARACTER) {
        for (size_t i = 0; i < item.size; i++) {
            make_room(transfer, 1, i == 0 && !transfer->value.after_text);
            *transfer_field(transfer, 1) = item.data[i];
        }
    } else {
        make_room(transfer, (size_t)edit_for(item).width, true);
        write_number(transfer, item);
    }
    transfer->value.after_text = item.type == TYPE_CHARACTER;
}

void list_write_complex(FortranTransfer *transfer, ListItem real, ListItem imaginary)
{
    make_room(transfer, 2 * (size_t)edit_for(real).width + COMPLEX_PUNCTUATION, true);
    *transfer_field(transfer, 1) = '(';
    write_number(transfer, real);
    *transfer_field(transfer, 1) = ',';
    write_number(transfer, imaginary);
    *transfer_field(transfer, 1) = ')';
    transfer->value.after_text = false;
}

static int peek(const FortranTransfer *transfer)
{
    const FortranRecord *record = &transfer->record;

    return transfer->column < record->length ? (unsigned char)record->data[transfer->column] : END_OF_RECORD;
}

static bool take(FortranTransfer *transfer, int wanted)
{
    bool found = peek(transfer) == wanted;

    transfer->column += found;
    return found;
}

static void skip_blanks(FortranTransfer *transfer)
{
    while (!transfer->stopped) {
        if (peek(transfer) == END_OF_RECORD)
            transfer_next_record(transfer);
        else if (!take(transfer, ' '))
            return;
    }
}

static bool at_separator(const FortranTransfer *transfer)
{
    int next = peek(transfer);

    return next == END_OF_RECORD || next == ' ' || next == ',' || next == '/';
}

static void keep_character(FortranTransfer *transfer)
{
    record_add(&transfer->value.text, transfer->record.data + transfer->column++, 1);
}

/* A text in quotes, or a complex number in parentheses, may go on in the next record. */
static void take_enclosed(FortranTransfer *transfer, int closing)
{
    while (!transfer->stopped) {
        if (peek(transfer) == END_OF_RECORD)
            transfer_next_record(transfer);
        else if (take(transfer, closing) && (closing == ')' || peek(transfer) != closing))
            return;
        else
            keep_character(transfer);
    }
}

static long take_repeat_count(FortranTransfer *transfer)
{
    size_t start = transfer->column;
    long count = 0;

    for (; isdigit(peek(transfer)) && count < INT32_MAX; transfer->column++)
        count = count * 10 + peek(transfer) - '0';
    if (count && take(transfer, '*'))
        return count;

    transfer->column = start;
    return 1;
}

static void take_value(FortranTransfer *transfer)
{
    ListValue *value = &transfer->value;

    skip_blanks(transfer);
    if (value->after_value && take(transfer, ','))
        skip_blanks(transfer);
    transfer->stopped |= peek(transfer) == '/';

    value->after_value = true;
    value->text.length = 0;
    value->repeats = take_repeat_count(transfer);
    value->is_null = at_separator(transfer);
    record_field(&value->text, 0, 0);

    int opening = peek(transfer);
    if (take(transfer, '\'') || take(transfer, '"') || take(transfer, '('))
        take_enclosed(transfer, opening == '(' ? ')' : opening);
    while (!at_separator(transfer))
        keep_character(transfer);
}

/* False if the item is to stay as it is. */
static bool next_value(FortranTransfer *transfer)
{
    if (!transfer->value.repeats)
        take_value(transfer);

    transfer->value.repeats--;
    transfer->ignores_blanks = true;
    return !transfer->stopped && !transfer->value.is_null;
}

static void convert(FortranTransfer *transfer, ListItem item, const char *text, size_t length)
{
    EditDescriptor edit = {'A', 0, 0, 0};

    if (item.type == TYPE_CHARACTER)
        length = length < item.size ? length : item.size;
    else
        edit.letter = edit_for(item).letter;
    edit_input(transfer, edit, item, text, length);
}

void list_read(FortranTransfer *transfer, ListItem item)
{
    if (next_value(transfer))
        convert(transfer, item, transfer->value.text.data, transfer->value.text.length);
}

void list_read_complex(FortranTransfer *transfer, ListItem real, ListItem imaginary)
{
    const FortranRecord *text = &transfer->value.text;
    if (!next_value(transfer))
        return;

    const char *comma = memchr(text->data, ',', text->length);
    if (!comma) {
        transfer_fail(transfer, MSG_FORTRAN_CONVERSION, "cannot read \"%.*s\" as a complex number",
                      (int)text->length, text->data);
        return;
    }

    size_t first_length = (size_t)(comma - text->data);
    convert(transfer, real, text->data, first_length);
    convert(transfer, imaginary, comma + 1, text->length - first_length - 1);
}
