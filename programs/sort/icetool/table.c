#include "programs/sort/icetool/table.h"

#include <string.h>

#include "devices/printer.h"
#include "programs/sort/fields/today.h"

enum {
    DEFAULT_LINES = 58,
    DEFAULT_BETWEEN = 3,
    TITLE_GAP = 8,
    LEAST_WIDTH = 121,
    WIDEST = 2048,
    PLAIN_DIGITS = 15
};

static bool is_number_column(const ReportColumn *column)
{
    return !column->field.length || (format_is_numeric(column->field.format) && !column->hexadecimal);
}

/* A plain report shows a sign and 15 digits. BLANK and PLUS drop the zeros, and size columns to fit. */
static void choose_plain_form(const SortNode *statement, Cursor formatting, ReportColumn *column)
{
    bool fitted = formatting || node_find(statement, "BLANK PLUS");
    int digits = column->field.length ? field_digits(&column->field) : PLAIN_DIGITS;

    while (formatting && !node_is(formatting, "NOST"))
        formatting = formatting->next;

    bool widened = !fitted || (node_find(statement, "TOTAL BTOTAL") && !formatting);

    column->presentation.field_digits = column->field.length ? digits : 0;
    column->presentation.digits = !widened ? digits : digits <= PLAIN_DIGITS ? PLAIN_DIGITS : MOST_DIGITS;
    column->presentation.mask =
        (Mask){!fitted || node_find(statement, "PLUS") ? "+-" : " -", .keeps_zeros = !fitted};
    if (!column->field.length)
        column->presentation.mask.lead = NULL;
}

static bool take_column_field(SortCompiler *compiler, Cursor *cursor, const SortNode *operand,
                              ReportColumn *column)
{
    if (take_word(cursor, "NUM VALCNT"))
        return true;
    if (node_is(*cursor, "VLEN"))
        return take_on_field(compiler, cursor, operand, &column->field);
    if (!take_field(compiler, cursor, operand, &column->field))
        return false;

    column->hexadecimal = take_word(cursor, "HEX");
    if (column->hexadecimal)
        tell_by_survey(compiler, &column->field);
    if (!column->field.format && !column->hexadecimal)
        return fail_expected(compiler, *cursor, operand, "a supported format");
    return !is_number_column(column) || check_number_field(compiler, operand, &column->field);
}

bool table_compile_column(ReportTable *table, const SortNode *operand, ReportColumn *column)
{
    SortCompiler *compiler = &table->operation->task->compiler;
    Cursor cursor = operand->first;

    if (!take_column_field(compiler, &cursor, operand, column))
        return false;

    choose_plain_form(table->operation->statement, cursor, column);
    if (!take_presentation(compiler, cursor, &column->presentation))
        return false;

    column->width = is_number_column(column) ? presentation_width(&column->presentation)
                                             : column->presentation.lead.length +
                                                   column->field.length * (1 + column->hexadecimal) +
                                                   column->presentation.trail.length;
    column->headings[0] = bytes_of(node_is(operand->first, "NUM")      ? "RECORD NUMBER"
                                   : node_is(operand->first, "VALCNT") ? "VALUE COUNT"
                                   : node_is(operand->first, "VLEN")
                                       ? "RECORD LENGTH"
                                       : arena_format(compiler->arena, "(%.*s)", SHOW(operand->inside)));
    return true;
}

static bool compile_heading(ReportTable *table, const SortNode *operand, ReportColumn *column)
{
    SortCompiler *compiler = &table->operation->task->compiler;
    size_t count = 0;

    column->headings[0] = bytes_of("");
    for (const SortNode *node = operand->first; node && !node_is(node, "NONE"); node = node->next, count++) {
        if (count == HEADING_LINES)
            return fail_node(compiler->error, node, MSG_TOOL_OPERATOR, "a heading has at most %d lines",
                             HEADING_LINES);
        if (node->word.length && !compile_string(compiler, node, &column->headings[count]))
            return false;
    }
    table->heading_count = count > table->heading_count ? count : table->heading_count;
    return true;
}

static bool compile_columns(ReportTable *table)
{
    SortCompiler *compiler = &table->operation->task->compiler;
    const SortNode *statement = table->operation->statement;
    size_t headed = 0;

    for (const SortNode *node = statement->first; node; node = node->next) {
        if (node_is(node, "ON") && table->column_count == MOST_ON_FIELDS)
            return fail_node(compiler->error, node, MSG_TOOL_OPERATOR, "there are more than %d fields",
                             MOST_ON_FIELDS);
        if (node_is(node, "ON") && !table_compile_column(table, node, &table->columns[table->column_count++]))
            return false;
    }
    for (const SortNode *node = statement->first; node; node = node->next) {
        if (node_is(node, "HEADER") && headed == table->column_count)
            return fail_node(compiler->error, node, MSG_TOOL_OPERATOR, "there are more headings than fields");
        if (node_is(node, "HEADER") && !compile_heading(table, node, &table->columns[headed++]))
            return false;
    }
    table->heading_count = node_find(statement, "NOHEADER") ? 0 : table->heading_count;
    return table->column_count || required_operand(compiler, statement, "ON");
}

