/* The printed table of DISPLAY and OCCUR: a title, columns with headings, and pages. */
#pragma once

#include "programs/sort/fields/tally.h"
#include "programs/sort/icetool/tool.h"

#define TABLE_OPERANDS                                                                                       \
    "LIST PAGE DATE DATENS YDDD YDDDNS TIME BLANK PLUS NOHEADER LINES INDENT BETWEEN TBETWEEN WIDTH NOCC"

enum { HEADING_LINES = 3 };

typedef struct {
    SortField field; /* with no length, the column shows the number that comes with the row */
    bool hexadecimal;
    Presentation presentation;
    Bytes headings[HEADING_LINES];
    size_t width;
    Tally section, whole;
} ReportColumn;

typedef struct {
    ToolOperation *operation;
    Output *output;
    ReportColumn columns[MOST_ON_FIELDS];
    size_t column_count, heading_count, margin;
    long lines, lines_used, page, indent, between, title_gap;
    bool has_control, page_open;
    char control;
    Buffer line, cell;
    Buffer section_title; /* printed under the title, if there is one */
} ReportTable;

/* Compiles the ON and HEADER operands, and creates the LIST file. `margin` is kept free on the left. */
bool table_compile(ReportTable *table, ToolOperation *operation, size_t margin);
void table_free(ReportTable *table);
/* Takes the field and formatting items of an ON or a BREAK. */
bool table_compile_column(ReportTable *table, const SortNode *operand, ReportColumn *column);
/* Adds a column's text for a record, and takes its number into the column's tallies. */
bool table_cell(ReportTable *table, ReportColumn *column, SortRecord record, long number, Buffer *text,
                Error *error);

/* Starts a page, unless one is open with room for a line. */
bool table_make_room(ReportTable *table, Error *error);
bool table_row(ReportTable *table, SortRecord record, long number, Error *error);
/* Prints a blank line and then the text. */
bool table_note(ReportTable *table, Bytes text, Error *error);
bool table_statistics(ReportTable *table, Bytes label, TallyKind kind, bool of_section, Error *error);
