#include "languages/pli/data/encoding.h"

#include "base/decimal.h"
#include "base/hex_float.h"

enum { HIGH_BIT = 0x80, LENGTH_BYTES = 2 };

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

static bool get_packed(const uint8_t *bytes, long size, int64_t *integer)
{
    DecimalReading reading = packed_read(bytes, size);

    *integer = (int64_t)decimal_value(reading);
    return decimal_is_valid(reading);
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

bool pli_encode(PliType type, Datum value, uint8_t *record, long bit)
{
    uint8_t *bytes = record + bit / BYTE_BITS;
    long size = pli_bits_of(type) / BYTE_BITS;

    /* A zero is stored with no sign. */
    if (type.kind == TYPE_FLOAT)
        return hex_float_write(value.real == 0 ? 0 : value.real, bytes, size) != HEX_FLOAT_OVERFLOW;

    /* Lost high digits are SIZE's business, and the assignment has seen to that. */
    if (type.kind == TYPE_FIXED && !type.binary)
        packed_write(value.integer, decimal_sign_of(value.integer, DECIMAL_PLUS), bytes, size);
    else if (type.kind == TYPE_FIXED)
        put_number((uint64_t)value.integer, bytes, size);
    else
        put_string(type, value.text, record, bit);
    return true;
}

bool pli_decode(PliType type, const uint8_t *record, long bit, Buffer *scratch, Datum *value)
{
    const uint8_t *bytes = record + bit / BYTE_BITS;
    long size = pli_bits_of(type) / BYTE_BITS;

    if (type.kind == TYPE_FIXED && !type.binary)
        return get_packed(bytes, size, &value->integer);

    if (type.kind == TYPE_FIXED)
        value->integer = (int32_t)get_number(bytes, size);
    else if (type.kind == TYPE_FLOAT)
        value->real = hex_float_read(bytes, size);
    else
        return get_string(type, record, bit, scratch, &value->text);
    return true;
}
