#include "admin/upkeep/archive.h"

#include <errno.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "admin/upkeep/folders.h"

bool archive_is_named(const char *path)
{
    return name_ends_with(path, ".tar") || name_ends_with(path, ".tar.gz") || name_ends_with(path, ".tgz");
}

/* What tar has to say goes to standard error. It gets no options from the environment. */
static bool run_tar(const char *const *words, const char *task, Error *error)
{
    char *environment[] = {"PATH=/usr/local/bin:/usr/bin:/bin", NULL};
    pid_t process;
    int status;

    errno = posix_spawnp(&process, words[0], NULL, NULL, (char *const *)words, environment);
    if (errno || TEMP_FAILURE_RETRY(waitpid(process, &status, 0)) < 0)
        return fail_system(error, "cannot run tar");
    return (WIFEXITED(status) && !WEXITSTATUS(status)) || fail_site(error, "tar could not %s", task);
}

bool archive_pack(const char *folder, const char *path, Error *error)
{
    const char *const words[] = {"tar",    "--create", "--auto-compress", "--sort=name",
                                 "--file", path,       "--directory",     folder,
                                 ".",      NULL};

    return run_tar(words, "write the archive", error);
}

bool archive_unpack(const char *path, const char *folder, Error *error)
{
    const char *const words[] = {
        "tar", "--extract", "--same-permissions", "--touch", "--file", path, "--directory", folder, NULL};

    return run_tar(words, "unpack the archive", error);
}
