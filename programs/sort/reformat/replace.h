/* FINDREP: replaces strings wherever they are found in a record. */
#pragma once

#include "programs/sort/language/compiler.h"
#include "programs/sort/records/draft.h"

typedef struct Replacer Replacer;

/* `most` is the length of the longest record that it is given, and then of the longest that it makes. */
const Replacer *replacer_compile(SortCompiler *compiler, const SortNode *operand, size_t *most);
/* The draft has room for that longest record. */
bool replacer_apply(const Replacer *replacer, SortRecord record, Draft *draft, size_t *length, Error *error);
