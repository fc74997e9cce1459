#include "base/files.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PIECE_SIZE = 64 * 1024, OPEN_DIRECTORIES = 16 };

typedef struct {
    Sink sink;
    Buffer *buffer;
} BufferSink;

bool file_unique_name(char name[UNIQUE_NAME_SIZE], Error *error)
{
    uint64_t number = 0;
    if (getrandom(&number, sizeof number, 0) < 0)
        return fail_system(error, "cannot name a new file");

    snprintf(name, UNIQUE_NAME_SIZE, "%016lx", (unsigned long)number);
    return true;
}

bool file_exists(const char *path)
{
    return access(path, F_OK) == 0;
}

bool file_send(int descriptor, const char *path, Sink *sink, Error *error)
{
    char piece[PIECE_SIZE];

    for (;;) {
        ssize_t length = TEMP_FAILURE_RETRY(read(descriptor, piece, sizeof piece));
        if (length < 0)
            return fail_system(error, "cannot read %s", path);
        if (length == 0)
            return true;
        if (!sink->write(sink, (Bytes){piece, length}, error))
            return false;
    }
}

static bool add_to_buffer(Sink *sink, Bytes bytes, Error *error)
{
    (void)error;
    buffer_add(((BufferSink *)sink)->buffer, bytes);
    return true;
}

bool file_read(const char *path, Buffer *content, Error *error)
{
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return fail_system(error, "cannot open %s", path);

    BufferSink target = {{add_to_buffer}, content};
    bool done = file_send(descriptor, path, &target.sink, error);
    close(descriptor);
    return done;
}

bool file_write_all(int descriptor, const char *path, Bytes bytes, Error *error)
{
    while (bytes.length) {
        ssize_t written = TEMP_FAILURE_RETRY(write(descriptor, bytes.data, bytes.length));
        if (written < 0)
            return fail_system(error, "cannot write %s", path);
        bytes = bytes_from(bytes, written);
    }
    return true;
}

bool directory_make(const char *path, Error *error)
{
    if (mkdir(path, 0777) == 0 || errno == EEXIST)
        return true;

    if (errno == ENOENT && path[0]) {
        char *copy = copy_text(path);
        bool have_parent = directory_make(dirname(copy), error);
        free(copy);

        if (!have_parent)
            return false;
        if (mkdir(path, 0777) == 0 || errno == EEXIST)
            return true;
    }
    return fail_system(error, "cannot make the directory %s", path);
}

char *directory_make_temporary(const char *parent, Error *error)
{
    if (!parent)
        parent = getenv("TMPDIR");

    char *path = format_text("%s/jobdeck-XXXXXX", parent && parent[0] ? parent : "/tmp");
    if (mkdtemp(path))
        return path;

    fail_system(error, "cannot make the directory %s", path);
    free(path);
    return NULL;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    remove(path);
    return 0;
}

void directory_remove(const char *path)
{
    nftw(path, remove_entry, OPEN_DIRECTORIES, FTW_DEPTH | FTW_PHYS);
}

bool safe_file_open(SafeFile *file, const char *path, Error *error)
{
    char unique[UNIQUE_NAME_SIZE];
    if (!file_unique_name(unique, error))
        return false;

    char *temporary_path = format_text("%s.%s.new", path, unique);
    int descriptor = open(temporary_path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor < 0) {
        fail_system(error, "cannot create %s", path);
        free(temporary_path);
        return false;
    }

    *file = (SafeFile){descriptor, copy_text(path), temporary_path};
    return true;
}

bool safe_file_write(SafeFile *file, Bytes bytes, Error *error)
{
    return file_write_all(file->descriptor, file->path, bytes, error);
}

static bool sync_parent(const char *path)
{
    char *copy = copy_text(path);
    int descriptor = open(dirname(copy), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    free(copy);
    if (descriptor < 0)
        return false;

    bool synced = fsync(descriptor) == 0;
    close(descriptor);
    return synced;
}

bool file_sync(int descriptor, const char *path, Error *error)
{
    return (fdatasync(descriptor) == 0 && sync_parent(path)) || fail_system(error, "cannot write %s", path);
}

bool safe_file_commit(SafeFile *file, Durability durability, Error *error)
{
    bool sync = durability == SURVIVE_POWER_CUT;
    bool done = (!sync || fdatasync(file->descriptor) == 0) &&
                rename(file->temporary_path, file->path) == 0 && (!sync || sync_parent(file->path));

    if (!done)
        fail_system(error, "cannot write %s", file->path);
    safe_file_abandon(file);
    return done;
}

void safe_file_abandon(SafeFile *file)
{
    if (!file->path)
        return;

    close(file->descriptor);
    unlink(file->temporary_path);
    free(file->temporary_path);
    free(file->path);
    *file = (SafeFile){0};
}

bool file_replace(const char *path, Bytes content, Durability durability, Error *error)
{
    SafeFile file = {0};
    bool done = safe_file_open(&file, path, error) && safe_file_write(&file, content, error) &&
                safe_file_commit(&file, durability, error);

    safe_file_abandon(&file);
    return done;
}
