/* Deadlock detection. Only jobs that wait can be part of a deadlock, so only they pay for it.
 *
 * A job that is about to wait writes into the lock file what it holds and what it wants. Neither can change
 * while it waits, so a circle can form only when somebody joins, and that job is turned away. An entry counts
 * only while its waiter's own byte is locked, so leaving and dying need no write. */
#pragma once

#include "datasets/sharing/lock_file.h"

/* READ_END, without joining, if the wait would never end. */
ReadResult waiters_join(int descriptor, const ByteLocks *held, ByteLock wanted, Error *error);
void waiters_leave(int descriptor);
