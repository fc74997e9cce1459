#include "datasets/sharing/waiters.h"

#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    int64_t waiter; /* the position of its own byte */
    int64_t position;
    int32_t hold;
    int16_t wanted;  /* else it is held */
    int16_t reached; /* by the search; 0 in the file */
} WaitEntry;

typedef LIST(WaitEntry) WaitEntries;

static bool keep_living(int descriptor, const WaitEntry *stored, size_t count, WaitEntries *entries,
                        Error *error)
{
    bool alive = false;

    for (size_t i = 0; i < count; i++) {
        bool same_waiter = i && stored[i].waiter == stored[i - 1].waiter;

        if (!same_waiter && !lock_file_probe(descriptor, stored[i].waiter, &alive, error))
            return false;
        if (alive)
            list_add(entries, stored[i]);
    }
    return true;
}

static bool read_entries(int descriptor, WaitEntries *entries, Error *error)
{
    struct stat status;
    if (fstat(descriptor, &status) != 0)
        return fail_system(error, "cannot read the list of waiting jobs");

    Arena arena = {0};
    WaitEntry *stored = arena_allocate(&arena, status.st_size);
    bool done = pread(descriptor, stored, status.st_size, 0) == status.st_size
                    ? keep_living(descriptor, stored, status.st_size / sizeof *stored, entries, error)
                    : fail_system(error, "cannot read the list of waiting jobs");

    arena_free(&arena);
    return done;
}

static bool write_entries(int descriptor, WaitEntries *entries, Error *error)
{
    ssize_t length = (ssize_t)(entries->count * sizeof *entries->items);

    for (size_t i = 0; i < entries->count; i++)
        entries->items[i].reached = false;
    return (pwrite(descriptor, entries->items, length, 0) == length && ftruncate(descriptor, length) == 0) ||
           fail_system(error, "cannot write the list of waiting jobs");
}

static bool is_in_the_way(const WaitEntry *held, const WaitEntry *wish)
{
    return !held->wanted && held->waiter != wish->waiter && held->position == wish->position &&
           (held->hold == HOLD_ALONE || wish->hold == HOLD_ALONE);
}

static WaitEntry *wish_of(WaitEntries *entries, int64_t waiter)
{
    for (size_t i = 0; i < entries->count; i++) {
        if (entries->items[i].waiter == waiter && entries->items[i].wanted)
            return &entries->items[i];
    }
    return NULL;
}

/* Whether the wish waits for this waiter, itself or through others. */
static bool waits_for(WaitEntries *entries, WaitEntry *wish, int64_t waiter)
{
    if (!wish || wish->reached)
        return false;

    wish->reached = true;
    for (const WaitEntry *held = entries->items; held < entries->items + entries->count; held++) {
        if (is_in_the_way(held, wish) &&
            (held->waiter == waiter || waits_for(entries, wish_of(entries, held->waiter), waiter)))
            return true;
    }
    return false;
}

static ReadResult join_unless_circular(int descriptor, WaitEntries *entries, const ByteLocks *held,
                                       ByteLock wanted, Error *error)
{
    char unique[UNIQUE_NAME_SIZE];
    if (!file_unique_name(unique, error))
        return READ_FAULT;

    int64_t waiter = lock_position(REGION_WAITERS, bytes_of(unique));
    for (size_t i = 0; i < held->count; i++)
        list_add(entries, (WaitEntry){waiter, held->items[i].position, held->items[i].hold, .wanted = false});
    list_add(entries, (WaitEntry){waiter, wanted.position, wanted.hold, .wanted = true});

    if (waits_for(entries, wish_of(entries, waiter), waiter))
        return READ_END;
    return write_entries(descriptor, entries, error)
               ? lock_file_try(descriptor, (ByteLock){waiter, HOLD_SHARED}, error)
               : READ_FAULT;
}

ReadResult waiters_join(int descriptor, const ByteLocks *held, ByteLock wanted, Error *error)
{
    if (!lock_file_enter(descriptor, error))
        return READ_FAULT;

    WaitEntries entries = {0};
    ReadResult joined = read_entries(descriptor, &entries, error)
                            ? join_unless_circular(descriptor, &entries, held, wanted, error)
                            : READ_FAULT;

    lock_file_leave(descriptor);
    list_free(&entries);
    return joined;
}

void waiters_leave(int descriptor)
{
    lock_file_clear(descriptor, REGION_WAITERS);
}
