/* IBM's packed and zoned decimal numbers.
 *
 * A packed number has two digits to a byte, and its sign in the last half byte. A zoned one has a digit in
 * the low half of each EBCDIC byte, and its sign in the high half of the last or the first. The functions for
 * zoned numbers take a code page's table, for characters of the host, or NULL for EBCDIC ones. */
#pragma once

#include "base/text.h"

__extension__ typedef __int128 Decimal;

enum { DECIMAL_PLUS = 0xC, DECIMAL_MINUS = 0xD, DECIMAL_UNSIGNED = 0xF };

/* No function that takes or gives a Decimal is for a field of more digits. */
enum { DECIMAL_DIGITS_HELD = 37 };

typedef struct {
    Decimal magnitude; /* a half byte above 9 counts with its own value */
    int sign;          /* the half byte, whatever it is */
    bool has_bad_digit;
} DecimalReading;

static inline bool decimal_sign_is_valid(int sign)
{
    return sign > 9;
}

static inline bool decimal_sign_is_minus(int sign)
{
    return sign == DECIMAL_MINUS || sign == 0xB;
}

/* Whether the processor would take it without a data exception. */
static inline bool decimal_is_valid(DecimalReading reading)
{
    return !reading.has_bad_digit && decimal_sign_is_valid(reading.sign);
}

static inline Decimal decimal_value(DecimalReading reading)
{
    return decimal_sign_is_minus(reading.sign) ? -reading.magnitude : reading.magnitude;
}

/* DECIMAL_MINUS for a negative value, and else `plus`. */
static inline int decimal_sign_of(Decimal value, int plus)
{
    return value < 0 ? DECIMAL_MINUS : plus;
}

/* A field has at least one byte. The first of these two does not look at the sign. */
bool packed_has_digits(const void *field, size_t length);
bool packed_is_valid(const void *field, size_t length);

DecimalReading packed_read(const void *field, size_t length);
DecimalReading zoned_read(const void *field, size_t length, size_t sign_index, const uint8_t *to_ebcdic);

/* These write the value's magnitude with the sign that is given. They are false if high digits were lost. */
bool packed_write(Decimal value, int sign, void *field, size_t length);
bool zoned_write(Decimal value, int sign, void *field, size_t length, size_t sign_index,
                 const uint8_t *from_ebcdic);
/* The same as plain digits of the host, with leading zeros. */
bool decimal_digits(Decimal value, char *digits, size_t count);

/* The instructions PACK and UNPK, for fields of any length that do not overlap. They check no digit and no
 * sign, and are false only if a half byte other than zero was lost. */
bool decimal_pack(Bytes zoned, const uint8_t *to_ebcdic, void *packed, size_t length);
bool decimal_unpack(Bytes packed, const uint8_t *from_ebcdic, void *zoned, size_t length);
