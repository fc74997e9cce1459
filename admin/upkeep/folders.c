#include "admin/upkeep/folders.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    Sink sink;
    int descriptor;
    const char *path;
} Copy;

static int is_not_dots(const struct dirent *entry)
{
    return !text_equal(entry->d_name, ".") && !text_equal(entry->d_name, "..");
}

static bool walk_entry(FolderWalk *walk, const char *name, Error *error)
{
    char *path = format_text("%s/%s", walk->root, name);
    FolderEntry entry = {.path = path, .name = name};
    bool done = true;

    if (stat(path, &entry.status) != 0)
        done = errno == ENOENT || fail_system(error, "cannot read %s", path);
    else if (S_ISDIR(entry.status.st_mode))
        done = walk->visit(walk, &entry, error) && folder_walk(walk, name, error);
    else if (S_ISREG(entry.status.st_mode))
        done = walk->visit(walk, &entry, error);

    free(path);
    return done;
}

bool folder_walk(FolderWalk *walk, const char *folder, Error *error)
{
    char *path = format_text("%s/%s", walk->root, folder ? folder : "");
    struct dirent **entries = NULL;
    int count = scandir(path, &entries, is_not_dots, alphasort);
    bool done = count >= 0 || errno == ENOENT || fail_system(error, "cannot read %s", path);

    for (int i = 0; i < count; i++) {
        char *name =
            folder ? format_text("%s/%s", folder, entries[i]->d_name) : copy_text(entries[i]->d_name);
        bool left_out = walk->left_out && bytes_among_exactly(bytes_of(name), walk->left_out);

        done = done && (left_out || walk_entry(walk, name, error));
        free(name);
        free(entries[i]);
    }
    free(entries);
    free(path);
    return done;
}

bool name_ends_with(const char *name, const char *end)
{
    return strlen(name) >= strlen(end) && text_equal(name + strlen(name) - strlen(end), end);
}

bool file_is_locked(const char *path, bool for_writing)
{
    struct flock whole_file = {.l_type = for_writing ? F_RDLCK : F_WRLCK};
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return false;

    bool locked = fcntl(descriptor, F_OFD_GETLK, &whole_file) == 0 && whole_file.l_type != F_UNLCK;
    close(descriptor);
    return locked;
}

bool file_is_unchanged(const char *path, const struct stat *before)
{
    struct stat now;

    return !file_is_locked(path, true) && stat(path, &now) == 0 && now.st_ino == before->st_ino &&
           now.st_size == before->st_size && now.st_mtim.tv_sec == before->st_mtim.tv_sec &&
           now.st_mtim.tv_nsec == before->st_mtim.tv_nsec;
}

bool file_take_mode(const char *path, const struct stat *model, Error *error)
{
    /* A folder must stay open to whoever is filling it. */
    mode_t mode = (model->st_mode & ALLPERMS) | (S_ISDIR(model->st_mode) ? S_IRWXU : 0);

    return ((geteuid() != 0 || chown(path, model->st_uid, model->st_gid) == 0 || errno == EPERM) &&
            chmod(path, mode) == 0) ||
           fail_system(error, "cannot set the mode of %s", path);
}

static bool write_copy(Sink *sink, Bytes bytes, Error *error)
{
    const Copy *copy = (Copy *)sink;
    return file_write_all(copy->descriptor, copy->path, bytes, error);
}

static bool copy_open_file(int descriptor, const char *source, const char *target, Error *error)
{
    struct stat status;
    if (fstat(descriptor, &status) != 0)
        return fail_system(error, "cannot read %s", source);

    unlink(target); /* if it stays, the open fails */
    Copy copy = {{write_copy}, open(target, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600), target};
    if (copy.descriptor < 0)
        return fail_system(error, "cannot create %s", target);

    bool done = file_send(descriptor, source, &copy.sink, error) && file_take_mode(target, &status, error);
    bool closed = close(copy.descriptor) == 0;
    return done && (closed || fail_system(error, "cannot write %s", target));
}

bool file_copy(const char *source, const char *target, Error *error)
{
    int descriptor = open(source, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return fail_system(error, "cannot open %s", source);

    bool done = copy_open_file(descriptor, source, target, error);
    close(descriptor);
    return done;
}

bool folder_entry_copy(const FolderEntry *entry, const char *target, Error *error)
{
    char *path = format_text("%s/%s", target, entry->name);
    bool done = S_ISDIR(entry->status.st_mode)
                    ? directory_make(path, error) && file_take_mode(path, &entry->status, error)
                    : file_copy(entry->path, path, error);
    free(path);
    return done;
}

bool path_sync(const char *path, Error *error)
{
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    bool done = (descriptor >= 0 && fsync(descriptor) == 0) || fail_system(error, "cannot write %s", path);

    if (descriptor >= 0)
        close(descriptor);
    return done;
}

static bool sync_entry(FolderWalk *walk, const FolderEntry *entry, Error *error)
{
    (void)walk;
    return path_sync(entry->path, error);
}

bool folder_sync(const char *path, Error *error)
{
    return folder_walk(&(FolderWalk){.root = path, .visit = sync_entry}, NULL, error) &&
           path_sync(path, error);
}

bool path_sync_name(const char *path, Error *error)
{
    char *copy = copy_text(path);
    bool done = path_sync(dirname(copy), error);

    free(copy);
    return done;
}

char *path_resolve(const char *path, Error *error)
{
    char *whole = realpath(path, NULL);
    if (whole)
        return whole;

    char *folder = copy_text(path), *name = copy_text(path);
    char *parent = errno == ENOENT ? realpath(dirname(folder), NULL) : NULL;

    if (parent)
        whole = format_text("%s/%s", text_equal(parent, "/") ? "" : parent, basename(name));
    else
        fail_system(error, "cannot reach %s", path);
    free(parent);
    free(name);
    free(folder);
    return whole;
}

char *folder_make_beside(const char *path, const char *purpose, Error *error)
{
    char *made = format_text("%s.%s-XXXXXX", path, purpose);
    if (mkdtemp(made))
        return made;

    fail_system(error, "cannot make a directory beside %s", path);
    free(made);
    return NULL;
}

bool folder_is_empty(const char *path)
{
    DIR *folder = opendir(path);
    if (!folder)
        return errno == ENOENT;

    const struct dirent *entry;
    while ((entry = readdir(folder)) && !is_not_dots(entry))
        continue;
    closedir(folder);
    return !entry;
}

bool path_is_within(const char *path, const char *folder)
{
    size_t length = strlen(folder);
    return strncmp(path, folder, length) == 0 && (!path[length] || path[length] == '/');
}
