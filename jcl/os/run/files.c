/* The file table that a step's program sees: its DD statements. */
#include <string.h>

#include "datasets/dummy_file.h"
#include "jcl/os/run/job_run.h"

enum { PRINT_LINE = 137 };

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

static bool has(FileTable *table, const char *name)
{
    size_t first;
    return find_allocations((StepFiles *)table, name, &first);
}

/* The program's word counts first, then the DD statement's. Carriage control is the DD's to add. */
static bool merged_format(const StepFiles *files, const Dd *dd, const FileRequest *request,
                          RecordFormat *format, Error *error)
{
    RecordFormat stated;
    bool partitioned;
    if (!stated_format(files->run, dd, &stated, &partitioned, error))
        return false;

    *format = record_format_merge(request->format, stated);
    if (!format->carriage && format->kind == stated.kind && format->record_length == stated.record_length)
        format->carriage = stated.carriage;
    return true;
}

static bool refuse_member(Site *site, const CatalogEntry *entry, const char *name, Error *error)
{
    Library library;
    Member member;
    ReadResult found = data_set_library(site, &entry->data_set, &library, error)
                           ? member_find(site, &library, name, &member, error)
                           : READ_FAULT;
    if (found != READ_OK)
        return found == READ_END;

    member_free(&member);
    return fail_abend(error, "SB14", MSG_OS_MEMBER_EXISTS,
                      "B14-04: %s has a member %s already, and DISP=MOD cannot extend it", entry->name, name);
}

/* The system closes a sequential data set at an abend. It stows no member. */
static RecordFile *closed_at_abend(RecordFile *file)
{
    if (file)
        file->outlives_abend = true;
    return file;
}

static RecordFile *open_on_disk(StepFiles *files, const Allocation *allocation, DataSetAccess access,
                                Error *error)
{
    JobRun *run = files->run;
    bool extends = allocation->dd->status == STATUS_MOD && access.mode == FILE_WRITE;
    CatalogEntry entry;

    if (allocation->held->medium == MEDIUM_PRODUCT_LIBRARY)
        return open_in_product_library(files, allocation->held, &access, error);
    if (job_data_set_entry(run, allocation->held, &entry, error) != READ_OK)
        return NULL;
    if (extends && allocation->dd->data_set.member && entry.kind == ENTRY_DISK &&
        !refuse_member(run->site, &entry, access.member, error))
        return NULL;

    if (extends && !access.member)
        access.mode = FILE_APPEND;
    if (access.format.carriage && !access.format.kind && !access.format.record_length &&
        !entry.data_set.format.kind && !entry.data_set.format.record_length && access.mode != FILE_READ)
        access.format =
            (RecordFormat){RECORDS_VARIABLE, PRINT_LINE, .blocked = true, .carriage = access.format.carriage};

    RecordFile *file = data_set_open(run->site, &entry, &access, error);
    return access.member || entry.kind != ENTRY_DISK ? file : closed_at_abend(file);
}

static RecordFile *refuse_mode(const Allocation *allocation, const char *what, Error *error)
{
    fail_abend(error, "S013", MSG_OS_OPEN_FAILED, "013-C0: %s is %s", allocation->dd->name, what);
    return NULL;
}

RecordFile *open_allocation(StepFiles *files, Allocation *allocation, const FileRequest *request,
                            Error *error)
{
    Job *job = &files->run->job->shared;
    const Dd *dd = allocation->dd;
    bool writing = request->mode == FILE_WRITE || request->mode == FILE_APPEND;
    DataSetAccess access = {.mode = request->mode,
                            .member = request->member ? request->member : dd->data_set.member,
                            .page = job->alphabet.page,
                            .today = clock_now(&job->clock).date};

    if (!merged_format(files, dd, request, &access.format, error))
        return NULL;

    switch (allocation->medium) {
    case MEDIUM_DUMMY:
        return open_dummy(dd->name, access.format);
    case MEDIUM_IN_STREAM:
        return request->mode == FILE_READ
                   ? card_range_open(dd->data, dd->name, access.format)
                   : refuse_mode(allocation, "in-stream data, which can only be read", error);
    case MEDIUM_SYSOUT:
        return writing ? open_sysout(files, allocation, access.format, error)
                       : refuse_mode(allocation, "SYSOUT, which can only be written", error);
    case MEDIUM_HOST_FILE:
        return closed_at_abend(open_path(files, allocation, request, access.format, error));
    case MEDIUM_TAPE:
        return closed_at_abend(open_tape(files, allocation, request->mode, access.format, error));
    default:
        return open_on_disk(files, allocation, access, error);
    }
}

