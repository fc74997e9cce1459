/* A form as the programmer wrote it: lines of UTF-8, with tabs laid out and no trailing blanks. */
#pragma once

#include "pens/pens.h"

typedef struct {
    Bytes text;
    Place place;
} SheetLine;

typedef struct {
    const char *name;
    SheetLine *lines; /* up to the last that is not blank */
    size_t count;
} Sheet;

/* A form with nothing on it is an error, and so is a character that cannot be punched. */
bool sheet_read(Pens *pens, const char *path, const char *encoding, Sheet *sheet, Error *error);
const char *sheet_text(Pens *pens, const Sheet *sheet);

/* Puts an error at some columns of a line, or at none if `column` is 0. It returns false. */
bool line_locate(const SheetLine *line, int column, int width, Error *error);
/* Fails if `card`, which is the end of the line, has more than `columns`. */
bool line_check_width(const SheetLine *line, Bytes card, size_t columns, Error *error);
