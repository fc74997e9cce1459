#include "datasets/blocks.h"

#include <string.h>

enum { MORE_FOLLOWS = 1, CONTINUES = 2, EXTENDED_DESCRIPTOR = 0x80, LONGEST_SPANNED_RECORD = 16 << 20 };

void descriptor_write(char *word, size_t length, int segment)
{
    memcpy(word, (uint8_t[]){length >> 8, length & 0xFF, segment, 0}, DESCRIPTOR_LENGTH);
}

size_t descriptor_length(const char *word)
{
    return (size_t)(uint8_t)word[0] << 8 | (uint8_t)word[1];
}

static bool complete_fixed(RecordFormat *format, size_t best_block)
{
    size_t length = format->record_length;

    if (!format->block_size)
        format->block_size =
            format->blocked && best_block > length ? best_block - best_block % length : length;
    format->blocked |= format->block_size > length;
    return format->block_size % length == 0;
}

static bool complete_variable(RecordFormat *format, size_t best_block)
{
    const size_t word = DESCRIPTOR_LENGTH;

    if (!format->record_length && format->spanned)
        format->record_length = LONGEST_RECORD;
    if (!format->record_length)
        format->record_length = (format->block_size > word ? format->block_size : LONGEST_RECORD) - word;

    size_t one_record = format->record_length + word;
    if (!format->block_size && format->spanned)
        format->block_size = best_block;
    if (!format->block_size)
        format->block_size = format->blocked && best_block > one_record ? best_block : one_record;

    return format->record_length > word &&
           format->block_size >= (format->spanned ? 2 * word + 1 : one_record);
}

bool format_complete(RecordFormat *format, size_t best_block, const char *name, Error *error)
{
    if (format->kind == RECORDS_FIXED && !format->record_length)
        format->record_length = format->block_size;
    if (format->kind == RECORDS_UNSTATED || format->kind == RECORDS_FIXED)
        format->kind = format->record_length ? RECORDS_FIXED : RECORDS_UNDEFINED;

    if (format->record_length > LONGEST_RECORD || format->block_size > LONGEST_RECORD + DESCRIPTOR_LENGTH)
        return fail(error, NULL, "the records or blocks of %s are longer than %d bytes", name,
                    LONGEST_RECORD);

    if (format->kind == RECORDS_UNDEFINED) {
        if (!format->block_size)
            format->block_size = format->record_length ? format->record_length : LONGEST_RECORD;
        format->record_length = 0;
        format->blocked = false;
        return true;
    }

    if (format->kind == RECORDS_FIXED ? complete_fixed(format, best_block)
                                      : complete_variable(format, best_block))
        return true;
    return fail(error, NULL, "the block size of %s, %zu, does not suit its record length, %zu", name,
                format->block_size, format->record_length);
}

bool format_agrees(RecordFormat wanted, RecordFormat stored, const char *name, Error *error)
{
    static const char *const kinds[] = {[RECORDS_FIXED] = "fixed", [RECORDS_VARIABLE] = "variable"};

    if (wanted.kind == RECORDS_UNDEFINED || stored.kind == RECORDS_UNDEFINED ||
        stored.kind == RECORDS_UNSTATED)
        return true;
    if (wanted.kind != RECORDS_UNSTATED && wanted.kind != stored.kind)
        return fail(error, NULL, "%s has %s-length records, and the program wants %s-length ones", name,
                    kinds[stored.kind], kinds[wanted.kind]);

    if (wanted.kind == RECORDS_FIXED && wanted.record_length && wanted.record_length != stored.record_length)
        return fail(error, NULL, "%s has records of %zu bytes, and the program wants %zu", name,
                    stored.record_length, wanted.record_length);
    return true;
}

bool format_admits(RecordFormat format, const RecordFile *file, Bytes record, Error *error)
{
    size_t capacity = format.kind == RECORDS_UNSTATED ? LONGEST_RECORD : record_format_capacity(format);
    bool exact = format.kind == RECORDS_FIXED && format.record_length;

    if (exact ? record.length == capacity : record.length <= capacity)
        return true;
    return fail(error, NULL, "record %ld of %s has %zu bytes, and should have %s%zu", file->count + 1,
                file->name, record.length, exact ? "" : "at most ", capacity);
}

static void put(Blocker *blocker, Bytes bytes)
{
    blocker->length += bytes.length;
    if (!blocker->counting)
        buffer_add(&blocker->block, bytes);
}

static void put_descriptor(Blocker *blocker, size_t length, int segment)
{
    char word[DESCRIPTOR_LENGTH];

    descriptor_write(word, length, segment);
    put(blocker, (Bytes){word, sizeof word});
}

bool blocker_finish(Blocker *blocker, Error *error)
{
    Bytes block = {blocker->block.data, blocker->length};
    if (!block.length)
        return true;

    if (blocker->format.kind == RECORDS_VARIABLE && !blocker->counting)
        descriptor_write(blocker->block.data, block.length, 0);

    bool sent = blocker->sink->write(blocker->sink, block, error);
    buffer_truncate(&blocker->block, 0);
    blocker->length = 0;
    return sent;
}

