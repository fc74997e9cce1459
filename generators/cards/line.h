/* A line of an expanded template, in UTF-8, that remembers which of its parts are inserted values. */
#pragma once

#include "base/code_page.h"

/* A line of a template, or a tag in that line. */
typedef struct {
    Place place;
    Bytes source;
    int column, width;
} LineOrigin;

typedef struct {
    size_t start, end; /* in the line's text */
    bool raw;          /* the template vouches for its commas and blanks */
    LineOrigin origin;
} LineInsertion;

/* A Line starts as {0}. */
typedef struct {
    Buffer text;
    LIST(LineInsertion) values;
    LineOrigin origin;
} GeneratedLine;

/* Tabs stop at every eighth column, as in the card reader. */
void line_add_text(GeneratedLine *line, Bytes text);
/* Refuses a line break and any other control character. */
bool line_add_value(GeneratedLine *line, Bytes value, bool raw, LineOrigin origin, Error *error);
Bytes line_value(const GeneratedLine *line, const LineInsertion *value);
void line_clear(GeneratedLine *line);
void line_free(GeneratedLine *line);

bool fail_origin(Error *error, const LineOrigin *origin, const char *format, ...) PRINTF_LIKE(3, 4);
