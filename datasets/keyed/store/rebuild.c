/* Giving every record another form. That changes the images of keys, so all are entered anew. */
#include "datasets/keyed/store/store.h"

#include <errno.h>

static int set_aside(KeyedFile *file, MDB_dbi spare, KeyedFormChange *change, void *context)
{
    KeyedStore *store = file->store;
    MDB_cursor *cursor;
    MDB_val key, value;
    KeyedRecord record;
    int result = mdb_cursor_open(store->transaction, file->trees[0]->keys, &cursor);
    if (result)
        return result;

    while (!result && !(result = mdb_cursor_get(cursor, &key, &value, MDB_NEXT)) &&
           !(result = record_of_value(store, value, &record))) {
        record.form = change(context, record.form, record.bytes);
        result = record.form ? record_put(store, spare, key, record, MDB_APPEND) : ECANCELED;
    }
    mdb_cursor_close(cursor);
    return result == MDB_NOTFOUND ? 0 : result;
}

static KeyedStatus enter_anew(KeyedFile *file, MDB_val old_key, MDB_val value)
{
    uint64_t number = keyed_field(file, 0).length ? 0 : key_number(old_key.mv_data);
    KeyedRecord record;
    OrderedKey key;
    int result = record_of_value(file->store, value, &record);
    if (result)
        return keyed_check(file, result);

    key_of_record(file, 0, record, number, &key);
    key_doubt_order(file, &key);
    result = record_put(file->store, file->trees[0]->keys, key_value(&key.stored), record, MDB_NOOVERWRITE);
    if (result != MDB_KEYEXIST)
        return keyed_check(file, result ? result : key_settle(file, 0, record, &key));

    file->store->spoiled = true;
    return keyed_refuse_key(file, KEYED_DUPLICATE, (KeyedKey){.text = key_within(file, 0, record.bytes)});
}

static KeyedStatus take_back(KeyedFile *file, MDB_dbi spare)
{
    MDB_cursor *cursor;
    MDB_val key, value;
    KeyedStatus status = KEYED_OK;
    int result = mdb_cursor_open(file->store->transaction, spare, &cursor);
    if (result)
        return keyed_check(file, result);

    while (!status && !(result = mdb_cursor_get(cursor, &key, &value, MDB_NEXT)))
        status = enter_anew(file, key, value);
    mdb_cursor_close(cursor);
    if (status)
        return status;
    return keyed_check(file,
                       result == MDB_NOTFOUND ? mdb_drop(file->store->transaction, spare, true) : result);
}

static void pass_over(void *listener, KeyedStatus status)
{
    (void)listener;
    (void)status;
}

/* An index may again leave out what BLDINDEX has reported, but no more. */
static KeyedStatus rebuild_index(KeyedFile *file, int index)
{
    uint64_t before = keyed_count(file, index);
    KeyedStatus status = keyed_build_index(file, index, pass_over, NULL);

    if (status || !file->place.indexes[index - 1].upgrade || keyed_count(file, index) >= before)
        return status;
    file->store->spoiled = true;
    return keyed_refuse(file, KEYED_DUPLICATE, "two records of %s would have the same unique alternate key",
                        file->place.name);
}

KeyedStatus keyed_change_forms(KeyedFile *file, KeyedFormChange *change, void *context)
{
    KeyedStore *store = file->store;
    MDB_dbi spare = 0;
    KeyedStatus status = change_begin(file);
    if (status)
        return status;

    int result = mdb_dbi_open(store->transaction, "spare", MDB_CREATE, &spare);
    result = result ? result : set_aside(file, spare, change, context);
    result = result ? result : tree_empty(store, file->trees[0]);
    store->has_forms = true;
    status = result ? keyed_check(file, result) : take_back(file, spare);

    for (int index = 1; !status && index <= file->place.index_count; index++)
        status = file->trees[index]->built ? rebuild_index(file, index) : KEYED_OK;
    return status ? status : keyed_use_index(file, file->place.first_index);
}
