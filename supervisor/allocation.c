/* The part of supervisor/step.h that allocates and frees files while the step runs. */
#include "base/names.h"
#include "supervisor/step.h"

static bool check_name(const char *name, Error *error)
{
    return name_is_valid(bytes_of(name), DD_NAME_LENGTH) || fail(error, NULL, "'%s' is not a DD name", name);
}

static bool fail_without_allocation(const char *verb, const char *name, Error *error)
{
    return fail(error, NULL, "cannot %s %s: only an OS job can do that while a step runs", verb, name);
}

bool step_allocate(Step *step, const AllocationRequest *request, Error *error)
{
    if (!check_name(request->name, error))
        return false;
    if (!step->files->allocate)
        return fail_without_allocation("allocate", request->name, error);
    if (!request->parts)
        return fail(error, NULL, "cannot allocate %s: the request has no operands", request->name);

    if (step_has_file(step, request->name)) {
        if (!request->replaces)
            return fail(error, NULL, "cannot allocate %s: the step has a file of that name", request->name);
        if (!step_free(step, request->name, NULL, error))
            return false;
    }
    return step->files->allocate(step->files, request, error);
}

void step_unused_name(Step *step, char name[DD_NAME_LENGTH + 1])
{
    uint16_t number = 0;

    do
        snprintf(name, DD_NAME_LENGTH + 1, "SYS%05u", (unsigned)++number);
    while (step_has_file(step, name));
}

static bool is_open(const Step *step, const char *name)
{
    for (; step; step = step->caller) {
        for (size_t i = 0; i < step->open_names.count; i++) {
            if (text_equal(step->open_names.items[i], name))
                return true;
        }
    }
    return false;
}

bool step_free(Step *step, const char *name, const char *disposition, Error *error)
{
    if (!check_name(name, error))
        return false;
    if (!step->files->release)
        return fail_without_allocation("free", name, error);
    if (disposition && !bytes_among_exactly(bytes_of(disposition), "KEEP DELETE CATLG UNCATLG"))
        return fail(error, NULL, "cannot free %s: %s is not KEEP, DELETE, CATLG or UNCATLG", name,
                    disposition);
    if (!step_has_file(step, name))
        return fail(error, NULL, "cannot free %s: the step has no such file", name);
    if (is_open(step, name))
        return fail(error, NULL, "cannot free %s: it is open", name);
    return step->files->release(step->files, name, disposition, error);
}
