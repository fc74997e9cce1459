/* Translates a template to Lua, line for line, so that Lua's line numbers are the template's.
 *
 * The chunk takes an environment and three functions, which it calls with the number of a piece:
 * text(piece), value(piece, value), and card(piece) at the end of each line. */
#pragma once

#include "generators/cards/line.h"

typedef struct {
    Bytes text;
    LineOrigin origin;
    bool may_vanish; /* of a line's end: the line has a statement, and leaves no card if it comes out blank */
} TemplatePiece;

typedef LIST(TemplatePiece) Pieces;

/* Adds to `pieces`, which point into the name and the source, and to `code`. */
bool translate_template(const char *name, Bytes source, Pieces *pieces, Buffer *code, Error *error);
