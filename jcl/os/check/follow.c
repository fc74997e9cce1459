/* Follows a job's data sets and programs from step to step, without running it. */
#include "base/messages/os.h"
#include "datasets/catalog/generations.h"
#include "jcl/os/check/check.h"
#include "jcl/os/run/libraries.h"
#include "programs/table.h"

typedef struct {
    OsJob *job;
    Site *site;
    HashTable made;    /* data sets, by the name that the deck gives them */
    HashTable deleted; /* likewise */
    bool uncertain;    /* a step may have changed the catalog in ways that its DD statements do not show */
    bool linked;       /* a step may have stored programs */
} Following;

static const char *key_of(const Following *following, const Dd *dd)
{
    DataSetReference whole = dd->data_set;

    whole.member = NULL;
    return data_set_reference_text(&whole, &following->job->shared.arena);
}

static ReadResult is_catalogued(const Following *following, const DataSetReference *reference, Error *error)
{
    CatalogEntry entry;
    DataSetNames generations = {0};
    ReadResult found =
        reference->temporary ? READ_END : catalog_resolve(following->site, reference->name, &entry, error);

    if (found != READ_OK || !reference->relative)
        return found;
    if (!generations_list(following->site, reference->name, &generations, error))
        found = READ_FAULT;
    else if (entry.kind != ENTRY_GROUP ||
             (reference->generation <= 0 && (size_t)-reference->generation >= generations.count))
        found = READ_END;
    list_free(&generations);
    return found;
}

static void judge(Following *following, const Dd *dd, const char *key, bool catalogued)
{
    const DataSetReference *reference = &dd->data_set;
    Problems *problems = &following->job->problems;
    bool future = reference->temporary || (reference->relative && reference->generation > 0);
    bool exists = hash_table_find(&following->made, key) ||
                  (catalogued && !future && !hash_table_find(&following->deleted, key));

    if (reference->relative && future && !catalogued)
        complain(problems, DOUBTFUL, dd->spot, MSG_OS_DISPOSITION_CONFLICT,
                 "the catalog has no generation data group %s", reference->name);
    else if (dd->status == STATUS_NEW && exists && !future && !dd->volume && catalogued)
        complain(problems, DOUBTFUL, dd->spot, MSG_OS_DUPLICATE_IN_CATALOG, "%s is already in the catalog",
                 key);
    else if ((dd->status == STATUS_OLD || dd->status == STATUS_SHR) && !exists && !dd->volume &&
             !is_product_library(reference->name))
        complain(problems, DOUBTFUL, dd->spot, MSG_OS_NO_DATA_SET,
                 future ? "no earlier step makes %s" : "%s is not in the catalog", key);
}

static bool survey_dd(Following *following, const Dd *dd, Error *error)
{
    Arena *arena = &following->job->shared.arena;
    if (!dd->data_set.name || dd->faulty)
        return true;

    const char *key = key_of(following, dd);
    ReadResult found = is_catalogued(following, &dd->data_set, error);
    if (found != READ_FAULT && !following->uncertain)
        judge(following, dd, key, found == READ_OK);

    /* A data set that is missing is reported once. */
    bool goes = dd->normal == DISPOSE_DELETE;
    hash_table_set(&following->made, arena, key, goes ? NULL : following);
    hash_table_set(&following->deleted, arena, key, goes ? following : NULL);
    return found != READ_FAULT;
}

static bool survey_dds(Following *following, const OsStep *step, Error *error)
{
    for (const Dd *dd = step->dds; dd; dd = dd->next) {
        for (const Dd *part = dd; part; part = part->next_part) {
            if (!survey_dd(following, part, error))
                return false;
        }
    }
    return true;
}

typedef struct {
    FileTable table;
    Site *site;
    const Dd *libraries;
} LibraryTable;

static bool catalogued_libraries(FileTable *table, const LibraryRequest *request, LibraryChain *chain,
                                 Error *error)
{
    const LibraryTable *own = (LibraryTable *)table;
    CatalogEntry entry;

    (void)request;
    chain->count = 0;
    for (const Dd *part = own->libraries; part && chain->count < LONGEST_CHAIN / 2; part = part->next_part) {
        ReadResult found =
            part->data_set.name ? catalog_resolve(own->site, part->data_set.name, &entry, error) : READ_END;

        if (found == READ_OK)
            found = library_of_data_set(own->site, entry.data_set.id, &chain->libraries[chain->count], error);
        if (found == READ_FAULT)
            return false;
        chain->count += found == READ_OK;
    }
    return add_link_list(own->site, chain, error);
}

static bool survey_program(Following *following, const OsStep *step, Error *error)
{
    const Dd *own = step_find_dd(step, "STEPLIB");
    LibraryTable files = {{.libraries = catalogued_libraries},
                          following->site,
                          own ? own : step_find_dd(&following->job->job_dds, "JOBLIB")};
    Step trial = {.job = &following->job->shared, .files = &files.table, .program = step->program};

    if (!step->program || step->program[0] == '*' || step->program_dd ||
        (following->linked && !program_find(step->program)) ||
        settings_find(following->site->settings, "program", step->program))
        return true;

    ReadResult found = program_exists(&trial, error);
    if (found == READ_END) {
        SET_TEXT(error->code, MSG_OS_NO_MODULE);
        complain_of(&following->job->problems, DOUBTFUL, step->program_spot, error);
    }
    return found != READ_FAULT || error->kind != ERROR_SITE;
}

static bool changes_catalog(const char *program)
{
    return text_equal(program, "IDCAMS") || text_equal(program, "IEHPROGM") ||
           bytes_start_with(bytes_of(program), "IKJEFT");
}

bool survey_job(OsJob *job, Error *error)
{
    Following following = {.job = job, .site = job->batch->site, .uncertain = job->is_procedure};
    bool done = survey_dds(&following, &job->job_dds, error);

    for (const OsStep *step = job->steps; done && step; step = step->next) {
        done = survey_dds(&following, step, error) && survey_program(&following, step, error);
        following.uncertain |= !step->program || changes_catalog(step->program);
        following.linked |=
            !step->program || step_find_dd(step, "SYSLMOD") || text_equal(step->program, "IEBCOPY");
    }
    return done;
}