static bool add_title_part(ReportTable *table, const SortNode *node, Buffer *line)
{
    SortCompiler *compiler = &table->operation->task->compiler;
    Bytes text;
    bool packed;

    if (node_is(node, "PAGE")) {
        buffer_format(line, "- %ld -", table->page);
        return true;
    }
    for (const SortNode *part = is_today(node) ? node : node->first; part;
         part = part == node ? NULL : part->next) {
        if (!(part == node ? compile_today(compiler, node, &text, &packed)
                           : compile_string(compiler, part, &text)))
            return false;
        buffer_add(line, text);
    }
    return true;
}

/* The first TITLE shares its line with the page number, date and time, in the order of the operands. */
static bool compose_title(ReportTable *table, const SortNode *title, Buffer *line)
{
    const SortNode *statement = table->operation->statement;
    bool is_first = title == node_find(statement, "TITLE");

    buffer_truncate(line, 0);
    for (const SortNode *node = statement->first; node; node = node->next) {
        if (node != title && !(is_first && (node_is(node, "PAGE") || is_today(node))))
            continue;
        buffer_repeat(line, ' ', line->length ? table->title_gap : table->indent);
        if (!add_title_part(table, node, line))
            return false;
    }
    return true;
}

static size_t fit_columns(ReportTable *table)
{
    size_t width = table->has_control + table->indent + table->margin - table->between;

    for (ReportColumn *column = table->columns; column < table->columns + table->column_count; column++) {
        for (size_t i = 0; i < table->heading_count; i++)
            column->width =
                column->headings[i].length > column->width ? column->headings[i].length : column->width;
        width += column->width + table->between;
    }
    return width;
}

bool table_compile(ReportTable *table, ToolOperation *operation, size_t margin)
{
    Task *task = operation->task;
    SortCompiler *compiler = &task->compiler;
    const SortNode *statement = operation->statement;
    SortNames names;

    *table = (ReportTable){operation,
                           .heading_count = 1,
                           .lines = DEFAULT_LINES,
                           .between = DEFAULT_BETWEEN,
                           .title_gap = TITLE_GAP,
                           .margin = margin,
                           .has_control = !node_find(statement, "NOCC")};
    if (!operation_names(operation, "LIST", true, &names) || !compile_columns(table) ||
        !number_operand(compiler, node_find(statement, "LINES"), 10, 999, &table->lines) ||
        !number_operand(compiler, node_find(statement, "INDENT"), 0, 50, &table->indent) ||
        !number_operand(compiler, node_find(statement, "BETWEEN"), 0, 50, &table->between) ||
        !number_operand(compiler, node_find(statement, "TBETWEEN"), 0, 50, &table->title_gap))
        return false;

    long needed = (long)fit_columns(table), width = needed > LEAST_WIDTH ? needed : LEAST_WIDTH;
    if (needed > WIDEST)
        return fail_node(compiler->error, statement, MSG_TOOL_OPERATOR, "the report is wider than %d bytes",
                         WIDEST);
    if (!number_operand(compiler, node_find(statement, "WIDTH"), needed, WIDEST, &width))
        return false;

    table->output = output_create(task, names.names[0], (Shape){false, width},
                                  table->has_control ? CARRIAGE_ASA : CARRIAGE_NONE, statement);
    return table->output;
}

void table_free(ReportTable *table)
{
    buffer_free(&table->line);
    buffer_free(&table->cell);
    buffer_free(&table->section_title);
}

static bool print(ReportTable *table, Bytes text, Error *error)
{
    char line[WIDEST] = {table->control};
    size_t width = table->output->shape.length;

    text = bytes_trim_end(text);
    if (text.length + table->has_control > width)
        return fail(error, MSG_TOOL_BAD_VALUE, "a line of %zu bytes is too long for the report's WIDTH",
                    text.length);

    bytes_to_field(text, line + table->has_control, width - table->has_control);
    table->control = ASA_SINGLE;
    table->lines_used++;
    return stage_put(&table->output->stage, text_record((Bytes){line, width}), error);
}

static void start_line(ReportTable *table)
{
    buffer_truncate(&table->line, 0);
    buffer_repeat(&table->line, ' ', table->indent + table->margin);
}

