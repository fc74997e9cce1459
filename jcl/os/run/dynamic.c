#include "jcl/os/run/dynamic.h"

#include "jcl/os/convert/convert.h"
#include "jcl/os/run/allocate.h"
#include "jcl/os/run/concatenation.h"
#include "jcl/os/run/dispose.h"
#include "jcl/os/run/holds.h"
#include "jcl/os/run/step_files.h"

static Dd *keep_dd(const StepFiles *files, const char *name, Dd model)
{
    Dd *dd = arena_allocate(files->run->arena, sizeof *dd);

    *dd = model;
    dd->name = arena_text(files->run->arena, name);
    return dd;
}

void allocate_message_file(StepFiles *files, const char *name)
{
    Dd model = {.medium = MEDIUM_SYSOUT, .sysout.class = files->run->job->message_class};

    allocation_add(files, keep_dd(files, name, model), true);
}

/* The data set is allocated only for the opening, so that the program can go on to delete it. */
RecordFile *open_by_name(StepFiles *files, const FileRequest *request, Error *error)
{
    JobRun *run = files->run;
    Dd model = {.medium = MEDIUM_DISK,
                .status = request->mode == FILE_READ ? STATUS_SHR : STATUS_OLD,
                .labels = LABELS_STANDARD};
    Dd *dd = keep_dd(files, request->data_set, model);
    size_t first = files->allocations.count;
    RecordFile *file = NULL;

    if (data_set_reference_parse(request->data_set, run->arena, &dd->data_set, error) &&
        reserve_dd(run, dd, error) && allocate_dd(files, dd, true, error))
        file = open_concatenation(files, first, files->allocations.count - first, request, error);

    files->allocations.count = first;
    return file;
}

static Dd *convert_parts(const StepFiles *files, const AllocationRequest *request, Error *error)
{
    Dd *first = NULL, **place = &first;

    for (size_t i = 0; i < request->parts; i++) {
        *place = convert_dynamic_dd(files->run->job, files->step, request->name, request->operands[i], error);
        if (!*place)
            return NULL;
        place = &(*place)->next_part;
    }
    return first;
}

static bool reserve_parts(JobRun *run, const Dd *dd, Error *error)
{
    return !dd || (reserve_dd(run, dd, error) && reserve_parts(run, dd->next_part, error));
}

static bool has_room(const StepFiles *files, size_t parts, Error *error)
{
    size_t most = settings_limit(files->run->site->settings, "step-dds");

    return files->allocations.count + parts <= most ||
           fail(error, NULL, "the step would have more than %zu files, the site's limit step-dds", most);
}

/* Whatever is wrong is the program's to handle, and no JCL error. */
static bool fail_request(const char *verb, Error *error)
{
    if (error->kind == ERROR_INPUT)
        error->kind = ERROR_JOB;
    if (error->kind == ERROR_JOB) {
        Error cause = *error;
        snprintf(error->text, sizeof error->text, "cannot %s %.480s", verb, cause.text);
    }
    return false;
}

bool allocate_dynamically(FileTable *table, const AllocationRequest *request, Error *error)
{
    StepFiles *files = (StepFiles *)table;
    size_t first = files->allocations.count;
    Dd *dd = has_room(files, request->parts, error) ? convert_parts(files, request, error) : NULL;

    if (!dd || !reserve_parts(files->run, dd, error)) {
        error_prefix(error, "%s", request->name);
        return fail_request("allocate", error);
    }
    if (allocate_concatenation(files, dd, error))
        return true;

    Error undoing;
    if (!dispose_allocations(files, first, files->allocations.count - first, NEVER_STARTED, &undoing))
        *error = undoing;
    return fail_request("allocate", error);
}

static bool allow_disposition(JobRun *run, const Allocation *allocation, Disposition disposition,
                              Error *error)
{
    Dd changed = *allocation->dd;

    changed.normal = disposition;
    if (allocation->medium == MEDIUM_HOST_FILE && disposition == DISPOSE_DELETE && !allocation->host_writable)
        return fail(error, MSG_OS_PATH_REFUSED, "the site lets %s only be read", changed.path);
    return reserve_dd(run, &changed, error);
}

/* It changes every part or none. Each DD is copied, since JOBLIB's serves the later steps too. */
static bool override_disposition(StepFiles *files, size_t first, size_t count, Disposition disposition,
                                 Error *error)
{
    Allocation **parts = files->allocations.items + first;

    for (size_t i = 0; i < count; i++) {
        if (!allow_disposition(files->run, parts[i], disposition, error))
            return false;
    }
    for (size_t i = 0; i < count; i++) {
        Dd changed = *parts[i]->dd;

        changed.normal = disposition;
        parts[i]->dd = keep_dd(files, changed.name, changed);
    }
    return true;
}

bool free_dynamically(FileTable *table, const char *name, const char *disposition, Error *error)
{
    StepFiles *files = (StepFiles *)table;
    size_t first, count = find_allocations(files, name, &first);

    if (disposition && !override_disposition(files, first, count, disposition_named(disposition), error)) {
        error_prefix(error, "%s", name);
        return fail_request("free", error);
    }
    return dispose_allocations(files, first, count, ENDED_NORMALLY, error);
}
