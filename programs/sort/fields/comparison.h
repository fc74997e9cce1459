/* A compiled condition: what condition.c makes, and comparison.c applies to each record. */
#pragma once

#include "programs/sort/fields/condition.h"

/* A test has one of these outcomes, and an operator is the set of those that make it true. */
enum { LOWER = 1, EQUAL = 2, HIGHER = 4, NO_BITS = LOWER, ALL_BITS = EQUAL, SOME_BITS = HIGHER };

typedef int Test(const SortCondition *condition, SortRecord record);

struct SortCondition {
    Decimal number; /* a constant, as rank() would give it */
    const SortCondition *first, *second;
    Test *test;
    SortField left, right; /* a constant is a field whose bytes are always at hand */
    const Coding *coding;
    const Collation *collation;
    const uint8_t *weights; /* of a constant */
    const char *bits, *mask;
    const bool *members;
    int accepted;

    enum { ALWAYS, NEVER, BOTH, EITHER, COMPARISON } kind;

    char padding;

    /* These are of the whole expression. */
    bool allows_short;
    size_t reach;
    char *padded;
};

Test compare_fields, compare_with_constant, compare_numbers, find_substring, test_numeric, test_members,
    test_bits, match_bits;
