/* The stages that work on keys: the sort itself, the check of a merge's inputs, and SUM. */
#include <string.h>

#include "programs/sort/flow/stages.h"
#include "programs/sort/records/draft.h"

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

/* The work of the stage after the sort, done by the cores that gather the sorted records. */
typedef struct {
    Conversion conversion;
    Sink sink;
    Delivery *delivery;
    const Stage *stage;
    Converted converted;
} SharedStage;

static bool check_reach(const Task *task, SortRecord record, Error *error)
{
    if (record.length >= task->keys.reach || task->compiler.allows_short)
        return true;

    fail(error, MSG_SORT_SHORT_RECORD, "the record has %u bytes, and the keys need %zu", record.length,
         task->keys.reach);
    return error_hint(error, "OPTION VLSHRT allows short records");
}

static bool put_to_sort(Stage *stage, SortRecord record, Error *error)
{
    Task *task = ((Sorting *)stage)->task;

    return check_reach(task, record, error) && sorter_add(task->sorter, record, error);
}

static bool put_many_to_sort(Stage *stage, Bytes records, uint32_t form, Error *error)
{
    const Sorting *sorting = (Sorting *)stage;
    uint32_t length = (uint32_t)sorting->shape.length;

    for (size_t at = 0; at < records.length; at += length) {
        if (!sorter_add(sorting->task->sorter, (SortRecord){records.data + at, length, form}, error))
            return false;
    }
    return true;
}

static bool deliver(Sink *sink, Bytes records, Error *error)
{
    Delivery *delivery = (Delivery *)sink;
    BatchFraming framing = sorter_framing(delivery->sorting->task->sorter);
    Stage *next = delivery->sorting->stage.next;

    task_progress(delivery->sorting->task, "sorted", delivery->count);
    if (!framing.shape.variable && !framing.is_tagged && next->put_many) {
        delivery->count += (long)(records.length / framing.shape.length);
        return next->put_many(next, records, framing.form, error);
    }
    for (const char *data = records.data; data < records.data + records.length;) {
        SortRecord record = record_at(framing, data);

        delivery->count++;
        if (!stage_put(next, record, error))
            return error->kind != ERROR_SITE &&
                   error_prefix(error, "record %ld in sorted order", delivery->count);
        data += framed_length(framing, record.length);
    }
    return true;
}

static bool convert(const Conversion *conversion, SortRecord record, char *output)
{
    const Stage *stage = ((const SharedStage *)conversion)->stage;

    return stage->convert(stage, record, output);
}

static bool deliver_converted(Sink *sink, Bytes records, Error *error)
{
    SharedStage *shared = (SharedStage *)((char *)sink - offsetof(SharedStage, sink));
    Delivery *delivery = shared->delivery;
    Stage *next = shared->stage->next;

    task_progress(delivery->sorting->task, "sorted", delivery->count);
    delivery->count += (long)(records.length / shared->converted.length);
    return next->put_many(next, records, shared->converted.form, error);
}

static bool finish_sort(Stage *stage, Error *error)
{
    Sorting *sorting = (Sorting *)stage;
    Sorter *sorter = sorting->task->sorter;
    BatchFraming framing = sorter_framing(sorter);
    Delivery delivery = {{deliver}, .sorting = sorting};
    SharedStage shared = {.sink = {deliver_converted}, .delivery = &delivery, .stage = stage->next};
    bool converts = !framing.is_tagged && stage_converts(stage->next, framing.form, &shared.converted);

    shared.conversion = (Conversion){convert, shared.converted.length, &shared.sink};
    return sorter_finish(sorter, &delivery.sink, converts ? &shared.conversion : NULL, error);
}

