/* The generator's own parts.
 *
 * Lua allows a function 200 locals and 255 upvalues, and nests blocks and expressions 200 deep. So variables
 * and temporaries are locals only while a budget lasts. After that they are slots in the function's frame, a
 * table that also holds the scalars whose address is taken. */
#pragma once

#include "languages/pli/check/tree.h"

enum { LOCALS_IN_FUNCTION = 90, LOCALS_IN_CHAIN = 200, TEMPORARY_LOCALS = 50, DEEPEST_BLOCK = 40 };

typedef struct {
    const char *text;
    Place place;
} LuaLine;

typedef struct {
    PliScope *scope;
    int locals, outer_locals, temporaries;
    int frame_slots;
    bool has_frame;
    bool preparing; /* a block is open for the temporaries of the action in hand */
} Function;

typedef struct {
    Arena *arena;
    LIST(LuaLine) lines, constants;
    HashTable shared; /* the name of each constant, by its value */
    Place place;
    Function function;
    int names, depth;
} PliWriter;

void pli_write_line(PliWriter *writer, const char *format, ...) PRINTF_LIKE(2, 3);
/* A name that no other has, recalling a PL/I name. */
const char *pli_unique_name(PliWriter *writer, const char *name);
/* A new slot in the frame, as "F1[7]". */
const char *pli_frame_slot(PliWriter *writer);
/* Assigns a value to a new temporary, and returns its name. */
const char *pli_write_temporary(PliWriter *writer, const char *value);
/* The name of a value that is worked out when the module is loaded. */
const char *pli_share(PliWriter *writer, const char *value);

/* Whether its home holds its value, and not storage with slots. */
bool pli_is_held_directly(const Entity *entity);

/* Returns the expression, having written whatever must be done before it. */
const char *pli_write_expression(PliWriter *writer, const PliNode *node);
void pli_write_actions(PliWriter *writer, const Actions *actions);
