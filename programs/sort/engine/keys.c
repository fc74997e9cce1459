#include "programs/sort/engine/keys.h"

#include <string.h>

/* A number becomes an offset binary integer, with no more bytes than its digits need. */
static size_t number_width(const SortField *field)
{
    if (field->format == FORMAT_FI || field->format == FORMAT_PD)
        return field->length + (field->format == FORMAT_FI ? 0 : 1);
    return ((size_t)field_digits(field) * 10 / 3 + 3 + 7) / 8;
}

bool keys_add(Keys *keys, SortField field, bool descending)
{
    if (keys->count == MOST_KEYS)
        return false;

    const uint8_t *weights = coding_weights(keys->coding, &field);
    size_t width = weights ? field.length : number_width(&field);

    keys->keys[keys->count++] = (Key){field, keys->width, width, weights, descending ? 0xFF : 0};
    keys->width += width;
    if (field.start + field.length > keys->reach)
        keys->reach = field.start + field.length;
    return true;
}

/* Packed digits order as they stand, so they need no arithmetic. */
static void normalize_packed(const Coding *coding, const uint8_t *data, size_t length, uint8_t *bytes)
{
    int sign = data[length - 1] & 15, any = data[length - 1] & 0xF0;

    for (size_t i = 0; coding->unsigned_zero && i + 1 < length; i++)
        any |= data[i];

    uint8_t flip = sign % 2 && sign != SIGN_NONE && (any || !coding->unsigned_zero) ? 0xFF : 0;
    bytes[0] = !flip;
    for (size_t i = 0; i < length; i++)
        bytes[i + 1] = data[i] ^ flip;
    bytes[length] &= 0xF0;
}

static void normalize(const Coding *coding, const Key *key, Bytes record, uint8_t *bytes)
{
    char padded[LONGEST_NUMBER];
    const char *data = field_in(&key->field, record);

    if (!data) {
        Bytes part = bytes_slice(record, key->field.start, key->field.length);
        memset(padded, 0, sizeof padded);
        data = memcpy(padded, part.data, part.length);
    }
    if (key->field.format == FORMAT_PD) {
        normalize_packed(coding, (const uint8_t *)data, key->field.length, bytes);
        return;
    }

    Reading reading = field_read(coding, &key->field, data);
    bool zero_has_sign = !coding->unsigned_zero && key->field.format != FORMAT_FI;
    Number value = reading.negative ? -reading.magnitude - zero_has_sign : reading.magnitude;

    for (size_t i = key->width; i--; value >>= 8)
        bytes[i] = (uint8_t)(value & 255);
    bytes[0] ^= 0x80;
}

static uint64_t mixed_window(const Keys *keys, Bytes record, size_t depth)
{
    uint64_t window = 0;
    int shift = 8 * KEY_WINDOW;

    for (const Key *key = keys->keys; shift && key < keys->keys + keys->count; key++) {
        uint8_t number[LONGEST_NUMBER] = {0};
        if (depth >= key->offset + key->width)
            continue;
        if (!key->weights)
            normalize(keys->coding, key, record, number);

        for (size_t i = depth - key->offset; shift && i < key->width; i++, depth++) {
            size_t at = key->field.start + i;
            uint8_t byte = !key->weights        ? number[i]
                           : at < record.length ? key->weights[(uint8_t)record.data[at]]
                                                : 0;

            shift -= 8;
            window |= (uint64_t)(byte ^ key->flip) << shift;
        }
    }
    return window;
}

uint64_t keys_window(const Keys *keys, Bytes record, size_t depth)
{
    const Key *key = keys->keys;
    if (!key->weights || depth + KEY_WINDOW > key->width || record.length < keys->reach)
        return mixed_window(keys, record, depth);

    const uint8_t *data = (const uint8_t *)record.data + key->field.start + depth;
    uint64_t window = 0;

#pragma GCC unroll 8
    for (int i = 0; i < KEY_WINDOW; i++)
        window |= (uint64_t)key->weights[data[i]] << (56 - 8 * i);
    return key->flip ? ~window : window;
}

static size_t equal_bytes(const char *first, const char *second, size_t from, size_t length)
{
    while (from + KEY_WINDOW <= length && memcmp(first + from, second + from, KEY_WINDOW) == 0)
        from += KEY_WINDOW;
    while (from < length && first[from] == second[from])
        from++;
    return from;
}

size_t keys_shared(const Keys *keys, Bytes first, Bytes second, size_t depth, size_t limit)
{
    if (first.length < keys->reach || second.length < keys->reach)
        return depth;

    for (const Key *key = keys->keys; depth < limit && key < keys->keys + keys->count; key++) {
        if (depth >= key->offset + key->width)
            continue;

        size_t same = equal_bytes(first.data + key->field.start, second.data + key->field.start,
                                  key->weights ? depth - key->offset : 0, key->field.length);
        if (same < key->field.length) {
            depth = key->weights ? key->offset + same : depth;
            break;
        }
        depth = key->offset + key->width;
    }
    return depth < limit ? depth : limit;
}

int keys_compare(const Keys *keys, Bytes first, Bytes second)
{
    size_t depth = 0;

    while ((depth = keys_shared(keys, first, second, depth, keys->width)) < keys->width) {
        uint64_t one = keys_window(keys, first, depth), other = keys_window(keys, second, depth);
        if (one != other)
            return one < other ? -1 : 1;
        depth += KEY_WINDOW;
    }
    return 0;
}
