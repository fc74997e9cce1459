/* OUTFIL's reports: pages, sections, headers and trailers. */
#include <string.h>

#include "datasets/blocks.h"
#include "devices/printer.h"
#include "programs/sort/flow/stages.h"
#include "programs/sort/reformat/layout.h"

enum { DEFAULT_LINES = 60, MOST_LINES = 255, MOST_SECTIONS = 32, NEW_PAGE = -1 };

typedef struct {
    SortField field;
    const BuildList *header, *trailer;
    long skip; /* blank lines between sections, or NEW_PAGE */
    bool heads_pages;
} Section;

typedef struct Report Report;

typedef struct {
    Stage stage;
    Report *report;
} Detail;

struct Report {
    Stage stage;
    Detail detail;
    const BuildList *cover, *page_header, *page_trailer, *summary;
    Section sections[MOST_SECTIONS];
    size_t section_count;
    long lines, lines_used;
    bool shows_detail, has_control, page_open, started, in_sections;
    bool cover_joins, first_page_joins, summary_joins; /* BLKCCH1, BLKCCH2 and BLKCCT1 */
    char control;                                      /* of the next line */
    Counters counters;
    Shape shape; /* of the lines that are written */
    char *line, *text;
    Bytes current, last; /* `last` is a copy */
};

static bool write_line(Report *report, Bytes text, Error *error)
{
    size_t prefix = report->shape.variable ? DESCRIPTOR_LENGTH : 0, start = prefix + report->has_control;
    size_t length = report->shape.variable ? start + (text.length ? text.length : 1) : report->shape.length;

    report->line[prefix] = report->control;
    bytes_to_field(text, report->line + start, length - start);
    if (report->shape.variable)
        descriptor_write(report->line, length, 0);
    report->control = ASA_SINGLE;
    report->lines_used++;
    return stage_put(report->detail.stage.next, (Bytes){report->line, length}, error);
}

static bool write_blank_lines(Report *report, long count, Error *error)
{
    while (count-- > 0) {
        if (!write_line(report, bytes_of(""), error))
            return false;
    }
    return true;
}

static bool write_layout(Report *report, const BuildList *layout, Bytes record, Error *error)
{
    for (const BuildList *line = layout; line; line = line->next_line) {
        size_t length;

        if (!layout_build(line, record, report->text, &length, error) ||
            !write_line(report, (Bytes){report->text, length}, error))
            return false;
    }
    layout_restart(layout);
    return true;
}

static void turn_page(Report *report, bool joins)
{
    report->control = joins ? ASA_SINGLE : ASA_NEW_PAGE;
    report->lines_used = 0;
    report->counters.page++;
}

static long lines_left(const Report *report)
{
    return report->lines - report->lines_used - (long)layout_lines(report->page_trailer);
}

static bool end_page(Report *report, Error *error)
{
    bool has_trailer = report->page_open && report->page_trailer;

    report->page_open = false;
    return !has_trailer || (write_blank_lines(report, lines_left(report), error) &&
                            write_layout(report, report->page_trailer, report->last, error));
}

static bool make_room(Report *report, size_t lines, Bytes record, Error *error)
{
    if (report->page_open && lines_left(report) >= (long)lines)
        return true;
    if (!end_page(report, error))
        return false;

    turn_page(report, report->first_page_joins);
    report->first_page_joins = false;
    report->page_open = true;
    if (!write_layout(report, report->page_header, record, error))
        return false;

    for (size_t i = 0; report->in_sections && i < report->section_count; i++) {
        if (report->sections[i].heads_pages &&
            !write_layout(report, report->sections[i].header, record, error))
            return false;
    }
    return true;
}

static bool write_block(Report *report, const BuildList *layout, Bytes record, Error *error)
{
    return !layout || (make_room(report, layout_lines(layout), record, error) &&
                       write_layout(report, layout, record, error));
}

