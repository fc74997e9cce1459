/* A project's elements become libraries, data sets and settings, by way of the commands that a user would
 * give. */
#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

#include "cli/dataset/transfer.h"
#include "cli/project/loader.h"
#include "datasets/catalog/generations.h"

static bool read_flag(const Setting *setting, const char *name, bool *flag, Error *error)
{
    const char *value = setting_text(setting, name);

    *flag = value && bytes_among(bytes_of(value), "yes true");
    return !value || *flag || bytes_among(bytes_of(value), "no false") ||
           fail_input(error, NULL, "%s is yes or no, not %s", name, value);
}

/* The path is NULL if the attribute is left out. */
static bool read_path(Loader *loader, const Setting *setting, const char *name, const char **path,
                      Error *error)
{
    const char *directory = loader->project->directory;

    *path = setting_text(setting, name);
    if (*path && **path != '/' && !text_equal(directory, "."))
        *path = arena_format(&loader->arena, "%s/%s", directory, *path);
    return !*path || project_holds(loader->project, *path, error);
}

static void add_option(Loader *loader, const char *name, const char *value)
{
    if (value)
        list_add(&loader->request.options, (GivenOption){name, value});
}

static bool start_request(Loader *loader, const Setting *setting, Error *error)
{
    static const char *const values[] = {"recfm",    "lrecl",     "blksize", "sublibrary",
                                         "encoding", "code-page", "tabs"};
    static const char *const flags[] = {"load", "binary", "ebcdic"};
    const char *layouts = setting_text(setting, "layout"), *copybook;

    loader->request.options.count = loader->request.arguments.count = 0;
    list_add(&loader->request.arguments, setting_text(setting, "name"));

    for (size_t i = 0; i < COUNT_OF(values); i++)
        add_option(loader, values[i], setting_text(setting, values[i]));
    for (size_t i = 0; i < COUNT_OF(flags); i++) {
        bool flag;
        if (!read_flag(setting, flags[i], &flag, error))
            return false;
        add_option(loader, flags[i], flag ? "yes" : NULL);
    }
    for (Bytes rest = bytes_of(layouts ? layouts : ""), rule; (rule = bytes_next_word(&rest)).length;)
        add_option(loader, "layout", arena_copy(&loader->arena, rule.data, rule.length));

    if (!read_path(loader, setting, "copybook", &copybook, error))
        return false;
    add_option(loader, "copybook", copybook);
    return true;
}

/* What the user made by hand under the same name is not ours to replace. */
static bool is_due(const Loader *loader, const char *title, bool exists, Freshness freshness, bool *due,
                   Error *error)
{
    *due = !exists || freshness != UNCHANGED || loader->scope == LOAD_ALL;
    if (!exists || freshness != NEVER_LOADED || loader->scope != LOAD_CHANGES)
        return true;

    fail_input(error, NULL, "the site has a %s that no project loaded", title);
    return error_hint(error, "`jobdeck project load --force` replaces it; --scratch leaves the site alone");
}

static bool wants_member(AdditionFilter *filter, const Library *library, const char *name, const char *path,
                         bool *wanted, Error *error)
{
    Loader *loader = (Loader *)filter;
    Freshness freshness;
    LoadDigest digest;
    Member member = {0};

    if (!loads_declare(loader, library->name, name, error) ||
        !loads_compare(loader, library->name, name, path, &digest, &freshness, error))
        return false;

    ReadResult found = member_find(loader->site, library, name, &member, error);
    bool exists = found == READ_OK && !member.shipped;
    member_free(&member);

    const char *title = arena_format(&loader->arena, "%s(%s)", library->name, name);
    if (found == READ_FAULT || !is_due(loader, title, exists, freshness, wanted, error))
        return false;

    loader->loaded += *wanted;
    return !*wanted || loads_record(loader, library->name, name, &digest, error);
}

