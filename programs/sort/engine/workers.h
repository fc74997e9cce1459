/* Work on all cores, and the hand-over of its results in order. */
#pragma once

#include <pthread.h>

#include "base/files.h"

enum { MOST_WORKERS = 8 };

/* As many as this process has cores. */
size_t workers_available(void);
/* Calls `work` once for each number below `count`, at the same time, and waits for all. The calls must not
 * wait for one another to start: one that gets no thread is made after the others. */
void workers_run(size_t count, void (*work)(void *shared, size_t worker), void *shared);

/* Workers make numbered pieces at once, and write them to a sink in order, from piece 0. */
typedef struct {
    Error *error;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    size_t current;
    _Atomic bool failed;
} Turns;

#define TURNS(fault)                                                                                         \
    {                                                                                                        \
        .error = (fault), .lock = PTHREAD_MUTEX_INITIALIZER, .changed = PTHREAD_COND_INITIALIZER             \
    }

/* Waits for the piece's turn. False if one before it has failed. */
bool turns_wait(Turns *turns, size_t piece);
/* Waits for the piece's turn, and writes part of it. After a failure nothing more is written. */
void turns_write(Turns *turns, size_t piece, Sink *sink, Bytes bytes);
/* Every piece must be ended, after waiting for its turn. */
void turns_end(Turns *turns);
