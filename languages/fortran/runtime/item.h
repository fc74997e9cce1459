/* The numbers in a list's items, whatever their size. */
#pragma once

#include <stdint.h>
#include <string.h>

#include "languages/fortran/runtime/transfer.h"

/* An item in COMMON may lie at any address. */
typedef union {
    int8_t integer_1;
    int16_t integer_2;
    int32_t integer_4;
    int64_t integer_8;
    float real_4;
    double real_8;
} Number;

static inline Number item_number(ListItem item)
{
    Number number = {.integer_8 = 0};

    memcpy(&number, item.data, item.size < sizeof number ? item.size : sizeof number);
    return number;
}

static inline int64_t item_integer(ListItem item)
{
    Number number = item_number(item);

    return item.size == 1   ? number.integer_1
           : item.size == 2 ? number.integer_2
           : item.size == 4 ? number.integer_4
                            : number.integer_8;
}

static inline double item_real(ListItem item)
{
    Number number = item_number(item);

    return item.size == sizeof(float) ? number.real_4 : number.real_8;
}
