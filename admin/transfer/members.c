#include "admin/transfer/members.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "library/names.h"
#include "library/object_deck.h"

typedef struct {
    const char *path;
    Member member;
} Addition;

typedef struct {
    const AdditionRequest *request;
    Site *site;
    LibraryView view;
    RecordFormat format;
    Transfer *transfer;
    Arena arena;
    HashTable paths; /* by the names of their members */
    LIST(Addition) additions;
} Batch;

static const struct {
    const char *extension, *sublibrary;
} sublibraries[] = {
    {"asm", "A"}, {"mac", "A"}, {"cbl", "C"}, {"cob", "C"}, {"cpy", "C"}, {"f", "F"},
    {"for", "F"}, {"jcl", "J"}, {"lua", "L"}, {"pl1", "P"}, {"pli", "P"},
};

/* NULL if nothing tells. */
static const char *sublibrary_for(const Batch *batch, Bytes extension)
{
    const char *given = batch->request->sublibrary;

    for (size_t i = 0; !given && i < COUNT_OF(sublibraries); i++) {
        if (strcasecmp(extension.data, sublibraries[i].extension) == 0)
            given = sublibraries[i].sublibrary;
    }
    return given;
}

/* NULL for a book whose sublibrary is unknown. */
static char *name_for_path(Batch *batch, const char *path)
{
    const char *slash = strrchr(path, '/');
    char *name = arena_text(&batch->arena, slash ? slash + 1 : path);
    if (member_name_is_valid(batch->view.library.kind, bytes_of(name)))
        return name;

    char *period = strrchr(name, '.');
    const char *sublibrary = sublibrary_for(batch, bytes_of(period ? period + 1 : ""));

    if (period)
        *period = '\0';
    if (batch->view.library.kind != LIBRARY_SOURCE || strchr(name, '.'))
        return name;
    return sublibrary ? arena_format(&batch->arena, "%s.%s", sublibrary, name) : NULL;
}

/* In a sublibrary, the extension is the type, or tells it. */
static char *typed_name_for_path(Batch *batch, const char *path)
{
    const char *slash = strrchr(path, '/');
    Bytes extension = bytes_of(slash ? slash + 1 : path), name = bytes_split(&extension, '.');
    const char *type = sublibrary_for(batch, extension);

    return arena_format(&batch->arena, "%.*s.%s", SHOW(name), type ? type : extension.data);
}

static bool check_name(const Batch *batch, const Addition *addition, const char *name, Error *error)
{
    LibraryKind kind = batch->view.library.kind;
    Bytes type = bytes_of(name), first = bytes_split(&type, '.');
    bool typed = batch->view.typed;

    if (typed && bytes_are(type, "PHASE"))
        return fail_input(error, NULL, "%s would be a phase, and only the linkage editor makes those",
                          addition->path);
    if (typed ? vse_name_is_valid(first, VSE_NAME_LENGTH) && vse_name_is_valid(type, VSE_NAME_LENGTH)
              : member_name_is_valid(kind, bytes_of(name)))
        return true;

    fail_input(error, NULL, "%s would be %s, which cannot be the name of a %s", addition->path, name,
               typed ? "member" : library_kind_names(kind)->member);
    return error_hint(error, "with --as NAME, %s",
                      typed ? "write NAME.TYPE, each of 1 to 8 letters and digits" : member_name_rule(kind));
}

static bool name_member(Batch *batch, Addition *addition, Error *error)
{
    const char *given = batch->request->name;
    char *name = given ? arena_text(&batch->arena, given)
                       : (batch->view.typed ? typed_name_for_path : name_for_path)(batch, addition->path);

    if (!name) {
        fail_input(error, NULL, "the name of %s does not tell its sublibrary", addition->path);
        return error_hint(error, "give --sublibrary LETTER, or --as S.NAME");
    }

    text_to_upper(name);
    if (!check_name(batch, addition, name, error))
        return false;

    const char *other = hash_table_find(&batch->paths, name);
    if (other)
        return fail_input(error, NULL, "%s and %s would both be %s", other, addition->path, name);

    hash_table_set(&batch->paths, &batch->arena, name, (void *)addition->path);
    SET_TEXT(addition->member.name, name);
    return true;
}

