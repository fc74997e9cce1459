/* The operators that print tables: DISPLAY and OCCUR. */
#include <string.h>

#include "programs/sort/icetool/table.h"

#define STATISTICS       "COUNT TOTAL MINIMUM MAXIMUM AVERAGE"
#define BREAK_STATISTICS "BCOUNT BTOTAL BMINIMUM BMAXIMUM BAVERAGE"

enum { COUNT_DIGITS = 15 };

static const char *const statistic_names[] = {"COUNT BCOUNT", "TOTAL BTOTAL", "MINIMUM BMINIMUM",
                                              "MAXIMUM BMAXIMUM", "AVERAGE BAVERAGE"};

typedef struct {
    Stage stage;
    ReportTable table;
    const SortNode *breaks;
    ReportColumn break_column;
    FieldWatch break_watch;
    SortRecord last; /* for OCCUR, the first of the equal records */
    long count;      /* in the section, or of the equal records */
    CountRange range;
    long shown;
} Listing;

static bool print_count(Listing *listing, Bytes label, bool of_section, Error *error)
{
    ToolOperation *operation = listing->table.operation;
    const SortNode *editing = node_find(operation->statement, of_section ? "EDBCOUNT" : "EDCOUNT");
    Presentation presentation = {.digits = COUNT_DIGITS};
    Buffer text = {0};

    if (!take_presentation(&operation->task->compiler, editing ? editing->first : NULL, &presentation))
        return false;

    buffer_format(&text, "%*s%.*s ", (int)listing->table.indent, "", SHOW(label));
    presentation_write(&presentation, of_section ? listing->count : operation->task->records_out, &text);

    bool printed = table_note(&listing->table, buffer_bytes(&text), error);
    buffer_free(&text);
    return printed;
}

static bool print_statistics(Listing *listing, bool of_section, Error *error)
{
    ToolOperation *operation = listing->table.operation;

    for (const SortNode *node = operation->statement->first; node; node = node->next) {
        TallyKind kind = TALLY_COUNT;
        Bytes label = {"", 0};

        if (!node_is(node, of_section ? BREAK_STATISTICS : STATISTICS))
            continue;
        while (!node_is(node, statistic_names[kind]))
            kind++;
        if (!string_operand(&operation->task->compiler, node, &label) ||
            !(kind ? table_statistics(&listing->table, label, kind, of_section, error)
                   : print_count(listing, label, of_section, error)))
            return false;
    }
    return true;
}

/* Each section starts a page. */
static bool end_section(Listing *listing, Error *error)
{
    ReportTable *table = &listing->table;
    if (listing->count && !print_statistics(listing, true, error))
        return false;

    for (size_t i = 0; i < table->column_count; i++)
        table->columns[i].section = (Tally){0};
    listing->count = 0;
    table->page_open = false;
    buffer_truncate(&table->section_title, 0);
    return true;
}

static bool start_section(Listing *listing, SortRecord record, Error *error)
{
    ReportTable *table = &listing->table;
    Buffer *title = &table->section_title;

    for (const SortNode *node = table->operation->statement->first; node; node = node->next) {
        Bytes text = {"", 0};

        if (!node_is(node, "BTITLE BREAK"))
            continue;
        buffer_repeat(title, ' ', title->length ? 2 : table->indent);
        if (node == listing->breaks ? !table_cell(table, &listing->break_column, record, 0, title, error)
                                    : !string_operand(&table->operation->task->compiler, node, &text))
            return false;
        if (node != listing->breaks)
            buffer_add(title, text);
    }
    return true;
}

static bool put_to_display(Stage *stage, SortRecord record, Error *error)
{
    Listing *listing = (Listing *)stage;
    const Coding *coding = &listing->table.operation->task->coding;

    if (listing->breaks && field_changes(coding, &listing->break_watch, record) &&
        !(end_section(listing, error) && start_section(listing, record, error)))
        return false;

    listing->count++;
    return table_row(&listing->table, record, ++listing->table.operation->task->records_out, error);
}

