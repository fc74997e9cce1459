#include "generators/cards/line.h"

#include "base/tabs.h"

enum { DELETE = 0x7F, LATIN_LEAD = 0xC2, NO_BREAK_SPACE = 0xA0 };

bool fail_origin(Error *error, const LineOrigin *origin, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fail_list(error, ERROR_INPUT, NULL, format, arguments);
    va_end(arguments);
    return error_locate(error, origin->place, origin->source, origin->column, origin->width);
}

/* The character at an offset, if it is below U+00C0; else any larger number. */
static unsigned low_character(Bytes text, size_t offset)
{
    unsigned byte = (unsigned char)text.data[offset];

    if (byte == LATIN_LEAD && offset + 1 < text.length)
        return (unsigned char)text.data[offset + 1];
    return byte <= DELETE ? byte : UINT8_MAX;
}

/* The card reader makes blanks of tabs and no-break spaces, so they must count as blanks here. */
void line_add_text(GeneratedLine *line, Bytes text)
{
    size_t start = 0;

    for (size_t i = 0; i < text.length; i++) {
        if (low_character(text, i) != NO_BREAK_SPACE)
            continue;

        tabs_expand(&line->text, bytes_slice(text, start, i - start), USUAL_TAB_WIDTH);
        buffer_add_byte(&line->text, ' ');
        start = ++i + 1;
    }
    tabs_expand(&line->text, bytes_from(text, start), USUAL_TAB_WIDTH);
}

bool line_add_value(GeneratedLine *line, Bytes value, bool raw, LineOrigin origin, Error *error)
{
    if (!utf8_is_valid(value)) {
        fail_origin(error, &origin, "the value is not UTF-8");
        return error_hint(error, "Lua's string functions count bytes; left() counts letters");
    }
    for (size_t i = 0; i < value.length; i++) {
        unsigned character = low_character(value, i);
        if (character == '\n' || character == '\r')
            return fail_origin(error, &origin, "the value holds a line break, which would start a new card");
        if (character < ' ' || (character >= DELETE && character < NO_BREAK_SPACE))
            return fail_origin(error, &origin, "the value holds the control character U+%04X", character);
    }

    size_t start = line->text.length;
    line_add_text(line, value);
    list_add(&line->values, (LineInsertion){start, line->text.length, raw, origin});
    return true;
}

Bytes line_value(const GeneratedLine *line, const LineInsertion *value)
{
    return bytes_slice(buffer_bytes(&line->text), value->start, value->end - value->start);
}

void line_clear(GeneratedLine *line)
{
    buffer_truncate(&line->text, 0);
    line->values.count = 0;
}

void line_free(GeneratedLine *line)
{
    buffer_free(&line->text);
    list_free(&line->values);
}
