/* Items that change a field's text: HEX, TRAN and CHANGE. */
#include <string.h>

#include "programs/sort/reformat/items.h"

enum { LONGEST_CHANGE = 64 };

static bool make_translated(BuildItem *item, Bytes record, char *output, Error *error)
{
    const char *data = field_in(&item->field, record), *table = item->detail;
    if (!data)
        return fail_short_record(&item->field, record, error);

    for (size_t i = 0; i < item->length; i++)
        output[i] = table[(uint8_t)data[i]];
    return true;
}

/* Hexadecimal or binary digits. It works backwards, because an overlay may cover its own field. */
static bool make_digits(BuildItem *item, Bytes record, char *output, Error *error)
{
    const char *data = field_in(&item->field, record);
    size_t each = item->length / item->field.length, bits = 8 / each;
    if (!data)
        return fail_short_record(&item->field, record, error);

    for (size_t i = item->length; i--;)
        output[i] =
            "0123456789ABCDEF"[(uint8_t)data[i / each] >> (8 - bits * (i % each + 1)) & ((1 << bits) - 1)];
    return true;
}

static bool make_from_digits(BuildItem *item, Bytes record, char *output, Error *error)
{
    const char *data = field_in(&item->field, record);
    size_t each = *(const size_t *)item->detail, bits = 8 / each;
    if (!data)
        return fail_short_record(&item->field, record, error);

    for (size_t i = 0; i < item->length; i++) {
        long byte = 0;

        for (size_t at = i * each; at < (i + 1) * each; at++) {
            long digit = 0;
            bool valid =
                at < item->field.length && bytes_to_number((Bytes){data + at, 1}, 1 << bits, 15, &digit);

            byte = byte << bits | (valid ? digit : 0);
        }
        output[i] = (char)byte;
    }
    return true;
}

/* ETOA and ATOE leave the table as it starts: text is in an ASCII-family page on both sides. */
static void fill_table(const Coding *coding, const SortNode *kind, char table[256])
{
    for (int code = 0; code < 256; code++) {
        table[code] = (char)code;
        if (node_is(kind, "LTOU") && code >= 'a' && code <= 'z')
            table[code] = (char)(code - 'a' + 'A');
        if (node_is(kind, "UTOL") && code >= 'A' && code <= 'Z')
            table[code] = (char)(code - 'A' + 'a');
        if (node_is(kind, "ALTSEQ"))
            table[code] = (char)coding->replaced[code];
    }
}

/* For the rest of a record, the item's length is that for one byte. */
static bool compile_translation(SortCompiler *compiler, const SortNode *kind, BuildItem *item)
{
    size_t length = item->is_rest ? 1 : item->field.length, each = node_is(kind, "HEX UNHEX") ? 2 : 8;

    if (node_is(kind, "HEX BIT")) {
        item->make = make_digits;
        item->length = length * each;
    } else if (node_is(kind, "UNHEX UNBIT")) {
        *new_detail(compiler, item, size_t) = each;
        item->make = make_from_digits;
        item->length = (length + each - 1) / each;
        return !item->is_rest || fail_unknown(compiler, kind, "");
    } else {
        item->detail = arena_allocate(compiler->arena, 256);
        fill_table(compiler->coding, kind, item->detail);
        item->make = make_translated;
        item->length = length;
    }
    return true;
}

typedef struct Change {
    SortField found, set; /* nothing is to be found for NOMATCH */
    Bytes tested;         /* the bits that count, if what is to be found is a bit pattern */
    struct Change *next;
} Change;

static bool matches(const Change *change, const char *data)
{
    if (change->tested.length)
        return (data[0] & change->tested.data[0]) == change->found.parsed[0];
    return !change->found.length || memcmp(data, change->found.parsed, change->found.length) == 0;
}

