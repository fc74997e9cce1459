#include "programs/sort/reformat/replace.h"

#include <string.h>

typedef struct Pair {
    Bytes found, set;
    struct Pair *next;
} Pair;

struct Replacer {
    Pair *pairs;
    bool starts[256]; /* the first bytes of what is looked for */
    long first, last, times, most;
    bool truncates, shifts, variable;
};

static const Pair *pair_at(const Replacer *replacer, Bytes record, size_t at)
{
    size_t end = record.length < (size_t)replacer->last ? record.length : (size_t)replacer->last;

    for (const Pair *pair = replacer->pairs; pair; pair = pair->next) {
        if (at + pair->found.length <= end &&
            memcmp(record.data + at, pair->found.data, pair->found.length) == 0)
            return pair;
    }
    return NULL;
}

/* Only blanks may be pushed off the end of the record. */
static bool append(const Replacer *replacer, Bytes bytes, char *output, size_t *length)
{
    size_t room = replacer->most - *length, kept = bytes.length < room ? bytes.length : room;

    memcpy(output + *length, bytes.data, kept);
    *length += kept;
    return kept == bytes.length || replacer->truncates || bytes_are_blank(bytes_from(bytes, kept));
}

bool replacer_apply(const Replacer *replacer, Bytes record, char *output, size_t *length, Error *error)
{
    size_t copied = 0;
    long times = replacer->times;
    bool fits = true;

    *length = 0;
    for (size_t at = replacer->first - 1; times && at < record.length;) {
        const Pair *pair = replacer->starts[(uint8_t)record.data[at]] ? pair_at(replacer, record, at) : NULL;
        if (!pair) {
            at++;
            continue;
        }
        fits &= append(replacer, bytes_slice(record, copied, at - copied), output, length);
        fits &= append(replacer, pair->set, output, length);
        copied = at + (replacer->shifts ? pair->found.length : pair->set.length);
        at = copied > at + pair->found.length ? copied : at + pair->found.length;
        times--;
    }
    fits &= append(replacer, bytes_from(record, copied), output, length);

    if (!replacer->variable) {
        memset(output + *length, ' ', replacer->most - *length);
        *length = replacer->most;
    }
    if (fits)
        return true;
    fail(error, MSG_SORT_REFORMAT, "FINDREP pushes characters past the end of the %ld-byte record",
         replacer->most);
    return error_hint(error, "give MAXLEN, or OVERRUN=TRUNC");
}

static bool compile_pairs(SortCompiler *compiler, const SortNode *operand, Replacer *replacer)
{
    const SortNode *list = required_operand(compiler, operand, "IN INOUT");
    const SortNode *out = node_is(list, "IN") ? required_operand(compiler, operand, "OUT") : list;
    Pair **last = &replacer->pairs;

    if (!out)
        return false;
    for (const SortNode *node = list->first; node; node = node->next, last = &(*last)->next) {
        Pair *pair = *last = arena_allocate(compiler->arena, sizeof *pair);

        if (!compile_string(compiler, node, false, &pair->found))
            return false;
        if (!pair->found.length)
            return fail_expected(compiler, node, list, "a string of at least one character");
        if (out == list && !(node = node->next))
            return fail_expected(compiler, NULL, list, "the last string's replacement");
        if (!(out == list ? compile_string(compiler, node, false, &pair->set)
                          : string_operand(compiler, out, &pair->set)))
            return false;
        replacer->starts[(uint8_t)pair->found.data[0]] = true;
    }
    return true;
}

const Replacer *replacer_compile(SortCompiler *compiler, const SortNode *operand, size_t *most)
{
    Replacer *replacer = arena_allocate(compiler->arena, sizeof *replacer);
    const SortNode *overrun = node_find(operand, "OVERRUN"), *shift = node_find(operand, "SHIFT");
    long lowest = compiler->shape.variable ? DESCRIPTOR_LENGTH + 1 : 1;

    *replacer = (Replacer){.first = 1,
                           .last = LONGEST_RECORD,
                           .times = -1,
                           .most = (long)*most,
                           .variable = compiler->shape.variable};
    if (!check_operands(compiler, operand, "IN OUT INOUT STARTPOS ENDPOS DO MAXLEN OVERRUN SHIFT", "") ||
        !check_exclusive(compiler, operand, "IN INOUT") || !check_exclusive(compiler, operand, "OUT INOUT") ||
        !compile_pairs(compiler, operand, replacer) || !word_operand(compiler, overrun, "ERROR TRUNC") ||
        !word_operand(compiler, shift, "YES NO") ||
        !number_operand(compiler, node_find(operand, "STARTPOS"), 1, LONGEST_RECORD, &replacer->first) ||
        !number_operand(compiler, node_find(operand, "ENDPOS"), 1, LONGEST_RECORD, &replacer->last) ||
        !number_operand(compiler, node_find(operand, "DO"), 1, 1000, &replacer->times) ||
        !number_operand(compiler, node_find(operand, "MAXLEN"), lowest, LONGEST_RECORD, &replacer->most))
        return NULL;

    replacer->first = replacer->first < lowest ? lowest : replacer->first;
    replacer->truncates = overrun && node_is(overrun->first, "TRUNC");
    replacer->shifts = !shift || node_is(shift->first, "YES");
    *most = replacer->most;
    return replacer;
}