static Dd *dynamic_dd(const StepFiles *files, const char *name, Dd model)
{
    Dd *dd = arena_allocate(files->run->arena, sizeof *dd);

    *dd = model;
    dd->name = arena_text(files->run->arena, name);
    return dd;
}

/* The data set is allocated only for the opening, so that the program can go on to delete it. */
static RecordFile *open_by_name(StepFiles *files, const FileRequest *request, Error *error)
{
    JobRun *run = files->run;
    Dd *dd = dynamic_dd(files, request->data_set,
                        (Dd){.medium = MEDIUM_DISK, .status = STATUS_SHR, .labels = LABELS_STANDARD});
    size_t first = files->allocations.count;
    RecordFile *file = NULL;

    if (data_set_reference_parse(request->data_set, run->arena, &dd->data_set, error) &&
        sharing_try_hold(run->site, dd->data_set.name, request->mode == FILE_READ ? HOLD_SHARED : HOLD_ALONE,
                         error) &&
        allocate_dd(files, dd, true, error))
        file = open_concatenation(files, first, files->allocations.count - first, request, error);

    files->allocations.count = first;
    return file;
}

static RecordFile *open_file(FileTable *table, const FileRequest *request, Error *error)
{
    StepFiles *files = (StepFiles *)table;
    size_t first;

    if (request->data_set)
        return open_by_name(files, request, error);

    /* The languages' run time allocates this one itself. */
    if (text_equal(request->name, "SYSOUT") && request->mode != FILE_READ && !has(table, request->name))
        allocation_add(
            files,
            dynamic_dd(files, request->name,
                       (Dd){.medium = MEDIUM_SYSOUT, .sysout.class = files->run->job->message_class}),
            true);

    size_t count = find_allocations(files, request->name, &first);
    RecordFile *file = count || fail_without_dd(files, request->name, error)
                           ? open_concatenation(files, first, count, request, error)
                           : NULL;

    if (!file && count && !error->file[0] && error->kind != ERROR_SITE)
        error_at_spot(error, files->allocations.items[first]->dd->spot);
    return file;
}

static bool describe(FileTable *table, const char *name, size_t part, DdDescription *description,
                     Error *error)
{
    StepFiles *files = (StepFiles *)table;
    size_t first, count = find_allocations(files, name, &first);

    if (!count)
        return fail_without_dd(files, name, error);
    if (part >= count)
        return fail(error, NULL, "%s has only %zu data sets", name, count);

    const Allocation *allocation = files->allocations.items[first + part];
    const Dd *dd = allocation->dd;
    const JobDataSet *held = allocation->held;

    *description = (DdDescription){.medium = held ? held->medium : allocation->medium,
                                   .is_new = allocation->is_new,
                                   .extends = dd->status == STATUS_MOD,
                                   .parts = count};
    SET_TEXT(description->member, dd->data_set.member ? dd->data_set.member : "");
    SET_TEXT(description->volume, held ? held->volume : "");
    if (held && job_data_set_entry(files->run, held, &description->entry, error) == READ_FAULT)
        return false;
    if (!merged_format(files, dd, &(FileRequest){0}, &description->format, error))
        return false;

    description->format = record_format_merge(description->format, allocation->medium == MEDIUM_IN_STREAM
                                                                       ? CARD_FORMAT
                                                                       : description->entry.data_set.format);
    return true;
}

static bool reserve(FileTable *table, const char *data_set, Error *error)
{
    return sharing_try_hold(((StepFiles *)table)->run->site, data_set, HOLD_ALONE, error);
}

StepFiles step_files(JobRun *run, const OsStep *step)
{
    return (StepFiles){.table = {.standard_names = {"SYSIN", "SYSPRINT", "SYSPUNCH", "SYSLIN"},
                                 .has = has,
                                 .open = open_file,
                                 .libraries = find_dd_libraries,
                                 .describe = describe,
                                 .reserve = reserve,
                                 .tape = find_dd_tape},
                       .run = run,
                       .step = step};
}
