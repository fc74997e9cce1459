#include "base/decimal.h"

#include <endian.h>
#include <string.h>

/* Arithmetic of 64 bits is much faster than that of 128, and holds this many digits. */
enum { NARROW_DIGITS = 18, NARROW_PACKED_BYTES = 9 };

enum { LOW_HALF = 0x0F, HALF_BITS = 4 };

static uint8_t translate(const uint8_t *table, uint8_t code)
{
    return table ? table[code] : code;
}

static uint8_t join_halves(unsigned high, unsigned low)
{
    return (uint8_t)(high << HALF_BITS | low);
}

/* Adding 6 to a half byte carries only if it is above 9. */
static unsigned carry_of(unsigned pair)
{
    return ((pair + 0x66) ^ pair ^ 0x66) & 0x110;
}

static unsigned value_of_pair(unsigned pair)
{
    return pair - 6 * (pair >> HALF_BITS);
}

bool packed_has_digits(const void *field, size_t length)
{
    const uint8_t *bytes = field;
    unsigned carries = carry_of(bytes[length - 1] >> HALF_BITS);

    for (size_t i = 0; i + 1 < length; i++)
        carries |= carry_of(bytes[i]);
    return !carries;
}

bool packed_is_valid(const void *field, size_t length)
{
    return decimal_sign_is_valid(((const uint8_t *)field)[length - 1] & LOW_HALF) &&
           packed_has_digits(field, length);
}

DecimalReading packed_read(const void *field, size_t length)
{
    const uint8_t *bytes = field;
    uint8_t last = bytes[length - 1];
    unsigned carries = carry_of(last >> HALF_BITS);
    uint64_t narrow = 0;
    size_t i = 0;

    for (; i + 1 < length && i < NARROW_PACKED_BYTES; i++) {
        narrow = narrow * 100 + value_of_pair(bytes[i]);
        carries |= carry_of(bytes[i]);
    }

    Decimal wide = narrow;
    for (; i + 1 < length; i++) {
        wide = wide * 100 + value_of_pair(bytes[i]);
        carries |= carry_of(bytes[i]);
    }
    return (DecimalReading){wide * 10 + (last >> HALF_BITS), last & LOW_HALF, carries != 0};
}

/* Reads eight plain digits of the host at once, by joining them in twos, fours and eights. */
static bool read_eight_digits(const uint8_t *bytes, uint64_t *number)
{
    const uint64_t ones = 0x0101010101010101;
    uint64_t word;

    memcpy(&word, bytes, sizeof word);
    word = le64toh(word) ^ '0' * ones;
    if ((word | (word + 6 * ones)) & 0xF0 * ones)
        return false;

    word = (word * 10 + (word >> 8)) & 0x00FF00FF00FF00FF;
    word = (word * 100 + (word >> 16)) & 0x0000FFFF0000FFFF;
    *number = *number * 100000000 + (uint32_t)(word * 10000 + (word >> 32));
    return true;
}

DecimalReading zoned_read(const void *field, size_t length, size_t sign_index, const uint8_t *to_ebcdic)
{
    const uint8_t *bytes = field;
    DecimalReading reading = {.sign = translate(to_ebcdic, bytes[sign_index]) >> HALF_BITS};
    uint64_t narrow = 0;
    size_t i = 0;

    while (to_ebcdic && i + 8 <= length && i + 8 <= NARROW_DIGITS && read_eight_digits(bytes + i, &narrow))
        i += 8;
    for (; i < length && i < NARROW_DIGITS; i++) {
        int digit = translate(to_ebcdic, bytes[i]) & LOW_HALF;

        narrow = narrow * 10 + digit;
        reading.has_bad_digit |= digit > 9;
    }
    for (reading.magnitude = narrow; i < length; i++) {
        int digit = translate(to_ebcdic, bytes[i]) & LOW_HALF;

        reading.magnitude = reading.magnitude * 10 + digit;
        reading.has_bad_digit |= digit > 9;
    }
    return reading;
}