static bool finish_display(Stage *stage, Error *error)
{
    Listing *listing = (Listing *)stage;

    return (!listing->breaks || end_section(listing, error)) &&
           (listing->table.page || table_make_room(&listing->table, error)) &&
           print_statistics(listing, false, error);
}

/* With STATLEFT the labels have a margin of their own. */
static bool measure_labels(ToolOperation *operation, size_t *margin)
{
    for (const SortNode *node = operation->statement->first; node; node = node->next) {
        Bytes label = {0};

        if (node_is(node, STATISTICS " " BREAK_STATISTICS) &&
            !string_operand(&operation->task->compiler, node, &label))
            return false;
        if (node_find(operation->statement, "STATLEFT") && label.length && label.length + 3 > *margin)
            *margin = label.length + 3;
    }
    return true;
}

static bool run_listing(ToolOperation *operation, Listing *listing, bool compiled)
{
    SortCompiler *compiler = &operation->task->compiler;
    const SortField *broken = &listing->break_column.field;

    if (compiled) {
        listing->break_watch =
            (FieldWatch){broken, .last = arena_allocate(compiler->arena, broken->length + 1)};
        listing->last.data = arena_allocate(compiler->arena, compiler->shape.length);
        task_append(operation->task, &listing->stage);
    }

    bool done = compiled && task_run(operation->task);
    if (done)
        message(operation->messages, MSG_TOOL_COUNT " 0 RECORD COUNT:  %015ld", operation->task->records_out);
    table_free(&listing->table);
    return done;
}

bool display_operator(ToolOperation *operation)
{
    Listing listing = {{put_to_display, .finish = finish_display},
                       .breaks = node_find(operation->statement, "BREAK")};
    size_t margin = 0;

    return run_listing(
        operation, &listing,
        operation_begin(operation,
                        TABLE_OPERANDS " " STATISTICS " " BREAK_STATISTICS
                                       " BREAK BTITLE STATLEFT EDCOUNT EDBCOUNT LIMIT",
                        "ON HEADER TITLE", ORDER_COPY) &&
            task_order(operation->task) && measure_labels(operation, &margin) &&
            table_compile(&listing.table, operation, margin) &&
            (!listing.breaks || table_compile_column(&listing.table, listing.breaks, &listing.break_column)));
}

static bool end_occurrences(Stage *stage, Error *error)
{
    Listing *listing = (Listing *)stage;
    bool chosen =
        listing->count && listing->count >= listing->range.lowest && listing->count <= listing->range.highest;

    listing->shown += chosen;
    return chosen ? table_row(&listing->table, listing->last, listing->count, error)
                  : listing->table.page || table_make_room(&listing->table, error);
}

static bool put_to_occur(Stage *stage, SortRecord record, Error *error)
{
    Listing *listing = (Listing *)stage;
    ToolOperation *operation = listing->table.operation;

    if (!operation_keys_match(operation, operation->task->records_out++ ? &listing->last : NULL, record)) {
        if (!end_occurrences(stage, error))
            return false;
        listing->count = 0;
        record_keep(&listing->last, record);
    }
    listing->count++;
    return true;
}

bool occur_operator(ToolOperation *operation)
{
    SortCompiler *compiler = &operation->task->compiler;
    Listing listing = {.stage = {put_to_occur, .finish = end_occurrences}};

    if (!run_listing(
            operation, &listing,
            operation_begin(operation, TABLE_OPERANDS " ALLDUPS NODUPS HIGHER LOWER EQUAL UZERO",
                            "ON HEADER TITLE", ORDER_SORT) &&
                check_exclusive(compiler, operation->statement, "ALLDUPS NODUPS HIGHER LOWER EQUAL") &&
                compile_count_range(compiler, operation->statement, &listing.range) &&
                operation_sort_on_fields(operation) && table_compile(&listing.table, operation, 0)))
        return false;

    message(operation->messages, MSG_TOOL_SELECTED " 0 NUMBER OF RECORDS RESULTING FROM CRITERIA:  %015ld",
            listing.shown);
    return true;
}
