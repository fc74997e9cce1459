#include "datasets/keyed/copies.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "datasets/keyed/store/store.h"

/* A version is the number of LMDB's last transaction. */
typedef struct KeyedCopy {
    char original[KEYED_PATH_SIZE], path[KEYED_PATH_SIZE];
    size_t original_version, own_version; /* when the two were last equal */
    int uses;
} KeyedCopy;

struct RemoteUse {
    KeyedFile original;
    KeyedCopy *copy;
};

typedef struct {
    MDB_txn *transaction;
    MDB_dbi database;
} Side;

static int delete_surplus(Side from, Side to)
{
    MDB_cursor *cursor;
    MDB_val key, value;
    int result = mdb_cursor_open(to.transaction, to.database, &cursor);
    if (result)
        return result;

    while (!result && !(result = mdb_cursor_get(cursor, &key, NULL, MDB_NEXT))) {
        result = mdb_get(from.transaction, from.database, &key, &value);
        result = result == MDB_NOTFOUND ? mdb_cursor_del(cursor, 0) : result;
    }
    mdb_cursor_close(cursor);
    return result == MDB_NOTFOUND ? 0 : result;
}

static int put_if_different(Side to, MDB_val *key, MDB_val *value)
{
    MDB_val old;
    int result = mdb_get(to.transaction, to.database, key, &old);

    if (!result && old.mv_size == value->mv_size && memcmp(old.mv_data, value->mv_data, old.mv_size) == 0)
        return 0;
    return !result || result == MDB_NOTFOUND ? mdb_put(to.transaction, to.database, key, value, 0) : result;
}

static int put_differences(Side from, Side to)
{
    MDB_cursor *cursor;
    MDB_val key, value;
    MDB_stat size;
    int result = mdb_stat(to.transaction, to.database, &size);

    result = result ? result : mdb_cursor_open(from.transaction, from.database, &cursor);
    if (result)
        return result;

    while (!result && !(result = mdb_cursor_get(cursor, &key, &value, MDB_NEXT)))
        result = size.ms_entries ? put_if_different(to, &key, &value)
                                 : mdb_put(to.transaction, to.database, &key, &value, MDB_APPEND);
    mdb_cursor_close(cursor);
    return result == MDB_NOTFOUND ? 0 : result;
}

static int match_database(MDB_txn *model, MDB_txn *changed, MDB_val name)
{
    Side from = {.transaction = model}, to = {.transaction = changed};
    char text[TREE_NAME_SIZE];

    bytes_to_text((Bytes){name.mv_data, name.mv_size}, text, sizeof text);
    int result = mdb_dbi_open(model, text, 0, &from.database);
    result = result ? result : mdb_dbi_open(changed, text, MDB_CREATE, &to.database);
    result = result ? result : delete_surplus(from, to);
    return result ? result : put_differences(from, to);
}

/* Gives each of the model's databases an equal in the other store. */
static int match_store(MDB_txn *model, MDB_txn *changed)
{
    MDB_dbi names;
    MDB_cursor *cursor;
    MDB_val name;
    int result = mdb_dbi_open(model, NULL, 0, &names);

    result = result ? result : mdb_cursor_open(model, names, &cursor);
    if (result)
        return result;

    while (!result && !(result = mdb_cursor_get(cursor, &name, NULL, MDB_NEXT)))
        result = match_database(model, changed, name);
    mdb_cursor_close(cursor);
    return result == MDB_NOTFOUND ? 0 : result;
}

/* The other machine waits while we use its copy, so no lock is needed. Close the environment in any case. */
static int open_copy(const RemoteUse *use, unsigned flags, MDB_env **environment, MDB_txn **transaction)
{
    int result = mdb_env_create(environment);

    result = result ? result : mdb_env_set_maxdbs(*environment, MOST_DATABASES);
    result = result ? result : mdb_env_set_mapsize(*environment, use->original.place.most_bytes);
    result = result ? result
                    : mdb_env_open(*environment, use->copy->path,
                                   MDB_NOSUBDIR | MDB_NOLOCK | MDB_NOSYNC | flags, 0600);
    return result ? result : mdb_txn_begin(*environment, NULL, flags, transaction);
}

static size_t version_of(const KeyedStore *store)
{
    return mdb_txn_id(store->transaction) - (store->writers > 0);
}

