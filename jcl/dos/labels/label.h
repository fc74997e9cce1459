/* What DLBL, EXTENT and TLBL statements say of a file. */
#pragma once

#include "datasets/tape_file.h"
#include "datasets/vtoc.h"
#include "jcl/dos/statement.h"
#include "jcl/dos/units/units.h"

enum { FILE_NAME_LENGTH = 7, LAST_DAY_OF_YEAR = 365 };

/* A date, or a number of days from when the file is opened. */
typedef struct {
    enum { LABEL_UNDATED, LABEL_DAYS, LABEL_DATE } kind;

    long value;
} LabelDate;

typedef struct {
    long cylinder, head;
} TrackAddress;

typedef struct {
    LogicalUnit unit; /* NO_UNIT: the program's */
    Extent extent;    /* an empty volume is not checked; no tracks means none were given */
    bool by_address;  /* XTENT gives limits, which become tracks once the kind of disk is known */
    TrackAddress lower, upper;
} LabelExtent;

typedef struct {
    char name[FILE_NAME_LENGTH + 1];
    bool on_tape;
    LabelDate date;
    LabelDate created; /* TPLAB gives both dates */
    TapeLabel tape;

    char id[DATA_SET_NAME_LENGTH + 1];
    char code[5];                       /* SD, DA, DU, ISC, ISE or VSAM */
    char catalog[FILE_NAME_LENGTH + 1]; /* the label that CAT= names, or empty */
    long block_size;
    LIST(LabelExtent) extents;
} Label;

typedef LIST(Label) LabelList;

/* Adds a DLBL, TLBL or VOL to the list, or any other label statement to its last label. */
bool label_list_add(LabelList *labels, const DosStatement *statement, Date today, Error *error);
/* The last of that name, or NULL. */
const Label *label_list_find(const LabelList *labels, const char *name);
void label_list_free(LabelList *labels);

/* The year may have two digits. False if it has no such day. */
bool label_date_from_ordinal(long year, long day, Date today, LabelDate *date);
Date label_date(LabelDate date, Date today, long default_days);
