/* What the files that build a DataTree share. */
#pragma once

#include "languages/cobol/data/items.h"

typedef struct {
    DataTree *tree;
    const TokenList *tokens;
    size_t position;
} EntryReader;

/* Reads from the name to the period. False at a fault. */
bool read_clauses(EntryReader *reader, DataItem *item, Error *error);
/* Gives each item of an area its size and offset. */
bool measure_area(const DataTree *tree, DataArea *area, Error *error);
