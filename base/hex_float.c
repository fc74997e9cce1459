#include "base/hex_float.h"

#include <math.h>
#include <string.h>

enum { SIGN_BIT = 0x80, EXPONENT_BIAS = 64, LARGEST_EXPONENT = 127, BITS_IN_DIGIT = 4, BITS_IN_BYTE = 8 };

static int fraction_bits(size_t length)
{
    return BITS_IN_BYTE * (int)(length - 1);
}

double hex_float_read(const void *field, size_t length)
{
    const char *bytes = field;
    int exponent = (bytes[0] & LARGEST_EXPONENT) - EXPONENT_BIAS;
    double fraction = (double)bytes_big_endian((Bytes){bytes + 1, length - 1});
    double value = ldexp(fraction, BITS_IN_DIGIT * exponent - fraction_bits(length));

    return bytes[0] & SIGN_BIT ? -value : value;
}

HexFloatResult hex_float_write(double value, void *field, size_t length)
{
    uint8_t *bytes = memset(field, 0, length), sign = signbit(value) ? SIGN_BIT : 0;
    int power = 0;

    frexp(isfinite(value) ? value : 0, &power);
    int exponent = power > 0 ? (power + BITS_IN_DIGIT - 1) / BITS_IN_DIGIT : power / BITS_IN_DIGIT;

    if (!isfinite(value) || exponent + EXPONENT_BIAS > LARGEST_EXPONENT) {
        memset(bytes, UINT8_MAX, length);
        bytes[0] = sign | LARGEST_EXPONENT;
        return HEX_FLOAT_OVERFLOW;
    }
    if (exponent + EXPONENT_BIAS < 0)
        return HEX_FLOAT_UNDERFLOW;

    uint64_t fraction = (uint64_t)ldexp(fabs(value), fraction_bits(length) - BITS_IN_DIGIT * exponent);
    bytes_put_big_endian(fraction, bytes, length);
    bytes[0] = sign | (fraction ? exponent + EXPONENT_BIAS : 0);
    return HEX_FLOAT_OK;
}
