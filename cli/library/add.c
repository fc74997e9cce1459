/* jobdeck library add: host files become members, all of them or none. */
#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "cli/dataset/transfer.h"
#include "cli/library/library.h"
#include "devices/card_reader.h"
#include "library/names.h"
#include "library/object_deck.h"

typedef struct {
    const char *path;
    Member member;
} Addition;

typedef struct {
    Invocation *invocation;
    LibraryView view;
    RecordFormat format;
    Transfer transfer;
    AdditionFilter *filter;
    Arena arena;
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
    const char *given = option_value(batch->invocation, "sublibrary");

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
    const char *given = option_value(batch->invocation, "as");
    char *name = given ? arena_text(&batch->arena, given)
                       : (batch->view.typed ? typed_name_for_path : name_for_path)(batch, addition->path);

    if (!name) {
        fail_input(error, NULL, "the name of %s does not tell its sublibrary", addition->path);
        return error_hint(error, "give --sublibrary LETTER, or --as S.NAME");
    }

    text_to_upper(name);
    if (!check_name(batch, addition, name, error))
        return false;

    for (const Addition *other = batch->additions.items; other < addition; other++) {
        if (text_equal(other->member.name, name))
            return fail_input(error, NULL, "%s and %s would both be %s", other->path, addition->path, name);
    }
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

    Error later;
    return object_check_finish(&check, result == READ_END ? error : &later) && result == READ_END;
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
    CardReader *reader = card_reader_open(addition->path, &batch->transfer.text, error);
    if (!reader)
        return false;

    bool read = read_cards(batch, reader, member, error);
    member->page = card_reader_alphabet(reader).page;
    member->changed = clock_now(&(Clock){0}).date;
    member->holds_data = option_given(batch->invocation, "data");
    card_reader_close(reader);
    mark_as_whole(member);

    if (read && view_library(&batch->view, member->name)->kind == LIBRARY_OBJECT && !member->content.length)
        return fail_input(error, NULL, "%s holds no module", addition->path);
    return read;
}

static bool import_member(Batch *batch, const Addition *addition, Error *error)
{
    const char *name = arena_format(&batch->arena, "%s(%s)", batch->view.library.name, addition->member.name);
    return transfer_import(&batch->transfer, addition->path, name, error);
}

static bool add_member(Batch *batch, Addition *addition, Error *error)
{
    Member *member = &addition->member;
    bool wanted = true;

    if (!name_member(batch, addition, error) ||
        (batch->filter && !batch->filter->wants(batch->filter, &batch->view.library, member->name,
                                                addition->path, &wanted, error)))
        return false;
    if (!wanted)
        return true;
    if (!format_is_cards(batch->format))
        return import_member(batch, addition, error);

    bool added = load_member(batch, addition, error) &&
                 view_store(batch->invocation->site, &batch->view, member, error);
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
    if (!batch->additions.count && batch->invocation->arguments.count > 1)
        return fail_input(error, NULL, "%s has no files", batch->invocation->arguments.items[1]);
    if (option_given(batch->invocation, "as") && batch->additions.count > 1)
        return fail_input(error, NULL, "--as names one member, but there are %zu files",
                          batch->additions.count);
    if (option_given(batch->invocation, "sublibrary") && kind != LIBRARY_SOURCE)
        return fail_input(error, NULL, "--sublibrary is only for a source library");
    if (option_given(batch->invocation, "data") && kind != LIBRARY_PROCEDURE && !batch->view.typed)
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
        if (error->kind == ERROR_SITE)
            return false;

        diagnose(batch->transfer.text.diagnostics, SEVERITY_ERROR, error);
        faulty++;
    }
    return !faulty || fail_input(error, NULL, "nothing was added, because of errors in %zu of %zu files",
                                 faulty, batch->additions.count);
}