bool decimal_digits(Decimal value, char *digits, size_t count)
{
    static const char pairs[] =
        "00010203040506070809101112131415161718192021222324252627282930313233343536373839"
        "40414243444546474849505152535455565758596061626364656667686970717273747576777879"
        "8081828384858687888990919293949596979899";
    Decimal wide = value < 0 ? -value : value;

    for (; count && wide > UINT64_MAX; wide /= 10)
        digits[--count] = (char)('0' + wide % 10);
    if (wide > UINT64_MAX)
        return false;

    uint64_t rest = (uint64_t)wide;
    for (; count >= 2; rest /= 100) {
        count -= 2;
        memcpy(digits + count, pairs + 2 * (rest % 100), 2);
    }
    if (count)
        digits[0] = (char)('0' + rest % 10);
    return count ? rest < 10 : !rest;
}

static bool write_narrow_packed(uint64_t rest, int sign, uint8_t *bytes, size_t length)
{
    bytes[--length] = join_halves(rest % 10, sign);
    for (rest /= 10; length; rest /= 100)
        bytes[--length] = join_halves(rest / 10 % 10, rest % 10);
    return !rest;
}

bool packed_write(Decimal value, int sign, void *field, size_t length)
{
    Decimal rest = value < 0 ? -value : value;
    uint8_t *bytes = field;

    if (rest <= UINT64_MAX)
        return write_narrow_packed((uint64_t)rest, sign, bytes, length);

    bytes[--length] = join_halves((unsigned)(rest % 10), sign);
    for (rest /= 10; length; rest /= 100)
        bytes[--length] = join_halves((unsigned)(rest / 10 % 10), (unsigned)(rest % 10));
    return !rest;
}

bool zoned_write(Decimal value, int sign, void *field, size_t length, size_t sign_index,
                 const uint8_t *from_ebcdic)
{
    uint8_t *bytes = field;
    bool fits = decimal_digits(value, field, length);

    /* The digits are the same in every page of the host. */
    for (size_t i = 0; !from_ebcdic && i < length; i++)
        bytes[i] = join_halves(DECIMAL_UNSIGNED, bytes[i] & LOW_HALF);
    bytes[sign_index] = translate(from_ebcdic, join_halves(sign, bytes[sign_index] & LOW_HALF));
    return fits;
}

bool decimal_pack(Bytes zoned, const uint8_t *to_ebcdic, void *packed, size_t length)
{
    uint8_t *bytes = memset(packed, 0, length);
    bool fits = true;

    bytes[length - 1] = translate(to_ebcdic, zoned.data[zoned.length - 1]) >> HALF_BITS;
    for (size_t half = 1; half <= zoned.length; half++) {
        unsigned digit = translate(to_ebcdic, zoned.data[zoned.length - half]) & LOW_HALF;

        if (half / 2 < length)
            bytes[length - 1 - half / 2] |= half % 2 ? digit << HALF_BITS : digit;
        else
            fits &= !digit;
    }
    return fits;
}

/* The sign is half 0. Those beyond the field are zeros. */
static unsigned half_from_right(Bytes packed, size_t half)
{
    uint8_t byte = half / 2 < packed.length ? packed.data[packed.length - 1 - half / 2] : 0;
    return half % 2 ? byte >> HALF_BITS : byte & LOW_HALF;
}

bool decimal_unpack(Bytes packed, const uint8_t *from_ebcdic, void *zoned, size_t length)
{
    uint8_t *bytes = zoned;
    bool fits = true;

    for (size_t half = 1; half <= length; half++) {
        unsigned zone = half == 1 ? half_from_right(packed, 0) : DECIMAL_UNSIGNED;
        bytes[length - half] = translate(from_ebcdic, join_halves(zone, half_from_right(packed, half)));
    }
    for (size_t half = length + 1; half < 2 * packed.length; half++)
        fits &= !half_from_right(packed, half);
    return fits;
}
