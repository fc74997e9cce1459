/* Checks that each stored member has the shape that its library calls for. */
#pragma once

#include "base/audit.h"
#include "base/site.h"

/* It fails only if it could not look. */
bool verify_members(Site *site, Audit *audit, Error *error);
