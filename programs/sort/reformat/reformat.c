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
    FieldWatch key_watch;
    SortRecord first_record; /* a copy */
    bool open;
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
    const Coding *coding;
    Clause *clauses;
    bool conditional;
    Shape input, output;
    size_t reach;  /* of the fields, up to which a working record is padded */
    size_t forced; /* IFOUTLEN */
    char *buffers[2];
    SortRecord record; /* the working record */
} Reformat;

static Draft spare_draft(const Reformat *reformat)
{
    return (Draft){reformat->coding->forms, reformat->buffers[reformat->record.data == reformat->buffers[0]],
                   TEXT_FORM};
}

/* Makes the working record one that can be changed, and returns it padded to at least `length`. */
static SortRecord padded(Reformat *reformat, size_t length, char filler)
{
    SortRecord *record = &reformat->record;

    if (record->data != reformat->buffers[0] && record->data != reformat->buffers[1])
        record->data = memcpy(reformat->buffers[0], record->data, record->length);
    if (length <= record->length)
        return *record;

    memset((char *)record->data + record->length, filler, length - record->length);
    return (SortRecord){record->data, (uint32_t)length, record->form};
}

/* The record as fields see it. In IFTHEN clauses, what it lacks is blank. */
static SortRecord readable(Reformat *reformat)
{
    bool fills = reformat->options.filler >= 0;

    if (reformat->record.length >= reformat->reach || !(reformat->conditional || fills))
        return reformat->record;
    return padded(reformat, reformat->reach, fills ? (char)reformat->options.filler : ' ');
}

static Draft draft_of(const Reformat *reformat, SortRecord record)
{
    return (Draft){reformat->coding->forms, (char *)record.data, record.form};
}

static void set_record(Reformat *reformat, Draft draft, size_t length)
{
    if (reformat->output.variable)
        descriptor_write(draft.data, length, 0);
    reformat->record = draft_record(&draft, length);
}

static bool send(Reformat *reformat, Error *error)
{
    size_t length = reformat->output.variable ? reformat->forced : reformat->output.length;

    if (length && reformat->record.length != length &&
        (!reformat->output.variable || reformat->record.length > length))
        set_record(reformat, draft_of(reformat, padded(reformat, length, ' ')), length);
    if (reformat->record.length > LONGEST_RECORD)
        return fail(error, MSG_SORT_REFORMAT, "the new record has more than %d bytes", LONGEST_RECORD);
    return stage_put(reformat->stage.next, reformat->record, error);
}

/* Every line but the last is sent from here. */
static bool build(Reformat *reformat, const BuildList *line, Error *error)
{
    SortRecord source = readable(reformat), actual = reformat->record;
    Draft draft = spare_draft(reformat);

    for (long repeats = reformat->options.repeats;;) {
        size_t length = 0;
        if (!layout_build(line, source, &draft, &length, error))
            return false;

        /* The padding is no part of the rest of a variable record. */
        size_t padding = source.length - actual.length;
        length = length > line->length + padding ? length - padding : line->length;
        set_record(reformat, draft, reformat->output.variable && !length ? DESCRIPTOR_LENGTH : length);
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

static bool overlay(Reformat *reformat, const BuildList *layout, const SortRecord *source, Error *error)
{
    size_t length = layout->length > reformat->record.length ? layout->length : reformat->record.length;
    SortRecord wide = padded(reformat, length > reformat->reach ? length : reformat->reach, ' ');
    Draft draft = draft_of(reformat, wide);

    if (!layout_overlay(layout, source ? *source : wide, &draft, error))
        return false;
    set_record(reformat, draft, length);
    return true;
}

static bool apply_group(Reformat *reformat, Clause *clause, Error *error)
{
    Group *group = &clause->group;
    SortRecord record = readable(reformat);
    bool new_key = group->key.length && field_changes(reformat->coding, &group->key_watch, record);
    bool begins = group->begin ? condition_test(group->begin, record, error) == VERDICT_TRUE
                               : !group->key.length && !group->open;

    if (begins || new_key) {
        record_keep(&group->first_record, record);
        group->counters = (Counters){.group = group->counters.group + 1};
        group->open = true;
    }
    if (!group->open)
        return true;

    group->open = ++group->counters.member != group->records &&
                  !(group->end && condition_test(group->end, record, error) == VERDICT_TRUE);
    return overlay(reformat, clause->layout, &group->first_record, error);
}

static bool apply_clause(Reformat *reformat, Clause *clause, Error *error)
{
    if (clause->when == WHEN_GROUP)
        return apply_group(reformat, clause, error);
    if (clause->cuts)
        parse_record(reformat->coding, clause->cuts, reformat->record, reformat->input.variable);

    if (clause->replacer) {
        Draft draft = spare_draft(reformat);
        size_t length;

        if (!replacer_apply(clause->replacer, reformat->record, &draft, &length, error))
            return false;
        set_record(reformat, draft, length);
    }
    if (!clause->layout)
        return true;
    return clause->layout->kind == LAYOUT_OVERLAY ? overlay(reformat, clause->layout, NULL, error)
                                                  : build(reformat, clause->layout, error);
}

static bool put(Stage *stage, SortRecord record, Error *error)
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

/* A plain BUILD or OVERLAY of fixed records can be shared among the cores. */
static bool plan_conversion(Stage *stage, uint32_t form, Converted *converted)
{
    Reformat *reformat = (Reformat *)stage;
    const Clause *only = reformat->clauses;
    Draft draft = spare_draft(reformat);

    if (reformat->conditional || reformat->input.variable || reformat->forced || only->cuts ||
        !only->layout || reformat->reach > reformat->input.length || !layout_plan(only->layout, form, &draft))
        return false;

    *converted = (Converted){reformat->output.length, draft.form};
    return true;
}

static bool convert(const Stage *stage, SortRecord record, char *output)
{
    const Reformat *reformat = (const Reformat *)stage;
    const BuildList *layout = reformat->clauses->layout;
    size_t length = reformat->output.length;
    Error found_again; /* when the record is put */

    if (layout->kind == LAYOUT_OVERLAY) {
        bytes_to_field(bytes_of_record(record), output, length);
        record = (SortRecord){output, (uint32_t)length, record.form};
    } else if (layout->has_gaps) {
        memset(output, ' ', length);
    }
    return layout_write_planned(layout, record, output, &found_again);
}

/* A variable record's descriptor word comes first in a BUILD, and is left alone by an OVERLAY. */
static bool check_descriptor(SortCompiler *compiler, const SortNode *operand, const BuildList *layout)
{
    bool builds = node_is(operand, BUILDS);
    const BuildItem *first = NULL;

    for (const BuildList *line = layout; line; line = line->next_line) {
        first = line->items;
        if (builds && first &&
            (first->make || first->choose || first->field.own || first->column || first->field.start ||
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

    group->key_watch =
        (FieldWatch){&group->key, .last = arena_allocate(compiler->arena, group->key.length + 1)};
    group->first_record.data = arena_allocate(compiler->arena, LONGEST_SORT_RECORD);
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

    *reformat = (Reformat){{put, .plan_conversion = plan_conversion, .convert = convert},
                           options,
                           compiler->coding,
                           only,
                           node_find(statement, "IFTHEN"),
                           shape,
                           .output = {shape.variable && !options.to_fixed, shape.length}};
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
