/* Values as System/360 keeps them in a record: packed decimal, big-endian binary, hexadecimal floating point
 * and packed bits. Characters stay in the job's code page, as they are in every record. */
#pragma once

#include "languages/pli/data/type.h"

/* `bit` counts from the start of the record. Only a bit string may start inside a byte. False if a
 * floating-point number is too large, and the largest was stored. */
bool pli_encode(PliType type, Datum value, uint8_t *record, long bit);
/* A string points into the record or into `scratch`. False if the bytes are not valid data of the type. */
bool pli_decode(PliType type, const uint8_t *record, long bit, Buffer *scratch, Datum *value);