Stage *sorting_stage(Task *task)
{
    Sorting *sorting = task_new_stage(task, sizeof *sorting, put_to_sort);
    const char *folder = task_work_folder(task);
    long memory = task->options.memory - RESERVED_MEMORY;
    if (!folder)
        return NULL;

    sorting->stage.finish = finish_sort;
    sorting->stage.put_many = put_many_to_sort;
    sorting->task = task;
    sorting->shape = task->compiler.shape;
    task->sorter = sorter_create(&task->keys, sorting->shape, memory > 0 ? memory : 0, folder);
    return task->sorting = &sorting->stage;
}

typedef struct {
    Stage stage;
    Task *task;
    size_t input_number;
    SortRecord last;
} SequenceCheck;

static bool put_to_check(Stage *stage, SortRecord record, Error *error)
{
    SequenceCheck *check = (SequenceCheck *)stage;
    Task *task = check->task;

    if (!check_reach(task, record, error))
        return false;

    keys_plan(&task->keys, record.form);
    keys_check(&task->keys, record);
    if (check->input_number == task->input_number && keys_compare(&task->keys, check->last, record) > 0)
        return fail(error, MSG_SORT_OUT_OF_SEQUENCE, "it is out of sequence");

    check->input_number = task->input_number;
    record_keep(&check->last, record);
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
    SortRecord held; /* the first record of a key, with the sums so far; its length is 0 if there is none */
    char *trial;
} Sum;

static bool release_sum(Stage *stage, Error *error)
{
    Sum *sum = (Sum *)stage;

    return !sum->held.length || stage_put(stage->next, sum->held, error);
}

/* The record keeps its form if the sum lies as the field did. */
static void keep_sum(Sum *sum, const SortField *field)
{
    const Coding *coding = &sum->task->coding;
    FieldStorage storage = field_view(coding, field, NULL, sum->held).storage;
    Draft draft = {coding->forms, (char *)sum->held.data, sum->held.form};
    SortRecord total = {sum->trial + field->start, (uint32_t)field->length, TEXT_FORM};

    if (field->format == FORMAT_ZD
            ? storage == STORED_TEXT
            : storage == STORED_IMAGE || (storage == STORED_PACKED && field->format == FORMAT_PD)) {
        memcpy(draft.data + field->start, total.data, total.length);
        return;
    }
    total.form = form_of_kind(coding->forms, format_stored_kind(field->format, field->length), field->length);
    draft_copy(&draft, field->start, total, 0, total.length);
    sum->held.form = draft.form;
}

/* Adds the record to the one that is held, unless a sum would overflow. */
static bool add_fields(Sum *sum, SortRecord record, bool *added, Error *error)
{
    const Coding *coding = &sum->task->coding;

    *added = true;
    for (const SortField *field = sum->fields; field < sum->fields + sum->count; field++) {
        Decimal total, amount;

        if (!field_number(coding, field, record, &amount, error))
            return false;
        if (!field_number(coding, field, sum->held, &total, error))
            return error_prefix(error, "in the record before");
        *added &=
            field_store(coding, field, field->format == FORMAT_ZD ? sum->task->options.plus : DECIMAL_PLUS,
                        total + amount, sum->trial + field->start);
    }
    for (const SortField *field = sum->fields; *added && field < sum->fields + sum->count; field++)
        keep_sum(sum, field);
    sum->task->overflowed |= !*added;
    return true;
}

static bool put_to_sum(Stage *stage, SortRecord record, Error *error)
{
    Sum *sum = (Sum *)stage;
    bool added = false;
    bool too_short =
        sum->task->compiler.allows_short && (record.length < sum->reach || sum->held.length < sum->reach);

    if (sum->held.length && !too_short && keys_compare(&sum->task->keys, sum->held, record) == 0 &&
        !add_fields(sum, record, &added, error))
        return false;
    if (added)
        return true;
    if (!release_sum(stage, error))
        return false;

    record_keep(&sum->held, record);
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

    bool clashes = field.own || (compiler->shape.variable && field.start < DESCRIPTOR_LENGTH);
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
    sum->held.data = arena_allocate(compiler->arena, compiler->shape.length);
    sum->trial = arena_allocate(compiler->arena, compiler->shape.length);
    return &sum->stage;
}
