/* The site's lock file. Each thing that can be locked is one byte of it, at the hash of its name. */
#pragma once

#include "datasets/sharing.h"

/* Each has a range of the file to itself. */
typedef enum { REGION_NAMES, REGION_LOCKS, REGION_WAITERS } LockRegion;

typedef struct {
    int64_t position;
    Hold hold;
} ByteLock;

typedef LIST(ByteLock) ByteLocks;

/* The descriptor, or -1. */
int lock_file_open(const Site *site, Error *error);
int64_t lock_position(LockRegion region, Bytes name);

/* Never waits: READ_END if somebody is in the way. */
ReadResult lock_file_try(int descriptor, ByteLock lock, Error *error);
/* Weakens a lock, or with HOLD_NONE gives it up. */
void lock_file_lower(int descriptor, ByteLock lock);
void lock_file_clear(int descriptor, LockRegion region);
/* Whether the byte is locked through another descriptor. */
bool lock_file_probe(int descriptor, int64_t position, bool *locked, Error *error);

/* The file's content is read and written only between these two. */
bool lock_file_enter(int descriptor, Error *error);
void lock_file_leave(int descriptor);
