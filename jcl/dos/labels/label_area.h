/* The label area: the job's own labels, then the partition's and the system's, which the site keeps, and
 * last the work-file labels that every site has. */
#pragma once

#include "jcl/dos/labels/label.h"

typedef enum { POOL_USER, POOL_PARTITION, POOL_STANDARD, POOL_SHIPPED, LABEL_POOLS } LabelPool;

/* Start with {.site = ..., .keep = ...}. */
typedef struct {
    Site *site;
    bool keep; /* whether changes go to the site */
    LabelList pools[LABEL_POOLS];
    bool loaded;
    bool user_labels_used; /* by a step, so the next label starts a new set */

    LabelPool target;
    bool adding;
    LabelList pending; /* for a standard pool, until it is complete */
    Buffer pending_cards;
} LabelArea;

bool label_area_add(LabelArea *area, const DosStatement *statement, Date today, Error *error);
/* Completes the pool that was being filled, and sends the labels that follow to another. Unless `adding`, a
 * standard pool is replaced whole. */
bool label_area_direct(LabelArea *area, LabelPool pool, bool adding, Error *error);
bool label_area_begin_step(LabelArea *area, Error *error);
/* Drops the job's labels, and a standard pool that was not completed. */
void label_area_reset(LabelArea *area);
void label_area_free(LabelArea *area);

/* Reads the pools that the site keeps, unless it has them. label_area_find does this itself. */
bool label_area_load(LabelArea *area, Date today, Error *error);
/* Has them read afresh when they are next needed. */
void label_area_unload(LabelArea *area);
/* *label is NULL if there is none. It lasts until the area changes. */
bool label_area_find(LabelArea *area, const char *name, Date today, const Label **label, Error *error);
