#include "programs/sort/engine/runs.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "programs/sort/engine/workers.h"

/* Small enough to stay in the cache between the kernel's copy and ours. */
enum { BEST_RUN_BUFFER = 256 << 10, MERGED_PIECE = PIECE_BYTES / 2 };

static bool append(Sink *sink, Bytes bytes, Error *error)
{
    WorkFile *file = (WorkFile *)sink;

    file->length += bytes.length;
    return file_write_all(file->descriptor, "the sort's work file", bytes, error);
}

bool work_file_open(WorkFile *file, Error *error)
{
    if (file->sink.write)
        return true;

    char *path = format_text("%s/sort-XXXXXX", file->folder);
    file->descriptor = mkostemp(path, O_CLOEXEC);
    if (file->descriptor >= 0) {
        unlink(path);
        file->sink.write = append;
    } else {
        fail_system(error, "cannot create a work file in %s", file->folder);
    }
    free(path);
    return file->descriptor >= 0;
}

void work_file_close(WorkFile *file)
{
    if (file->sink.write)
        close(file->descriptor);
    file->sink.write = NULL;
}

bool read_exactly(int descriptor, char *data, size_t length, size_t offset, Error *error)
{
    for (size_t done = 0; done < length;) {
        ssize_t got =
            TEMP_FAILURE_RETRY(pread(descriptor, data + done, length - done, (off_t)(offset + done)));
        if (got <= 0)
            return got ? fail_system(error, "cannot read the records to be sorted")
                       : fail_site(error, "the records to be sorted end too soon");
        done += got;
    }
    return true;
}

static bool refill(RunReader *reader, Error *error)
{
    size_t kept = reader->filled - reader->taken, left = reader->rest.end - reader->rest.start;
    size_t length = left < reader->capacity - kept ? left : reader->capacity - kept;

    memmove(reader->buffer, reader->buffer + reader->taken, kept);
    reader->taken = 0;
    reader->filled = kept + length;
    reader->rest.start += length;
    return read_exactly(reader->file->descriptor, reader->buffer + kept, length, reader->rest.start - length,
                        error);
}

ReadResult run_read(RunReader *reader, SortRecord *record, Error *error)
{
    bool low = reader->filled - reader->taken < framed_length(reader->framing, reader->framing.shape.length);

    if (low && reader->rest.start < reader->rest.end && !refill(reader, error))
        return READ_FAULT;
    if (reader->taken == reader->filled)
        return READ_END;

    *record = record_at(reader->framing, reader->buffer + reader->taken);
    reader->taken += framed_length(reader->framing, record->length);
    return READ_OK;
}

size_t run_position(const RunReader *reader)
{
    return reader->rest.start - (reader->filled - reader->taken);
}

void run_return(RunReader *reader, size_t position)
{
    size_t back = run_position(reader) - position;

    if (back <= reader->taken) {
        reader->taken -= back;
    } else {
        reader->taken = reader->filled = 0;
        reader->rest.start = position;
    }
}

typedef struct {
    RunReader reader;
    SortRecord record; /* its data is NULL at the end */
    uint64_t window;
} Head;

/* A tree of losers: node 0 holds the winner. One worker fills a piece while another writes the last. */
typedef struct {
    const Keys *keys;
    Head *heads;
    size_t *losers, count;
    pthread_mutex_t lock;
    size_t pieces;
    Turns turns;
    Sink *sink;
    bool failed;
    Error fault;
} Merge;

static void advance(Merge *merge, Head *head)
{
    ReadResult result = run_read(&head->reader, &head->record, &merge->fault);

    merge->failed |= result == READ_FAULT;
    head->record.data = result == READ_OK ? head->record.data : NULL;
    head->window = result == READ_OK ? keys_window(merge->keys, head->record, 0) : UINT64_MAX;
}

static bool wins_tie(const Merge *merge, size_t first, size_t second)
{
    SortRecord one = merge->heads[first].record, other = merge->heads[second].record;
    if (!one.data || !other.data)
        return one.data;

    int order = merge->keys->width > KEY_WINDOW ? keys_compare(merge->keys, one, other) : 0;
    return order ? order < 0 : first < second;
}

static inline bool wins(const Merge *merge, size_t first, size_t second)
{
    uint64_t one = merge->heads[first].window, other = merge->heads[second].window;

    return __builtin_expect(one == other, 0) ? wins_tie(merge, first, second) : one < other;
}

static size_t play(Merge *merge, size_t node)
{
    if (node >= merge->count)
        return node - merge->count;

    size_t left = play(merge, 2 * node), right = play(merge, 2 * node + 1);
    bool left_wins = wins(merge, left, right);

    merge->losers[node] = left_wins ? right : left;
    return left_wins ? left : right;
}

static size_t fill_piece(Merge *merge, char *piece)
{
    size_t used = 0, winner = merge->losers[0];

    while (!merge->failed && merge->heads[winner].record.data && used < MERGED_PIECE) {
        Head *head = &merge->heads[winner];
        size_t length = framed_length(head->reader.framing, head->record.length);

        memcpy(piece + used, head->record.data, length);
        used += length;
        advance(merge, head);

        /* The outcome is a coin's toss, so it is applied by a mask rather than a branch. */
        for (size_t node = (winner + merge->count) / 2; node; node /= 2) {
            size_t swap = (winner ^ merge->losers[node]) & -(size_t)wins(merge, merge->losers[node], winner);

            merge->losers[node] ^= swap;
            winner ^= swap;
        }
    }
    merge->losers[0] = winner;
    return used;
}

static void merge_pieces(void *shared, size_t worker)
{
    Merge *merge = shared;
    char *piece = reallocate(NULL, PIECE_BYTES);

    (void)worker;
    for (size_t used = 1; used && !merge->turns.failed;) {
        pthread_mutex_lock(&merge->lock);
        size_t number = merge->pieces++;
        used = fill_piece(merge, piece);
        pthread_mutex_unlock(&merge->lock);

        turns_write(&merge->turns, number, merge->sink, (Bytes){piece, used});
        turns_end(&merge->turns);
    }
    free(piece);
}

bool runs_merge(const MergeRoom *room, const Run *runs, size_t count, Sink *sink, Error *error)
{
    size_t share = room->memory_size / count < BEST_RUN_BUFFER ? room->memory_size / count : BEST_RUN_BUFFER;
    Merge merge = {.keys = room->keys,
                   .heads = allocate(count * sizeof(Head)),
                   .losers = allocate(count * sizeof(size_t)),
                   .count = count,
                   .lock = PTHREAD_MUTEX_INITIALIZER,
                   .turns = TURNS(error),
                   .sink = sink};

    for (size_t i = 0; i < count; i++) {
        merge.heads[i].reader =
            (RunReader){room->file, room->framing, runs[i], room->memory + i * share, .capacity = share};
        advance(&merge, &merge.heads[i]);
    }
    merge.losers[0] = play(&merge, 1);
    workers_run(room->workers > 1 ? 2 : 1, merge_pieces, &merge);

    free(merge.heads);
    free(merge.losers);
    if (merge.failed)
        *error = merge.fault;
    return !merge.failed && !merge.turns.failed;
}
