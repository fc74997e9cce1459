#include "datasets/keyed/upkeep.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "datasets/keyed/records.h"
#include "datasets/keyed/store/store.h"

typedef bool Task(KeyedFile *file, const char *target, Error *error);

bool organization_is_keyed(const char *organization)
{
    return text_equal(organization, "VS") || text_equal(organization, "IS");
}

static int read_database(MDB_txn *transaction, MDB_dbi database)
{
    uint64_t entries = 0;
    MDB_cursor *cursor;
    MDB_val key, value, previous = {0};
    MDB_stat counts;
    int result = mdb_stat(transaction, database, &counts);

    result = result ? result : mdb_cursor_open(transaction, database, &cursor);
    if (result)
        return result;

    while (!(result = mdb_cursor_get(cursor, &key, &value, MDB_NEXT))) {
        if (entries++ && mdb_cmp(transaction, database, &previous, &key) >= 0)
            break;
        previous = key;
    }
    mdb_cursor_close(cursor);
    if (result == MDB_NOTFOUND && entries == counts.ms_entries)
        return 0;
    return result && result != MDB_NOTFOUND ? result : MDB_CORRUPTED;
}

/* The keys of the unnamed database are the names of the others. */
static int read_every_database(MDB_txn *transaction)
{
    MDB_dbi names, database;
    MDB_cursor *cursor;
    MDB_val key;
    int result = mdb_dbi_open(transaction, NULL, 0, &names);

    result = result ? result : mdb_cursor_open(transaction, names, &cursor);
    if (result)
        return result;

    int moved = 0;
    while (!result && !(moved = mdb_cursor_get(cursor, &key, NULL, MDB_NEXT))) {
        char name[TREE_NAME_SIZE];

        bytes_to_text((Bytes){key.mv_data, key.mv_size}, name, sizeof name);
        result = mdb_dbi_open(transaction, name, 0, &database);
        result = result ? result : read_database(transaction, database);
    }
    mdb_cursor_close(cursor);
    return result || moved == MDB_NOTFOUND ? result : moved;
}

static bool lies_at_its_key(KeyedFile *file)
{
    KeyField field = keyed_field(file, 0);
    OrderedKey key;

    if (file->record.length < field.offset + field.length)
        return false;
    key_of_record(file, 0, (KeyedRecord){file->record, file->stored_form}, file->number, &key);
    return key.stored.length == file->position.length &&
           memcmp(key.stored.bytes, file->position.bytes, key.stored.length) == 0;
}

/* Reading a record also checks that the store has its form. */
static bool check_store(KeyedFile *file, const char *target, Error *error)
{
    const KeyedFacts *facts = keyed_facts(file);
    uint64_t records = 0, bytes = 0;
    KeyedStatus status = keyed_check(file, read_every_database(file->store->transaction));

    (void)target;
    while (!status && !(status = keyed_next(file))) {
        records++;
        bytes += file->record.length;
        if (!lies_at_its_key(file))
            return fail_site(error, "record %lu of %s is not stored under its key", records,
                             file->place.path);
    }
    if (status != KEYED_END)
        return keyed_succeeded(file, status, error);

    return (records == facts->records && bytes == facts->bytes) ||
           fail_site(error, "%s has %lu records of %lu bytes in all, and should have %lu of %lu",
                     file->place.path, records, bytes, facts->records, facts->bytes);
}

/* Unlike LMDB's plain copy, the compacting one does not wait for a writer, who may be there a whole step. */
static bool copy_store(KeyedFile *file, const char *target, Error *error)
{
    int result = mdb_env_copy2(file->store->environment, target, MDB_CP_COMPACT);

    return !result ||
           fail_site(error, "cannot copy %s to %s: %s", file->place.path, target, mdb_strerror(result));
}

static _Noreturn void work_alone(KeyedFile *file, Task *task, const char *target, Error *error)
{
    KeyedStore *stores = NULL;

    setrlimit(RLIMIT_CORE, &(struct rlimit){0});
    signal(SIGSEGV, SIG_DFL);
    signal(SIGBUS, SIG_DFL);
    bool done =
        keyed_succeeded(file, keyed_open(file, &stores, KEYED_READ), error) && task(file, target, error);
    keyed_abandon(file);
    _exit(!done);
}

/* LMDB trusts its pages, so a damaged one can end the process that reads it. */
static bool run_in_child(KeyedFile *file, Task *task, const char *target, Error *error)
{
    Error *shared = mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED)
        out_of_memory();

    int status = -1;
    pid_t child = fork();
    if (!child)
        work_alone(file, task, target, shared);

    if (child < 0 || TEMP_FAILURE_RETRY(waitpid(child, &status, 0)) < 0)
        fail_system(error, "cannot start a process to read %s", file->place.path);
    else if (WIFSIGNALED(status))
        fail_site(error, "%s has a page that cannot be read", file->place.path);
    else if (WEXITSTATUS(status) == EXIT_SITE_FAILED)
        _Exit(EXIT_SITE_FAILED); /* it ran out of memory, and has said so */
    else if (status)
        *error = *shared;

    munmap(shared, sizeof *shared);
    return !status;
}

bool keyed_store_check(const Site *site, const DataSet *data_set, Error *error)
{
    KeyedFile file = {0};

    keyed_place_of(site, data_set, data_set->page, &file.place);
    return run_in_child(&file, check_store, NULL, error);
}

bool keyed_store_copy(const Site *site, const DataSet *data_set, const char *path, const char *target,
                      Error *error)
{
    KeyedFile file = {0};

    keyed_place_of(site, data_set, NULL, &file.place);
    SET_TEXT(file.place.path, path);
    return run_in_child(&file, copy_store, target, error);
}