static bool start_report(Report *report, Bytes record, Error *error)
{
    report->started = true;
    if (report->cover)
        turn_page(report, report->cover_joins);
    return write_layout(report, report->cover, record, error);
}

static bool end_sections(Report *report, size_t level, Error *error)
{
    for (size_t i = report->section_count; i-- > level;) {
        if (!write_block(report, report->sections[i].trailer, report->last, error))
            return false;
    }
    report->in_sections = false;
    return true;
}

static bool start_sections(Report *report, size_t level, Error *error)
{
    for (size_t i = level; i < report->section_count; i++) {
        if (!write_block(report, report->sections[i].header, report->current, error))
            return false;
    }
    report->in_sections = true;
    return true;
}

static bool break_sections(Report *report, Error *error)
{
    size_t level = 0;
    long skip = 0;

    for (; level < report->section_count; level++) {
        const SortField *field = &report->sections[level].field;

        if (!bytes_equal(bytes_slice(report->current, field->start, field->length),
                         bytes_slice(report->last, field->start, field->length)))
            break;
    }
    if (level == report->section_count)
        return true;

    for (size_t i = level; i < report->section_count && skip != NEW_PAGE; i++)
        skip = report->sections[i].skip == NEW_PAGE || !skip ? report->sections[i].skip : skip;
    return end_sections(report, level, error) &&
           (skip == NEW_PAGE || skip >= lines_left(report) ? end_page(report, error)
                                                           : write_blank_lines(report, skip, error)) &&
           start_sections(report, level, error);
}

static bool tally(Report *report, Bytes record, Error *error)
{
    for (size_t i = 0; i < report->section_count; i++) {
        if (!layout_tally(report->sections[i].trailer, record, error))
            return false;
    }
    return layout_tally(report->page_trailer, record, error) && layout_tally(report->summary, record, error);
}

static bool put_record(Stage *stage, Bytes record, Error *error)
{
    Report *report = (Report *)stage;

    report->current = record;
    if (report->started ? !break_sections(report, error)
                        : !start_report(report, record, error) || !start_sections(report, 0, error))
        return false;
    if (!(report->shows_detail ? stage_put(stage->next, record, error) : make_room(report, 0, record, error)))
        return false;

    memcpy((char *)report->last.data, record.data, record.length);
    report->last.length = record.length;
    return tally(report, record, error);
}

static bool put_detail(Stage *stage, Bytes record, Error *error)
{
    Report *report = ((Detail *)stage)->report;

    return make_room(report, 1, report->current, error) &&
           write_line(report, bytes_from(record, report->shape.variable ? DESCRIPTOR_LENGTH : 0), error);
}

static bool finish(Stage *stage, Error *error)
{
    Report *report = (Report *)stage;
    bool has_page = report->page_header || report->page_trailer;

    if (report->started ? !end_sections(report, 0, error)
                        : !start_report(report, report->last, error) ||
                              (has_page && !make_room(report, 0, report->last, error)))
        return false;
    if (!end_page(report, error))
        return false;

    turn_page(report, report->summary_joins);
    return write_layout(report, report->summary, report->last, error);
}

static bool compile_block(SortCompiler *compiler, Report *report, const SortNode *operand,
                          const BuildList **layout)
{
    size_t width =
        report->shape.length - report->has_control - (report->shape.variable ? DESCRIPTOR_LENGTH : 0);

    if (!operand)
        return true;
    if (!(*layout =
              layout_compile(compiler, operand, operand->word.data[0] == 'H' ? LAYOUT_HEADER : LAYOUT_TRAILER,
                             &report->counters)))
        return false;
    if (layout_most(*layout) <= width)
        return true;

    fail_node(compiler->error, operand, MSG_SORT_REPORT_WIDTH,
              "%.*s has %zu bytes, and the report's records have %zu", SHOW(operand->word),
              layout_most(*layout), width);
    return error_hint(compiler->error, "widen the records, as by BUILD=(...,%zu:X)", layout_most(*layout));
}

