#include "languages/pli/data/encoding.h"

#include <math.h>
#include <stdlib.h>

enum { PLUS_SIGN = 0xC, MINUS_SIGN = 0xD, OTHER_MINUS_SIGN = 0xB, LOW_HALF = 0x0F, HIGH_BIT = 0x80 };

enum { EXPONENT_BIAS = 64, LARGEST_EXPONENT = 127, LENGTH_BYTES = 2 };

static void put_number(uint64_t number, uint8_t *bytes, long size)
{
    for (; size--; number >>= BYTE_BITS)
        bytes[size] = (uint8_t)number;
}

static uint64_t get_number(const uint8_t *bytes, long size)
{
    uint64_t number = 0;

    while (size--)
        number = number << BYTE_BITS | *bytes++;
    return number;
}

static uint64_t pack(int64_t integer)
{
    uint64_t packed = integer < 0 ? MINUS_SIGN : PLUS_SIGN;

    for (int shift = 4; integer && shift < 64; shift += 4, integer /= 10)
        packed |= (uint64_t)llabs(integer % 10) << shift;
    return packed;
}

static bool unpack(uint64_t packed, int64_t *integer)
{
    unsigned sign = packed & LOW_HALF;
    int64_t power = sign == MINUS_SIGN || sign == OTHER_MINUS_SIGN ? -1 : 1;

    for (*integer = 0; packed >>= 4; power *= 10) {
        if ((packed & LOW_HALF) > 9)
            return false;
        *integer += (int64_t)(packed & LOW_HALF) * power;
    }
    return sign > 9;
}

static void put_float(double real, uint8_t *bytes, long size)
{
    int binary_exponent = 0;
    double fraction = isfinite(real) ? frexp(fabs(real), &binary_exponent) : 0;
    int exponent = (int)ceil(binary_exponent / 4.0);

    if (fraction == 0 || exponent + EXPONENT_BIAS < 0) {
        put_number(0, bytes, size);
        return;
    }

    bytes[0] = (real < 0 ? HIGH_BIT : 0) | ((exponent + EXPONENT_BIAS) & LARGEST_EXPONENT);
    put_number((uint64_t)ldexp(fraction, binary_exponent - 4 * exponent + (int)(size - 1) * BYTE_BITS),
               bytes + 1, size - 1);
}

static double get_float(const uint8_t *bytes, long size)
{
    int exponent = 4 * ((bytes[0] & LARGEST_EXPONENT) - EXPONENT_BIAS) - (int)(size - 1) * BYTE_BITS;
    double real = ldexp((double)get_number(bytes + 1, size - 1), exponent);

    return bytes[0] & HIGH_BIT ? -real : real;
}

static void put_string(PliType type, Bytes text, uint8_t *record, long bit)
{
    text = bytes_slice(text, 0, type.length);
    if (type.varying) {
        put_number(text.length, record + bit / BYTE_BITS, LENGTH_BYTES);
        bit += LENGTH_BYTES * BYTE_BITS;
    }

    if (type.kind != TYPE_BIT) {
        bytes_to_field(text, (char *)record + bit / BYTE_BITS, type.length);
        return;
    }

    for (size_t i = 0; i < (size_t)type.length; i++, bit++) {
        uint8_t *byte = &record[bit / BYTE_BITS];
        unsigned mask = HIGH_BIT >> bit % BYTE_BITS;

        *byte = i < text.length && text.data[i] == '1' ? *byte | mask : *byte & ~mask;
    }
}

static bool get_string(PliType type, const uint8_t *record, long bit, Buffer *scratch, Bytes *text)
{
    size_t length = type.varying ? get_number(record + bit / BYTE_BITS, LENGTH_BYTES) : (size_t)type.length;

    bit += type.varying ? LENGTH_BYTES * BYTE_BITS : 0;
    if (length > (size_t)type.length)
        return false;

    *text = (Bytes){(const char *)record + bit / BYTE_BITS, length};
    if (type.kind != TYPE_BIT)
        return true;

    buffer_truncate(scratch, 0);
    for (; scratch->length < length; bit++)
        buffer_add_byte(scratch, record[bit / BYTE_BITS] & HIGH_BIT >> bit % BYTE_BITS ? '1' : '0');
    text->data = buffer_text(scratch);
    return true;
}

void pli_encode(PliType type, Datum value, uint8_t *record, long bit)
{
    uint8_t *bytes = record + bit / BYTE_BITS;
    long size = pli_bits_of(type) / BYTE_BITS;

    if (type.kind == TYPE_FIXED)
        put_number(type.binary ? (uint64_t)value.integer : pack(value.integer), bytes, size);
    else if (type.kind == TYPE_FLOAT)
        put_float(value.real, bytes, size);
    else
        put_string(type, value.text, record, bit);
}

bool pli_decode(PliType type, const uint8_t *record, long bit, Buffer *scratch, Datum *value)
{
    const uint8_t *bytes = record + bit / BYTE_BITS;
    long size = pli_bits_of(type) / BYTE_BITS;

    if (type.kind == TYPE_FIXED && !type.binary)
        return unpack(get_number(bytes, size), &value->integer);

    if (type.kind == TYPE_FIXED)
        value->integer = (int32_t)get_number(bytes, size);
    else if (type.kind == TYPE_FLOAT)
        value->real = get_float(bytes, size);
    else
        return get_string(type, record, bit, scratch, &value->text);
    return true;
}
