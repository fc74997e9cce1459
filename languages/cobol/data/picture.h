/* What a PICTURE clause says of its item. */
#pragma once

#include "base/text.h"

enum { LONGEST_DATA_ITEM = 999999999 };

typedef enum {
    PICTURE_TEXT,
    PICTURE_NUMERIC,
    PICTURE_EDITED, /* a number with its punctuation, or text with insertions */
    PICTURE_NATIONAL,
    PICTURE_DOUBLE_BYTE,
} DataCategory;

typedef struct {
    DataCategory category;
    size_t positions; /* characters or digits that are stored */
    long scale;       /* decimal places; negative if P's follow the digits */
    bool is_signed;
    char odd_symbol; /* the first that only a CURRENCY SIGN clause could explain, or 0 */
} DataPicture;

/* False unless each count in parentheses is a number up to `longest`. */
bool data_picture_parse(const char *text, long longest, DataPicture *picture);
