/* IBM's hexadecimal floating point, of 4 or 8 bytes: a sign, a power of 16 in excess 64, and a fraction. */
#pragma once

#include "base/text.h"

typedef enum {
    HEX_FLOAT_OK,
    HEX_FLOAT_UNDERFLOW, /* zero was written, as the processor does when the interruption is masked */
    HEX_FLOAT_OVERFLOW,  /* the largest number was written. An infinity and a NaN count as this */
} HexFloatResult;

/* A long number has up to three bits more than a double, and is rounded. */
double hex_float_read(const void *field, size_t length);
/* Bits that do not fit are cut off, as the processor cuts them. */
HexFloatResult hex_float_write(double value, void *field, size_t length);
