#include "programs/sort/fields/field.h"

#include <string.h>

#include "base/messages/sort.h"
#include "programs/sort/fields/window.h"

enum { LONGEST_TEXT = 32752, NARROW_DIGITS = 18 };

static const struct {
    const char *names;
    size_t longest;
} formats[] = {
    [FORMAT_NONE] = {"", LONGEST_TEXT},
    [FORMAT_CH] = {"CH", LONGEST_TEXT},
    [FORMAT_AQ] = {"AQ", LONGEST_TEXT},
    [FORMAT_AC] = {"AC", LONGEST_TEXT},
    [FORMAT_SS] = {"SS", LONGEST_TEXT},
    [FORMAT_BI] = {"BI", LONGEST_TEXT},
    [FORMAT_FI] = {"FI", 8},
    [FORMAT_ZD] = {"ZD CTO OT", MOST_DIGITS},
    [FORMAT_PD] = {"PD", 16},
    [FORMAT_PD0] = {"PD0", 8},
    [FORMAT_FS] = {"FS CSF CSL LS", MOST_DIGITS + 1},
    [FORMAT_UFF] = {"UFF", LONGEST_NUMBER},
    [FORMAT_SFF] = {"SFF", LONGEST_NUMBER},
    [FORMAT_CST] = {"CST TS", MOST_DIGITS + 1},
    [FORMAT_CLO] = {"CLO OL", MOST_DIGITS},
    [FORMAT_Y2T] = {"Y2T", 6},
    [FORMAT_Y2U] = {"Y2U", 3},
    [FORMAT_Y2V] = {"Y2V", 4},
    [FORMAT_Y2W] = {"Y2W", 6},
    [FORMAT_Y2X] = {"Y2X", 3},
    [FORMAT_Y2Y] = {"Y2Y", 4},
    [FORMAT_Y2C] = {"Y2C Y2Z", 2},
    [FORMAT_Y2P] = {"Y2P", 2},
    [FORMAT_Y2D] = {"Y2D", 1},
    [FORMAT_Y2B] = {"Y2B", 1},
};

void coding_start(Coding *coding, const CodePage *page, bool ascii_order)
{
    *coding = (Coding){.page = page};
    for (int code = 0; code < 256; code++) {
        coding->stored[code] = coding->replaced[code] = code;
        coding->characters[code] = coding->alternate[code] = ascii_order ? code : page->to_ebcdic[code];
    }
}

const uint8_t *coding_weights(const Coding *coding, const SortField *field)
{
    switch (field->format) {
    case FORMAT_NONE:
    case FORMAT_CH:
    case FORMAT_SS:
        return coding->characters;
    case FORMAT_AQ:
        return coding->alternate;
    case FORMAT_AC:
        return coding->stored;
    case FORMAT_BI:
        /* Decks say BI for text too. No compiler makes a binary number of another length than these. */
        return field->length <= 4 || field->length == 8 ? coding->stored : coding->characters;
    default:
        return NULL;
    }
}

FieldFormat format_find_any(Bytes name)
{
    for (FieldFormat format = FORMAT_CH; name.length && format < COUNT_OF(formats); format++) {
        if (bytes_among(name, formats[format].names))
            return format;
    }
    return FORMAT_NONE;
}

FieldFormat format_find(Bytes name)
{
    FieldFormat format = format_find_any(name);
    return format_is_date(format) ? FORMAT_NONE : format;
}

size_t format_longest(FieldFormat format)
{
    return formats[format].longest;
}

int field_digits(const SortField *field)
{
    static const int binary[] = {0, 3, 5, 8, 10, 13, 15, 17, 20};
    int length = (int)field->length;

    if (format_is_date(field->format))
        return RANK_DIGITS;
    if (field->format == FORMAT_BI || field->format == FORMAT_FI)
        return binary[length < 8 ? length : 8];
    if (field->format == FORMAT_PD || field->format == FORMAT_PD0)
        return 2 * length - (field->format == FORMAT_PD ? 1 : 2);
    return length < MOST_DIGITS ? length : MOST_DIGITS;
}

bool fail_short_record(const SortField *field, Bytes record, Error *error)
{
    return fail(error, MSG_SORT_SHORT_RECORD, "the record has %zu bytes, and field %zu,%zu needs %zu",
                record.length, field->start + 1, field->length, field->start + field->length);
}

static void add_digit(Reading *reading, int digit)
{
    reading->magnitude = reading->magnitude * 10 + digit;
    reading->invalid |= digit > 9;
}

static bool is_minus(int sign)
{
    return sign % 2 && sign != SIGN_NONE;
}

static Reading read_binary(const uint8_t *data, size_t length, bool is_signed)
{
    Number value = is_signed && data[0] & 0x80 ? -1 : 0;

    for (size_t i = 0; i < length; i++)
        value = value * 256 + data[i];
    return (Reading){value < 0 ? -value : value, .negative = value < 0};
}

static Reading read_zoned(const CodePage *page, const uint8_t *data, size_t length, size_t sign)
{
    Reading reading = {.negative = is_minus(page->to_ebcdic[data[sign]] >> 4)};

    uint64_t head = 0;
    size_t i = 0;

    /* Most fields fit in 64 bits, where multiplying is cheaper. */
    for (; i < length && i < NARROW_DIGITS; i++) {
        int digit = page->to_ebcdic[data[i]] & 15;

        head = head * 10 + digit;
        reading.invalid |= digit > 9;
    }
    for (reading.magnitude = head; i < length; i++)
        add_digit(&reading, page->to_ebcdic[data[i]] & 15);
    return reading;
}

