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
    LIST(Addition) files;
} Additions;

static const struct {
    const char *extension, *sublibrary;
} sublibraries[] = {
    {"asm", "A"}, {"mac", "A"}, {"cbl", "C"}, {"cob", "C"}, {"cpy", "C"}, {"f", "F"},
    {"for", "F"}, {"jcl", "J"}, {"lua", "L"}, {"pl1", "P"}, {"pli", "P"},
};

/* NULL if nothing tells. */
static const char *sublibrary_for(const Additions *additions, Bytes extension)
{
    const char *given = additions->request->sublibrary;

    for (size_t i = 0; !given && i < COUNT_OF(sublibraries); i++) {
        if (strcasecmp(extension.data, sublibraries[i].extension) == 0)
            given = sublibraries[i].sublibrary;
    }
    return given;
}

/* NULL for a book whose sublibrary is unknown. */
static char *name_for_path(Additions *additions, const char *path)
{
    const char *slash = strrchr(path, '/');
    char *name = arena_text(&additions->arena, slash ? slash + 1 : path);
    if (member_name_is_valid(additions->view.library.kind, bytes_of(name)))
        return name;

    char *period = strrchr(name, '.');
    const char *sublibrary = sublibrary_for(additions, bytes_of(period ? period + 1 : ""));

    if (period)
        *period = '\0';
    if (additions->view.library.kind != LIBRARY_SOURCE || strchr(name, '.'))
        return name;
    return sublibrary ? arena_format(&additions->arena, "%s.%s", sublibrary, name) : NULL;
}

/* In a sublibrary, the extension is the type, or tells it. */
static char *typed_name_for_path(Additions *additions, const char *path)
{
    const char *slash = strrchr(path, '/');
    Bytes extension = bytes_of(slash ? slash + 1 : path), name = bytes_split(&extension, '.');
    const char *type = sublibrary_for(additions, extension);

    return arena_format(&additions->arena, "%.*s.%s", SHOW(name), type ? type : extension.data);
}

