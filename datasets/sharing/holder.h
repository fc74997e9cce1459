/* What one open Site holds and has read. */
#pragma once

#include "base/hash_table.h"
#include "datasets/sharing/lock_file.h"

typedef struct {
    int64_t position;
    int depth;
} NestedLock;

typedef struct Holder {
    int descriptor; /* of the lock file; -1 until it is needed */
    LIST(NestedLock) locks;
    bool exempt;

    /* The rest lasts until sharing_end. */
    bool is_job;
    Diagnostics *diagnostics;
    Arena arena;
    HashTable names; /* from a position to its ByteLock */
    LIST(ByteLock *) held;
    HashTable versions;
} Holder;

typedef enum { WAIT_NEVER, WAIT_BRIEFLY, WAIT_IF_JOB, WAIT_QUIETLY_IF_JOB } Patience;

/* Makes it at its first use. */
Holder *holder_of(Site *site);
bool holder_open_lock_file(Site *site, Error *error);
/* Takes the byte, and leaves the bookkeeping to the caller. */
bool holder_acquire(Site *site, ByteLock wanted, const char *what, Patience patience, Error *error);
