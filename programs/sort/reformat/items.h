/* The kinds of item, for layout.c. Each function takes what it knows, and completes the item. */
#pragma once

#include "programs/sort/reformat/layout.h"

#define new_detail(compiler, item, Type)                                                                     \
    ((Type *)((item)->detail = arena_allocate((compiler)->arena, sizeof(Type))))

/* A numeric field, a decimal constant or an expression, and how it is edited. */
bool starts_arithmetic(const SortNode *node);
bool take_arithmetic(SortCompiler *compiler, Cursor *cursor, BuildItem *item);
bool take_sequence_number(SortCompiler *compiler, Cursor *cursor, BuildItem *item);

/* PAGE, ID and SEQ, and the counts and totals of trailers. */
bool starts_counter(const BuildList *layout, const SortNode *node);
bool take_counter(SortCompiler *compiler, Cursor *cursor, BuildList *layout, BuildItem *item);

/* These follow a field, which the item has already. */
bool starts_text_change(const SortNode *node);
bool take_text_change(SortCompiler *compiler, Cursor *cursor, BuildItem *item);
bool compile_justify(SortCompiler *compiler, const SortNode *operand, BuildItem *item);
bool starts_date(const SortNode *node);
bool take_date(SortCompiler *compiler, Cursor *cursor, BuildItem *item);
