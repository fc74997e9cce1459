/* How both diagrams of a scheme lay a program out: what it only reads on one side, and the rest on the other.
 */
#pragma once

#include "pens/pens.h"

typedef enum { INPUT_SIDE, OUTPUT_SIDE } SchemeSide;

/* NULL past the last. */
const json_t *side_medium(const json_t *member, SchemeSide side, size_t level);
/* The levels of the fuller side, and at least one. */
size_t side_depth(const json_t *member);