static bool check_name(const Additions *additions, const Addition *addition, const char *name, Error *error)
{
    LibraryKind kind = additions->view.library.kind;
    Bytes type = bytes_of(name), first = bytes_split(&type, '.');
    bool typed = additions->view.typed;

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

static bool name_member(Additions *additions, Addition *addition, Error *error)
{
    const char *given = additions->request->name;
    char *name =
        given ? arena_text(&additions->arena, given)
              : (additions->view.typed ? typed_name_for_path : name_for_path)(additions, addition->path);

    if (!name) {
        fail_input(error, NULL, "the name of %s does not tell its sublibrary", addition->path);
        return error_hint(error, "give --sublibrary LETTER, or --as S.NAME");
    }

    text_to_upper(name);
    if (!check_name(additions, addition, name, error))
        return false;

    const char *other = hash_table_find(&additions->paths, name);
    if (other)
        return fail_input(error, NULL, "%s and %s would both be %s", other, addition->path, name);

    hash_table_set(&additions->paths, &additions->arena, name, (void *)addition->path);
    SET_TEXT(addition->member.name, name);
    return true;
}

static bool read_cards(Additions *additions, CardReader *reader, Member *member, Error *error)
{
    ObjectCheck check = {0};
    ReadResult result;
    Card card;

    while ((result = card_reader_read(reader, &card, error)) == READ_OK) {
        if (view_library(&additions->view, member->name)->kind == LIBRARY_OBJECT &&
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

static bool load_member(Additions *additions, Addition *addition, Error *error)
{
    Member *member = &addition->member;
    CardReader *reader = card_reader_open(addition->path, &additions->transfer->text, error);
    if (!reader)
        return false;

    bool read = read_cards(additions, reader, member, error);
    member->page = card_reader_alphabet(reader).page;
    member->changed = clock_now(&(Clock){0}).date;
    member->holds_data = additions->request->holds_data;
    card_reader_close(reader);
    mark_as_whole(member);

    if (read && view_library(&additions->view, member->name)->kind == LIBRARY_OBJECT &&
        !member->content.length)
        return fail_input(error, NULL, "%s holds no module", addition->path);
    return read;
}

static bool import_member(Additions *additions, const Addition *addition, Error *error)
{
    const char *name =
        arena_format(&additions->arena, "%s(%s)", additions->view.library.name, addition->member.name);
    return transfer_import(additions->transfer, addition->path, name, error);
}

static bool add_member(Additions *additions, Addition *addition, Error *error)
{
    Member *member = &addition->member;
    AdditionFilter *filter = additions->request->filter;
    bool wanted = true;

    if (!name_member(additions, addition, error) ||
        (!filter->wants(filter, &additions->view.library, member->name, addition->path, &wanted, error)))
        return false;
    if (!wanted)
        return true;
    if (!format_is_cards(additions->format))
        return import_member(additions, addition, error);

    bool added = load_member(additions, addition, error) &&
                 view_store(additions->site, &additions->view, member, error);
    member_free(member);
    return added;
}

static int is_visible_file(const struct dirent *entry)
{
    return entry->d_name[0] != '.' && entry->d_type != DT_DIR;
}

/* What cannot be listed as a directory is taken for a file, whose reader tells what is wrong with it. */
static void gather(Additions *additions, const char *path)
{
    struct dirent **entries;
    int count = scandir(path, &entries, is_visible_file, alphasort);
    if (count < 0) {
        list_add(&additions->files, (Addition){.path = path});
        return;
    }

    const char *separator = path[strlen(path) - 1] == '/' ? "" : "/";
    for (int i = 0; i < count; i++) {
        const char *file = arena_format(&additions->arena, "%s%s%s", path, separator, entries[i]->d_name);
        list_add(&additions->files, (Addition){.path = file});
        free(entries[i]);
    }
    free((void *)entries);
}

static bool check_request(const Additions *additions, Error *error)
{
    LibraryKind kind = additions->view.library.kind;

    if (kind == LIBRARY_CORE && additions->files.count) {
        bool load = additions->format.kind == RECORDS_UNDEFINED;

        fail_input(error, NULL, "only the linkage editor puts %s library",
                   load ? "modules into a load" : "phases into a core-image");
        return error_hint(error, load ? "run IEWL with it as SYSLMOD" : "run LNKEDT under // OPTION CATAL");
    }
    if (!additions->files.count && additions->request->path_count)
        return fail_input(error, NULL, "%s has no files", additions->request->paths[0]);
    if (additions->request->name && additions->files.count > 1)
        return fail_input(error, NULL, "--as names one member, but there are %zu files",
                          additions->files.count);
    if (additions->request->sublibrary && kind != LIBRARY_SOURCE)
        return fail_input(error, NULL, "--sublibrary is only for a source library");
    if (additions->request->holds_data && kind != LIBRARY_PROCEDURE && !additions->view.typed)
        return fail_input(error, NULL, "--data is only for a procedure library");
    return true;
}

/* Every faulty file is reported, not just the first. */
static bool add_all(Additions *additions, Error *error)
{
    size_t faulty = 0;

    for (size_t i = 0; i < additions->files.count; i++) {
        if (add_member(additions, &additions->files.items[i], error))
            continue;
        if (error->kind == ERROR_SITE || sharing_refused(error))
            return false;

        diagnose(additions->transfer->text.diagnostics, SEVERITY_ERROR, error);
        faulty++;
    }
    return !faulty || fail_input(error, NULL, "nothing was added, because of errors in %zu of %zu files",
                                 faulty, additions->files.count);
}

/* A name with no period is more likely a slip than a new data set's, unless a format is given with it. */
static bool may_be_new(const Additions *additions)
{
    const char *name = additions->request->library;
    RecordFormat format = additions->transfer->format;

    return (strchr(name, '.') || format.kind || format.record_length) && !strchr(name, ':');
}

static bool find_or_create(Additions *additions, Error *error)
{
    const char *name = additions->request->library;
    NewDataSet wanted = {.organization = DSORG_PARTITIONED, .format = additions->transfer->format};
    Target target;

    if (view_called(additions->site, name, &additions->view, error))
        return true;
    if (error->kind == ERROR_SITE || !may_be_new(additions) ||
        !target_parse(additions->site, name, &target, error))
        return false;

    return (target.exists || target.member[0] || target_create(additions->site, &target, wanted, error)) &&
           view_called(additions->site, name, &additions->view, error);
}

static bool open_library(Additions *additions, Error *error)
{
    RecordFormat *stated = &additions->transfer->format;
    char actual[8];

    if (additions->request->is_load_library)
        stated->kind = RECORDS_UNDEFINED;
    if (!find_or_create(additions, error) ||
        !library_format(additions->site, &additions->view.library, &additions->format, error))
        return blame_input(error);

    record_format_name(additions->format, actual);
    return ((!stated->kind || stated->kind == additions->format.kind) &&
            (!stated->record_length || stated->record_length == additions->format.record_length)) ||
           fail_input(error, NULL, "%s is there already, with RECFM=%s and LRECL=%zu",
                      additions->view.library.name, actual, additions->format.record_length);
}

/* Nobody may wait inside the transaction. A library that is not found here is made or refused there. */
static bool wait_for_library(Additions *additions, Error *error)
{
    if (additions->request->is_refresh)
        return true;
    return view_called(additions->site, additions->request->library, &additions->view, error)
               ? library_hold(additions->site, &additions->view.library, error)
               : error->kind != ERROR_SITE;
}

bool members_add(Transfer *transfer, const AdditionRequest *request, Error *error)
{
    Additions additions = {.request = request, .site = transfer->site, .transfer = transfer};
    Database *database = transfer->site->database;

    for (size_t i = 0; i < request->path_count; i++)
        gather(&additions, request->paths[i]);

    bool added = wait_for_library(&additions, error) && recover_before_change(transfer->site, error) &&
                 database_begin(database, SURVIVE_POWER_CUT, error) &&
                 database_end(database,
                              open_library(&additions, error) && check_request(&additions, error) &&
                                  add_all(&additions, error),
                              error);

    list_free(&additions.files);
    arena_free(&additions.arena);
    return added || blame_input(error);
}
