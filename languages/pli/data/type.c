#include "languages/pli/data/type.h"

#include <stdlib.h>

/* The language defines a decimal digit as 3.32 bits. */
enum { HUNDREDTHS_OF_BITS_IN_DIGIT = 332 };

static int smaller(int first, int second)
{
    return first < second ? first : second;
}

static int change_base(int digits, bool to_binary)
{
    int times = to_binary ? HUNDREDTHS_OF_BITS_IN_DIGIT : 100;
    int over = to_binary ? 100 : HUNDREDTHS_OF_BITS_IN_DIGIT;
    int ceiling = (abs(digits) * times + over - 1) / over;

    return digits < 0 ? -ceiling : ceiling;
}

int pli_most_digits(bool binary)
{
    return binary ? MOST_BINARY_DIGITS : MOST_DECIMAL_DIGITS;
}

PliType pli_fixed(bool binary, int precision, int scale)
{
    precision = smaller(precision < 1 ? 1 : precision, pli_most_digits(binary));
    return (PliType){.kind = TYPE_FIXED, .binary = binary, .precision = precision, .scale = scale};
}

PliType pli_float(bool binary, int precision)
{
    precision = smaller(precision, binary ? LONG_BINARY_DIGITS : LONG_DECIMAL_DIGITS);
    return (PliType){.kind = TYPE_FLOAT, .binary = binary, .precision = precision};
}

PliType pli_string(TypeKind kind, long length, bool varying)
{
    return (PliType){.kind = kind,
                     .length = length > LONGEST_STRING ? LONGEST_STRING : (int)length,
                     .varying = varying || length > LONGEST_STRING};
}

bool pli_is_arithmetic(PliType type)
{
    return type.kind == TYPE_FIXED || type.kind == TYPE_FLOAT || type.kind == TYPE_PICTURE;
}

bool pli_is_string(PliType type)
{
    return type.kind == TYPE_CHARACTER || type.kind == TYPE_BIT;
}

bool pli_is_computational(PliType type)
{
    return pli_is_arithmetic(type) || pli_is_string(type);
}

bool pli_is_short(PliType type)
{
    return type.kind == TYPE_FLOAT &&
           type.precision <= (type.binary ? SHORT_BINARY_DIGITS : SHORT_DECIMAL_DIGITS);
}

bool pli_same_type(PliType first, PliType second)
{
    return first.kind == second.kind && first.binary == second.binary &&
           first.precision == second.precision && first.scale == second.scale &&
           first.length == second.length && first.varying == second.varying &&
           text_equal(first.picture ? first.picture : "", second.picture ? second.picture : "");
}

PliType pli_as_arithmetic(PliType type)
{
    switch (type.kind) {
    case TYPE_PICTURE:
        return pli_fixed(false, type.precision, type.scale);
    case TYPE_CHARACTER:
        return pli_fixed(false, MOST_DECIMAL_DIGITS, 0);
    case TYPE_BIT:
        return pli_fixed(true, MOST_BINARY_DIGITS, 0);
    default:
        return type;
    }
}

PliType pli_as_float(PliType type, bool binary)
{
    return pli_float(binary, type.binary == binary ? type.precision : change_base(type.precision, binary));
}

PliType pli_in_base(PliType type, bool binary)
{
    if (type.binary == binary)
        return type;
    if (type.kind == TYPE_FLOAT)
        return pli_as_float(type, binary);
    return pli_fixed(binary, 1 + change_base(type.precision, binary), change_base(type.scale, binary));
}

static int length_in_characters(PliType type)
{
    enum { SIGN_ZERO_AND_POINT = 3, SIGN_POINT_AND_EXPONENT = 6 };

    PliType decimal = pli_in_base(type, false);
    int scale = abs(decimal.scale);

    if (type.kind == TYPE_FLOAT)
        return decimal.precision + SIGN_POINT_AND_EXPONENT;
    if (decimal.scale >= 0 && decimal.scale <= decimal.precision)
        return decimal.precision + SIGN_ZERO_AND_POINT;
    return decimal.precision + SIGN_ZERO_AND_POINT + 1 + (scale > 9) + (scale > 99);
}

PliType pli_as_string(PliType type, TypeKind kind)
{
    if (pli_is_string(type) || (type.kind == TYPE_PICTURE && kind == TYPE_CHARACTER))
        return pli_string(kind, type.length, type.varying);
    if (kind == TYPE_CHARACTER)
        return pli_string(kind, length_in_characters(type), false);

    int digits = type.precision > type.scale ? type.precision - type.scale : 0;
    return pli_string(kind, smaller(type.binary ? digits : change_base(digits, true), MOST_BINARY_DIGITS),
                      false);
}

int64_t pli_power(bool binary, int exponent)
{
    int base = binary ? 2 : 10;
    int64_t power = 1;

    while (exponent-- > 0 && power <= INT64_MAX / base)
        power *= base;
    return power;
}

long pli_bits_of(PliType type)
{
    enum { HALFWORD = 16, WORD = 32, DOUBLEWORD = 64 };

    long prefix = type.varying ? HALFWORD : 0;
    long length = type.length == ANY_LENGTH ? 0 : type.length;

    switch (type.kind) {
    case TYPE_FIXED:
        return type.binary ? WORD : (type.precision / 2 + 1) * BYTE_BITS;
    case TYPE_FLOAT:
        return pli_is_short(type) ? WORD : DOUBLEWORD;
    case TYPE_PICTURE:
    case TYPE_CHARACTER:
        return prefix + length * BYTE_BITS;
    case TYPE_BIT:
        return type.varying ? prefix + (length + BYTE_BITS - 1) / BYTE_BITS * BYTE_BITS : length;
    default:
        return DOUBLEWORD;
    }
}

void pli_describe_type(PliType type, Buffer *text)
{
    static const char *const names[] = {
        [TYPE_UNKNOWN] = "UNKNOWN",     [TYPE_FIXED] = "FIXED", [TYPE_FLOAT] = "FLOAT",
        [TYPE_CHARACTER] = "CHARACTER", [TYPE_BIT] = "BIT",     [TYPE_PICTURE] = "PICTURE",
        [TYPE_LABEL] = "LABEL",         [TYPE_ENTRY] = "ENTRY", [TYPE_FILE] = "FILE",
        [TYPE_STRUCTURE] = "structure",
    };

    if (type.picture) {
        buffer_format(text, "PICTURE '%s'", type.picture);
        return;
    }

    buffer_add_text(text, names[type.kind]);
    if (pli_is_arithmetic(type)) {
        buffer_format(text, " %s(%d", type.binary ? "BINARY" : "DECIMAL", type.precision);
        buffer_format(text, type.scale ? ",%d)" : ")", type.scale);
    } else if (pli_is_string(type)) {
        buffer_format(text, type.length == ANY_LENGTH ? "(*)" : "(%d)", type.length);
        buffer_add_text(text, type.varying ? " VARYING" : "");
    }
}
