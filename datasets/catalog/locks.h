/* Use datasets/sharing.h instead. */
#pragma once

#include "datasets/sharing.h"

typedef struct {
    Site *site;
} NameLocks;

static inline ReadResult locks_try(NameLocks *locks, const char *name, bool exclusive, Error *error)
{
    HoldRequest request = {name, exclusive ? HOLD_ALONE : HOLD_SHARED};

    if (sharing_hold_all(locks->site, &request, 1, false, error))
        return READ_OK;
    return sharing_refused(error) ? READ_END : READ_FAULT;
}

static inline void locks_release(NameLocks *locks)
{
    if (locks->site)
        sharing_end(locks->site);
}
