/* The flow (jcl/flow.h) of a converted job. */
#include "jcl/flow.h"

#include <string.h>

#include "jcl/os/check/check.h"
#include "supervisor/data_sets.h"

/* DISP does not tell whether an old data set is written, but some DD names do. */
static bool is_written(const Dd *dd)
{
    return dd->status == STATUS_NEW || dd->status == STATUS_MOD || text_equal(dd->name, "SYSUT2") ||
           text_equal(dd->name, "SYSLMOD") || strstr(dd->name, "OUT");
}

static bool is_worth_drawing(const Dd *dd)
{
    bool work_file = dd->data_set.temporary && dd->status == STATUS_NEW && dd->normal <= DISPOSE_DELETE;
    return dd->path || (dd->data_set.name && !work_file && !is_product_library(dd->data_set.name));
}

static FlowFile file_of(const Dd *dd, const char *label, Arena *arena)
{
    if (dd->path) {
        bool written = operand_has(operand_find(dd->operands, "PATHOPTS"), "OWRONLY");
        return (FlowFile){dd->path, label, "path", written ? FLOW_WRITE : FLOW_READ};
    }

    const char *medium = dd->data_set.temporary ? "temporary" : dd->medium == MEDIUM_TAPE ? "tape" : "disk";
    return (FlowFile){data_set_reference_text(&dd->data_set, arena), label, medium,
                      is_written(dd) ? FLOW_WRITE : FLOW_READ};
}

static void trace_dd(OsJob *job, const Dd *dd, const char *label)
{
    Arena *arena = &job->shared.arena;
    size_t cards = dd->data.end - dd->data.first;

    if (dd->medium == MEDIUM_IN_STREAM)
        flow_add_file(job->batch->flows, job->shared.alphabet.page,
                      (FlowFile){arena_format(arena, "%zu card%s", cards, cards == 1 ? "" : "s"), label,
                                 "cards", FLOW_READ});
    else if (is_worth_drawing(dd))
        flow_add_file(job->batch->flows, job->shared.alphabet.page, file_of(dd, label, arena));
}

static void trace_step(OsJob *job, const OsStep *step)
{
    const IfClause *clause = step->clause;
    Arena *arena = &job->shared.arena;
    const char *condition = clause ? arena_format(arena, "%s %.*s", clause->is_else ? "unless" : "if",
                                                  SHOW(bytes_trim(bytes_of(clause->choice->text))))
                                   : NULL;

    flow_add_step(job->batch->flows, job->shared.alphabet.page, step->name,
                  step->program ? step->program : "?", condition);
    if (step->program_dd && is_worth_drawing(step->program_dd)) {
        FlowFile program = file_of(step->program_dd, "PGM", arena);

        program.use = FLOW_READ;
        flow_add_file(job->batch->flows, job->shared.alphabet.page, program);
    }
    for (const Dd *dd = step->dds; dd; dd = dd->next) {
        for (const Dd *part = dd; part; part = part->next_part)
            trace_dd(job, part, dd->name);
    }
}

void trace_job(OsJob *job)
{
    flow_add_job(job->batch->flows, job->shared.alphabet.page, job->shared.name);
    for (const OsStep *step = job->steps; step; step = step->next)
        trace_step(job, step);
}
