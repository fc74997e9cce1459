/* A job as the converter understood it: one EXEC for each step, with its DD statements after overriding. */
#include <string.h>

#include "jcl/os/check/check.h"

enum { OPERAND_COLUMN = 16 };

static void add_statement(Buffer *text, const char *name, const char *operation, const char *first,
                          const Operand *operands)
{
    size_t line_start = text->length;

    buffer_format(text, "//%-8s %s%s%s", name, operation, first || operands ? " " : "", first ? first : "");
    for (const Operand *operand = operands; operand; operand = operand->next) {
        if (first || operand != operands)
            buffer_add_byte(text, ',');

        size_t width = strlen(operand->keyword) + strlen(operand->text) + strlen("=,");
        if ((first || operand != operands) && text->length - line_start + width >= CONTINUATION_COLUMN) {
            line_start = text->length + 1;
            buffer_format(text, "\n%-*s", OPERAND_COLUMN - 1, "//");
        }
        buffer_format(text, "%s=%s", operand->keyword,
                      text_equal(operand->keyword, "PASSWORD") ? "?" : operand->text);
    }
    buffer_add_byte(text, '\n');
}

static void add_dds(Buffer *text, const OsStep *step)
{
    for (const Dd *dd = step->dds; dd; dd = dd->next) {
        for (const Dd *part = dd; part; part = part->next_part) {
            size_t cards = part->data.end - part->data.first;

            add_statement(text, part == dd ? dd->name : "", "DD", part->positional, part->operands);
            if (part->medium == MEDIUM_IN_STREAM)
                buffer_format(text, "//*        %zu card%s\n", cards, cards == 1 ? "" : "s");
        }
    }
}

static int depth_of(const IfClause *clause)
{
    return clause ? clause->depth : 0;
}

/* Closes the clauses that the last step was under, and opens those of the next. */
static void change_clause(Buffer *text, const IfClause *from, const IfClause *to)
{
    if (from == to)
        return;

    if (from && to && from->choice == to->choice) {
        buffer_add_text(text, "//         ELSE\n");
    } else if (from && depth_of(from) >= depth_of(to)) {
        buffer_add_text(text, "//         ENDIF\n");
        change_clause(text, from->outer, to);
    } else if (to) {
        change_clause(text, from, to->outer);
        buffer_format(text, "//         IF %.*s THEN\n%s", SHOW(bytes_trim(bytes_of(to->choice->text))),
                      to->is_else ? "//         ELSE\n" : "");
    }
}

static void expand_job(OsJob *job, Buffer *text)
{
    const IfClause *clause = NULL;

    if (!job->is_procedure)
        add_statement(text, job->shared.name, "JOB", NULL, job->operands);
    add_dds(text, &job->job_dds);

    for (const OsStep *step = job->steps; step; step = step->next) {
        change_clause(text, clause, step->clause);
        clause = step->clause;
        add_statement(text, step->name, "EXEC", step->program ? NULL : step->statement->field.text,
                      step->operands);
        add_dds(text, step);
    }
    change_clause(text, clause, NULL);
}

static bool send(const OsJob *job, Buffer *text, Sink *sink, Error *error)
{
    Buffer utf8 = {0};

    code_page_to_utf8(job->shared.alphabet.page, buffer_bytes(text), &utf8);
    bool done = sink->write(sink, buffer_bytes(&utf8), error);
    buffer_free(&utf8);
    buffer_free(text);
    return done;
}

bool show_job(OsJob *job, Error *error)
{
    const Batch *batch = job->batch;
    Buffer text = {0};

    if (batch->flows)
        trace_job(job);
    if (!batch->expansion)
        return true;

    expand_job(job, &text);
    return send(job, &text, batch->expansion, error);
}
