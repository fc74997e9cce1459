/* The languages whose modules are Lua text, and how such modules fit together.
 *
 * A module's code is one chunk, run once, when one of its definitions is first wanted. It returns a table
 * that holds each definition under its host name; a module with one definition, of its own name, may return
 * just the value. `require "NAME"` gives the value of any definition in the phase, whatever its language.
 * Call it at the first use, and not at the top of the chunk, if modules may refer to each other.
 *
 * Before a language's first module, each of its resources is run with one argument, a table that starts
 * empty. Each module of the language gets the same table as `...`. Resources may put two functions there:
 *
 *     start(entry, parameter)   calls the phase's entry, if that is in this language
 *     finish()                  is called when the program ends normally, before its files are closed
 *
 * Without `start`, the entry is called with the parameter. A whole number that it returns is the return code.
 */
#pragma once

#include <stdbool.h>

struct lua_State;

/* programs/system_tables.c has a row for each. */
typedef struct LuaRunTime {
    const char *language;
    const char *resources; /* a shell pattern; they are run in the order of their names. May be NULL */
    bool code_is_source;   /* so an error can quote a line of it, and a main chunk is the program itself */
    int (*add_helpers)(struct lua_State *lua); /* is given the table first, to add C functions. May be NULL */
} LuaRunTime;