static bool add_variable(Blocker *blocker, Bytes record, Error *error)
{
    RecordFormat format = blocker->format;

    for (int segment = 0;; segment = CONTINUES) {
        size_t least = DESCRIPTOR_LENGTH + (format.spanned && record.length ? 1 : record.length);

        if (blocker->length + least > format.block_size && !blocker_finish(blocker, error))
            return false;
        if (!blocker->length)
            put_descriptor(blocker, 0, 0);

        Bytes part = bytes_slice(record, 0, format.block_size - blocker->length - DESCRIPTOR_LENGTH);
        record = bytes_from(record, part.length);
        put_descriptor(blocker, DESCRIPTOR_LENGTH + part.length,
                       segment | (record.length ? MORE_FOLLOWS : 0));
        put(blocker, part);

        if (!record.length)
            return format.blocked || blocker_finish(blocker, error);
    }
}

bool blocker_add(Blocker *blocker, Bytes record, Error *error)
{
    if (blocker->format.kind == RECORDS_VARIABLE)
        return add_variable(blocker, record, error);
    if (blocker->format.kind == RECORDS_UNDEFINED)
        return blocker->sink->write(blocker->sink, record, error);

    put(blocker, record);
    return blocker->length + record.length <= blocker->format.block_size || blocker_finish(blocker, error);
}

bool blocker_count_fixed(Blocker *blocker, Bytes records, Error *error)
{
    size_t length = blocker->format.record_length;

    while (records.length) {
        Bytes fitting = bytes_slice(records, 0, blocker->format.block_size - blocker->length);
        size_t all_but_last = fitting.length > length ? (fitting.length / length - 1) * length : 0;

        blocker->length += all_but_last;
        if (!blocker_add(blocker, bytes_slice(records, all_but_last, length), error))
            return false;
        records = bytes_from(records, all_but_last + length);
    }
    return true;
}

/* A block of more than 32,760 bytes has its top bit set, and its length in the other 31. */
static size_t stated_block_length(const char *word)
{
    if (!(word[0] & EXTENDED_DESCRIPTOR))
        return descriptor_length(word);
    return (descriptor_length(word) & 0x7FFF) << 16 | descriptor_length(word + 2);
}

bool deblocker_load(Deblocker *deblocker, Bytes block, Error *error)
{
    enum { SHORTEST_TAPE_BLOCK = 18 }; /* IBM pads a shorter one, lest it be taken for noise */

    RecordFormat format = deblocker->format;

    if (format.kind == RECORDS_FIXED && format.record_length && block.length % format.record_length)
        return fail(error, NULL, "its %zu bytes are not a whole number of %zu-byte records", block.length,
                    format.record_length);

    if (format.kind == RECORDS_VARIABLE) {
        size_t stated = block.length < DESCRIPTOR_LENGTH ? 0 : stated_block_length(block.data);
        bool padded = block.length <= SHORTEST_TAPE_BLOCK && stated < block.length;

        if (stated < DESCRIPTOR_LENGTH || (stated != block.length && !padded))
            return fail(error, NULL, "it has %zu bytes, and its block descriptor says %zu", block.length,
                        stated);
        block = bytes_slice(block, DESCRIPTOR_LENGTH, stated - DESCRIPTOR_LENGTH);
    }
    deblocker->rest = block;
    return true;
}

static bool take_segment(Deblocker *deblocker, Bytes *data, int *segment, Error *error)
{
    Bytes rest = deblocker->rest;
    size_t length = rest.length < DESCRIPTOR_LENGTH ? 0 : descriptor_length(rest.data);

    if (length < DESCRIPTOR_LENGTH || length > rest.length)
        return fail(error, NULL, "a record descriptor says %zu bytes where %zu are left", length,
                    rest.length);

    *segment = rest.data[2] & (MORE_FOLLOWS | CONTINUES);
    if (deblocker->in_record != ((*segment & CONTINUES) != 0))
        return fail(error, NULL, "the segments of a spanned record are out of order");
    if (deblocker->in_record && deblocker->joined.length > LONGEST_SPANNED_RECORD)
        return fail(error, NULL, "a spanned record is longer than 16 MiB");

    *data = bytes_slice(rest, DESCRIPTOR_LENGTH, length - DESCRIPTOR_LENGTH);
    deblocker->rest = bytes_from(rest, length);
    deblocker->in_record = *segment & MORE_FOLLOWS;
    return true;
}

static ReadResult next_variable(Deblocker *deblocker, Bytes *record, Error *error)
{
    while (deblocker->rest.length) {
        int segment = 0;

        if (!take_segment(deblocker, record, &segment, error))
            return READ_FAULT;
        if (!segment)
            return READ_OK;

        if (!(segment & CONTINUES))
            buffer_truncate(&deblocker->joined, 0);
        buffer_add(&deblocker->joined, *record);
        *record = buffer_bytes(&deblocker->joined);

        if (!deblocker->in_record)
            return READ_OK;
    }
    return READ_END;
}

ReadResult deblocker_next(Deblocker *deblocker, Bytes *record, Error *error)
{
    RecordFormat format = deblocker->format;

    if (format.kind == RECORDS_VARIABLE)
        return next_variable(deblocker, record, error);
    if (!deblocker->rest.length)
        return READ_END;

    bool whole_block = format.kind != RECORDS_FIXED || !format.record_length;
    *record = bytes_slice(deblocker->rest, 0, whole_block ? deblocker->rest.length : format.record_length);
    deblocker->rest = bytes_from(deblocker->rest, record->length);
    return READ_OK;
}
