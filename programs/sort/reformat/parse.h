/* PARSE: cuts fields of varying place and length out of a record, into the fixed fields %nn. */
#pragma once

#include "programs/sort/language/compiler.h"

typedef struct Cut Cut;

/* Defines the fields in the compiler, for the operands that follow. */
const Cut *parse_compile(SortCompiler *compiler, const SortNode *operand);
void parse_record(const Coding *coding, const Cut *cuts, SortRecord record, bool variable);