static int make_copy(KeyedCopies *copies, RemoteUse *use)
{
    KeyedStore *store = use->original.store;
    KeyedCopy *copy = use->copy;
    MDB_env *environment = NULL;
    MDB_txn *transaction = NULL;

    if (copy->path[0])
        unlink(copy->path);
    snprintf(copy->path, sizeof copy->path, "%s/store-%ld", copies->directory, ++copies->copies_made);

    int result = open_copy(use, 0, &environment, &transaction);
    result = result ? result : match_store(store->transaction, transaction);
    copy->own_version = mdb_txn_id(transaction);
    if (result)
        mdb_txn_abort(transaction);
    else
        result = mdb_txn_commit(transaction);

    mdb_env_close(environment);
    copy->original_version = result ? 0 : version_of(store);
    return result;
}

static int take_back(RemoteUse *use)
{
    KeyedStore *store = use->original.store;
    KeyedCopy *copy = use->copy;
    MDB_env *environment = NULL;
    MDB_txn *transaction = NULL;
    int result = open_copy(use, MDB_RDONLY, &environment, &transaction);

    if (!result && mdb_txn_id(transaction) != copy->own_version) {
        result = match_store(transaction, store->transaction);
        result = result ? result : writer_commit_foreign(store);
        copy->own_version = mdb_txn_id(transaction);
        copy->original_version = result ? 0 : version_of(store);
    }
    mdb_txn_abort(transaction);
    mdb_env_close(environment);
    return result;
}

static KeyedCopy *copy_of(KeyedCopies *copies, const char *original)
{
    for (size_t i = 0; i < copies->list.count; i++) {
        if (text_equal(copies->list.items[i]->original, original))
            return copies->list.items[i];
    }

    KeyedCopy *copy = allocate(sizeof *copy);
    SET_TEXT(copy->original, original);
    list_add(&copies->list, copy);
    return copy;
}

/* A store that another job is writing, or has changed under the other machine's eyes, is copied only for
 * reading. The other machine then meets the refusal just where it would have met it here. */
static KeyedStatus hold_original(KeyedCopies *copies, RemoteUse *use, bool writes, KeyedPlace *place)
{
    KeyedFile *original = &use->original;
    KeyedStore **stores = &copies->site->keyed_stores;
    KeyedStatus status =
        keyed_open(original, stores, writes && !place->inhibited ? KEYED_UPDATE : KEYED_READ);

    if (!status && original->writes && use->copy->uses &&
        version_of(original->store) != use->copy->original_version) {
        keyed_close(original);
        status = KEYED_IN_USE;
    }
    place->taken = status == KEYED_IN_USE;
    return place->taken ? keyed_open(original, stores, KEYED_READ) : status;
}

RemoteUse *remote_use_begin(KeyedCopies *copies, RecordFile *file, KeyedPlace *place, Error *error)
{
    RemoteUse *use = allocate(sizeof *use);

    *place = use->original.place = *keyed_records_hand_over(file);
    use->copy = copy_of(copies, place->path);

    KeyedStatus status = hold_original(copies, use, keyed_records_mode(file) != FILE_READ, place);
    if (!status && !use->copy->uses && version_of(use->original.store) != use->copy->original_version)
        status = keyed_check(&use->original, make_copy(copies, use));

    use->copy->uses++;
    if (!keyed_succeeded(&use->original, status, error)) {
        remote_use_abandon(use);
        return NULL;
    }

    /* Only a commit that is synced is sure to have left the other machine's machine. */
    SET_TEXT(place->path, use->copy->path);
    place->durable = true;
    return use;
}

bool remote_use_end(RemoteUse *use, Error *error)
{
    KeyedFile *original = &use->original;
    bool taken = !original->writes || keyed_succeeded(original, keyed_check(original, take_back(use)), error);

    remote_use_abandon(use);
    return taken;
}

void remote_use_abandon(RemoteUse *use)
{
    if (!use)
        return;

    keyed_close(&use->original);
    use->copy->uses--;
    free(use);
}

void keyed_copies_free(KeyedCopies *copies)
{
    for (size_t i = 0; i < copies->list.count; i++)
        free(copies->list.items[i]);
    list_free(&copies->list);
}
