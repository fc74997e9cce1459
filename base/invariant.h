/* What must be true whatever the input. The sanitized build checks it, and the ordinary one pays nothing. Bad
 * input is never an invariant's business: that gets an Error. */
#pragma once

#include <assert.h>

#ifdef CHECK_INVARIANTS
#define INVARIANT(condition) assert(condition)
#else
#define INVARIANT(condition) ((void)(0 && (condition)))
#endif
