#include "programs/sort/reformat/replace.h"

#include <string.h>

#include "programs/sort/fields/view.h"

typedef struct Pair {
    Bytes found, set;
    struct Pair *next;
} Pair;

struct Replacer {
    const Coding *coding;
    Pair *pairs;
    bool finds_text; /* it matters whether the bytes that are searched are paired */
    bool sets_binary;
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

typedef struct {
    const Replacer *replacer;
    Draft *draft;
    size_t length;
    bool fits;
} Replacement;

/* `text` is all of the source, as text. Only blanks may be pushed off the end of the record. */
static void append(Replacement *made, SortRecord source, Bytes text, size_t start, size_t length)
{
    Bytes bytes = bytes_slice(text, start, length);
    size_t room = made->replacer->most - made->length, kept = bytes.length < room ? bytes.length : room;

    made->length += draft_copy(made->draft, made->length, source, start, kept);
    made->fits &=
        kept == bytes.length || made->replacer->truncates || bytes_are_blank(bytes_from(bytes, kept));
}

/* A record that is all text keeps its form, wherever its bytes move to. */
static bool stays_text(const Replacer *replacer, SortRecord record)
{
    size_t prefix = replacer->variable ? DESCRIPTOR_LENGTH : 0;
    const SortForm *form = sort_form(replacer->coding->forms, record.form);

    if (form->known_end > prefix || (form->stored && !form->stored->is_uniform))
        return false;
    return !form->has_unknown ||
           (!replacer->sets_binary &&
            !looks_binary(replacer->coding->page, bytes_from(bytes_of_record(record), prefix)));
}

bool replacer_apply(const Replacer *replacer, SortRecord record, Draft *draft, size_t *length, Error *error)
{
    char room[LONGEST_SORT_RECORD];
    Bytes text = record_text(replacer->coding, record, replacer->variable ? DESCRIPTOR_LENGTH : 0, room);
    bool keeps_form = stays_text(replacer, record);
    SortRecord source = keeps_form ? text_record(bytes_of_record(record)) : record;
    Replacement made = {replacer, draft, .fits = true};
    size_t copied = 0;
    long times = replacer->times;

    if (!keeps_form && replacer->finds_text && replacer->last >= replacer->first)
        record_check(replacer->coding, record, replacer->first - 1, replacer->last - replacer->first + 1);

    draft->form = TEXT_FORM;
    for (size_t at = replacer->first - 1; times && at < text.length;) {
        const Pair *pair = replacer->starts[(uint8_t)text.data[at]] ? pair_at(replacer, text, at) : NULL;
        if (!pair) {
            at++;
            continue;
        }
        append(&made, source, text, copied, at - copied);
        append(&made, text_record(pair->set), pair->set, 0, pair->set.length);
        copied = at + (replacer->shifts ? pair->found.length : pair->set.length);
        at = copied > at + pair->found.length ? copied : at + pair->found.length;
        times--;
    }
    append(&made, source, text, copied, text.length);

    bool is_unchanged = times == replacer->times && made.length == record.length;
    draft->form = keeps_form || is_unchanged ? record.form : draft->form;
    *length = made.length;
    if (!replacer->variable) {
        memset(draft->data + *length, ' ', replacer->most - *length);
        *length = replacer->most;
    }
    if (made.fits)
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

        if (!compile_string(compiler, node, &pair->found))
            return false;
        if (!pair->found.length)
            return fail_expected(compiler, node, list, "a string of at least one character");
        if (out == list && !(node = node->next))
            return fail_expected(compiler, NULL, list, "the last string's replacement");
        if (!(out == list ? compile_string(compiler, node, &pair->set)
                          : string_operand(compiler, out, &pair->set)))
            return false;
        replacer->starts[(uint8_t)pair->found.data[0]] = true;
        replacer->finds_text |= pairing_matters(compiler->coding->page, pair->found);
        replacer->sets_binary |= looks_binary(compiler->coding->page, pair->set);
    }
    return true;
}

const Replacer *replacer_compile(SortCompiler *compiler, const SortNode *operand, size_t *most)
{
    Replacer *replacer = arena_allocate(compiler->arena, sizeof *replacer);
    const SortNode *overrun = node_find(operand, "OVERRUN"), *shift = node_find(operand, "SHIFT");
    long lowest = compiler->shape.variable ? DESCRIPTOR_LENGTH + 1 : 1;

    *replacer = (Replacer){.coding = compiler->coding,
                           .first = 1,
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
