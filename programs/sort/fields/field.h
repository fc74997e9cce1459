/* A field of a record, and the number that it holds. A variable record starts with its descriptor word
 * throughout the sort, as its positions do. */
#pragma once

#include "base/code_page.h"

__extension__ typedef __int128 Number; /* 31 digits and more */

enum { MOST_DIGITS = 31, LONGEST_NUMBER = 44 };

typedef enum {
    FORMAT_NONE,
    FORMAT_CH,
    FORMAT_AQ,
    FORMAT_AC,
    FORMAT_SS,
    FORMAT_BI, /* from here on they are numbers */
    FORMAT_FI,
    FORMAT_ZD,
    FORMAT_PD,
    FORMAT_PD0,
    FORMAT_FS,
    FORMAT_UFF,
    FORMAT_SFF,
    FORMAT_CST,
    FORMAT_CLO,
    FORMAT_Y2T, /* from here on they are dates, whose value is their rank (window.h) */
    FORMAT_Y2U,
    FORMAT_Y2V,
    FORMAT_Y2W,
    FORMAT_Y2X,
    FORMAT_Y2Y,
    FORMAT_Y2C,
    FORMAT_Y2P,
    FORMAT_Y2D,
    FORMAT_Y2B,
} FieldFormat;

typedef struct {
    size_t start, length; /* counted from 0 */
    FieldFormat format;
    char *parsed; /* where the bytes of a %nn field are; NULL for a field of the record */
} SortField;

/* What the records at some point of a sort are like. */
typedef struct {
    bool variable;
    size_t length; /* the greatest, with the descriptor word */
} Shape;

/* How bytes are read and ordered. The tables are indexed by host bytes. */
typedef struct {
    const CodePage *page;
    uint8_t characters[256], alternate[256], stored[256];
    uint8_t replaced[256]; /* what TRAN=ALTSEQ makes of a byte */
    bool unsigned_zero;    /* NOSZERO */
    int century_start;     /* the first year that two digits can mean */
} Coding;

void coding_start(Coding *coding, const CodePage *page, bool ascii_order);
/* The weights by which a field's bytes are ordered; NULL if it is ordered by its value. */
const uint8_t *coding_weights(const Coding *coding, const SortField *field);

/* FORMAT_NONE if there is no such name. Only the second knows the formats of dates. */
FieldFormat format_find(Bytes name);
FieldFormat format_find_any(Bytes name);
size_t format_longest(FieldFormat format);
/* How many digits the field's value can need. */
int field_digits(const SortField *field);

static inline bool format_is_numeric(FieldFormat format)
{
    return format >= FORMAT_BI && format < FORMAT_Y2T;
}

static inline bool format_is_date(FieldFormat format)
{
    return format >= FORMAT_Y2T;
}

/* NULL if the record is too short. */
static inline const char *field_in(const SortField *field, Bytes record)
{
    if (field->parsed)
        return field->parsed;
    return field->start + field->length <= record.length ? record.data + field->start : NULL;
}

bool fail_short_record(const SortField *field, Bytes record, Error *error);

typedef struct {
    Number magnitude;
    bool negative, invalid;
} Reading;

/* Any bytes give a value, as they do when IBM's sort compares them. */
Reading field_read(const Coding *coding, const SortField *field, const char *data);
/* For arithmetic: invalid decimal data is abend S0C7. */
bool field_number(const Coding *coding, const SortField *field, Bytes record, Number *value, Error *error);
/* Writes BI, FI, ZD, PD or FS, with the sign code `plus` for a positive decimal. False if digits were lost.
 */
bool field_store(const Coding *coding, const SortField *field, int plus, Number value, char *data);

enum { SIGN_PLUS = 0xC, SIGN_MINUS = 0xD, SIGN_NONE = 0xF };

/* The last `count` digits of a number's magnitude, as characters. False if it has more. */
bool number_digits(Number value, char *digits, size_t count);
