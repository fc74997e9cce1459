/* Projects on the command line, and `jobdeck project load`. */
#include "cli/project.h"

#include "cli/commands.h"

static bool symbol_is_given(const Invocation *invocation, const char *name)
{
    const char *text;

    for (size_t position = 0; (text = option_next(invocation, "set", &position));) {
        Bytes rest = bytes_of(text);
        if (bytes_among(bytes_split(&rest, '='), name))
            return true;
    }
    return false;
}

static void apply_defaults(Invocation *invocation, Project *project)
{
    for (const Setting *each = NULL; (each = settings_next(project->settings, "default", each));) {
        const char *name = setting_text(each, "name"), *value = setting_text(each, "value");

        if (!option_given(invocation, name))
            list_add(&invocation->options, (GivenOption){name, value});
    }

    for (const Setting *each = NULL; (each = settings_next(project->settings, "symbol", each));) {
        const char *name = setting_text(each, "name"), *value = setting_text(each, "value");

        if (!symbol_is_given(invocation, name))
            list_add(&invocation->options,
                     (GivenOption){"set", arena_format(&project->arena, "%s=%s", name, value)});
    }
}

static const char *find_file(const Invocation *invocation, Arena *arena)
{
    if (option_given(invocation, "no-project"))
        return NULL;
    if (option_given(invocation, "project"))
        return option_value(invocation, "project");
    return project_find(arena, invocation->arguments.count ? invocation->arguments.items[0] : NULL);
}

bool open_project(Invocation *invocation, Project *project, Error *error)
{
    Arena arena = {0};
    bool opened = project_open(project, find_file(invocation, &arena), error);

    if (opened && project->settings)
        apply_defaults(invocation, project);
    arena_free(&arena);
    return opened;
}

/* Checking runs no command, and neither does loading alone. */
bool load_project(Invocation *invocation, const Project *project, LoadScope scope, Error *error)
{
    bool has_decks = invocation->arguments.count;
    bool silent = scope == LOAD_OUTLINE || invocation->site->scratch || option_given(invocation, "quiet");
    ProjectLoad load = {invocation->site, &invocation->diagnostics, scope,
                        .refuses_commands =
                            scope != LOAD_OUTLINE && has_decks && !option_given(invocation, "trust")};

    if (!project_load(project, &load, error))
        return false;
    if (project->settings && !silent && (load.loaded || load.removed || !has_decks))
        fprintf(stderr, "%s/" PROJECT_FILE ": %ld loaded, %ld removed\n", project->directory, load.loaded,
                load.removed);
    return true;
}

static bool run_load(Invocation *invocation, Error *error)
{
    LoadScope scope = option_given(invocation, "force") ? LOAD_ALL : LOAD_CHANGES;
    Project project;
    bool done = open_project(invocation, &project, error) &&
                (project.settings || fail_input(error, NULL, "there is no " PROJECT_FILE " here or above")) &&
                invocation_site(invocation, SITE_CREATE, error) &&
                load_project(invocation, &project, scope, error);

    project_close(&project);
    return done;
}

static const Command load_command = {
    .name = "load",
    .summary = "load the project's libraries and data into the site, as `run` does first",
    .example = "jobdeck project load --force",
    .options = (const Option[]){{"force", NULL, "load every file again, over whatever the site holds"},
                                {"project", "FILE", "the project file; else the nearest " PROJECT_FILE},
                                {0}},
    .run = run_load,
};

const Command project_command = {
    .name = "project",
    .summary = "work with the " PROJECT_FILE " of a repository",
    .example = "jobdeck project load",
    .subcommands = (const Command *const[]){&load_command, NULL},
};
