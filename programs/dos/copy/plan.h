/* What a file-to-file utility is to do, from its name and its control cards. */
#pragma once

#include "programs/dos/copy/fields.h"

enum { WIDEST_LINE = 144 };

typedef struct {
    UnitClass class;
    long record, block; /* for variable records, the fixed part and the longest block; 0 if unstated */
    char option;        /* the letter after I or O */
} CopySide;

typedef struct {
    CopySide input, output; /* a printer's `block` is its line */
    RecordKind kind;
    bool reblocks, selects, displays;
    bool also_punches; /* a listing of cards */
    char spacing;      /* 1, 2 or 3; A or D if the records bring their own control */
    bool page_numbers;
    long first_record;
    long sequence_column, sequence_length; /* 0 for none */
    char heading[WIDEST_LINE + 1];
    FieldSelection selection;
} Plan;

/* Call plan_free afterwards, even on failure. */
bool plan_make(const char *program, const Cards *cards, Plan *plan, Error *error);
void plan_free(Plan *plan);

/* Prints the log of what was asked for. */
void plan_print(Step *step, const Plan *plan);
