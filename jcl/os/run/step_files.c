#include "jcl/os/run/step_files.h"

#include "jcl/os/run/log.h"

Allocation *allocation_add(StepFiles *files, Dd *dd, bool first)
{
    Allocation *allocation = arena_allocate(files->run->arena, sizeof *allocation);

    *allocation = (Allocation){.dd = dd, .medium = dd->medium, .first = first};
    list_add(&files->allocations, allocation);
    return allocation;
}

size_t find_allocations(const StepFiles *files, const char *name, size_t *first)
{
    Allocation *const *all = files->allocations.items;
    size_t count = 0;

    *first = 0;
    while (*first < files->allocations.count && !text_equal(all[*first]->dd->name, name))
        ++*first;
    while (*first + count < files->allocations.count && (!count || !all[*first + count]->first))
        count++;
    return count;
}

bool fail_without_dd(const StepFiles *files, const char *name, Error *error)
{
    Spelling spelling = {.word = bytes_of(name)};

    for (const Dd *dd = files->step->dds; dd; dd = dd->next)
        spelling_offer(&spelling, dd->name);
    log_line(files->run, MSG_OS_MISSING_DD " %-8s DD STATEMENT MISSING", name);
    fail(error, MSG_OS_MISSING_DD, "%s DD statement missing", name);
    return spelling.best && error_hint(error, "the step has a DD %s", spelling.best);
}
