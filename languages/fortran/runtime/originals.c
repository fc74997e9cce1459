#include "languages/fortran/runtime/originals.h"

#include "languages/fortran/runtime/forms.h"
#include "languages/fortran/runtime/work_copy.h"

typedef struct {
    uint64_t signature;
    off_t position;
} Original;

static struct {
    WorkCopy copy;
    Arena arena;
    HashTable by_signature;
    FortranRecord whole;
} originals;

/* A fixed record comes back padded. */
static uint64_t sign(const FortranRecord *whole, long place)
{
    return hash_bytes((uint64_t)place, bytes_trim_end((Bytes){whole->data, whole->length}));
}

void original_keep(const FortranRecord *record, long place)
{
    if (record->form)
        return;

    Original *original = arena_allocate(&originals.arena, sizeof *original);
    record_clear(&originals.whole);
    record_as_whole(record, &originals.whole);
    *original = (Original){sign(&originals.whole, place), originals.copy.end};
    hash_table_put(&originals.by_signature, &originals.arena,
                   (Bytes){(const char *)&original->signature, sizeof original->signature}, original);

    originals.copy.position = originals.copy.end;
    work_copy_write(&originals.copy, record);
}

void original_restore(FortranRecord *record, long place)
{
    if (!originals.copy.end)
        return;

    uint64_t signature = sign(record, place);
    const Original *original =
        hash_table_get(&originals.by_signature, (Bytes){(const char *)&signature, sizeof signature});
    size_t length = record->length;
    if (!original)
        return;

    originals.copy.position = original->position;
    work_copy_read(&originals.copy, record);
    record_field(record, length, 0);
}
