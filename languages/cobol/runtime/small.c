/* Zoned and packed numbers of up to 18 digits, as integers. Most additions and comparisons need no more, and
 * libcob would take each through GMP. */
#include "languages/cobol/runtime/small.h"

/* The codec is fast enough only where it is inlined, so the run time's copy of it is compiled here. */
#pragma GCC visibility push(hidden)
#include "base/decimal.c" /* NOLINT(bugprone-suspicious-include) */
#pragma GCC visibility pop

#include "languages/cobol/runtime/run_time.h"

enum { MOST_DIGITS = 18 };

static const long long powers[MOST_DIGITS + 1] = {
    1,
    10,
    100,
    1000,
    10000,
    100000,
    1000000,
    10000000,
    100000000,
    1000000000,
    10000000000,
    100000000000,
    1000000000000,
    10000000000000,
    100000000000000,
    1000000000000000,
    10000000000000000,
    100000000000000000,
    1000000000000000000,
};

static bool is_small(const cob_field *item)
{
    size_t digits = COB_FIELD_DIGITS(item);
    size_t size = COB_FIELD_TYPE(item) == COB_TYPE_NUMERIC_PACKED ? digits / 2 + 1 : digits;
    bool decimal =
        COB_FIELD_TYPE(item) == COB_TYPE_NUMERIC_PACKED || COB_FIELD_TYPE(item) == COB_TYPE_NUMERIC_DISPLAY;

    /* A P in the picture, or a separate sign, makes the size differ. */
    return decimal && digits && digits <= MOST_DIGITS && item->size == size && COB_FIELD_SCALE(item) >= 0 &&
           (size_t)COB_FIELD_SCALE(item) <= digits && !COB_FIELD_SIGN_LEADING(item) &&
           !COB_FIELD_BLANK_ZERO(item);
}

static bool is_packed(const cob_field *item)
{
    return COB_FIELD_TYPE(item) == COB_TYPE_NUMERIC_PACKED;
}

__attribute__((flatten)) bool small_read(const cob_field *item, Small *number)
{
    if (!is_small(item))
        return false;

    DecimalReading reading = is_packed(item)
                                 ? packed_read(item->data, item->size)
                                 : zoned_read(item->data, item->size, item->size - 1, run_time.to_zoned);
    uint64_t magnitude = (uint64_t)reading.magnitude;
    bool is_minus = reading.sign == DECIMAL_MINUS && COB_FIELD_HAVE_SIGN(item);

    if (reading.has_bad_digit || magnitude >= (uint64_t)powers[COB_FIELD_DIGITS(item)])
        return false;

    *number = (Small){is_minus ? -(long long)magnitude : (long long)magnitude, COB_FIELD_SCALE(item)};
    return is_minus || reading.sign == DECIMAL_PLUS || reading.sign == DECIMAL_UNSIGNED;
}

static bool raise_scale(Small *number, int scale)
{
    return scale >= number->scale &&
           !__builtin_mul_overflow(number->value, powers[scale - number->scale], &number->value);
}

__attribute__((flatten)) bool small_add(cob_field *result, Small other, int sign)
{
    Small own;
    long long sum;

    if (!small_read(result, &own) || !raise_scale(&other, own.scale) ||
        (sign < 0 ? __builtin_sub_overflow(own.value, other.value, &sum)
                  : __builtin_add_overflow(own.value, other.value, &sum)))
        return false;

    long long limit = powers[COB_FIELD_DIGITS(result)];
    if (sum >= limit || sum <= -limit || (sum < 0 && !COB_FIELD_HAVE_SIGN(result)))
        return false;

    int written_sign = COB_FIELD_HAVE_SIGN(result) ? decimal_sign_of(sum, DECIMAL_PLUS) : DECIMAL_UNSIGNED;
    if (is_packed(result))
        packed_write(sum, written_sign, result->data, result->size);
    else
        zoned_write(sum, written_sign, result->data, result->size, result->size - 1, run_time.from_zoned);
    return true;
}

bool small_compare(const cob_field *item, Small other, int *order)
{
    Small own;
    if (!small_read(item, &own))
        return false;

    int scale = own.scale > other.scale ? own.scale : other.scale;
    if (!raise_scale(&own, scale) || !raise_scale(&other, scale))
        return false;

    *order = (own.value > other.value) - (own.value < other.value);
    return true;
}
