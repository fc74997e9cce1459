#include "programs/sort/reformat/reformat.h"

#include <string.h>

#include "datasets/blocks.h"
#include "programs/sort/fields/condition.h"
#include "programs/sort/reformat/layout.h"
#include "programs/sort/reformat/parse.h"
#include "programs/sort/reformat/replace.h"

#define BUILDS  "BUILD FIELDS OUTREC"
#define ACTIONS BUILDS " OVERLAY FINDREP"

typedef struct {
    const SortCondition *begin, *end;
    SortField key;
    long records;
    char *last_key, *first_record;
    bool open, seen;
    Counters counters;
} Group;

/* In the order in which they must come, except that ANY and TEST mix, as do INIT and GROUP. */
typedef enum { WHEN_INIT, WHEN_GROUP, WHEN_TEST, WHEN_ANY, WHEN_NONE } When;

/* A plain BUILD, OVERLAY or FINDREP is a single WHEN=INIT clause. */
typedef struct Clause {
    When when;
    const SortCondition *condition;
    bool goes_on; /* HIT=NEXT */
    const Cut *cuts;
    const BuildList *layout;
    const Replacer *replacer;
    Group group;
    struct Clause *next;
} Clause;

typedef struct {
    Stage stage;
    ReformatOptions options;
    Clause *clauses;
    bool conditional;
    Shape input, output;
    size_t reach;  /* of the fields, up to which a working record is padded */
    size_t forced; /* IFOUTLEN */
    char *buffers[2];
    Bytes record; /* the working record */
} Reformat;

static char *spare_buffer(const Reformat *reformat)
{
    return reformat->buffers[reformat->record.data == reformat->buffers[0]];
}

/* Makes the working record one that can be changed, and returns it padded to at least `length`. */
static Bytes padded(Reformat *reformat, size_t length, char filler)
{
    Bytes *record = &reformat->record;

    if (record->data != reformat->buffers[0] && record->data != reformat->buffers[1])
        record->data = memcpy(reformat->buffers[0], record->data, record->length);
    if (length <= record->length)
        return *record;

    memset((char *)record->data + record->length, filler, length - record->length);
    return (Bytes){record->data, length};
}

/* The record as fields see it. In IFTHEN clauses, what it lacks is blank. */
static Bytes readable(Reformat *reformat)
{
    bool fills = reformat->options.filler >= 0;

    if (reformat->record.length >= reformat->reach || !(reformat->conditional || fills))
        return reformat->record;
    return padded(reformat, reformat->reach, fills ? (char)reformat->options.filler : ' ');
}

static void set_record(Reformat *reformat, char *data, size_t length)
{
    if (reformat->output.variable)
        descriptor_write(data, length, 0);
    reformat->record = (Bytes){data, length};
}

static bool send(Reformat *reformat, Error *error)
{
    size_t length = reformat->output.variable ? reformat->forced : reformat->output.length;

    if (length && reformat->record.length != length &&
        (!reformat->output.variable || reformat->record.length > length))
        set_record(reformat, (char *)padded(reformat, length, ' ').data, length);
    if (reformat->record.length > LONGEST_RECORD)
        return fail(error, MSG_SORT_REFORMAT, "the new record has more than %d bytes", LONGEST_RECORD);
    return stage_put(reformat->stage.next, reformat->record, error);
}

/* Every line but the last is sent from here. */
static bool build(Reformat *reformat, const BuildList *line, Error *error)
{
    Bytes source = readable(reformat), actual = reformat->record;
    char *output = spare_buffer(reformat);

    for (long repeats = reformat->options.repeats;;) {
        size_t length = 0;
        if (!layout_build(line, source, output, &length, error))
            return false;

        /* The padding is no part of the rest of a variable record. */
        size_t padding = source.length - actual.length;
        length = length > line->length + padding ? length - padding : line->length;
        set_record(reformat, output, reformat->output.variable && !length ? DESCRIPTOR_LENGTH : length);
        if (!line->next_line && !repeats)
            return true;
        if (!send(reformat, error))
            return false;
        if (!repeats--) {
            line = line->next_line;
            repeats = reformat->options.repeats;
        }
    }
}

static bool overlay(Reformat *reformat, const BuildList *layout, const char *source, Error *error)
{
    size_t length = layout->length > reformat->record.length ? layout->length : reformat->record.length;
    Bytes wide = padded(reformat, length > reformat->reach ? length : reformat->reach, ' ');

    if (!layout_overlay(layout, source ? (Bytes){source, reformat->reach} : wide, (char *)wide.data, error))
        return false;
    set_record(reformat, (char *)wide.data, length);
    return true;
}

