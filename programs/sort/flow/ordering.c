/* The stages that work on keys: the sort itself, the check of a merge's inputs, and SUM. */
#include <stdlib.h>
#include <string.h>

#include "programs/sort/flow/stages.h"

/* What the rest of the process needs, out of the sort's memory. */
enum { RESERVED_MEMORY = 20 << 20, MOST_SUMS = 256 };

typedef struct {
    Stage stage;
    Task *task;
    Shape shape;
} Sorting;

typedef struct {
    Sink sink;
    const Sorting *sorting;
    long count;
} Delivery;

static bool check_reach(const Task *task, Bytes record, Error *error)
{
    if (record.length >= task->keys.reach || task->compiler.allows_short)
        return true;

    fail(error, MSG_SORT_SHORT_RECORD, "the record has %zu bytes, and the keys need %zu", record.length,
         task->keys.reach);
    return error_hint(error, "OPTION VLSHRT allows short records");
}

static bool put_to_sort(Stage *stage, Bytes record, Error *error)
{
    Task *task = ((Sorting *)stage)->task;

    return check_reach(task, record, error) && sorter_add(task->sorter, record, error);
}

static bool deliver(Sink *sink, Bytes records, Error *error)
{
    Delivery *delivery = (Delivery *)sink;
    Shape shape = delivery->sorting->shape;
    Stage *next = delivery->sorting->stage.next;

    task_progress(delivery->sorting->task, "sorted", delivery->count);
    if (!shape.variable && next->put_many) {
        delivery->count += (long)(records.length / shape.length);
        return next->put_many(next, records, error);
    }
    for (const char *data = records.data; data < records.data + records.length;) {
        Bytes record = record_at(shape, data);

        delivery->count++;
        if (!stage_put(next, record, error))
            return error->kind != ERROR_SITE &&
                   error_prefix(error, "record %ld in sorted order", delivery->count);
        data += record.length;
    }
    return true;
}

static bool finish_sort(Stage *stage, Error *error)
{
    Sorting *sorting = (Sorting *)stage;
    Delivery delivery = {{deliver}, .sorting = sorting};

    return sorter_finish(sorting->task->sorter, &delivery.sink, error);
}

Stage *sorting_stage(Task *task)
{
    Sorting *sorting = task_new_stage(task, sizeof *sorting, put_to_sort);
    char *folder = site_path(task->session->step->job->site, "work", "", task->compiler.error);
    long memory = task->options.memory - RESERVED_MEMORY;
    if (!folder)
        return NULL;

    sorting->stage.finish = finish_sort;
    sorting->task = task;
    sorting->shape = task->compiler.shape;
    task->sorter = sorter_create(&task->keys, sorting->shape, memory > 0 ? memory : 0,
                                 arena_text(task->compiler.arena, folder));
    free(folder);
    return task->sorting = &sorting->stage;
}

typedef struct {
    Stage stage;
    Task *task;
    size_t input_number;
    Bytes last;
} SequenceCheck;

static bool put_to_check(Stage *stage, Bytes record, Error *error)
{
    SequenceCheck *check = (SequenceCheck *)stage;
    const Task *task = check->task;

    if (!check_reach(task, record, error))
        return false;
    if (check->input_number == task->input_number && keys_compare(&task->keys, check->last, record) > 0)
        return fail(error, MSG_SORT_OUT_OF_SEQUENCE, "it is out of sequence");

    check->input_number = task->input_number;
    check->last.length = record.length;
    memcpy((char *)check->last.data, record.data, record.length);
    return stage_put(stage->next, record, error);
}

Stage *sequence_check_stage(Task *task)
{
    SequenceCheck *check = task_new_stage(task, sizeof *check, put_to_check);

    check->task = task;
    check->input_number = SIZE_MAX;
    check->last.data = arena_allocate(task->compiler.arena, task->compiler.shape.length);
    return &check->stage;
}

typedef struct {
    Stage stage;
    Task *task;
    SortField fields[MOST_SUMS];
    size_t count, reach;
    char *held, *trial; /* the first record of a key, with the sums so far */
    size_t length;      /* 0 if none is held */
} Sum;

