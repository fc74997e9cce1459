/* Finding and reading the project file. */
#include "admin/project/project.h"

#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/clock.h"

enum { HIGHEST_CODE = 4095 };

static const SettingElement elements[] = {
    {"library",
     {"name", "directory", "files", "load", "recfm", "lrecl", "blksize", "sublibrary", "encoding",
      "code-page", "tabs"},
     .required = 1,
     .repeats = true},
    {"data",
     {"name", "file", "recfm", "lrecl", "blksize", "binary", "ebcdic", "copybook", "layout", "layout-text",
      "bdw", "encoding", "code-page", "tabs"},
     .required = 1,
     .repeats = true},
    {"group", {"name", "limit", "scratch", "empty"}, .required = 2},
    {"program", {"name", "command", "code", "reason"}, .required = 1},
    {"reply", {"pattern", "text"}, .required = 2},
    {"option", {"name", "value"}, .required = 2},
    {"symbol", {"name", "value"}, .required = 2},
    {"default", {"name", "value"}, .required = 2},
    {0},
};

static bool has_entry(const char *directory, const char *name, struct stat *status)
{
    char *path = format_text("%s/%s", directory, name);
    bool found = lstat(path, status) == 0;

    free(path);
    return found;
}

/* The search ends at the top of a repository. Higher up, another user's file is not taken: anyone can put one
 * in /tmp. */
static const char *search_upwards(Arena *arena, const char *start)
{
    char directory[PATH_MAX];
    struct stat file, repository;

    if (!realpath(start, directory))
        return NULL;

    for (bool first = true;; first = false) {
        bool top = has_entry(directory, ".git", &repository);

        if (has_entry(directory, PROJECT_FILE, &file) && (first || top || file.st_uid == geteuid()))
            return arena_format(arena, "%s/" PROJECT_FILE, directory);
        if (top || !directory[0])
            return NULL;
        *strrchr(directory, '/') = '\0';
    }
}

/* Messages are easier to read with a path from the working directory. */
static const char *shorten(const char *path)
{
    char here[PATH_MAX];
    size_t length = path && getcwd(here, sizeof here) ? strlen(here) : 0;

    return length && strncmp(path, here, length) == 0 && path[length] == '/' ? path + length + 1 : path;
}

const char *project_find(Arena *arena, const char *deck)
{
    const char *path = deck ? search_upwards(arena, dirname(arena_text(arena, deck))) : NULL;
    return shorten(path ? path : search_upwards(arena, "."));
}

bool project_holds(const Project *project, const char *path, Error *error)
{
    char real[PATH_MAX];
    size_t length = text_equal(project->root, "/") ? 0 : strlen(project->root);
    struct stat status;

    if (!realpath(path, real) || stat(real, &status) < 0)
        return fail_input(error, NULL, "cannot read %s: %s", path, strerror(errno));

    /* In CI, the repository's own folder may hold a token. */
    if (strncmp(real, project->root, length) != 0 || (real[length] && real[length] != '/') ||
        strstr(real + length, "/.git/"))
        return fail_input(error, NULL, "%s is outside the project's tree", path);
    return S_ISREG(status.st_mode) || S_ISDIR(status.st_mode) ||
           fail_input(error, NULL, "%s is not a plain file", path);
}

static bool check_default(const Setting *setting, const char *name, const char *value, Error *error)
{
    long code;

    if (name[strspn(name, "abcdefghijklmnopqrstuvwxyz-")] ||
        !bytes_among(bytes_of(name), "user clock max-rc dialect code-page encoding tabs"))
        return fail_setting(
            error, setting,
            "a default is for user, clock, max-rc, dialect, code-page, encoding or tabs, not %s", name);
    if (text_equal(name, "max-rc") && !bytes_to_number(bytes_of(value), 10, HIGHEST_CODE, &code))
        return fail_setting(error, setting, "max-rc is a number up to %d, not %s", HIGHEST_CODE, value);
    return !text_equal(name, "clock") || clock_parse(value, &(Clock){0}, error) ||
           error_at_setting(error, setting);
}

static bool check_defaults(const Project *project, Error *error)
{
    for (const Setting *each = NULL; (each = settings_next(project->settings, "default", each));) {
        if (!check_default(each, setting_text(each, "name"), setting_text(each, "value"), error))
            return false;
    }
    return true;
}

bool project_open(Project *project, const char *path, Error *error)
{
    char root[PATH_MAX];

    *project = (Project){0};
    if (!path)
        return true;

    path = arena_text(&project->arena, path);
    project->directory = dirname(arena_text(&project->arena, path));
    if (!realpath(project->directory, root))
        return fail_input(error, NULL, "cannot read %s: %s", path, strerror(errno));

    project->root = arena_text(&project->arena, root);
    if (!project_holds(project, path, error))
        return false;

    project->settings = settings_read(path, "project", elements, error);
    if (!project->settings)
        error->kind = ERROR_INPUT;
    return project->settings && check_defaults(project, error);
}

void project_close(Project *project)
{
    settings_free(project->settings);
    arena_free(&project->arena);
}