static bool add_files(Loader *loader, const char *directory, const char *pattern, Error *error)
{
    struct dirent **entries;
    int count = scandir(directory, &entries, NULL, alphasort);
    if (count < 0)
        return fail_input(error, NULL, "cannot list %s: %s", directory, strerror(errno));

    bool held = true;
    for (int i = 0; i < count; i++) {
        const char *path = arena_format(&loader->arena, "%s/%s", directory, entries[i]->d_name);
        const char *as_directory = arena_format(&loader->arena, "%s/.", path);

        if (held && !fnmatch(pattern, entries[i]->d_name, FNM_PERIOD | FNM_CASEFOLD) &&
            !file_exists(as_directory)) {
            held = project_holds(loader->project, path, error);
            list_add(&loader->request.arguments, path);
        }
        free(entries[i]);
    }
    free((void *)entries);
    return held;
}

static bool load_library(Loader *loader, const Setting *setting, Error *error)
{
    const char *pattern = setting_text(setting, "files"), *directory;

    if (!start_request(loader, setting, error) || !read_path(loader, setting, "directory", &directory, error))
        return false;
    if (pattern && !directory)
        return fail_input(error, NULL, "files chooses among those of a directory, and none is named");
    if (directory && !add_files(loader, directory, pattern ? pattern : "*", error))
        return false;
    if (pattern && loader->request.arguments.count == 1)
        return fail_input(error, NULL, "no file in %s matches %s", directory, pattern);

    return library_add(&loader->request, &loader->filter, error);
}

static bool import_data(Loader *loader, const char *path, const char *name, Error *error)
{
    NameLocks locks = {.site = loader->site};
    bool outline = loader->scope == LOAD_OUTLINE;
    Transfer transfer;

    bool done = transfer_open(&transfer, &loader->request, error) &&
                (outline || lock_argument(&locks, name, error)) &&
                transfer_import(&transfer, outline ? NULL : path, name, error);
    transfer_close(&transfer);
    locks_release(&locks);
    return done;
}

/* The generation that was (+1) then is known only by the record of its loading. */
static bool is_there(Site *site, const Target *target, const char *name, Freshness freshness)
{
    if (!target->member[0])
        return target->exists || (strchr(name, '(') && freshness != NEVER_LOADED);

    Error missing;
    RecordFile *member = target->exists ? target_read(site, target, &missing) : NULL;
    bool found = member;

    record_abandon(member);
    return found;
}

/* A generation is recorded under the name that the project gives it, since its own changes with each load. */
static bool load_data(Loader *loader, const Setting *setting, Error *error)
{
    char *name = arena_text(&loader->arena, setting_text(setting, "name"));
    const char *path;
    Target target;
    Freshness freshness;
    LoadDigest digest;
    bool due;

    text_to_upper(name);
    if (!start_request(loader, setting, error) || !read_path(loader, setting, "file", &path, error) ||
        !loads_declare(loader, name, "", error) || !target_parse(loader->site, name, &target, error))
        return false;
    if (loader->scope == LOAD_OUTLINE || !path)
        return target.exists || import_data(loader, NULL, name, error);
    if (!loads_compare(loader, name, "", path, &digest, &freshness, error))
        return false;

    if (!is_due(loader, name, is_there(loader->site, &target, name, freshness), freshness, &due, error))
        return false;
    if (!due)
        return true;

    /* The name is claimed first, so that after a crash the data set is not taken for the user's own. */
    loader->loaded++;
    return loads_record(loader, name, "", &(LoadDigest){0}, error) &&
           import_data(loader, path, name, error) && loads_record(loader, name, "", &digest, error);
}

