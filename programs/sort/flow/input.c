/* Reading a task's input files. */
#include <string.h>

#include "datasets/blocks.h"
#include "programs/sort/flow/files.h"

enum { PROGRESS_RECORDS = 1 << 16, EXTENT_STEP = 256 << 20, COPY_PIECE = 512 << 10 };

static bool stated_format(Task *task, RecordFormat *format)
{
    SortCompiler *compiler = &task->compiler;
    const SortNode *statement = task->statements[STATEMENT_RECORD];
    const SortNode *type = node_find(statement, "TYPE"), *lengths = node_find(statement, "LENGTH");
    Cursor cursor = lengths ? lengths->first : NULL;
    long length = 0;

    if (!check_operands(compiler, statement, "TYPE LENGTH", "") ||
        !word_operand(compiler, type, "F V FB VB") ||
        (cursor && cursor->word.length &&
         !take_number(compiler, &cursor, lengths, 1, LONGEST_RECORD, &length)))
        return false;

    *format = (RecordFormat){!type                          ? RECORDS_UNSTATED
                             : node_is(type->first, "F FB") ? RECORDS_FIXED
                                                            : RECORDS_VARIABLE,
                             .record_length = length};
    return true;
}

/* Under OS a data set's own format counts, and RECORD only fills in for it. */
static bool open_input(Task *task)
{
    Step *step = task->session->step;
    FileRequest request = {.name = task->inputs.names[task->input_number++], .mode = FILE_READ};

    if (step_has_dd_statements(step) && !step_has_file(step, request.name))
        return fail_input(task->compiler.error, MSG_SORT_NOT_DEFINED, "%s is not defined", request.name);
    if (!step_has_dd_statements(step) &&
        !(stated_format(task, &request.format) && dos_describe_file(task, task->input_number, &request)))
        return false;

    task->input = step_open(step, &request, task->compiler.error);
    return task->input;
}

static bool describe(Task *task, const char *name, DdDescription *description)
{
    Step *step = task->session->step;
    Error ignored; /* it shows when the file is opened */

    return step_has_dd_statements(step) && step_has_file(step, name) &&
           step_describe(step, name, 0, description, &ignored);
}

static bool is_keyed(Task *task, const char *name)
{
    DdDescription description;

    return describe(task, name, &description) && description.medium == MEDIUM_DISK &&
           text_equal(description.entry.data_set.organization, "VS");
}

bool input_open_first(Task *task)
{
    RecordFormat stated;
    DdDescription output;

    if (!stated_format(task, &stated) || !open_input(task))
        return false;

    RecordFormat format = task->input->format;
    size_t capacity = record_format_capacity(format);
    bool variable = format.kind == RECORDS_VARIABLE;

    if (!format.kind || format.kind == RECORDS_UNDEFINED || is_keyed(task, task->inputs.names[0])) {
        variable = stated.kind ? stated.kind == RECORDS_VARIABLE
                               : describe(task, "SORTOUT", &output) && output.format.kind == RECORDS_VARIABLE;
        capacity = stated.record_length ? record_format_capacity(stated)
                   : format.kind        ? capacity
                                        : CARD_COLUMNS;
    }
    task->input_shape = (Shape){variable, capacity + (variable ? DESCRIPTOR_LENGTH : 0)};
    task->carriage = format.carriage;
    return true;
}

ReadResult input_offer(Task *task, Bytes record, const char *source, long number)
{
    if (task->records_accepted >= task->options.stop_after)
        return READ_END;
    if (++task->records_in % PROGRESS_RECORDS == 0)
        task_progress(task, "read", task->records_in);
    if (task->records_in <= task->options.skip || stage_put(task->first, record, task->compiler.error))
        return READ_OK;

    if (task->compiler.error->kind != ERROR_SITE)
        error_prefix(task->compiler.error, "record %ld of %s", number, source);
    return READ_FAULT;
}

/* Gives the record a descriptor word, or the blanks that a short one from a keyed file lacks. */
static bool fit_shape(Task *task, bool may_pad, Bytes *record, char *room)
{
    Shape shape = task->input_shape;
    size_t prefix = shape.variable ? DESCRIPTOR_LENGTH : 0;

    if (record->length + prefix > shape.length || (!shape.variable && !may_pad))
        return fail(task->compiler.error, MSG_SORT_ATTRIBUTES,
                    "record %ld of %s has %zu bytes, and the sort's records have %zu", task->input->count,
                    task->inputs.names[task->input_number - 1], record->length + prefix, shape.length);

    if (shape.variable) {
        descriptor_write(room, prefix + record->length, 0);
        memcpy(room + prefix, record->data, record->length);
    } else {
        bytes_to_field(*record, room, shape.length);
    }
    *record = (Bytes){room, shape.variable ? prefix + record->length : shape.length};
    return true;
}

static ReadResult send_records(Task *task)
{
    const char *name = task->inputs.names[task->input_number - 1];
    char *room = arena_allocate(task->compiler.arena, task->input_shape.length);
    bool may_pad = is_keyed(task, name);
    ReadResult result;
    Bytes record;

    while ((result = record_read(task->input, &record, task->compiler.error)) == READ_OK) {
        if ((task->input_shape.variable || record.length != task->input_shape.length) &&
            !fit_shape(task, may_pad, &record, room))
            return READ_FAULT;
        if ((result = input_offer(task, record, name, task->input->count)) != READ_OK)
            break;
    }
    return result;
}

static bool send_extent(Task *task, HostExtent extent)
{
    size_t length = task->input_shape.length,
           step = (task->sorter ? EXTENT_STEP : COPY_PIECE) / length * length;
    char *piece = task->sorter
                      ? NULL
                      : arena_allocate(task->compiler.arena, step < extent.length ? step : extent.length + 1);
    Error *error = task->compiler.error;

    if (task->sorter && task->inputs.count == 1 && sorter_map_extent(task->sorter, extent)) {
        task->records_in = (long)(extent.length / length);
        return true;
    }
    for (size_t done = 0; done < extent.length; done += step) {
        HostExtent part = {extent.descriptor, extent.offset + done,
                           step < extent.length - done ? step : extent.length - done};

        if (task->sorter ? !sorter_add_extent(task->sorter, part, error)
                         : !read_exactly(part.descriptor, piece, part.length, part.offset, error) ||
                               !task->first->put_many(task->first, (Bytes){piece, part.length}, error))
            return false;
        task->records_in += (long)(part.length / length);
        task_progress(task, "read", task->records_in);
    }
    return true;
}

/* Fixed records that need no looking at go in bulk. */
static bool send_file(Task *task)
{
    bool untouched =
        !task->options.skip && (task->sorter ? task->first == task->sorting : task->first->put_many != NULL);
    HostExtent extent;

    if (untouched && !task->input_shape.variable &&
        task->input->format.record_length == task->input_shape.length &&
        record_take_extent(task->input, &extent))
        return send_extent(task, extent);
    return send_records(task) != READ_FAULT;
}

bool input_send(Task *task)
{
    for (;;) {
        if (!send_file(task))
            return false;

        RecordFile *input = task->input;
        task->input = NULL;
        if (!step_close(task->session->step, input, task->compiler.error))
            return false;
        if (task->input_number == task->inputs.count)
            return true;
        if (!open_input(task))
            return false;
    }
}
