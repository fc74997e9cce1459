/* The count, total and extremes of some numbers. */
#pragma once

#include "programs/sort/fields/field.h"

/* Starts as {0}. */
typedef struct {
    long count;
    Decimal total, minimum, maximum;
} Tally;

typedef enum { TALLY_COUNT, TALLY_TOTAL, TALLY_MINIMUM, TALLY_MAXIMUM, TALLY_AVERAGE } TallyKind;

static inline void tally_add(Tally *tally, Decimal value)
{
    if (!tally->count || value < tally->minimum)
        tally->minimum = value;
    if (!tally->count || value > tally->maximum)
        tally->maximum = value;
    (void)__builtin_add_overflow(tally->total, value, &tally->total);
    tally->count++;
}

static inline Decimal tally_value(const Tally *tally, TallyKind kind)
{
    const Decimal values[] = {tally->count, tally->total, tally->minimum, tally->maximum,
                              tally->count ? tally->total / tally->count : 0};
    return values[kind];
}
