/* Writes a checked program as one chunk of Lua. */
#pragma once

#include "languages/pli/check/tree.h"

/* Adds the chunk to `code`, and notes in the module which card each of its lines came from. */
void pli_generate(PliCompiler *compiler, const CheckedProgram *program, Buffer *code, Module *module);
