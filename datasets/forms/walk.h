/* What the files behind map.h share. */
#pragma once

#include "datasets/forms/map.h"

/* Adds the fields that the layout finds in the record, some of them text. Only if `describes` are all of
 * those there. With a NULL record, the layout must not vary. */
void layout_walk(const Layout *layout, const MappedRecord *record, bool describes, RecordMap *map);

/* The fields of one alternative, within a map that has those of all. */
typedef struct {
    const LayoutItem *item;
    size_t first, count;
    bool is_possible;
} Alternative;

/* Leaves `is_possible` set for those of the possible alternatives that the record suits best. */
void alternatives_judge(Alternative *alternatives, size_t count, const RecordMap *map,
                        const MappedRecord *record);
/* Replaces their fields, which end the map, by those that the possible ones agree on and the disputed rest.
 * They lie within the given range. */
void alternatives_join(const Alternative *alternatives, size_t count, size_t offset, size_t length,
                       RecordMap *map);
