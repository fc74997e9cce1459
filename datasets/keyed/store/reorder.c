/* Key bytes of unknown form are ranked as characters, until a program says that they are binary or a load
 * shows it. The keys of their tree then move. */
#include "datasets/keyed/store/store.h"

#include <limits.h>
#include <string.h>

#include "datasets/forms/map.h"

static bool is_only_guessed(const KeyedTree *tree, size_t at)
{
    return tree->roles.role[at] == ROLE_GUESSED && !tree->roles.has_text[at];
}

static void unrank(const KeyedStore *store, const bool changing[LONGEST_KEY], StoredKey *key)
{
    for (size_t at = 0; at < key->length && at < LONGEST_KEY; at++)
        key->bytes[at] = changing[at] ? store->unranked[key->bytes[at]] : key->bytes[at];
}

/* With a NULL `changing`, the keys stay as they are and `from` is deleted. */
static int move_entries(const KeyedStore *store, MDB_dbi from, MDB_dbi to, const bool *changing)
{
    MDB_cursor *cursor;
    MDB_val key, value;
    int result = mdb_cursor_open(store->transaction, from, &cursor);
    if (result)
        return result;

    while (!result && !(result = mdb_cursor_get(cursor, &key, &value, MDB_NEXT))) {
        StoredKey moved = {.length = key.mv_size < sizeof moved.bytes ? key.mv_size : sizeof moved.bytes};

        memcpy(moved.bytes, key.mv_data, moved.length);
        if (changing)
            unrank(store, changing, &moved);
        key = key_value(&moved);
        result = mdb_put(store->transaction, to, &key, &value, changing ? MDB_NOOVERWRITE : MDB_APPEND);
    }
    mdb_cursor_close(cursor);
    return result == MDB_NOTFOUND ? mdb_drop(store->transaction, from, !changing) : result;
}

static KeyedStatus reorder(KeyedFile *file, int index, const bool changing[LONGEST_KEY])
{
    KeyedStore *store = file->store;
    KeyedTree *tree = file->trees[index];
    MDB_dbi spare = 0;
    KeyedStatus status = change_begin(file);
    if (status)
        return status;

    int result = mdb_dbi_open(store->transaction, "spare", MDB_CREATE, &spare);
    result = result ? result : move_entries(store, tree->keys, spare, changing);
    result = result ? result : move_entries(store, spare, tree->keys, NULL);
    result = result ? result : tree_hold_binary(store, tree, changing);

    for (KeyedFile *each = store->files; !result && each; each = each->next) {
        if (each->trees[each->index] == tree)
            unrank(store, changing, &each->position);
        if (!index)
            unrank(store, changing, &each->last_written);
    }
    return keyed_check(file, result);
}

static bool find_guessed(const KeyedFile *file, int index, const bool *binary, bool guessed[LONGEST_KEY])
{
    bool any = false;

    for (size_t at = 0; at < keyed_field(file, index).length; at++)
        any |= guessed[at] = binary[at] && is_only_guessed(file->trees[index], at);
    return any;
}

static KeyedStatus take_for_binary(KeyedFile *file, int index, const bool binary[LONGEST_KEY])
{
    bool guessed[LONGEST_KEY] = {0}, borrows = !file->writes;
    if (!find_guessed(file, index, binary, guessed))
        return KEYED_OK;

    KeyedStatus status = borrows ? writer_join(file) : KEYED_OK;
    if (status == KEYED_IN_USE)
        return KEYED_OK;
    if (!status && find_guessed(file, index, binary, guessed))
        status = reorder(file, index, guessed);

    KeyedStatus left = borrows ? writer_leave(file) : KEYED_OK;
    return status ? status : left;
}

KeyedStatus keyed_declare_binary(KeyedFile *file, int index, const bool binary[LONGEST_KEY])
{
    for (size_t at = 0; at < keyed_field(file, index).length; at++) {
        file->declared[index][at / CHAR_BIT] |= binary[at] << at % CHAR_BIT;
        file->declares |= binary[at];
    }
    return take_for_binary(file, index, binary);
}

/* Marks the key's bytes in the packed and binary fields that every record has. False once places may vary. */
static bool mark_binary(const LayoutItem *group, KeyField key, bool binary[LONGEST_KEY])
{
    for (const LayoutItem *item = group->parts; item; item = item->next) {
        if (item->count)
            return false;
        if (item->is == LAYOUT_REPEAT && !mark_binary(item, key, binary))
            return false;

        for (size_t at = 0; item->is == LAYOUT_FIELD && field_is_kept(item->kind) && at < key.length; at++)
            binary[at] |= key.offset + at >= item->offset && key.offset + at < item->offset + item->length;
    }
    return true;
}

KeyedStatus keyed_heed_form(KeyedFile *file, const Form *form)
{
    KeyedStatus status = KEYED_OK;

    for (int index = 0; !status && form->layout && index <= file->place.index_count; index++) {
        bool binary[LONGEST_KEY] = {0};

        mark_binary(&form->layout->root, keyed_field(file, index), binary);
        status = take_for_binary(file, index, binary);
    }
    return status;
}

void load_note_controls(KeyedFile *file, Bytes key)
{
    for (size_t at = 0; at < key.length; at++)
        file->had_control[at] |= key_byte_is_control(key.data[at]);
}

/* The key must be below the last. It is part of a number if the two ascend by value, and keys have held a
 * control character there or just beside. */
static bool find_number_byte(KeyedFile *file, KeyedRecord record, const StoredKey *key, size_t *at)
{
    KeyedStore *store = file->store;
    const uint8_t *last = file->last_written.bytes;
    const bool *controls = file->had_control;

    for (*at = 0; last[*at] == key->bytes[*at];)
        ++*at;
    return is_only_guessed(file->trees[0], *at) &&
           store->unranked[last[*at]] < store->unranked[key->bytes[*at]] &&
           (controls[*at] || controls[*at + 1] || (*at && controls[*at - 1])) &&
           !map_is_text(form_map(record.form, &store->page, record.bytes, &store->record_map),
                        keyed_field(file, 0).offset + *at, 1);
}

KeyedStatus load_learn_binary(KeyedFile *file, KeyedRecord record, OrderedKey *key)
{
    bool changing[LONGEST_KEY] = {0};
    size_t at;

    if (!find_number_byte(file, record, &key->stored, &at))
        return KEYED_OUT_OF_SEQUENCE;

    doubt_note(&key->doubt, DOUBT_UNKNOWN, keyed_field(file, 0).offset + at, 1);
    key_doubt_order(file, key);
    changing[at] = true;

    KeyedStatus status = reorder(file, 0, changing);
    key_of_record(file, 0, record, 0, key);
    return status;
}
