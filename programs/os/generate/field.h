/* A field of IEBDG's records, as an FD statement defines it. It changes from one record to the next. */
#pragma once

#include "programs/os/control/utility.h"
#include "programs/records/builder.h"

typedef enum { PATTERN_TEXT, PATTERN_ZONED, PATTERN_PACKED, PATTERN_BINARY, PATTERN_RANDOM } PatternKind;

typedef enum {
    ACTION_FIX,
    ACTION_RIPPLE,
    ACTION_ROLL,
    ACTION_WAVE,
    ACTION_SHIFT_LEFT,
    ACTION_SHIFT_RIGHT,
    ACTION_TRUNCATE_LEFT,
    ACTION_TRUNCATE_RIGHT,
} FieldAction;

typedef struct {
    const Term *name;
    long length, start; /* the start counts from 1; 0 is the next free byte */
    char fill;
    const Term *input; /* the DD whose records it is taken from, or NULL */
    long from;

    PatternKind kind;
    Bytes text;
    size_t width; /* of the pattern in the field; text that is shorter repeats */
    FieldAction action;
    long value, index, cycle, range;
    bool negative;

    long uses;        /* records that it has been in */
    long last_record; /* the last of them */
} TestField;

bool field_define(Utility *utility, const UtilityStatement *statement, TestField *field, Error *error);
/* Reads FILL='c' or FILL=X'hh', where the digits are EBCDIC. */
bool field_read_fill(const Utility *utility, const Term *term, char *fill, Error *error);
/* Reads the 'text', P'digits' or B'digits' that follows PICTURE=length. */
bool field_read_picture(const Term *picture, const Term *value, long length, TestField *field, Error *error);

/* `input` is the record of the field's own input, or NULL. */
void field_write(const TestField *field, const MappedRecord *input, RecordBuilder *record, size_t offset);
void field_advance(TestField *field);
