#include "programs/sort/engine/sorter.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "programs/sort/engine/workers.h"

enum { LEAST_MEMORY = 1 << 20, HUGE_PAGE = 2 << 20, SMALL_SORT = 2 * HUGE_PAGE };

/* Records fill the memory from its start. The entries and their spares lie at its end. */
struct Sorter {
    Keys *keys;
    BatchFraming framing;
    size_t workers;
    bool has_form;
    const Admission *admission;
    char *memory;
    size_t size, used, count;
    char *mapping; /* the records, if they are not in the memory */
    size_t mapped_length;
    WorkFile work;
    LIST(Run) runs;
};

Sorter *sorter_create(Keys *keys, Shape shape, size_t memory, const char *work_folder)
{
    const size_t most = (size_t)64 << 30; /* so that a batch's entries can be counted in 32 bits */
    Sorter *sorter = allocate(sizeof *sorter);
    size_t workers = workers_available();

    while (workers > 2 && 4 * workers * PIECE_BYTES > memory)
        workers--;

    size_t buffers = (workers + 1) * PIECE_BYTES;
    size_t size = memory < buffers + LEAST_MEMORY ? LEAST_MEMORY : memory > most ? most : memory - buffers;

    *sorter = (Sorter){keys,
                       {.shape = shape},
                       workers,
                       .size = size / LEAST_MEMORY * LEAST_MEMORY,
                       .work.folder = work_folder};
    sorter->memory =
        mmap(NULL, sorter->size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (sorter->memory == MAP_FAILED)
        out_of_memory();

    /* Huge pages save most of the faults and misses of a large sort, but a small one would only clear them.
     */
    if (sorter->size > 2 * SMALL_SORT)
        madvise(sorter->memory + SMALL_SORT, sorter->size - 2 * SMALL_SORT, MADV_HUGEPAGE);
    return sorter;
}

void sorter_free(Sorter *sorter)
{
    if (!sorter)
        return;

    if (sorter->mapping)
        munmap(sorter->mapping, sorter->mapped_length);
    munmap(sorter->memory, sorter->size);
    work_file_close(&sorter->work);
    list_free(&sorter->runs);
    free(sorter);
}

static size_t room_left(const Sorter *sorter)
{
    return sorter->size - sorter->used - 2 * sizeof(SortEntry) * sorter->count;
}

/* The places of variable records are noted as they come, backwards from the end of the memory. */
static void reverse_places(SortEntry *entries, size_t count)
{
    for (size_t i = 0; i < count / 2; i++) {
        SortEntry held = entries[i];

        entries[i] = entries[count - 1 - i];
        entries[count - 1 - i] = held;
    }
}

static bool sort_memory(Sorter *sorter, Sink *sink, const Conversion *conversion, Error *error)
{
    SortEntry *entries = (SortEntry *)(sorter->memory + sorter->size) - sorter->count;
    SortBatch batch = {sorter->keys,    sorter->framing,   sorter->memory,
                       sorter->count,   entries,           entries - sorter->count,
                       sorter->workers, sorter->admission, conversion};

    if (sorter->mapping)
        batch.records = sorter->mapping;
    if (sorter->framing.shape.variable)
        reverse_places(entries, sorter->count);
    sorter->used = sorter->count = 0;
    return batch_sort(&batch, sink, error);
}

static bool spill(Sorter *sorter, Error *error)
{
    size_t start = sorter->work.length;
    if (!work_file_open(&sorter->work, error) || !sort_memory(sorter, &sorter->work.sink, NULL, error))
        return false;

    list_add(&sorter->runs, (Run){start, sorter->work.length});
    return true;
}

static bool store(Sorter *sorter, SortRecord record, Error *error)
{
    size_t length = framed_length(sorter->framing, record.length);

    if (room_left(sorter) < length + 2 * sizeof(SortEntry) && !spill(sorter, error))
        return false;

    sorter->count++;
    if (sorter->framing.shape.variable)
        ((SortEntry *)(sorter->memory + sorter->size) - sorter->count)->place = sorter->used;
    memcpy(sorter->memory + sorter->used, record.data, record.length);
    if (sorter->framing.is_tagged)
        memcpy(sorter->memory + sorter->used + record.length, &record.form, sizeof record.form);
    sorter->used += length;
    return true;
}

/* At the first record of a second form, those so far go through the work file, to come back with their tags.
 * They come run after run, so equal records stay in order. */
static bool start_tags(Sorter *sorter, Error *error)
{
    if (!spill(sorter, error))
        return false;

    RunReader reader = {&sorter->work,
                        sorter->framing,
                        {0, sorter->work.length},
                        reallocate(NULL, LEAST_RUN_BUFFER),
                        .capacity = LEAST_RUN_BUFFER};
    ReadResult result;
    SortRecord record;

    sorter->runs.count = 0;
    sorter->framing.is_tagged = true;
    while ((result = run_read(&reader, &record, error)) == READ_OK && store(sorter, record, error))
        continue;
    free(reader.buffer);
    return result == READ_END;
}

bool sorter_takes_extents(Sorter *sorter, uint32_t form)
{
    if (!sorter->has_form) {
        sorter->has_form = true;
        sorter->framing.form = form;
        keys_plan(sorter->keys, form);
    }
    return !sorter->framing.is_tagged && sorter->framing.form == form;
}

bool sorter_add(Sorter *sorter, SortRecord record, Error *error)
{
    return (sorter->framing.is_tagged || sorter_takes_extents(sorter, record.form) ||
            start_tags(sorter, error)) &&
           store(sorter, record, error);
}

void sorter_admit(Sorter *sorter, const Admission *admission)
{
    sorter->admission = admission;
}

BatchFraming sorter_framing(const Sorter *sorter)
{
    return sorter->framing;
}

typedef struct {
    HostExtent extent;
    char *target;
    size_t workers;
    bool failed[MOST_WORKERS];
    Error faults[MOST_WORKERS];
} Loading;

static void load_share(void *shared, size_t worker)
{
    Loading *loading = shared;
    size_t start = loading->extent.length * worker / loading->workers;
    size_t end = loading->extent.length * (worker + 1) / loading->workers;

    loading->failed[worker] = !read_exactly(loading->extent.descriptor, loading->target + start, end - start,
                                            loading->extent.offset + start, &loading->faults[worker]);
}

static bool load(Sorter *sorter, HostExtent extent, Error *error)
{
    Loading loading = {extent, sorter->memory + sorter->used,
                       .workers = extent.length > PIECE_BYTES ? sorter->workers : 1};

    workers_run(loading.workers, load_share, &loading);
    for (size_t i = 0; i < loading.workers; i++) {
        if (loading.failed[i]) {
            *error = loading.faults[i];
            return false;
        }
    }
    sorter->used += extent.length;
    sorter->count += extent.length / sorter->framing.shape.length;
    return true;
}

bool sorter_add_extent(Sorter *sorter, HostExtent extent, Error *error)
{
    while (extent.length) {
        size_t fits = room_left(sorter) / (sorter->framing.shape.length + 2 * sizeof(SortEntry)) *
                      sorter->framing.shape.length;
        HostExtent part = {extent.descriptor, extent.offset, fits < extent.length ? fits : extent.length};

        if (!(fits ? load(sorter, part, error) : spill(sorter, error)))
            return false;
        extent.offset += part.length;
        extent.length -= part.length;
    }
    return true;
}

/* It only saves faults, so it may fail, as it does before Linux 5.14. */
static void map_share(void *shared, size_t worker)
{
    const Sorter *sorter = shared;
    size_t share = (sorter->mapped_length / sorter->workers / HUGE_PAGE + 1) * HUGE_PAGE,
           start = worker * share;

    if (start < sorter->mapped_length)
        madvise(sorter->mapping + start,
                share < sorter->mapped_length - start ? share : sorter->mapped_length - start,
                MADV_POPULATE_READ);
}

bool sorter_map_extent(Sorter *sorter, HostExtent extent)
{
    size_t count = extent.length / sorter->framing.shape.length;

    if (extent.offset || extent.length < SMALL_SORT ||
        extent.length + 2 * sizeof(SortEntry) * count > sorter->size)
        return false;

    char *mapping = mmap(NULL, extent.length, PROT_READ, MAP_SHARED, extent.descriptor, 0);
    if (mapping == MAP_FAILED)
        return false;

    sorter->mapping = mapping;
    sorter->mapped_length = extent.length;
    sorter->count = count;
    workers_run(sorter->workers, map_share, sorter);
    return true;
}

/* Merges neighbouring runs, so that there are fewer. */
static bool merge_pass(Sorter *sorter, const MergeRoom *room, size_t at_once, Error *error)
{
    size_t made = 0;

    for (size_t first = 0; first < sorter->runs.count; first += at_once) {
        size_t left = sorter->runs.count - first, start = sorter->work.length;

        if (!runs_merge(room, sorter->runs.items + first, left < at_once ? left : at_once, &sorter->work.sink,
                        error))
            return false;
        sorter->runs.items[made++] = (Run){start, sorter->work.length};
    }
    sorter->runs.count = made;
    return true;
}

bool sorter_finish(Sorter *sorter, Sink *sink, const Conversion *conversion, Error *error)
{
    MergeRoom room = {&sorter->work,  sorter->keys, sorter->framing,
                      sorter->memory, sorter->size, sorter->workers};
    size_t at_once = sorter->size / LEAST_RUN_BUFFER;

    if (!sorter->runs.count)
        return sort_memory(sorter, sink, conversion, error);
    if (!spill(sorter, error))
        return false;

    while (sorter->runs.count > at_once) {
        if (!merge_pass(sorter, &room, at_once, error))
            return false;
    }
    return runs_merge(&room, sorter->runs.items, sorter->runs.count, sink, error);
}
