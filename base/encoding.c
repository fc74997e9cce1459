#include "base/encoding.h"

#include <stdio.h>
#include <string.h>

/* Tab, form feed, carriage return, new line, line feed, and Ctrl-Z in either code. */
#define EBCDIC_TEXT_CONTROLS "\x05\x0C\x0D\x15\x25\x3F\x1A"

enum { EBCDIC_LINE_FEED = 0x25, OBJECT_CARD_MARK = 0x02 };

/* The high half of a Cyrillic letter in UTF-16. Those of Latin and Greek letters are lower. */
enum { HIGHEST_ALPHABET_ROW = 4 };

enum { SHORTEST_FOREIGN_WORD = 3 };

const char *encoding_if_wide(Bytes sample)
{
    Bytes first = bytes_slice(sample, 0, 4);

    if (bytes_start_with(sample, BYTE_ORDER_MARK))
        return NULL;
    if (bytes_equal(first, (Bytes){"\xFF\xFE\0\0", 4}) || bytes_equal(first, (Bytes){"\0\0\xFE\xFF", 4}))
        return "UTF-32";
    if (bytes_start_with(sample, "\xFF\xFE") || bytes_start_with(sample, "\xFE\xFF"))
        return "UTF-16";

    size_t rows[2] = {0}, characters = sample.length / 2;
    for (size_t i = 0; i < sample.length; i++)
        rows[i % 2] += (uint8_t)sample.data[i] <= HIGHEST_ALPHABET_ROW;

    if (rows[1] > characters / 2 && rows[0] <= characters / 8)
        return "UTF-16LE";
    return rows[0] > characters / 2 && rows[1] <= characters / 8 ? "UTF-16BE" : NULL;
}

bool encoding_declared(Bytes sample, char name[LONGEST_ENCODING])
{
    char declaration[CARD_COLUMNS];
    bytes_to_text(bytes_split(&sample, '>'), declaration, sizeof declaration);

    const char *attribute = strstr(declaration, "encoding");
    return bytes_start_with(bytes_of(declaration), "<?xml") && attribute &&
           sscanf(attribute, "encoding%*[ =\"']%39[A-Za-z0-9._-]", name) == 1;
}

static size_t count_byte(Bytes bytes, int byte)
{
    size_t count = 0;
    for (size_t i = 0; i < bytes.length; i++)
        count += (uint8_t)bytes.data[i] == byte;
    return count;
}

static size_t count_ebcdic_line_ends(Bytes bytes)
{
    return count_byte(bytes, EBCDIC_NEW_LINE) + count_byte(bytes, EBCDIC_LINE_FEED);
}

/* A sample may end in the middle of a character. */
static bool may_be_utf8(Bytes sample)
{
    bool cut = sample.length == ENCODING_SAMPLE_SIZE;
    return utf8_is_valid(cut ? utf8_first_columns(sample, utf8_columns(sample) - 1) : sample);
}

bool encoding_is_ebcdic(Bytes sample)
{
    return count_byte(sample, EBCDIC_BLANK) + count_ebcdic_line_ends(sample) >
               count_byte(sample, ' ') + count_byte(sample, '\n') &&
           !bytes_start_with(sample, BYTE_ORDER_MARK) && !may_be_utf8(sample) && !encoding_if_wide(sample);
}

/* Cards may hold binary, in which any byte can look like a line end. A file of their size is taken for lines
 * only if its first card or its last byte says so. */
bool ebcdic_has_lines(Bytes content)
{
    if (!content.length || content.data[0] == OBJECT_CARD_MARK)
        return false;

    bool whole_cards = content.length % CARD_COLUMNS == 0;
    Bytes start = bytes_slice(content, 0, whole_cards ? CARD_COLUMNS + 2 : ENCODING_SAMPLE_SIZE);

    return count_ebcdic_line_ends(start) || count_byte(start, '\r') ||
           count_ebcdic_line_ends(bytes_from(content, content.length - 1));
}

bool ebcdic_is_plain_lines(Bytes sample)
{
    for (size_t i = 0; i < sample.length; i++) {
        uint8_t byte = sample.data[i];

        if (byte < EBCDIC_BLANK && !character_among(byte, EBCDIC_TEXT_CONTROLS))
            return false;
    }
    return encoding_is_ebcdic(sample) && ebcdic_has_lines(sample);
}

bool is_foreign_word(size_t letters)
{
    return letters >= SHORTEST_FOREIGN_WORD;
}

/* A line with a control character may hold packed numbers, and says nothing. */
static bool has_foreign_word(Bytes line, const CodePage *page)
{
    size_t letters = 0;
    bool found = false;

    for (size_t i = 0; i < line.length; i++) {
        uint8_t host = page->from_ebcdic[(uint8_t)line.data[i]];

        if (host != '\r' && host != '\t' && code_page_is_control(page, (char)host))
            return false;
        letters = host > INT8_MAX && (!letters || line.data[i] != line.data[i - 1]) ? letters + 1 : 0;
        found |= is_foreign_word(letters);
    }
    return found;
}

long ebcdic_find_foreign_word(Bytes sample, const CodePage *page, bool cards)
{
    char line_end = count_byte(sample, EBCDIC_NEW_LINE) ? EBCDIC_NEW_LINE : EBCDIC_LINE_FEED;

    for (long number = 1; sample.length; number++) {
        Bytes line = cards ? bytes_slice(sample, 0, CARD_COLUMNS) : bytes_split(&sample, line_end);

        if (has_foreign_word(line, page))
            return number;
        sample = bytes_from(sample, cards ? CARD_COLUMNS : 0);
    }
    return 0;
}