static bool compile_skip(SortCompiler *compiler, const SortNode *operand, long *skip)
{
    Bytes value = operand->inside;

    *skip = bytes_are(value, "P") ? NEW_PAGE : 1;
    return bytes_among(value, "P L") ||
           (value.length && value.data[value.length - 1] == 'L' &&
            bytes_to_number(bytes_slice(value, 0, value.length - 1), 10, MOST_LINES, skip)) ||
           fail_expected(compiler, operand->first, operand, "P, L or nL");
}

static bool compile_sections(SortCompiler *compiler, Report *report, const SortNode *operand)
{
    for (Cursor cursor = operand->first; cursor;) {
        Section *section = &report->sections[report->section_count];

        if (report->section_count++ == MOST_SECTIONS)
            return fail_node(compiler->error, cursor, MSG_SORT_SYNTAX, "there are more than %d sections",
                             MOST_SECTIONS);
        if (!take_field(compiler, &cursor, operand, &section->field))
            return false;

        for (const SortNode *part; (part = take_word(&cursor, "SKIP HEADER3 TRAILER3 PAGEHEAD"));) {
            section->heads_pages |= node_is(part, "PAGEHEAD");
            if (node_is(part, "SKIP")
                    ? !compile_skip(compiler, part, &section->skip)
                    : !node_is(part, "PAGEHEAD") &&
                          !compile_block(compiler, report, part,
                                         node_is(part, "HEADER3") ? &section->header : &section->trailer))
                return false;
        }
    }
    return report->section_count || fail_expected(compiler, NULL, operand, "a field");
}

static Report *create_report(Task *task, const SortNode *outfil, Shape source, size_t stated_length)
{
    Arena *arena = task->compiler.arena;
    Report *report = arena_allocate(arena, sizeof *report);

    *report = (Report){.stage = {put_record, .finish = finish},
                       .detail = {{.put = put_detail}, report},
                       .lines = DEFAULT_LINES,
                       .shows_detail = !node_find(outfil, "NODETAIL"),
                       .has_control = !node_find(outfil, "REMOVECC"),
                       .cover_joins = node_find(outfil, "BLKCCH1"),
                       .first_page_joins = node_find(outfil, "BLKCCH2"),
                       .summary_joins = node_find(outfil, "BLKCCT1"),
                       .shape = task->compiler.shape};
    report->shape.length += report->has_control;
    if (stated_length > report->shape.length && !node_find(outfil, "FTOV"))
        report->shape.length = stated_length;

    report->line = arena_allocate(arena, report->shape.length + 2);
    report->text = arena_allocate(arena, report->shape.length);
    /* With no records at all, fields are blank. */
    report->last = (Bytes){memset(arena_allocate(arena, source.length), ' ', source.length), source.length};
    return report;
}

bool report_compile(Task *task, const SortNode *outfil, Shape source, size_t stated_length,
                    ReportStages *stages)
{
    SortCompiler *compiler = &task->compiler;
    Report *report = create_report(task, outfil, source, stated_length);
    const SortNode *sections = node_find(outfil, "SECTIONS"),
                   *split = node_find(outfil, "SPLIT SPLITBY SPLIT1R");

    compiler->shape = source;
    if (split)
        return fail_node(compiler->error, split, MSG_SORT_DUPLICATE, "a report cannot be split");
    if (!number_operand(compiler, node_find(outfil, "LINES"), 1, MOST_LINES, &report->lines) ||
        !compile_block(compiler, report, node_find(outfil, "HEADER1"), &report->cover) ||
        !compile_block(compiler, report, node_find(outfil, "HEADER2"), &report->page_header) ||
        !compile_block(compiler, report, node_find(outfil, "TRAILER2"), &report->page_trailer) ||
        !compile_block(compiler, report, node_find(outfil, "TRAILER1"), &report->summary) ||
        (sections && !compile_sections(compiler, report, sections)))
        return false;

    compiler->shape = report->shape;
    *stages = (ReportStages){&report->stage, &report->detail.stage};
    return true;
}
