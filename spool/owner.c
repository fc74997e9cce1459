#include "spool/owner.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/random.h>
#include <unistd.h>

static int open_locks(const Site *site, Error *error)
{
    char *path = site_path(site, "work", "owners.lock", error);
    int descriptor = path ? open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666) : -1;

    if (path && descriptor < 0)
        fail_system(error, "cannot open %s", path);
    free(path);
    return descriptor;
}

static struct flock lock_of(int64_t number)
{
    return (struct flock){.l_type = F_WRLCK, .l_start = number, .l_len = 1};
}

bool owner_claim(Owner *owner, Error *error)
{
    uint64_t drawn;

    if (owner->number)
        return true;
    if (getrandom(&drawn, sizeof drawn, 0) != sizeof drawn)
        return fail_system(error, "cannot draw a random number");

    struct flock range = lock_of((int64_t)(drawn >> 2) + 1);
    owner->lock = open_locks(owner->site, error);
    if (owner->lock < 0)
        return false;

    if (fcntl(owner->lock, F_OFD_SETLK, &range) == 0) {
        owner->number = range.l_start;
        return true;
    }
    fail_system(error, "cannot take a lock in %s", owner->site->directory);
    close(owner->lock);
    return false;
}

void owner_release(Owner *owner)
{
    if (owner->number)
        close(owner->lock);
    owner->number = 0;
}

bool owner_name_file(Owner *owner, char name[OWNED_NAME_SIZE], Error *error)
{
    if (!owner_claim(owner, error))
        return false;

    snprintf(name, OWNED_NAME_SIZE, "%" PRIX64 "-%ld", (uint64_t)owner->number, ++owner->files);
    return true;
}

bool owner_is_dead(const Site *site, int64_t number)
{
    Error unknown; /* an owner that cannot be looked at is taken to live, and nothing of its is touched */
    struct flock range = lock_of(number);
    int descriptor = open_locks(site, &unknown);
    if (descriptor < 0)
        return false;

    bool dead = fcntl(descriptor, F_OFD_GETLK, &range) == 0 && range.l_type == F_UNLCK;
    close(descriptor);
    return dead;
}

bool owner_of_file_is_dead(const Site *site, const char *name)
{
    Bytes rest = bytes_of(name);
    long number;

    return bytes_to_number(bytes_split(&rest, '-'), 16, INT64_MAX, &number) && owner_is_dead(site, number);
}