static bool release_sum(Stage *stage, Error *error)
{
    Sum *sum = (Sum *)stage;

    return !sum->length || stage_put(stage->next, (Bytes){sum->held, sum->length}, error);
}

/* Adds the record to the one that is held, unless a sum would overflow. */
static bool add_fields(Sum *sum, Bytes record, bool *added, Error *error)
{
    const Coding *coding = &sum->task->coding;

    *added = true;
    for (const SortField *field = sum->fields; field < sum->fields + sum->count; field++) {
        Number total, amount;

        if (!field_number(coding, field, record, &amount, error))
            return false;
        if (!field_number(coding, field, (Bytes){sum->held, sum->length}, &total, error))
            return error_prefix(error, "in the record before");
        *added &= field_store(coding, field, field->format == FORMAT_ZD ? sum->task->options.plus : SIGN_PLUS,
                              total + amount, sum->trial + field->start);
    }
    for (const SortField *field = sum->fields; *added && field < sum->fields + sum->count; field++)
        memcpy(sum->held + field->start, sum->trial + field->start, field->length);
    sum->task->overflowed |= !*added;
    return true;
}

static bool put_to_sum(Stage *stage, Bytes record, Error *error)
{
    Sum *sum = (Sum *)stage;
    bool added = false;
    bool too_short =
        sum->task->compiler.allows_short && (record.length < sum->reach || sum->length < sum->reach);

    if (sum->length && !too_short &&
        keys_compare(&sum->task->keys, (Bytes){sum->held, sum->length}, record) == 0 &&
        !add_fields(sum, record, &added, error))
        return false;
    if (added)
        return true;
    if (!release_sum(stage, error))
        return false;

    memcpy(sum->held, record.data, record.length);
    sum->length = record.length;
    return true;
}

static bool overlap(const SortField *first, const SortField *second)
{
    return first->start < second->start + second->length && second->start < first->start + first->length;
}

static bool take_sum_field(Task *task, Cursor *cursor, FieldFormat fallback, Sum *sum)
{
    SortCompiler *compiler = &task->compiler;
    const SortNode *node = *cursor;
    SortField field;

    if (!take_typed_field(compiler, cursor, node, fallback, &field) ||
        !check_number_field(compiler, node, &field))
        return false;

    bool clashes = field.parsed || (compiler->shape.variable && field.start < DESCRIPTOR_LENGTH);
    for (size_t i = 0; i < task->keys.count; i++)
        clashes |= overlap(&field, &task->keys.keys[i].field);
    for (size_t i = 0; i < sum->count; i++)
        clashes |= overlap(&field, &sum->fields[i]);

    if (clashes)
        return fail_node(compiler->error, node, MSG_SORT_SYNTAX,
                         "the field overlaps a key, a descriptor word or another sum");
    if (field.format > FORMAT_PD || sum->count == MOST_SUMS)
        return fail_node(compiler->error, node, MSG_SORT_SYNTAX,
                         "SUM takes up to %d fields, in BI, FI, PD or ZD", MOST_SUMS);

    sum->fields[sum->count++] = field;
    sum->reach = field.start + field.length > sum->reach ? field.start + field.length : sum->reach;
    return true;
}

Stage *sum_stage(Task *task, const SortNode *statement)
{
    SortCompiler *compiler = &task->compiler;
    Sum *sum = task_new_stage(task, sizeof *sum, put_to_sum);
    const SortNode *fields = required_operand(compiler, statement, "FIELDS");
    FieldFormat fallback;

    if (!fields || !check_operands(compiler, statement, "FIELDS FORMAT", "") ||
        !format_operand(compiler, statement, &fallback))
        return NULL;
    for (Cursor cursor = fields->first; cursor && !node_is(fields->first, "NONE");) {
        if (!take_sum_field(task, &cursor, fallback, sum))
            return NULL;
    }
    sum->stage.finish = release_sum;
    sum->task = task;
    sum->held = arena_allocate(compiler->arena, compiler->shape.length);
    sum->trial = arena_allocate(compiler->arena, compiler->shape.length);
    return &sum->stage;
}
