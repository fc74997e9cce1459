#include "jcl/dos/files/libraries.h"

#include "jcl/dos/files/disk_files.h"

void definitions_free(Definitions *definitions)
{
    for (int kind = 0; kind < LIBRARY_KINDS; kind++) {
        list_free(&definitions->of[kind].search);
        definitions->of[kind].catalog.name[0] = '\0';
    }
}

static ReadResult look_up(Partition *partition, const SublibraryName *name, Sublibrary *sublibrary,
                          Error *error)
{
    ReadResult found =
        sublibrary_find(partition->batch->site, bytes_of(name->name), name->file_id, sublibrary, error);

    if (found == READ_END) {
        fail(error, NULL, "there is no sublibrary %s", name->name);
        error_hint(error, "LIBR makes one with DEFINE SUBLIB=%s", name->name);
    }
    return found;
}

ReadResult find_sublibrary(Partition *partition, Bytes name, SublibraryName *found_as, Sublibrary *sublibrary,
                           Error *error)
{
    char library[FILE_NAME_LENGTH + 1];
    const Label *label;

    bytes_to_text(name, found_as->name, sizeof found_as->name);
    bytes_to_text(bytes_split(&name, '.'), library, sizeof library);
    if (!find_label(partition, &(FileRequest){.name = library}, false, &label, error))
        return READ_FAULT;

    if (label && !partition_hold_file(partition, label->id, HOLD_SHARED, error))
        return READ_FAULT;

    SET_TEXT(found_as->file_id, label ? label->id : "");
    return look_up(partition, found_as, sublibrary, error);
}

static bool add_to_chain(Partition *partition, const SublibraryName *name, const LibraryRequest *request,
                         LibraryChain *chain, Error *error)
{
    Sublibrary sublibrary;
    ReadResult found = look_up(partition, name, &sublibrary, error);

    if (found == READ_OK)
        chain->libraries[chain->count++] = sublibrary.parts[request->kind];
    return found == READ_OK || (found == READ_END && !request->changing);
}

static bool add_defined_libraries(Partition *partition, const LibraryRequest *request, LibraryChain *chain,
                                  Error *error)
{
    const LibraryDefinition *levels[] = {&partition->temporary_libraries.of[request->kind],
                                         &partition->permanent_libraries.of[request->kind]};

    for (size_t level = 0; level < COUNT_OF(levels); level++) {
        const LibraryDefinition *definition = levels[level];

        if (request->changing && definition->catalog.name[0])
            return add_to_chain(partition, &definition->catalog, request, chain, error);
        for (size_t i = 0; !request->changing && i < definition->search.count; i++) {
            if (!add_to_chain(partition, &definition->search.items[i], request, chain, error))
                return false;
        }
    }
    return true;
}

static const struct {
    const char *file;
    LogicalUnit unit;
} private_libraries[LIBRARY_KINDS] = {
    [LIBRARY_SOURCE] = {"IJSYSSL", SYSSLB},
    [LIBRARY_OBJECT] = {"IJSYSRL", SYSRLB},
    [LIBRARY_CORE] = {"IJSYSCL", SYSCLB},
    [LIBRARY_PROCEDURE] = {"IJSYSPL", NO_UNIT},
};

static bool enter_library(Partition *partition, LibraryKind kind, DataSet *data_set, Library *library,
                          Error *error)
{
    Site *site = partition->batch->site;

    SET_TEXT(data_set->organization, "LIB");
    if (!database_begin(site->database, SURVIVE_POWER_CUT, error))
        return false;

    bool entered = vtoc_enter(site, data_set, &partition->consent.consent, error) &&
                   library_create(site, kind, data_set->name, data_set->id, library, error);
    entered = database_end(site->database, entered, error);
    vtoc_sweep(site);
    return entered;
}

static bool open_library(Partition *partition, const LibraryRequest *request, const char *name,
                         Device *device, Library *library, Error *error)
{
    FileRequest file = {.name = name};
    DataSet data_set;

    if (request->create)
        return describe_labelled_file(partition, device, &file, &data_set, error) &&
               enter_library(partition, request->kind, &data_set, library, error);

    const Label *label = require_label(partition, &file, error);
    if (!label || !partition_hold_file(partition, label->id, HOLD_SHARED, error) ||
        !find_old_file(partition, label, device, &data_set, error))
        return false;

    ReadResult found = library_of_data_set(partition->batch->site, data_set.id, library, error);
    if (found == READ_END || (found == READ_OK && library->kind != request->kind))
        return fail(error, NULL, "file '%s' is not a %s library", label->id,
                    library_system(request->kind).name);
    return found == READ_OK;
}

/* Private procedure libraries have no unit of their own, so the label alone puts one in force. */
static bool private_library_in_force(Partition *partition, LibraryKind kind, Device **device, bool *in_force,
                                     Error *error)
{
    LogicalUnit unit = private_libraries[kind].unit;
    const Label *label = NULL;

    *device = unit == NO_UNIT ? NULL : units_current(&partition->units, unit).device;
    if (unit == NO_UNIT &&
        !label_area_find(&partition->labels, private_libraries[kind].file, today(partition), &label, error))
        return false;

    *in_force = *device || label;
    return true;
}

/* SYSCLB is searched for every program, also for the CORGZ that is about to make its library. */
static bool about_to_be_made(const Partition *partition, const LibraryRequest *request)
{
    return request->kind == LIBRARY_CORE && partition->making_libraries;
}

bool find_libraries(Partition *partition, const LibraryRequest *request, LibraryChain *chain, Error *error)
{
    Device *device = NULL;
    bool in_force = false;

    chain->count = 0;
    if (request->name) {
        LogicalUnit unit = request->unit ? logical_unit_find(bytes_of(request->unit)) : NO_UNIT;
        device = unit == NO_UNIT ? NULL : units_current(&partition->units, unit).device;
        return open_library(partition, request, request->name, device, &chain->libraries[chain->count++],
                            error);
    }

    if (!add_defined_libraries(partition, request, chain, error) ||
        !private_library_in_force(partition, request->kind, &device, &in_force, error))
        return false;
    if (in_force) {
        const char *name = private_libraries[request->kind].file;
        if (open_library(partition, request, name, device, &chain->libraries[chain->count], error))
            chain->count++;
        else if (error->kind == ERROR_SITE || sharing_refused(error) ||
                 (!partition->checking && !about_to_be_made(partition, request)))
            return false;
    }
    chain->libraries[chain->count++] = library_system(request->kind);
    return true;
}

ReadResult find_library_member(Partition *partition, LibraryKind kind, const char *name, Member *member,
                               Error *error)
{
    LibraryChain chain;
    if (!find_libraries(partition, &(LibraryRequest){.kind = kind}, &chain, error))
        return READ_FAULT;

    ReadResult found = member_search(partition->batch->site, &chain, name, member, error);
    if (found == READ_OK)
        alphabet_meet(&partition->job.alphabet, member->page);
    return found;
}
