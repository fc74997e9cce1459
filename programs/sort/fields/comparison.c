/* Tests a record against a compiled condition. */
#include "programs/sort/fields/comparison.h"

#include <string.h>

int compare_bytes(const SortCondition *condition, const char *left, const char *right)
{
    size_t first = condition->left.length, second = condition->right.length;

    for (size_t i = 0; i < first || i < second; i++) {
        uint8_t one = condition->weights[(uint8_t)(i < first ? left[i] : condition->padding)];
        uint8_t other = condition->weights[(uint8_t)(i < second ? right[i] : condition->padding)];

        if (one != other)
            return one < other ? LOWER : HIGHER;
    }
    return EQUAL;
}

/* Minus zero lies just below zero, unless NOSZERO is in force. */
static Number rank(const Coding *coding, const SortField *field, const char *data)
{
    Reading reading = field_read(coding, field, data);
    bool below_zero = reading.negative && !reading.magnitude && !coding->unsigned_zero;

    return 2 * (reading.negative ? -reading.magnitude : reading.magnitude) - below_zero;
}

int compare_numbers(const SortCondition *condition, const char *left, const char *right)
{
    Number one = rank(condition->coding, &condition->left, left);
    Number other =
        condition->right.length ? rank(condition->coding, &condition->right, right) : condition->number;

    return one < other ? LOWER : one > other ? HIGHER : EQUAL;
}

int find_substring(const SortCondition *condition, const char *left, const char *right)
{
    size_t first = condition->left.length, second = condition->right.length;

    return (first > second ? memmem(left, first, right, second) : memmem(right, second, left, first)) ? EQUAL
                                                                                                      : LOWER;
}

int test_numeric(const SortCondition *condition, const char *left, const char *right)
{
    const SortField *field = &condition->left;
    size_t last = field->length - 1;
    int sign = field->format == FORMAT_PD ? left[last] & 15
                                          : condition->coding->page->to_ebcdic[(uint8_t)left[last]] >> 4;

    (void)right;
    for (size_t i = 0; field->format != FORMAT_PD && i < last + (field->format == FORMAT_FS); i++) {
        if (left[i] < '0' || left[i] > '9')
            return LOWER;
    }

    bool has_sign = sign == SIGN_PLUS || sign == SIGN_MINUS || sign == SIGN_NONE;
    return has_sign && !field_read(condition->coding, field, left).invalid ? EQUAL : LOWER;
}

int test_members(const SortCondition *condition, const char *left, const char *right)
{
    (void)right;
    for (size_t i = 0; i < condition->left.length; i++) {
        if (!condition->members[(uint8_t)left[i]])
            return LOWER;
    }
    return EQUAL;
}

int test_bits(const SortCondition *condition, const char *left, const char *right)
{
    bool any = false, all = true;

    for (size_t i = 0; i < condition->left.length; i++) {
        any |= (left[i] & right[i]) != 0;
        all &= (left[i] & right[i]) == right[i];
    }
    return !any ? NO_BITS : all ? ALL_BITS : SOME_BITS;
}

int match_bits(const SortCondition *condition, const char *left, const char *right)
{
    for (size_t i = 0; i < condition->left.length; i++) {
        if ((left[i] & condition->mask[i]) != right[i])
            return LOWER;
    }
    return EQUAL;
}

static bool holds(const SortCondition *condition, Bytes record)
{
    while (condition->kind == BOTH || condition->kind == EITHER) {
        bool first = holds(condition->first, record);

        if (first != (condition->kind == BOTH))
            return first;
        condition = condition->second;
    }
    if (condition->kind != COMPARISON)
        return condition->kind == ALWAYS;
    return condition->test(condition, field_in(&condition->left, record),
                           field_in(&condition->right, record)) &
           condition->accepted;
}

/* VLSCMP pads the record with zeros. VLSHRT makes the whole expression false. */
static Verdict test_short_record(const SortCondition *condition, Bytes record, Error *error)
{
    if (condition->padded) {
        memcpy(condition->padded, record.data, record.length);
        memset(condition->padded + record.length, 0, condition->reach - record.length);
        return (Verdict)holds(condition, (Bytes){condition->padded, condition->reach});
    }
    if (condition->allows_short)
        return VERDICT_FALSE;

    fail(error, MSG_SORT_SHORT_RECORD, "the record has %zu bytes, and the condition needs %zu", record.length,
         condition->reach);
    error_hint(error, "OPTION VLSCMP or VLSHRT allows short records");
    return VERDICT_FAULT;
}

Verdict condition_test(const SortCondition *condition, Bytes record, Error *error)
{
    return record.length < condition->reach ? test_short_record(condition, record, error)
                                            : (Verdict)holds(condition, record);
}