static bool read_cards(Batch *batch, CardReader *reader, Member *member, Error *error)
{
    ObjectCheck check = {0};
    ReadResult result;
    Card card;

    while ((result = card_reader_read(reader, &card, error)) == READ_OK) {
        if (view_library(&batch->view, member->name)->kind == LIBRARY_OBJECT &&
            !object_check_card(&check, &card, error))
            break;
        buffer_add(&member->content, card_bytes(&card));
    }

    return object_check_finish(&check, FIRST_ERROR(result == READ_END, error)) && result == READ_END;
}

static void mark_as_whole(Member *member)
{
    FormRuns runs = {0};

    form_runs_put(&runs, 0, (long)member_card_count(member), &form_whole);
    form_runs_pack(&runs, &member->forms);
    list_free(&runs);
}

static bool load_member(Batch *batch, Addition *addition, Error *error)
{
    Member *member = &addition->member;
    CardReader *reader = card_reader_open(addition->path, &batch->transfer->text, error);
    if (!reader)
        return false;

    bool read = read_cards(batch, reader, member, error);
    member->page = card_reader_alphabet(reader).page;
    member->changed = clock_now(&(Clock){0}).date;
    member->holds_data = batch->request->holds_data;
    card_reader_close(reader);
    mark_as_whole(member);

    if (read && view_library(&batch->view, member->name)->kind == LIBRARY_OBJECT && !member->content.length)
        return fail_input(error, NULL, "%s holds no module", addition->path);
    return read;
}

static bool import_member(Batch *batch, const Addition *addition, Error *error)
{
    const char *name = arena_format(&batch->arena, "%s(%s)", batch->view.library.name, addition->member.name);
    return transfer_import(batch->transfer, addition->path, name, error);
}

static bool add_member(Batch *batch, Addition *addition, Error *error)
{
    Member *member = &addition->member;
    AdditionFilter *filter = batch->request->filter;
    bool wanted = true;

    if (!name_member(batch, addition, error) ||
        (!filter->wants(filter, &batch->view.library, member->name,
                                                addition->path, &wanted, error)))
        return false;
    if (!wanted)
        return true;
    if (!format_is_cards(batch->format))
        return import_member(batch, addition, error);

    bool added = load_member(batch, addition, error) &&
                 view_store(batch->site, &batch->view, member, error);
    member_free(member);
    return added;
}

static int is_visible_file(const struct dirent *entry)
{
    return entry->d_name[0] != '.' && entry->d_type != DT_DIR;
}

/* What cannot be listed as a directory is taken for a file, whose reader tells what is wrong with it. */
static void gather(Batch *batch, const char *path)
{
    struct dirent **entries;
    int count = scandir(path, &entries, is_visible_file, alphasort);
    if (count < 0) {
        list_add(&batch->additions, (Addition){.path = path});
        return;
    }

    const char *separator = path[strlen(path) - 1] == '/' ? "" : "/";
    for (int i = 0; i < count; i++) {
        const char *file = arena_format(&batch->arena, "%s%s%s", path, separator, entries[i]->d_name);
        list_add(&batch->additions, (Addition){.path = file});
        free(entries[i]);
    }
    free((void *)entries);
}

