/* Follows a FORMAT. It is read where it stands, since it may be an array that the program has just filled. */
#include "languages/fortran/runtime/transfer.h"

#include <ctype.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { NOT_GIVEN = -1, LARGEST_NUMBER = 32767, SHOWN_LENGTH = 60 };

static void fail_format(FortranTransfer *transfer, const char *reason)
{
    const FormatState *format = &transfer->format;
    int length = (int)(format->at - format->start);
    int shown = length < SHOWN_LENGTH ? length : SHOWN_LENGTH;

    transfer_fail(transfer, MSG_FORTRAN_FORMAT, "the FORMAT %s, after \"%.*s\"", reason, shown,
                  format->at - shown);
}

/* Zero at the end. */
static char peek(FormatState *format)
{
    while (format->at < format->end && *format->at == ' ')
        format->at++;
    if (format->at == format->end)
        return '\0';
    return (char)(*format->at >= 'a' && *format->at <= 'z' ? *format->at - 'a' + 'A' : *format->at);
}

static bool take(FormatState *format, char wanted)
{
    bool found = peek(format) == wanted;

    format->at += found;
    return found;
}

static int take_number(FormatState *format)
{
    int number = NOT_GIVEN;

    while (isdigit((unsigned char)peek(format))) {
        number = (number == NOT_GIVEN ? 0 : number * 10) + *format->at++ - '0';
        if (number > LARGEST_NUMBER)
            number = LARGEST_NUMBER;
    }
    return number;
}

void format_start(FortranTransfer *transfer)
{
    FormatState *format = &transfer->format;

    format->start = format->at = transfer->statement->format;
    format->end = format->start + transfer->statement->format_length;
    if (!take(format, '('))
        fail_format(transfer, "does not start with a parenthesis");
    format->reversion = format->at;
}

/* The compiler takes a FORMAT for a constant, so its pages are read-only until now. */
static void read_into_format(FortranTransfer *transfer, char *text, size_t length)
{
    size_t into_page = (uintptr_t)text % (size_t)getpagesize();

    mprotect(text - into_page, into_page + length, PROT_READ | PROT_WRITE);
    for (size_t i = 0; i < length; i++, transfer->column++)
        text[i] = (char)(transfer->column < transfer->record.length ? transfer->record.data[transfer->column]
                                                                    : ' ');
}

static void move_text(FortranTransfer *transfer, size_t length)
{
    FormatState *format = &transfer->format;

    if (length > (size_t)(format->end - format->at)) {
        fail_format(transfer, "ends inside a text");
        return;
    }

    if (transfer->reading)
        read_into_format(transfer, format->at, length);
    else
        memcpy(transfer_field(transfer, length), format->at, length);
    format->at += length;
}

static void move_quoted_text(FortranTransfer *transfer, char quote)
{
    FormatState *format = &transfer->format;

    for (bool doubled = true; doubled && !transfer->stopped;) {
        const char *closing = memchr(format->at, quote, (size_t)(format->end - format->at));
        if (!closing) {
            fail_format(transfer, "ends inside a text");
            return;
        }

        doubled = closing + 1 < format->end && closing[1] == quote;
        if (doubled && transfer->reading)
            fail_format(transfer, "cannot read into a text that holds a quote");
        else
            move_text(transfer, (size_t)(closing - format->at) + doubled);
        format->at++;
    }
}

static void open_group(FortranTransfer *transfer, char *count_start, int count)
{
    FormatState *format = &transfer->format;

    if (format->depth == DEEPEST_GROUP) {
        fail_format(transfer, "has too many parentheses inside each other");
        return;
    }
    if (!format->depth)
        format->reversion = count_start;
    format->groups[format->depth].start = format->at;
    format->groups[format->depth++].repeats = count;
}

/* False when the format has ended and so has the list. */
static bool close_group(FortranTransfer *transfer, bool has_item)
{
    FormatState *format = &transfer->format;

    if (format->depth) {
        if (--format->groups[format->depth - 1].repeats > 0)
            format->at = format->groups[format->depth - 1].start;
        else
            format->depth--;
    } else if (has_item && !format->used_item) {
        fail_format(transfer, "has no field for an item of the list");
    } else if (has_item) {
        format->at = format->reversion;
        format->used_item = false;
        transfer_next_record(transfer);
    } else {
        return false;
    }
    return true;
}

/* In FORTRAN IV a final X lengthens the record, which is how programs make card images. */
static void skip(FortranTransfer *transfer, int count)
{
    transfer->column += (size_t)count;
    if (!transfer->reading && !transfer->is_fortran_77)
        transfer_field(transfer, 0);
}

