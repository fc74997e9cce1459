/* The parameter blocks that gfortran's code (version 8 and later) passes to its library. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Declares a function that takes the place of libgfortran's function of this name. */
#define REPLACES(name) __asm__("_gfortran_" #name)

enum {
    RESULT_ERROR = 1,
    RESULT_END = 2,
    RESULT_MASK = 3,
    HAS_ERR = 1 << 2,
    HAS_END = 1 << 3,
    HAS_IOSTAT = 1 << 5,
    HAS_IOMSG = 1 << 6,
};

typedef struct {
    int32_t flags, unit;
    const char *source;
    int32_t line;
    size_t message_length;
    char *message;
    int32_t *status;
} IoStatement;

enum {
    IS_LIST_DIRECTED = 1 << 7,
    HAS_REC = 1 << 9,
    HAS_SIZE = 1 << 10,
    HAS_FORMAT = 1 << 12,
    HAS_ADVANCE = 1 << 13,
    HAS_INTERNAL_UNIT = 1 << 14,
    HAS_NAMELIST = 1 << 15,
    HAS_POS = 1 << 18,
    HAS_EDITING_MODE = 0x3F << 19,
    INTERNAL_UNIT = -1,
};

typedef struct {
    IoStatement common;
    int64_t record_number, *size, *io_length;
    void *internal_descriptor;
    char *format;
    size_t format_length;
    size_t advance_length;
    char *advance;
    char *internal_unit;
    size_t internal_length;
    size_t namelist_length;
    char *namelist;
} DataStatement;

enum {
    HAS_FILE = 1 << 8,
    HAS_ACCESS = 1 << 10,
    OTHER_OPEN_FLAGS = 0xFFB << 12, /* from BLANK= to CONVERT= and NEWUNIT=, but not ACTION= */
};

typedef struct {
    IoStatement common;
    int64_t record_length;
    size_t file_length;
    char *file, *status;
    size_t status_length, access_length;
    char *access;
} OpenStatement;

typedef enum {
    TYPE_INTEGER = 1,
    TYPE_LOGICAL,
    TYPE_REAL,
    TYPE_COMPLEX,
    TYPE_DERIVED,
    TYPE_CHARACTER
} ItemType;

enum { MOST_DIMENSIONS = 15 };

typedef struct {
    char *data;
    size_t offset, element_size;
    int32_t version;
    int8_t rank, type;
    int16_t attribute;
    ptrdiff_t span;

    struct {
        ptrdiff_t stride, lower, upper;
    } dimensions[MOST_DIMENSIONS];
} Array;