static Reading read_packed(const uint8_t *data, size_t length, bool whole)
{
    Reading reading = {.negative = whole && is_minus(data[length - 1] & 15)};

    for (size_t i = !whole; i < 2 * length - 1; i++)
        add_digit(&reading, i % 2 ? data[i / 2] & 15 : data[i / 2] >> 4);
    return reading;
}

static bool is_digit(int byte)
{
    return byte >= '0' && byte <= '9';
}

static Reading read_free_form(const uint8_t *data, size_t length, bool is_signed)
{
    const Number limit = (Number)1000000000000000 * 1000000000000000;
    Reading reading = {0};

    for (size_t i = 0; i < length; i++) {
        if (is_digit(data[i]) && reading.magnitude >= limit)
            reading.magnitude %= limit;
        if (is_digit(data[i]))
            add_digit(&reading, data[i] - '0');
        reading.negative |= is_signed && (data[i] == '-' || data[i] == ')');
    }
    return reading;
}

static Reading read_floating_sign(const uint8_t *data, size_t length)
{
    size_t first = length;
    while (first && is_digit(data[first - 1]))
        first--;

    Reading reading = read_free_form(data + first, length - first, false);
    reading.negative = first && data[first - 1] == '-';
    return reading;
}

Reading field_read(const Coding *coding, const SortField *field, const char *data)
{
    const uint8_t *bytes = (const uint8_t *)data;
    size_t length = field->length;

    switch (field->format) {
    case FORMAT_BI:
    case FORMAT_FI:
        return read_binary(bytes, length, field->format == FORMAT_FI);
    case FORMAT_ZD:
    case FORMAT_CLO:
        return read_zoned(coding->page, bytes, length, field->format == FORMAT_ZD ? length - 1 : 0);
    case FORMAT_PD:
    case FORMAT_PD0:
        return read_packed(bytes, length, field->format == FORMAT_PD);
    case FORMAT_FS:
        return read_floating_sign(bytes, length);
    case FORMAT_UFF:
    case FORMAT_SFF:
    case FORMAT_CST:
        return read_free_form(bytes, length, field->format != FORMAT_UFF);
    default:
        return format_is_date(field->format) ? (Reading){.magnitude = window_rank(coding, field, data)}
                                             : (Reading){.invalid = true};
    }
}

static bool fail_data(const Coding *coding, const SortField *field, const char *data, Error *error)
{
    Buffer shown = {0};

    for (size_t i = 0; i < field->length; i++) {
        uint8_t byte = data[i];
        bool packed = field->format == FORMAT_PD || field->format == FORMAT_PD0;
        buffer_format(&shown, "%02X", packed ? byte : coding->page->to_ebcdic[byte]);
    }
    fail_abend(error, "S0C7", MSG_SORT_DATA_EXCEPTION,
               "field %zu,%zu holds X'%s', which is not a decimal number", field->start + 1, field->length,
               buffer_text(&shown));
    buffer_free(&shown);
    return false;
}

bool field_number(const Coding *coding, const SortField *field, Bytes record, Number *value, Error *error)
{
    const char *data = field_in(field, record);
    *value = 0;
    if (!data)
        return fail_short_record(field, record, error);

    Reading reading = field_read(coding, field, data);
    if (reading.invalid || (field->format == FORMAT_PD && (data[field->length - 1] & 15) <= 9))
        return fail_data(coding, field, data, error);

    *value = reading.negative ? -reading.magnitude : reading.magnitude;
    return true;
}

bool number_digits(Number value, char *digits, size_t count)
{
    Number wide = value < 0 ? -value : value;

    /* Division of 128 bits is slow, and seldom needed. */
    for (; count && wide > UINT64_MAX; wide /= 10)
        digits[--count] = (char)('0' + wide % 10);
    if (wide > UINT64_MAX)
        return false;

    uint64_t rest = (uint64_t)wide;
    for (; count; rest /= 10)
        digits[--count] = (char)('0' + rest % 10);
    return !rest;
}

static bool store_binary(Number value, bool is_signed, char *data, size_t length)
{
    Number rest = is_signed || value >= 0 ? value : -value;

    for (size_t i = length; i--; rest >>= 8)
        data[i] = (char)(rest & 255);
    return rest == (is_signed && data[0] & 0x80 ? -1 : 0);
}

static bool store_packed(Number value, int sign, char *data, size_t length)
{
    char digits[2 * LONGEST_NUMBER] = {0};
    bool fits = number_digits(value, digits, 2 * length - 1);

    digits[2 * length - 1] = (char)sign;
    for (size_t i = 0; i < length; i++)
        data[i] = (char)((digits[2 * i] & 15) << 4 | (digits[2 * i + 1] & 15));
    return fits;
}

bool field_store(const Coding *coding, const SortField *field, int plus, Number value, char *data)
{
    size_t length = field->length, blanks = 0;
    int sign = value < 0 ? SIGN_MINUS : plus;

    if (field->format == FORMAT_BI || field->format == FORMAT_FI)
        return store_binary(value, field->format == FORMAT_FI, data, length);
    if (field->format == FORMAT_PD)
        return store_packed(value, sign, data, length);

    bool fits = number_digits(value, data, length);
    if (field->format == FORMAT_ZD) {
        data[length - 1] = (char)coding->page->from_ebcdic[sign << 4 | (data[length - 1] & 15)];
        return fits;
    }
    while (fits && blanks + 1 < length && data[blanks] == '0')
        data[blanks++] = ' ';
    if (value < 0 && blanks)
        data[blanks - 1] = '-';
    return fits;
}
