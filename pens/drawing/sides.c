#include "pens/drawing/sides.h"

const json_t *side_medium(const json_t *member, SchemeSide side, size_t level)
{
    FOR_EACH_ROW (medium, json_object_get(member, "media")) {
        if (row_is(medium, "use", "input") == (side == INPUT_SIDE) && level-- == 0)
            return medium;
    }
    return NULL;
}

size_t side_depth(const json_t *member)
{
    size_t depth = 1;

    while (side_medium(member, INPUT_SIDE, depth) || side_medium(member, OUTPUT_SIDE, depth))
        depth++;
    return depth;
}