static bool apply_group(Reformat *reformat, Clause *clause, Error *error)
{
    Group *group = &clause->group;
    Bytes record = readable(reformat);
    const char *key = record.data + group->key.start;
    bool new_key =
        group->key.length && (!group->seen || memcmp(key, group->last_key, group->key.length) != 0);
    bool begins = group->begin ? condition_test(group->begin, record, error) == VERDICT_TRUE
                               : !group->key.length && !group->open;

    group->seen = true;
    memcpy(group->last_key, key, group->key.length);
    if (begins || new_key) {
        memcpy(group->first_record, record.data, reformat->reach);
        group->counters = (Counters){.group = group->counters.group + 1};
        group->open = true;
    }
    if (!group->open)
        return true;

    group->open = ++group->counters.member != group->records &&
                  !(group->end && condition_test(group->end, record, error) == VERDICT_TRUE);
    return overlay(reformat, clause->layout, group->first_record, error);
}

static bool apply_clause(Reformat *reformat, Clause *clause, Error *error)
{
    if (clause->when == WHEN_GROUP)
        return apply_group(reformat, clause, error);
    if (clause->cuts)
        parse_record(clause->cuts, reformat->record, reformat->input.variable);

    if (clause->replacer) {
        char *output = spare_buffer(reformat);
        size_t length;

        if (!replacer_apply(clause->replacer, reformat->record, output, &length, error))
            return false;
        set_record(reformat, output, length);
    }
    if (!clause->layout)
        return true;
    return clause->layout->kind == LAYOUT_OVERLAY ? overlay(reformat, clause->layout, NULL, error)
                                                  : build(reformat, clause->layout, error);
}

static bool put(Stage *stage, Bytes record, Error *error)
{
    Reformat *reformat = (Reformat *)stage;
    bool ever_hit = false, lately_hit = false;

    reformat->record = record;
    for (Clause *clause = reformat->clauses; clause; clause = clause->next) {
        bool applies = clause->when == WHEN_TEST
                           ? condition_test(clause->condition, readable(reformat), error) == VERDICT_TRUE
                       : clause->when == WHEN_ANY ? lately_hit
                                                  : clause->when != WHEN_NONE || !ever_hit;
        if (!applies)
            continue;
        if (!apply_clause(reformat, clause, error))
            return false;

        lately_hit = clause->when == WHEN_TEST;
        ever_hit |= lately_hit;
        if (!clause->goes_on)
            break;
    }
    return send(reformat, error);
}

/* A variable record's descriptor word comes first in a BUILD, and is left alone by an OVERLAY. */
static bool check_descriptor(SortCompiler *compiler, const SortNode *operand, const BuildList *layout)
{
    bool builds = node_is(operand, BUILDS);
    const BuildItem *first = NULL;

    for (const BuildList *line = layout; line; line = line->next_line) {
        first = line->items;
        if (builds && first &&
            (first->make || first->field.parsed || first->column || first->field.start ||
             first->length < DESCRIPTOR_LENGTH))
            return fail_node(compiler->error, operand, MSG_SORT_REFORMAT,
                             "a variable record must start with 1,4, its descriptor word");
    }
    for (const BuildItem *item = first; !builds && item; item = item->next) {
        if (item->column < DESCRIPTOR_LENGTH)
            return fail_node(compiler->error, operand, MSG_SORT_REFORMAT,
                             "columns 1 to 4 of a variable record are its descriptor word");
    }
    return true;
}

/* `most` is the longest that the working record can be, before the clause and after. */
static bool compile_action(SortCompiler *compiler, const SortNode *parent, Reformat *reformat, Clause *clause,
                           size_t *most)
{
    const SortNode *parse = node_find(parent, "PARSE"), *action = node_find(parent, ACTIONS " PUSH");
    LayoutKind kind = node_is(action, "PUSH")        ? LAYOUT_PUSH
                      : node_is(action, "OVERLAY")   ? LAYOUT_OVERLAY
                      : reformat->options.many_lines ? LAYOUT_LINES
                                                     : LAYOUT_BUILD;

    if (!check_exclusive(compiler, parent, ACTIONS " IFTHEN") ||
        (parse && !(clause->cuts = parse_compile(compiler, parse))))
        return false;
    if (!action)
        return (reformat->conditional && clause->when != WHEN_GROUP) ||
               fail_expected(compiler, NULL, parent,
                             reformat->conditional ? "PUSH" : "BUILD, OVERLAY, FINDREP or IFTHEN");
    if (node_is(action, "FINDREP"))
        return (clause->replacer = replacer_compile(compiler, action, most));

    compiler->extensible |= kind == LAYOUT_OVERLAY;
    if (!(clause->layout = layout_compile(compiler, action, kind, &clause->group.counters)))
        return false;
    if (node_is(action, BUILDS) || clause->layout->most > *most)
        *most = layout_most(clause->layout);
    clause->goes_on &= !clause->layout->next_line;
    return !reformat->output.variable || check_descriptor(compiler, action, clause->layout);
}

