/* A number as decimal digits: the exact middle step of conversions and of editing. */
#pragma once

#include "languages/pli/data/type.h"

enum { MOST_DIGITS_KEPT = 48 };

/* The value is the digits, as an integer, times ten to the exponent. Zero has no digits. */
typedef struct {
    bool negative;
    int count, exponent;
    char digits[MOST_DIGITS_KEPT]; /* from 0 to 9; the first is not 0 */
} Digits;

/* From a FIXED or FLOAT value. */
Digits digits_of(Datum value, PliType type);
void digits_append(Digits *number, int digit);

/* Reads an arithmetic constant between blanks; all blanks are zero. `decimals` places the point if the text
 * has none. On failure, `bad` is the offset of the character at fault. */
bool digits_parse(Bytes text, int decimals, Digits *number, size_t *bad);

/* The digit that counts this power of ten. */
int digits_at(const Digits *number, int power);
/* The lowest power of ten that exceeds the number. */
int digits_magnitude(const Digits *number);

double digits_to_real(const Digits *number);
/* Drops low digits. False if high ones were dropped too. */
bool digits_to_decimal(const Digits *number, PliType type, int64_t *integer);

/* These add the number, rounded, with no padding. A number below 1 starts with 0 only if asked to. */
void digits_write_fixed(Digits number, int decimals, bool leading_zero, Buffer *text);
void digits_write_float(Digits number, int decimals, int significant, bool leading_zero, Buffer *text);
