/* Locks that are given up one by one: the writer's of a data set, and those on other things. */
#include "base/invariant.h"
#include "datasets/sharing/holder.h"

static int64_t position_of(const char *what)
{
    return lock_position(REGION_LOCKS, bytes_of(what));
}

static NestedLock *find_lock(const Holder *holder, int64_t position)
{
    for (size_t i = 0; i < holder->locks.count; i++) {
        if (holder->locks.items[i].position == position)
            return &holder->locks.items[i];
    }
    return NULL;
}

bool sharing_lock(Site *site, const char *what, Error *error)
{
    Holder *holder = holder_of(site);
    int64_t position = position_of(what);
    NestedLock *lock = find_lock(holder, position);

    if (lock)
        lock->depth++;
    else if (holder_acquire(site, (ByteLock){position, HOLD_ALONE}, what, WAIT_IF_JOB, error))
        list_add(&holder->locks, (NestedLock){position, 1});
    else
        return false;
    return true;
}

void sharing_unlock(Site *site, const char *what)
{
    Holder *holder = holder_of(site);
    NestedLock *lock = find_lock(holder, position_of(what));

    INVARIANT(lock != NULL);
    if (!lock || --lock->depth)
        return;

    if (holder->descriptor >= 0)
        lock_file_lower(holder->descriptor, (ByteLock){lock->position, HOLD_NONE});
    *lock = holder->locks.items[--holder->locks.count];
}

bool sharing_has_lock(Site *site, const char *what)
{
    return find_lock(holder_of(site), position_of(what));
}

bool sharing_is_locked(Site *site, const char *what, bool *locked, Error *error)
{
    const Holder *holder = holder_of(site);

    *locked = sharing_has_lock(site, what);
    return *locked || (holder_open_lock_file(site, error) &&
                       lock_file_probe(holder->descriptor, position_of(what), locked, error));
}

bool sharing_begin_writing(Site *site, const char *name, Error *error)
{
    return sharing_hold(site, name, HOLD_SHARED, error) && sharing_lock(site, name, error);
}

void sharing_end_writing(Site *site, const char *name)
{
    sharing_unlock(site, name);
}