static bool load_group(Loader *loader, const Setting *setting, Error *error)
{
    const char *name = setting_text(setting, "name");
    Target target;
    CatalogEntry *group = &target.entry;
    long limit;

    if (!bytes_to_number(bytes_of(setting_text(setting, "limit")), 10, MOST_GENERATIONS, &limit) || !limit)
        return fail_input(error, NULL, "a group's limit is from 1 to %d", MOST_GENERATIONS);
    if (strlen(name) > GROUP_NAME_LENGTH || strchr(name, '('))
        return fail_input(error, NULL, "a group has a plain name of at most %d characters",
                          GROUP_NAME_LENGTH);
    if (!target_parse(loader->site, name, &target, error))
        return false;
    if (target.exists && group->kind != ENTRY_GROUP)
        return fail_input(error, NULL, "the site has a %s that is not a generation data group", group->name);

    group->limit = (int)limit;
    if (!read_flag(setting, "scratch", &group->scratch, error) ||
        !read_flag(setting, "empty", &group->empty, error))
        return false;
    if (target.exists)
        return catalog_update(loader->site, group, error);

    group->kind = ENTRY_GROUP;
    group->created = clock_now(&(Clock){0}).date;
    return catalog_add(loader->site, group, error);
}

static bool adopt_setting(Loader *loader, const Setting *setting, Error *error)
{
    return settings_adopt(loader->site->settings, setting, error);
}

/* These bear only on what jobs do inside the site. */
static bool adopt_option(Loader *loader, const Setting *setting, Error *error)
{
    static const char allowed[] =
        "code-page collation date-format lines-per-page link-list procedure-libraries "
        "space standard-options";
    const char *name = setting_text(setting, "name");

    if (bytes_among(bytes_of(name), allowed))
        return adopt_setting(loader, setting, error);

    fail_input(error, NULL, "a project cannot set the option %s", name);
    return error_hint(error, "it can set: %s", allowed);
}

/* Checking runs no command, and neither does loading alone. */
static bool adopt_program(Loader *loader, const Setting *setting, Error *error)
{
    const char *command = setting_text(setting, "command");
    bool runs = loader->scope != LOAD_OUTLINE && loader->invocation->arguments.count;

    if (!command || !runs || option_given(loader->invocation, "trust"))
        return adopt_setting(loader, setting, error);

    fail_input(error, NULL, "the project maps %s to the host command `%s`", setting_text(setting, "name"),
               command);
    return error_hint(error, "if you trust this project, give --trust");
}

static bool load_elements(Loader *loader, Error *error)
{
    static const struct {
        const char *element;
        bool (*load)(Loader *loader, const Setting *setting, Error *error);
    } stages[] = {
        {"program", adopt_program}, {"option", adopt_option},  {"reply", adopt_setting},
        {"group", load_group},      {"library", load_library}, {"data", load_data},
    };

    for (size_t i = 0; i < COUNT_OF(stages); i++) {
        const Setting *setting = NULL;

        while ((setting = settings_next(loader->project->settings, stages[i].element, setting))) {
            if (!stages[i].load(loader, setting, error))
                return error->kind != ERROR_SITE && !error->file[0] && error_at_setting(error, setting);
        }
    }
    return loads_prune(loader, error);
}

bool project_load(const Project *project, Invocation *invocation, LoadScope scope, Error *error)
{
    if (!project->settings)
        return true;

    Loader loader = {{wants_member}, project, invocation, invocation->site, scope, .declared = json_object()};
    loader.request = (Invocation){.diagnostics = invocation->diagnostics, .site = invocation->site};

    bool done = load_elements(&loader, error) || blame_input(error);
    bool silent = scope == LOAD_OUTLINE || loader.site->scratch || option_given(invocation, "quiet");
    if (done && !silent && (loader.loaded || loader.removed || !invocation->arguments.count))
        fprintf(stderr, "%s/" PROJECT_FILE ": %ld loaded, %ld removed\n", project->directory, loader.loaded,
                loader.removed);

    invocation->diagnostics = loader.request.diagnostics;
    list_free(&loader.request.options);
    list_free(&loader.request.arguments);
    json_decref(loader.declared);
    arena_free(&loader.arena);
    return done;
}
