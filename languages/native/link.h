/* Joins native modules into an image that supervisor/native/launch.h can run. The caller has already chosen
 * the modules, by the names that decks know. */
#pragma once

#include "supervisor/phase.h"

/* Whether the run time of one of the modules has a subprogram for a reference that no module defines. */
bool native_supplies(const Phase *phase, const Symbol *reference);

/* Adds the image to `image`. A reference reaches the first definition of the same name, in any language. A
 * call of one that no module defines abends. */
bool native_link(Step *step, const Phase *phase, Buffer *image, Error *error);