static bool compile_group(SortCompiler *compiler, const SortNode *operand, Group *group)
{
    const SortNode *begin = node_find(operand, "BEGIN"), *end = node_find(operand, "END"),
                   *key = node_find(operand, "KEYBEGIN");

    if (!check_operands(compiler, operand, "WHEN BEGIN KEYBEGIN END RECORDS PUSH", "") ||
        !required_operand(compiler, operand, "BEGIN KEYBEGIN END RECORDS") ||
        (begin && !(group->begin = condition_compile(compiler, begin, FORMAT_NONE))) ||
        (end && !(group->end = condition_compile(compiler, end, FORMAT_NONE))) ||
        (key && !field_operand(compiler, key, &group->key)))
        return false;

    group->last_key = arena_allocate(compiler->arena, group->key.length + 1);
    group->first_record = arena_allocate(compiler->arena, LONGEST_SORT_RECORD);
    return number_operand(compiler, node_find(operand, "RECORDS"), 1, INT32_MAX, &group->records);
}

static bool compile_when(SortCompiler *compiler, const SortNode *operand, Clause *clause)
{
    const SortNode *when = required_operand(compiler, operand, "WHEN"), *hit = node_find(operand, "HIT");
    if (!when || !word_operand(compiler, hit, "NEXT"))
        return false;

    clause->when = node_is(when->first, "INIT")    ? WHEN_INIT
                   : node_is(when->first, "GROUP") ? WHEN_GROUP
                   : node_is(when->first, "ANY")   ? WHEN_ANY
                   : node_is(when->first, "NONE")  ? WHEN_NONE
                                                   : WHEN_TEST;
    clause->goes_on = hit || (clause->when != WHEN_TEST && clause->when != WHEN_ANY);
    if (clause->when == WHEN_GROUP)
        return compile_group(compiler, operand, &clause->group);
    return check_operands(compiler, operand, "WHEN PARSE BUILD OVERLAY FINDREP HIT", "") &&
           (clause->when != WHEN_TEST ||
            (clause->condition = condition_compile(compiler, when, FORMAT_NONE)));
}

static int rank(When when)
{
    return (int)when / 2;
}

static bool compile_clauses(SortCompiler *compiler, const SortNode *statement, Reformat *reformat)
{
    Clause **last = &reformat->clauses;
    size_t common = reformat->input.length,
           longest = 0; /* after the clauses for all records, and after any */
    size_t carried = 0; /* after those that go on to others */
    When latest = WHEN_INIT;

    for (const SortNode *operand = statement->first; operand; operand = operand->next) {
        if (!node_is(operand, "IFTHEN"))
            continue;

        Clause *clause = *last = arena_allocate(compiler->arena, sizeof *clause);
        size_t most = compiler->shape.length = common > carried ? common : carried;

        if (!compile_when(compiler, operand, clause) ||
            !compile_action(compiler, operand, reformat, clause, &most))
            return false;
        if (rank(clause->when) < rank(latest))
            return fail_node(compiler->error, operand, MSG_SORT_REFORMAT,
                             "WHEN=INIT and WHEN=GROUP come first, and WHEN=NONE last");

        latest = clause->when;
        common = latest <= WHEN_GROUP || latest == WHEN_NONE ? most : common;
        longest = latest > WHEN_GROUP && most > longest ? most : longest;
        carried =
            latest > WHEN_GROUP && latest != WHEN_NONE && clause->goes_on && most > carried ? most : carried;
        reformat->reach = most > reformat->reach ? most : reformat->reach;
        last = &clause->next;
    }
    reformat->output.length = common > longest ? common : longest;
    return check_exclusive(compiler, statement, ACTIONS " IFTHEN") &&
           check_exclusive(compiler, statement, "PARSE IFTHEN");
}

bool asks_reformat(const SortNode *statement)
{
    return node_find(statement, ACTIONS " PARSE IFTHEN IFOUTLEN");
}

Stage *reformat_compile(SortCompiler *compiler, const SortNode *statement, ReformatOptions options)
{
    Reformat *reformat = arena_allocate(compiler->arena, sizeof *reformat);
    Clause *only = arena_allocate(compiler->arena, sizeof *only);
    Shape shape = compiler->shape;
    long forced = 0;

    *reformat = (Reformat){{.put = put}, options,
                           only,         node_find(statement, "IFTHEN"),
                           shape,        .output = {shape.variable && !options.to_fixed, shape.length}};
    compiler->extensible = reformat->conditional;
    compiler->reach = 0;
    if (!(reformat->conditional
              ? compile_clauses(compiler, statement, reformat)
              : compile_action(compiler, statement, reformat, only, &reformat->output.length)) ||
        !number_operand(compiler, node_find(statement, "IFOUTLEN"),
                        shape.variable ? DESCRIPTOR_LENGTH + 1 : 1, LONGEST_RECORD, &forced))
        return NULL;

    size_t room = 8 * (compiler->reach + reformat->reach + shape.length) + reformat->output.length + forced;
    reformat->buffers[0] = arena_allocate(compiler->arena, room);
    reformat->buffers[1] = arena_allocate(compiler->arena, room);
    reformat->reach = compiler->reach;
    reformat->forced = forced;
    reformat->output.length = forced                                     ? (size_t)forced
                              : reformat->output.length < LONGEST_RECORD ? reformat->output.length
                                                                         : LONGEST_RECORD;
    compiler->extensible = false;
    compiler->shape = reformat->output;
    return &reformat->stage;
}
