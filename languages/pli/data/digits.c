#include "languages/pli/data/digits.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { LARGEST_EXPONENT = 9999, TEXT_SIZE = 80 };

void digits_append(Digits *number, int digit)
{
    if (number->count == MOST_DIGITS_KEPT)
        number->exponent++;
    else if (number->count || digit)
        number->digits[number->count++] = (char)digit;
}

static Digits digits_of_integer(int64_t integer, int scale)
{
    Digits number = {.negative = integer < 0, .exponent = -scale};
    char backwards[TEXT_SIZE];
    int count = 0;

    for (; integer; integer /= 10)
        backwards[count++] = (char)llabs(integer % 10);
    while (count)
        digits_append(&number, backwards[--count]);
    return number;
}

static Digits digits_of_real(double real, int significant)
{
    char text[TEXT_SIZE];
    Digits number = {0};
    size_t bad;

    snprintf(text, sizeof text, "%.*E", significant - 1, real);
    digits_parse(bytes_of(text), 0, &number, &bad);
    return number;
}

Digits digits_of(Datum value, PliType type)
{
    if (type.kind == TYPE_FLOAT)
        return digits_of_real(value.real, LONG_DECIMAL_DIGITS);
    if (type.binary && type.scale)
        return digits_of_real(ldexp((double)value.integer, -type.scale), MOST_DIGITS_KEPT);
    return digits_of_integer(value.integer, type.scale);
}

static int next_of(Bytes text, size_t at)
{
    return at < text.length ? toupper((unsigned char)text.data[at]) : EOF;
}

static bool take_sign(Bytes text, size_t *at)
{
    int sign = next_of(text, *at);

    *at += sign == '+' || sign == '-';
    return sign == '-';
}

static bool take_mantissa(Bytes text, size_t *at, int decimals, Digits *number)
{
    bool point = false;
    bool any = false;

    for (int next; isdigit(next = next_of(text, *at)) || (next == '.' && !point); ++*at) {
        if (next == '.') {
            point = true;
        } else {
            digits_append(number, next - '0');
            number->exponent -= point;
            any = true;
        }
    }
    number->exponent -= point ? 0 : decimals;
    return any;
}

static bool take_exponent(Bytes text, size_t *at, Digits *number)
{
    int next = next_of(text, *at);
    if (next != 'E' && next != '+' && next != '-')
        return true;

    *at += next == 'E';
    bool negative = take_sign(text, at);
    size_t start = *at;
    int exponent = 0;

    for (; isdigit(next_of(text, *at)) && exponent < LARGEST_EXPONENT; ++*at)
        exponent = exponent * 10 + next_of(text, *at) - '0';
    number->exponent += negative ? -exponent : exponent;
    return *at > start;
}

bool digits_parse(Bytes text, int decimals, Digits *number, size_t *bad)
{
    size_t at = 0;

    *number = (Digits){0};
    text = bytes_trim_end(text);
    if (!text.length)
        return true;

    while (next_of(text, at) == ' ')
        at++;
    number->negative = take_sign(text, &at);

    bool sound = take_mantissa(text, &at, decimals, number) && take_exponent(text, &at, number);
    *bad = at < text.length ? at : text.length - 1;
    return sound && at == text.length;
}

int digits_magnitude(const Digits *number)
{
    return number->count ? number->count + number->exponent : -LARGEST_EXPONENT;
}

int digits_at(const Digits *number, int power)
{
    int index = number->count + number->exponent - 1 - power;

    return index >= 0 && index < number->count ? number->digits[index] : 0;
}

/* Half goes away from zero. */
static void digits_round(Digits *number, int power)
{
    if (power <= number->exponent)
        return;

    bool carry = digits_at(number, power - 1) >= 5;
    int kept = digits_magnitude(number) - power;

    number->count = kept > 0 ? kept : 0;
    number->exponent = power;
    if (!carry)
        return;

    for (; number->count && number->digits[number->count - 1] == 9; number->count--)
        number->exponent++;
    if (number->count)
        number->digits[number->count - 1]++;
    else
        digits_append(number, 1);
}

double digits_to_real(const Digits *number)
{
    char text[TEXT_SIZE] = "0";

    for (int i = 0; i < number->count; i++)
        text[i + 1] = (char)('0' + number->digits[i]);
    snprintf(text + number->count + 1, sizeof text - number->count - 1, "E%d", number->exponent);

    double real = strtod(text, NULL);
    return number->negative ? -real : real;
}

bool digits_to_decimal(const Digits *number, PliType type, int64_t *integer)
{
    int64_t kept = 0;

    for (int power = type.precision - type.scale - 1; power >= -type.scale; power--)
        kept = kept * 10 + digits_at(number, power);
    *integer = number->negative ? -kept : kept;
    return digits_magnitude(number) <= type.precision - type.scale;
}

void digits_write_fixed(Digits number, int decimals, bool leading_zero, Buffer *text)
{
    digits_round(&number, -decimals);

    int whole = digits_magnitude(&number);
    if (whole < 1)
        whole = leading_zero || !decimals;

    if (number.negative && number.count)
        buffer_add_byte(text, '-');
    for (int power = whole - 1; power >= -decimals; power--) {
        if (power == -1)
            buffer_add_byte(text, '.');
        buffer_add_byte(text, (char)('0' + digits_at(&number, power)));
    }
}

void digits_write_float(Digits number, int decimals, int significant, bool leading_zero, Buffer *text)
{
    digits_round(&number, digits_magnitude(&number) - significant);

    int exponent = number.count ? digits_magnitude(&number) - (significant - decimals) : 0;
    number.exponent -= exponent;
    digits_write_fixed(number, decimals, leading_zero, text);
    buffer_format(text, "E%+03d", exponent);
}
