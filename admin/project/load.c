/* A project's elements become libraries, data sets and settings. */
#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

#include "admin/project/loader.h"
#include "datasets/catalog/generations.h"

static bool read_flag(const Setting *setting, const char *name, bool *flag, Error *error)
{
    const char *value = setting_text(setting, name);

    *flag = flag_is_set(setting, name);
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

static bool start_element(Loader *loader, const Setting *setting, Error *error)
{
    const char *rules = setting_text(setting, "layout");
    TransferOptions *options = &loader->options;

    list_free(&options->rules);
    loader->setting = setting;
    loader->paths.count = 0;
    *options = (TransferOptions){.recfm = setting_text(setting, "recfm"),
                                 .lrecl = setting_text(setting, "lrecl"),
                                 .blksize = setting_text(setting, "blksize"),
                                 .encoding = setting_text(setting, "encoding"),
                                 .code_page = setting_text(setting, "code-page"),
                                 .tabs = setting_text(setting, "tabs"),
                                 .no_bdw = setting_text(setting, "bdw") && !flag_is_set(setting, "bdw"),
                                 .layout_text = setting_text(setting, "layout-text")};

    for (Bytes rest = bytes_of(rules ? rules : ""), rule; (rule = bytes_next_word(&rest)).length;)
        list_add(&options->rules, arena_copy(&loader->arena, rule.data, rule.length));

    return read_flag(setting, "binary", &options->binary, error) &&
           read_flag(setting, "ebcdic", &options->ebcdic, error) &&
           read_flag(setting, "bdw", &options->bdw, error) &&
           read_path(loader, setting, "copybook", &options->copybook, error);
}

static bool open_transfer(const Loader *loader, Transfer *transfer, Error *error)
{
    return transfer_open(transfer, loader->site, &loader->options, loader->load->diagnostics, error);
}

/* What the user made by hand under the same name is not ours to replace. */
static bool is_due(const Loader *loader, const char *title, bool exists, Freshness freshness, bool *due,
                   Error *error)
{
    *due = !exists || freshness != UNCHANGED || loader->load->scope == LOAD_ALL;
    if (!exists || freshness != NEVER_LOADED || loader->load->scope != LOAD_CHANGES)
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

    ReadResult found = member_peek(loader->site, library, name, &member, error);
    bool exists = found == READ_OK && !member.shipped;
    member_free(&member);

    const char *title = arena_format(&loader->arena, "%s(%s)", library->name, name);
    if (found == READ_FAULT || !is_due(loader, title, exists, freshness, wanted, error))
        return false;

    loader->load->loaded += *wanted;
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
            list_add(&loader->paths, path);
        }
        free(entries[i]);
    }
    free((void *)entries);
    return held;
}

static bool add_members(Loader *loader, const Setting *setting, Error *error)
{
    AdditionRequest request = {.library = setting_text(setting, "name"),
                               .paths = loader->paths.items,
                               .path_count = loader->paths.count,
                               .sublibrary = setting_text(setting, "sublibrary"),
                               .is_refresh = true,
                               .filter = &loader->filter};
    Transfer transfer;
    bool done = open_transfer(loader, &transfer, error) &&
                read_flag(setting, "load", &request.is_load_library, error) &&
                members_add(&transfer, &request, error);

    transfer_close(&transfer);
    return done;
}

static bool load_library(Loader *loader, const Setting *setting, Error *error)
{
    const char *pattern = setting_text(setting, "files"), *directory;

    if (!start_element(loader, setting, error) || !read_path(loader, setting, "directory", &directory, error))
        return false;
    if (pattern && !directory)
        return fail_input(error, NULL, "files chooses among those of a directory, and none is named");
    if (directory && !add_files(loader, directory, pattern ? pattern : "*", error))
        return false;
    if (pattern && !loader->paths.count)
        return fail_input(error, NULL, "no file in %s matches %s", directory, pattern);

    return add_members(loader, setting, error);
}

static bool import_data(Loader *loader, const char *path, const char *name, Error *error)
{
    Transfer transfer;
    bool done = open_transfer(loader, &transfer, error) && transfer_import(&transfer, path, name, error);

    transfer_close(&transfer);
    return done;
}

/* The generation that was (+1) then is known only by the record of its loading. */
static ReadResult find_loaded(Site *site, const Target *target, const char *name, Freshness freshness,
                              Error *error)
{
    if (target->member[0] && target->exists)
        return target_find_member(site, target, error);
    return target->exists || (!target->member[0] && strchr(name, '(') && freshness != NEVER_LOADED)
               ? READ_OK
               : READ_END;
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
    if (!start_element(loader, setting, error) || !read_path(loader, setting, "file", &path, error) ||
        !loads_declare(loader, name, "", error) || !target_parse(loader->site, name, &target, error))
        return false;
    if (loader->load->scope == LOAD_OUTLINE || !path)
        return target.exists || import_data(loader, NULL, name, error);
    if (!loads_compare(loader, name, "", path, &digest, &freshness, error))
        return false;

    ReadResult found = find_loaded(loader->site, &target, name, freshness, error);
    if (found == READ_FAULT || !is_due(loader, name, found == READ_OK, freshness, &due, error))
        return false;
    if (!due)
        return true;

    /* The name is claimed first, so that after a crash the data set is not taken for the user's own. */
    loader->load->loaded++;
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

    CatalogEntry before = *group;
    group->limit = (int)limit;
    if (!read_flag(setting, "scratch", &group->scratch, error) ||
        !read_flag(setting, "empty", &group->empty, error))
        return false;
    if (target.exists)
        return (group->limit == before.limit && group->scratch == before.scratch &&
                group->empty == before.empty) ||
               catalog_update(loader->site, group, error);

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

static bool adopt_program(Loader *loader, const Setting *setting, Error *error)
{
    const char *command = setting_text(setting, "command");

    if (!command || !loader->load->refuses_commands)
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
            sharing_end(loader->site);
        }
    }
    return loads_prune(loader, error);
}

bool project_load(const Project *project, ProjectLoad *load, Error *error)
{
    if (!project->settings)
        return true;

    Loader loader = {{wants_member}, project, load, .site = load->site};

    sharing_exempt(load->site, load->scope == LOAD_OUTLINE);
    bool done = load_elements(&loader, error) || blame_input(error);
    sharing_exempt(load->site, false);
    sharing_end(load->site);

    list_free(&loader.options.rules);
    list_free(&loader.paths);
    arena_free(&loader.arena);
    return done;
}
