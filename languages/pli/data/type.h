/* PL/I's data types, and the precision rules that relate them. The compiler and the run time share them.
 *
 * A fixed-point value is an integer that counts units of its last place. A floating-point value is a double;
 * a short one is kept to six hexadecimal digits. A bit string is a string of the characters 0 and 1. */
#pragma once

#include "base/text.h"

enum {
    MOST_DECIMAL_DIGITS = 15,
    MOST_BINARY_DIGITS = 31,
    SHORT_DECIMAL_DIGITS = 6,
    SHORT_BINARY_DIGITS = 21,
    LONG_DECIMAL_DIGITS = 16,
    LONG_BINARY_DIGITS = 53,
    LARGEST_SCALE = 127,
    LONGEST_STRING = 32767,
    ANY_LENGTH = -1, /* CHARACTER(*) */
    BYTE_BITS = 8,
};

/* Object modules hold these numbers, so a new kind goes last. */
typedef enum {
    TYPE_UNKNOWN, /* after a fault that has been reported */
    TYPE_FIXED,
    TYPE_FLOAT,
    TYPE_PICTURE, /* numeric; a character picture is TYPE_CHARACTER */
    TYPE_CHARACTER,
    TYPE_BIT,
    TYPE_LABEL,
    TYPE_ENTRY,
    TYPE_FILE,
    TYPE_STRUCTURE,
} TypeKind;

typedef struct {
    TypeKind kind;
    bool binary;
    int precision, scale;
    int length; /* the most, if it is varying */
    bool varying;
    const char *picture; /* with its repetition factors written out, and without F(n) */
} PliType;

/* The member that is used follows from the type. */
typedef struct {
    int64_t integer;
    double real;
    Bytes text;
} Datum;

PliType pli_fixed(bool binary, int precision, int scale);
PliType pli_float(bool binary, int precision);
PliType pli_string(TypeKind kind, long length, bool varying);

bool pli_is_arithmetic(PliType type);
bool pli_is_string(PliType type);
bool pli_is_computational(PliType type);
bool pli_is_short(PliType type);
bool pli_same_type(PliType first, PliType second);
int pli_most_digits(bool binary);

/* The type in which a value takes part in arithmetic. */
PliType pli_as_arithmetic(PliType type);
/* These take a coded arithmetic type. */
PliType pli_in_base(PliType type, bool binary);
PliType pli_as_float(PliType type, bool binary);
/* The type of a value when it becomes a string of this kind. */
PliType pli_as_string(PliType type, TypeKind kind);

/* The base to a power, or the largest such power that 63 bits hold. */
int64_t pli_power(bool binary, int exponent);
/* Of one item in a record. */
long pli_bits_of(PliType type);
/* Adds the type as a declaration would give it. */
void pli_describe_type(PliType type, Buffer *text);