static bool make_changed(BuildItem *item, Bytes record, char *output, Error *error)
{
    const char *data = field_in(&item->field, record);
    if (!data)
        return fail_short_record(&item->field, record, error);

    for (const Change *change = item->detail; change; change = change->next) {
        if (!matches(change, data))
            continue;

        const char *set = field_in(&change->set, record);
        if (!set)
            return fail_short_record(&change->set, record, error);

        memmove(output, set, change->set.length);
        memset(output + change->set.length, ' ', item->length - change->set.length);
        return true;
    }
    return fail(error, MSG_SORT_REFORMAT, "CHANGE has no entry for '%.*s', and no NOMATCH",
                (int)item->field.length, data);
}

/* A string, padded to the length, or a field that is no longer. */
static bool take_entry(SortCompiler *compiler, Cursor *cursor, const SortNode *owner, size_t length,
                       SortField *field)
{
    const SortNode *node = *cursor;
    Bytes bytes = {"", 0};

    if (!node)
        return fail_expected(compiler, node, owner, "a string");
    if (starts_field(node)) {
        if (!take_field(compiler, cursor, owner, field))
            return false;
        bytes.length = field->length;
    } else if (!compile_string(compiler, node, false, &bytes)) {
        return false;
    } else if (bytes.length <= length) {
        *cursor = node->next;
        *field = (SortField){.length = length, .parsed = arena_allocate(compiler->arena, length)};
        memset(field->parsed, node->word.data[0] == 'X' ? 0 : ' ', length);
        memcpy(field->parsed, bytes.data, bytes.length);
    }
    return bytes.length <= length ||
           fail_node(compiler->error, node, MSG_SORT_REFORMAT, "this is longer than %zu bytes", length);
}

static bool take_found(SortCompiler *compiler, Cursor *cursor, const SortNode *owner, size_t length,
                       Change *change)
{
    const SortNode *node = *cursor;
    Bytes wanted;

    if (!is_string(node))
        return fail_expected(compiler, node, owner, "a string");
    if (!bytes_start_with(node->word, "B"))
        return take_entry(compiler, cursor, owner, length, &change->found);
    if (!compile_bit_pattern(compiler, node, &wanted, &change->tested))
        return false;

    *cursor = node->next;
    change->found = (SortField){.length = wanted.length, .parsed = (char *)wanted.data};
    return (length == 1 && wanted.length == 1) ||
           fail_node(compiler->error, node, MSG_SORT_REFORMAT, "a bit pattern and its field have one byte");
}

static bool compile_change(SortCompiler *compiler, const SortNode *operand, const SortNode *no_match,
                           BuildItem *item)
{
    Cursor cursor = operand->first;
    Change *first = NULL, **last = &first;
    long length = 1;

    if (!take_number(compiler, &cursor, operand, 1, LONGEST_CHANGE, &length))
        return false;

    for (; cursor; last = &(*last)->next) {
        *last = arena_allocate(compiler->arena, sizeof **last);
        if (!take_found(compiler, &cursor, operand, item->field.length, *last) ||
            !take_entry(compiler, &cursor, operand, length, &(*last)->set))
            return false;
    }
    if (no_match) {
        *last = arena_allocate(compiler->arena, sizeof **last);
        cursor = no_match->first;
        if (!take_entry(compiler, &cursor, no_match, length, &(*last)->set))
            return false;
    }
    item->detail = first;
    item->make = make_changed;
    item->length = length;
    return !cursor || fail_unknown(compiler, cursor, "");
}

bool starts_text_change(const SortNode *node)
{
    return node_is(node, "HEX TRAN CHANGE JFY SQZ");
}

bool take_text_change(SortCompiler *compiler, Cursor *cursor, BuildItem *item)
{
    const SortNode *node = *cursor;

    *cursor = node->next;
    if (node_is(node, "HEX"))
        return compile_translation(compiler, node, item);
    if (node_is(node, "TRAN"))
        return word_operand(compiler, node, "LTOU UTOL ALTSEQ ETOA ATOE HEX UNHEX BIT UNBIT") &&
               compile_translation(compiler, node->first, item);
    if (item->is_rest)
        return fail_expected(compiler, node, node, "a length");
    if (node_is(node, "CHANGE"))
        return compile_change(compiler, node, take_word(cursor, "NOMATCH"), item);
    return compile_justify(compiler, node, item);
}