static bool check_request(const Batch *batch, Error *error)
{
    LibraryKind kind = batch->view.library.kind;

    if (kind == LIBRARY_CORE && batch->additions.count) {
        bool load = batch->format.kind == RECORDS_UNDEFINED;

        fail_input(error, NULL, "only the linkage editor puts %s library",
                   load ? "modules into a load" : "phases into a core-image");
        return error_hint(error, load ? "run IEWL with it as SYSLMOD" : "run LNKEDT under // OPTION CATAL");
    }
    if (!batch->additions.count && batch->request->path_count)
        return fail_input(error, NULL, "%s has no files", batch->request->paths[0]);
    if (batch->request->name && batch->additions.count > 1)
        return fail_input(error, NULL, "--as names one member, but there are %zu files",
                          batch->additions.count);
    if (batch->request->sublibrary && kind != LIBRARY_SOURCE)
        return fail_input(error, NULL, "--sublibrary is only for a source library");
    if (batch->request->holds_data && kind != LIBRARY_PROCEDURE && !batch->view.typed)
        return fail_input(error, NULL, "--data is only for a procedure library");
    return true;
}

/* Every faulty file is reported, not just the first. */
static bool add_all(Batch *batch, Error *error)
{
    size_t faulty = 0;

    for (size_t i = 0; i < batch->additions.count; i++) {
        if (add_member(batch, &batch->additions.items[i], error))
            continue;
        if (error->kind == ERROR_SITE || sharing_refused(error))
            return false;

        diagnose(batch->transfer->text.diagnostics, SEVERITY_ERROR, error);
        faulty++;
    }
    return !faulty || fail_input(error, NULL, "nothing was added, because of errors in %zu of %zu files",
                                 faulty, batch->additions.count);
}

/* A name with no period is more likely a slip than a new data set's, unless a format is given with it. */
static bool may_be_new(const Batch *batch)
{
    const char *name = batch->request->library;
    RecordFormat format = batch->transfer->format;

    return (strchr(name, '.') || format.kind || format.record_length) && !strchr(name, ':');
}

static bool find_or_create(Batch *batch, Error *error)
{
    const char *name = batch->request->library;
    Target target;

    if (view_called(batch->site, name, &batch->view, error))
        return true;
    if (error->kind == ERROR_SITE || !may_be_new(batch) || !target_parse(batch->site, name, &target, error))
        return false;

    return (target.exists || target.member[0] ||
            create_data_set(batch->site, &target.entry, true, batch->transfer->format, (SpaceRequest){0}, error)) &&
           view_called(batch->site, name, &batch->view, error);
}

static bool open_library(Batch *batch, Error *error)
{
    RecordFormat *stated = &batch->transfer->format;
    char actual[8];

    if (batch->request->is_load_library)
        stated->kind = RECORDS_UNDEFINED;
    if (!find_or_create(batch, error) || !library_format(batch->site, &batch->view.library, &batch->format, error))
        return blame_input(error);

    record_format_name(batch->format, actual);
    return ((!stated->kind || stated->kind == batch->format.kind) &&
            (!stated->record_length || stated->record_length == batch->format.record_length)) ||
           fail_input(error, NULL, "%s is there already, with RECFM=%s and LRECL=%zu",
                      batch->view.library.name, actual, batch->format.record_length);
}

/* Nobody may wait inside the transaction. A library that is not found here is made or refused there. */
static bool wait_for_library(Batch *batch, Error *error)
{
    if (batch->request->is_refresh)
        return true;
    return view_called(batch->site, batch->request->library, &batch->view, error)
               ? library_hold(batch->site, &batch->view.library, error)
               : error->kind != ERROR_SITE;
}

bool members_add(Transfer *transfer, const AdditionRequest *request, Error *error)
{
    Batch batch = {.request = request, .site = transfer->site, .transfer = transfer};
    Database *database = transfer->site->database;

    for (size_t i = 0; i < request->path_count; i++)
        gather(&batch, request->paths[i]);

    bool added =
        wait_for_library(&batch, error) && database_begin(database, SURVIVE_POWER_CUT, error) &&
        database_end(database,
                     open_library(&batch, error) && check_request(&batch, error) && add_all(&batch, error),
                     error);

    list_free(&batch.additions);
    arena_free(&batch.arena);
    return added || blame_input(error);
}
