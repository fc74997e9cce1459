/* The state of an expansion, and the C functions that names.lua and helpers.lua call. */
#pragma once

#include <locale.h>

#include "base/pattern.h"
#include "generators/cards/keypunch.h"
#include "generators/template/expansion.h"
#include "generators/template/folder.h"
#include "supervisor/lua/sandbox.h"

typedef struct {
    const Generation *generation;
    Rows *rows;
    HeldDeck *deck;
    Findings *findings;
    Sandbox *sandbox;
    Folder folder;

    RowPlace row; /* the one that errors and cards are put down to */
    bool looping; /* the template goes through the rows itself */
    GeneratedLine line;
    size_t longest_line;
    Keypunch keypunch;
    Buffer cards;

    Moment now;
    locale_t letters;
    LIST(Pattern *) patterns;
} Expansion;

void push_host_functions(lua_State *lua);
void push_json(lua_State *lua, json_t *value);
/* Pushes the function of the template that the folder has loaded last. */
bool push_template(lua_State *lua, Error *error);

void expansion_report(Expansion *expansion, Error *fault);
/* Punches the line at hand. It is false only if the deck can take no more. */
bool expansion_end_card(Expansion *expansion, Error *error);