/* A name with no period is more likely a slip than a new data set's, unless a format is given with it. */
static bool create_if_missing(Batch *batch, const char *name, Error *error)
{
    Site *site = batch->invocation->site;
    RecordFormat format = batch->transfer.format;
    Target target;
    Error unknown;

    if (library_from_argument(batch->invocation, SITE_CREATE, name, &batch->view.library, &unknown) ||
        !(strchr(name, '.') || format.kind || format.record_length) || strchr(name, ':'))
        return true;
    if (!target_parse(site, name, &target, error))
        return false;
    return target.exists || target.member[0] ||
           create_data_set(site, &target.entry, true, format, (SpaceRequest){0}, error);
}

static bool open_library(Batch *batch, Error *error)
{
    Invocation *invocation = batch->invocation;
    const char *name = invocation->arguments.items[0];
    RecordFormat *stated = &batch->transfer.format;
    char actual[8];

    if (option_given(invocation, "load"))
        stated->kind = RECORDS_UNDEFINED;
    if (!create_if_missing(batch, name, error) ||
        !view_from_argument(invocation, SITE_CREATE, name, &batch->view, error) ||
        !library_format(invocation->site, &batch->view.library, &batch->format, error))
        return blame_input(error);

    record_format_name(batch->format, actual);
    return ((!stated->kind || stated->kind == batch->format.kind) &&
            (!stated->record_length || stated->record_length == batch->format.record_length)) ||
           fail_input(error, NULL, "%s is there already, with RECFM=%s and LRECL=%zu",
                      batch->view.library.name, actual, batch->format.record_length);
}

static void print_additions(const Batch *batch)
{
    for (size_t i = 0; i < batch->additions.count; i++)
        printf("added %s(%s)\n", batch->view.library.name, batch->additions.items[i].member.name);
}

bool library_add(Invocation *invocation, AdditionFilter *filter, Error *error)
{
    Batch batch = {.invocation = invocation, .filter = filter};
    Database *database = invocation->site->database;

    for (size_t i = 1; i < invocation->arguments.count; i++)
        gather(&batch, invocation->arguments.items[i]);

    bool added =
        transfer_open(&batch.transfer, invocation, error) &&
        database_begin(database, SURVIVE_POWER_CUT, error) &&
        database_end(database,
                     open_library(&batch, error) && check_request(&batch, error) && add_all(&batch, error),
                     error);
    if (added && !filter)
        print_additions(&batch);

    transfer_close(&batch.transfer);
    list_free(&batch.additions);
    arena_free(&batch.arena);
    return added;
}

static bool run_add(Invocation *invocation, Error *error)
{
    if (invocation->arguments.count == 1 && !option_given(invocation, "load") &&
        !option_given(invocation, "recfm"))
        return fail_input(error, NULL, "name a FILE to add; or make an empty library with --load or --recfm");
    return invocation_site(invocation, SITE_CREATE, error) && library_add(invocation, NULL, error);
}

static const Option options[] = {
    {"as", "NAME", "the member's name, for a single file"},
    {"sublibrary", "LETTER", "for books whose file names do not give one"},
    {"data", NULL, "the procedures hold their programs' data, as with DATA=YES"},
    {"load", NULL, "a new partitioned data set is a load library"},
    FORMAT_OPTIONS,
    {"encoding", "NAME", "of the files, if it is not to be detected"},
    {"tabs", "N", "tabs stop at every Nth column; else at every eighth"},
    {"code-page", "NAME", "of the members, if their letters are not to choose it"},
    {0},
};

const Command library_add_command = {
    .name = "add",
    .arguments = "LIB FILE...",
    .fewest = 1,
    .most = ANY_NUMBER,
    .summary = "catalog files, or all the files of a directory",
    .details = "A member is named after its file: payrec.cpy and C.PAYREC both become book C.PAYREC.\n"
               "It replaces a member of that name. If any file is faulty, nothing is added.\n"
               "A partitioned data set that is not there is made.",
    .example = "jobdeck library add source copybooks/\njobdeck library add proc nightly.jcl --as NIGHT\n"
               "jobdeck library add PAY.PROCLIB procs/\njobdeck library add PAY.LOADLIB --load",
    .options = options,
    .run = run_add,
};