static void add_cell(ReportTable *table, const ReportColumn *column, Bytes text)
{
    size_t padding = column->width - text.length;

    buffer_repeat(&table->line, ' ', is_number_column(column) ? padding : 0);
    buffer_add(&table->line, text.length ? text : bytes_of(""));
    buffer_repeat(&table->line, ' ', (is_number_column(column) ? 0 : padding) + table->between);
}

static bool print_headings(ReportTable *table, Error *error)
{
    for (size_t i = 0; table->heading_count && i <= table->heading_count; i++) {
        start_line(table);
        for (const ReportColumn *column = table->columns; column < table->columns + table->column_count;
             column++) {
            buffer_truncate(&table->cell, 0);
            buffer_repeat(&table->cell, '-', column->width);
            add_cell(table, column,
                     i < table->heading_count ? column->headings[i] : buffer_bytes(&table->cell));
        }
        if (!print(table, buffer_bytes(&table->line), error))
            return false;
    }
    return true;
}

static bool print_titles(ReportTable *table, Error *error)
{
    const SortNode *title = node_find(table->operation->statement, "TITLE");

    do {
        if (!compose_title(table, title, &table->line) ||
            (table->line.length &&
             !(print(table, buffer_bytes(&table->line), error) && print(table, bytes_of(""), error))))
            return false;
        while (title && (title = title->next) && !node_is(title, "TITLE"))
            continue;
    } while (title);
    return true;
}

bool table_make_room(ReportTable *table, Error *error)
{
    if (table->page_open && table->lines_used < table->lines)
        return true;

    table->page++;
    table->page_open = true;
    table->lines_used = 0;
    table->control = ASA_NEW_PAGE;
    return print_titles(table, error) &&
           (!table->section_title.length || (print(table, buffer_bytes(&table->section_title), error) &&
                                             print(table, bytes_of(""), error))) &&
           print_headings(table, error);
}

bool table_cell(ReportTable *table, ReportColumn *column, SortRecord record, long number, Buffer *text,
                Error *error)
{
    const Coding *coding = &table->operation->task->coding;
    char room[LONGEST_SORT_RECORD];
    Decimal value = number;

    if (!field_fits(&column->field, record))
        return fail_short_record(&column->field, record, error);
    if (is_number_column(column)) {
        if (column->field.length && !on_field_number(coding, &column->field, record, &value, error))
            return false;
        tally_add(&column->section, value);
        tally_add(&column->whole, value);
        presentation_write(&column->presentation, value, text);
        return true;
    }
    buffer_add(text, column->presentation.lead);
    if (column->hexadecimal)
        buffer_add_hex(text,
                       (Bytes){field_image(coding, &column->field, record, room), column->field.length});
    else
        buffer_add(text, (Bytes){field_text(coding, &column->field, record, room), column->field.length});
    buffer_add(text, column->presentation.trail);
    return true;
}

bool table_row(ReportTable *table, SortRecord record, long number, Error *error)
{
    if (!table_make_room(table, error))
        return false;

    start_line(table);
    for (ReportColumn *column = table->columns; column < table->columns + table->column_count; column++) {
        buffer_truncate(&table->cell, 0);
        if (!table_cell(table, column, record, number, &table->cell, error))
            return false;
        add_cell(table, column, buffer_bytes(&table->cell));
    }
    return print(table, buffer_bytes(&table->line), error);
}

bool table_note(ReportTable *table, Bytes text, Error *error)
{
    return table_make_room(table, error) && print(table, bytes_of(""), error) && print(table, text, error);
}

/* The label shares the line with the figures if it leaves them room. */
bool table_statistics(ReportTable *table, Bytes label, TallyKind kind, bool of_section, Error *error)
{
    size_t room = SIZE_MAX;

    if (!table_make_room(table, error) || !print(table, bytes_of(""), error))
        return false;

    start_line(table);
    for (const ReportColumn *column = table->columns; column < table->columns + table->column_count;
         column++) {
        buffer_truncate(&table->cell, 0);
        if (is_number_column(column) && column->field.length && !column->presentation.no_statistics) {
            presentation_write(&column->presentation,
                               tally_value(of_section ? &column->section : &column->whole, kind),
                               &table->cell);
            room = room < table->line.length ? room : table->line.length;
        }
        add_cell(table, column, buffer_bytes(&table->cell));
    }
    buffer_truncate(&table->cell, 0);
    buffer_format(&table->cell, "%*s%.*s", (int)table->indent, "", SHOW(label));
    if (table->cell.length < room && table->cell.length <= table->line.length)
        memcpy(table->line.data, table->cell.data, table->cell.length);
    else if (!print(table, buffer_bytes(&table->cell), error))
        return false;
    return print(table, buffer_bytes(&table->line), error);
}
