/* A layout: the items of a BUILD, OVERLAY, PUSH, header or trailer, each with its place worked out. */
#pragma once

#include "programs/sort/fields/edit.h"

typedef struct BuildItem BuildItem;

/* Writes item->length bytes. */
typedef bool ItemMaker(BuildItem *item, Bytes record, char *output, Error *error);

struct BuildItem {
    ItemMaker *make; /* NULL if `field` is copied as it is, which is how constants go too */
    SortField field;
    size_t column, length; /* the column counts from 0 */
    bool is_rest;          /* the rest of a variable record, from field.start */
    const Coding *coding;
    void *detail; /* what its maker needs besides */
    BuildItem *next;
};

typedef enum {
    LAYOUT_BUILD,
    LAYOUT_OVERLAY,
    LAYOUT_LINES, /* OUTFIL's BUILD, in which a slash starts a new record */
    LAYOUT_PUSH,
    LAYOUT_HEADER,
    LAYOUT_TRAILER,
} LayoutKind;

/* Where the items that count get their numbers. */
typedef struct {
    long page, group, member;
} Counters;

typedef struct BuildList {
    LayoutKind kind;
    const Counters *counters;
    BuildItem *items;
    size_t length; /* without the rest of a variable record */
    size_t most;   /* with it */
    bool has_gaps;
    struct BuildList *next_line;
    struct Statistic *statistics; /* of the first line, for all */
} BuildList;

/* Compiles the value of `operand`. `counters` may be NULL for the kinds that have none. */
BuildList *layout_compile(SortCompiler *compiler, const SortNode *operand, LayoutKind kind,
                          const Counters *counters);
/* The length of the longest line. */
size_t layout_most(const BuildList *layout);
size_t layout_lines(const BuildList *layout);

/* Makes one line anew, in room for layout->most bytes. */
bool layout_build(const BuildList *layout, Bytes record, char *output, size_t *length, Error *error);
/* Writes just the items. The output may be the record itself. */
bool layout_overlay(const BuildList *layout, Bytes record, char *output, Error *error);

/* A trailer's counts and totals take in each record, and start again when it has been written. */
bool layout_tally(const BuildList *layout, Bytes record, Error *error);
void layout_restart(const BuildList *layout);
