#include "programs/sort/engine/workers.h"

#include <sched.h>

typedef struct {
    void (*work)(void *shared, size_t worker);
    void *shared;
    size_t number;
    pthread_t thread;
    bool started;
} Worker;

size_t workers_available(void)
{
    cpu_set_t cores;
    size_t count = sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;

    return count < MOST_WORKERS ? count : MOST_WORKERS;
}

static void *run_worker(void *argument)
{
    Worker *worker = argument;

    worker->work(worker->shared, worker->number);
    return NULL;
}

void workers_run(size_t count, void (*work)(void *shared, size_t worker), void *shared)
{
    Worker workers[MOST_WORKERS];

    for (size_t i = 1; i < count; i++) {
        workers[i] = (Worker){work, shared, .number = i};
        workers[i].started = pthread_create(&workers[i].thread, NULL, run_worker, &workers[i]) == 0;
    }
    work(shared, 0);
    for (size_t i = 1; i < count; i++) {
        if (workers[i].started)
            pthread_join(workers[i].thread, NULL);
        else
            work(shared, i);
    }
}

bool turns_wait(Turns *turns, size_t piece)
{
    pthread_mutex_lock(&turns->lock);
    while (turns->current != piece)
        pthread_cond_wait(&turns->changed, &turns->lock);
    pthread_mutex_unlock(&turns->lock);

    return !turns->failed;
}

void turns_write(Turns *turns, size_t piece, Sink *sink, Bytes bytes)
{
    if (turns_wait(turns, piece) && bytes.length && !sink->write(sink, bytes, turns->error))
        turns->failed = true;
}

void turns_end(Turns *turns)
{
    pthread_mutex_lock(&turns->lock);
    turns->current++;
    pthread_mutex_unlock(&turns->lock);
    pthread_cond_broadcast(&turns->changed);
}
