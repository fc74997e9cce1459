/* OUTFIL's reports: pages, sections, headers and trailers. */
#include <string.h>

#include "datasets/blocks.h"
#include "devices/printer.h"
#include "programs/sort/flow/stages.h"
#include "programs/sort/reformat/layout.h"

enum { DEFAULT_LINES = 60, MOST_LINES = 255, MOST_SECTIONS = 32, NEW_PAGE = -1 };

typedef struct {
    SortField field;
    FieldWatch watch;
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
    const Coding *coding;
    uint32_t blank_form; /* of a line with nothing on it */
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
    SortRecord current, last; /* `last` is a copy */
};

/* The line holds the record from its byte `skipped` on. */
static bool write_line(Report *report, SortRecord record, size_t skipped, Error *error)
{
    size_t prefix = report->shape.variable ? DESCRIPTOR_LENGTH : 0, start = prefix + report->has_control;
    Draft draft = {report->coding->forms, report->line, report->blank_form};

    report->line[prefix] = report->control;
    size_t end = start + draft_copy(&draft, start, record, skipped, report->shape.length - start);
    size_t length = !report->shape.variable ? report->shape.length : end > start ? end : start + 1;

    memset(report->line + end, ' ', length - end);
    if (report->shape.variable)
        descriptor_write(report->line, length, 0);
    report->control = ASA_SINGLE;
    report->lines_used++;
    return stage_put(report->detail.stage.next, draft_record(&draft, length), error);
}

static bool write_blank_lines(Report *report, long count, Error *error)
{
    while (count-- > 0) {
        if (!write_line(report, text_record(bytes_of("")), 0, error))
            return false;
    }
    return true;
}

static bool write_layout(Report *report, const BuildList *layout, SortRecord record, Error *error)
{
    for (const BuildList *line = layout; line; line = line->next_line) {
        Draft draft = {report->coding->forms, report->text, TEXT_FORM};
        size_t length;

        if (!layout_build(line, record, &draft, &length, error) ||
            !write_line(report, draft_record(&draft, length), 0, error))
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

static bool make_room(Report *report, size_t lines, SortRecord record, Error *error)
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

static bool write_block(Report *report, const BuildList *layout, SortRecord record, Error *error)
{
    return !layout || (make_room(report, layout_lines(layout), record, error) &&
                       write_layout(report, layout, record, error));
}

static bool start_report(Report *report, SortRecord record, Error *error)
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

/* The first section whose field differs from that of the record before, or else their count. */
static size_t changed_level(Report *report)
{
    size_t level = report->section_count;

    for (size_t i = report->section_count; i--;)
        level = field_changes(report->coding, &report->sections[i].watch, report->current) ? i : level;
    return level;
}

static bool break_sections(Report *report, size_t level, Error *error)
{
    long skip = 0;

    if (level == report->section_count)
        return true;

    for (size_t i = level; i < report->section_count && skip != NEW_PAGE; i++)
        skip = report->sections[i].skip == NEW_PAGE || !skip ? report->sections[i].skip : skip;
    return end_sections(report, level, error) &&
           (skip == NEW_PAGE || skip >= lines_left(report) ? end_page(report, error)
                                                           : write_blank_lines(report, skip, error)) &&
           start_sections(report, level, error);
}

static bool tally(Report *report, SortRecord record, Error *error)
{
    for (size_t i = 0; i < report->section_count; i++) {
        if (!layout_tally(report->sections[i].trailer, record, error))
            return false;
    }
    return layout_tally(report->page_trailer, record, error) && layout_tally(report->summary, record, error);
}

static bool put_record(Stage *stage, SortRecord record, Error *error)
{
    Report *report = (Report *)stage;

    report->current = record;
    size_t level = changed_level(report);
    if (report->started ? !break_sections(report, level, error)
                        : !start_report(report, record, error) || !start_sections(report, 0, error))
        return false;
    if (!(report->shows_detail ? stage_put(stage->next, record, error) : make_room(report, 0, record, error)))
        return false;

    record_keep(&report->last, record);
    return tally(report, record, error);
}

static bool put_detail(Stage *stage, SortRecord record, Error *error)
{
    Report *report = ((Detail *)stage)->report;

    return make_room(report, 1, report->current, error) &&
           write_line(report, record, report->shape.variable ? DESCRIPTOR_LENGTH : 0, error);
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

        section->watch =
            (FieldWatch){&section->field, .last = arena_allocate(compiler->arena, section->field.length)};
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
                       .coding = &task->coding,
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

    if (report->shape.variable)
        report->blank_form = form_with_descriptor(task->coding.forms, TEXT_FORM);
    report->line = arena_allocate(arena, report->shape.length + 2);
    report->text = arena_allocate(arena, report->shape.length);
    /* With no records at all, fields are blank. */
    report->last =
        text_record((Bytes){memset(arena_allocate(arena, source.length), ' ', source.length), source.length});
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
