/* INREC, OUTREC, and the same operands of OUTFIL: PARSE, BUILD, OVERLAY, FINDREP and IFTHEN. */
#pragma once

#include "programs/sort/flow/stage.h"
#include "programs/sort/language/compiler.h"

#define REFORMAT_OPERANDS "PARSE BUILD OVERLAY FINDREP IFOUTLEN"

typedef struct {
    bool many_lines; /* a slash starts a new record */
    bool to_fixed;   /* VTOF */
    int filler;      /* VLFILL: what short records are padded with, or -1 */
    long repeats;    /* how many more times each line is made and sent before the next */
} ReformatOptions;

/* Whether the statement has any of these operands. */
bool asks_reformat(const SortNode *statement);
/* The compiler's shape becomes that of the new records. The caller sets the stage's `next`. */
Stage *reformat_compile(SortCompiler *compiler, const SortNode *statement, ReformatOptions options);