static void tabulate(FortranTransfer *transfer)
{
    FormatState *format = &transfer->format;
    bool left = take(format, 'L');
    bool right = !left && take(format, 'R');
    int number = take_number(format);

    if (number < 1)
        fail_format(transfer, "needs a column after T");
    else if (left)
        transfer->column -= (size_t)number < transfer->column ? (size_t)number : transfer->column;
    else
        transfer->column = right ? transfer->column + (size_t)number : (size_t)number - 1;
}

static void take_edit(FortranTransfer *transfer, char letter, int count)
{
    FormatState *format = &transfer->format;
    EditDescriptor edit = {letter, take_number(format), NOT_GIVEN, NOT_GIVEN};

    if (take(format, '.'))
        edit.digits = take_number(format);
    if (strchr("EDG", letter) && edit.digits != NOT_GIVEN && take(format, 'E'))
        edit.exponent_digits = take_number(format);

    if (edit.width == NOT_GIVEN && letter != 'A')
        fail_format(transfer, "needs a width");
    format->edit = edit;
    format->repeats = count;
}

/* Does all that needs no item, or notes an edit. False if `code` is no such thing. */
static bool obey(FortranTransfer *transfer, char code, int count)
{
    FormatState *format = &transfer->format;

    if (code && strchr("IFEDGLAZ", code))
        take_edit(transfer, code, count);
    else if (code == 'X')
        skip(transfer, count);
    else if (code == 'H')
        move_text(transfer, (size_t)count);
    else if (code == '\'' || code == '"')
        move_quoted_text(transfer, code);
    else if (code == 'T')
        tabulate(transfer);
    else if (code == 'S')
        transfer->shows_plus = !take(format, 'S') && take(format, 'P');
    else if (code == 'B' && (peek(format) == 'N' || peek(format) == 'Z'))
        transfer->ignores_blanks = take(format, 'N') || !take(format, 'Z');
    else if (code == '/')
        for (int i = 0; i < count && !transfer->stopped; i++)
            transfer_next_record(transfer);
    else
        return code == ',' || code == ':';
    return true;
}

/* Goes as far as the next edit. Without an item it also stops at a colon and at the end. */
static void advance(FortranTransfer *transfer, bool has_item)
{
    FormatState *format = &transfer->format;

    while (!format->repeats && !transfer->stopped) {
        char *start = format->at;
        bool negative = take(format, '-');
        if (!negative)
            take(format, '+');
        int number = take_number(format);
        int count = number == NOT_GIVEN ? 1 : number;
        char code = peek(format);

        format->at += code != '\0';
        if (code == '(')
            open_group(transfer, start, count);
        else if (code == 'P')
            transfer->scale = negative ? -count : count;
        else if (code == ')' ? !close_group(transfer, has_item) : code == ':' && !has_item)
            return;
        else if (code != ')' && !obey(transfer, code, count))
            fail_format(transfer, code ? "has a code that is not supported" : "lacks its last parenthesis");
    }
}

void format_item(FortranTransfer *transfer, ListItem item)
{
    FormatState *format = &transfer->format;

    advance(transfer, true);
    if (transfer->stopped)
        return;

    EditDescriptor edit = format->edit;
    format->repeats--;
    format->used_item = true;
    if (edit.width == NOT_GIVEN)
        edit.width = (int)item.size;
    if (edit.letter == 'G' && item.type != TYPE_REAL)
        edit = (EditDescriptor){item.type == TYPE_INTEGER   ? 'I'
                                : item.type == TYPE_LOGICAL ? 'L'
                                                            : 'A',
                                edit.width, NOT_GIVEN, NOT_GIVEN};

    ItemType wanted = edit.letter == 'I' ? TYPE_INTEGER : edit.letter == 'L' ? TYPE_LOGICAL : TYPE_REAL;
    if (edit.letter != 'A' && edit.letter != 'Z' && item.type != wanted) {
        fail_format(transfer, "has a field of another type than its item");
    } else if (transfer->reading) {
        size_t start =
            transfer->column < transfer->record.length ? transfer->column : transfer->record.length;
        size_t left = transfer->record.length - start;

        edit_input(transfer, edit, item, transfer->record.data + start,
                   left < (size_t)edit.width ? left : (size_t)edit.width);
        transfer->column += (size_t)edit.width;
    } else {
        edit_output(transfer, edit, item);
    }
}

void format_finish(FortranTransfer *transfer)
{
    advance(transfer, false);
}
