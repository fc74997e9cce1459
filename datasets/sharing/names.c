/* Holds on the names of data sets. */
#include <stdlib.h>

#include "datasets/catalog/generations.h"
#include "datasets/sharing/holder.h"

typedef struct {
    HoldRequest request;
    ByteLock *lock;
    Hold before;
} Wish;

/* It has HOLD_NONE if the name is new to this work. */
static ByteLock *lock_of_name(Site *site, const char *name)
{
    Holder *holder = holder_of(site);
    DataSetName group;
    int64_t position =
        lock_position(REGION_NAMES, bytes_of(generation_group(name, &group) ? group.text : name));
    ByteLock *lock = hash_table_get(&holder->names, (Bytes){(const char *)&position, sizeof position});

    if (!lock) {
        lock = arena_allocate(&holder->arena, sizeof *lock);
        lock->position = position;
        hash_table_put(&holder->names, &holder->arena,
                       (Bytes){(const char *)&lock->position, sizeof position}, lock);
        list_add(&holder->held, lock);
    }
    return lock;
}

static bool raise_hold(Site *site, ByteLock *lock, HoldRequest request, Patience patience, Error *error)
{
    if (lock->hold >= request.hold || site->holder->exempt)
        return true;
    if (!holder_acquire(site, (ByteLock){lock->position, request.hold}, request.name, patience, error))
        return false;

    lock->hold = request.hold;
    return true;
}

bool sharing_hold(Site *site, const char *name, Hold hold, Error *error)
{
    return raise_hold(site, lock_of_name(site, name), (HoldRequest){name, hold}, WAIT_IF_JOB, error);
}

bool sharing_try_hold(Site *site, const char *name, Hold hold, Error *error)
{
    return raise_hold(site, lock_of_name(site, name), (HoldRequest){name, hold}, WAIT_BRIEFLY, error);
}

/* With one order for all, two jobs do not keep taking what the other needs next. */
static int compare_wishes(const void *first, const void *second)
{
    const Wish *one = first, *other = second;

    if (one->lock->position != other->lock->position)
        return one->lock->position < other->lock->position ? -1 : 1;
    return (int)other->request.hold - (int)one->request.hold;
}

/* The first that cannot be had, or NULL. */
static const Wish *try_wishes(Site *site, const Wish *wishes, size_t count, Error *error)
{
    for (const Wish *wish = wishes; wish < wishes + count; wish++) {
        if (!raise_hold(site, wish->lock, wish->request, WAIT_NEVER, error))
            return wish;
    }
    return NULL;
}

static void give_back(Site *site, const Wish *wishes, size_t count)
{
    for (const Wish *wish = wishes; wish < wishes + count; wish++) {
        if (wish->lock->hold != wish->before) {
            wish->lock->hold = wish->before;
            lock_file_lower(site->holder->descriptor, *wish->lock);
        }
    }
}

bool sharing_hold_all(Site *site, const HoldRequest *requests, size_t count, bool wait, Error *error)
{
    Wish *wishes = allocate((count + 1) * sizeof *wishes);
    bool hopeful = true;

    for (size_t i = 0; i < count; i++) {
        ByteLock *lock = lock_of_name(site, requests[i].name);
        wishes[i] = (Wish){requests[i], lock, lock->hold};
    }
    qsort(wishes, count, sizeof *wishes, compare_wishes);

    for (const Wish *busy; hopeful && (busy = try_wishes(site, wishes, count, error));) {
        give_back(site, wishes, count);
        hopeful = wait && sharing_refused(error) &&
                  raise_hold(site, busy->lock, busy->request, WAIT_QUIETLY_IF_JOB, error);
    }
    free(wishes);
    return hopeful;
}
