#include "cli/output_file.h"

#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

static bool write_bytes(Sink *sink, Bytes bytes, Error *error)
{
    OutputFile *file = (OutputFile *)sink;
    return file_write_all(file->descriptor, file->path, bytes, error);
}

bool output_file_open(OutputFile *file, const char *path, Error *error)
{
    struct stat status;

    *file = (OutputFile){{write_bytes}, .path = path};
    if (lstat(path, &status) == 0 && !S_ISREG(status.st_mode)) {
        fflush(stdout); /* the path may lead to it */
        file->descriptor = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
        return file->descriptor >= 0 || fail_system(error, "cannot write %s", path);
    }

    bool opened = safe_file_open(&file->replacement, path, error);
    file->descriptor = file->replacement.descriptor;
    return opened;
}

bool output_file_open_any(OutputFile *file, const char *path, Error *error)
{
    if (!text_equal(path, "-"))
        return output_file_open(file, path, error);

    *file = (OutputFile){{write_bytes}, .path = "the output", .descriptor = dup(STDOUT_FILENO)};
    return file->descriptor >= 0 || fail_system(error, "cannot write the output");
}

bool output_file_close(OutputFile *file, bool written, Error *error)
{
    if (!file->replacement.path) {
        bool closed = close(file->descriptor) == 0;
        return written && (closed || fail_system(error, "cannot write %s", file->path));
    }
    if (written)
        return safe_file_commit(&file->replacement, SURVIVE_CRASH, error);

    safe_file_abandon(&file->replacement);
    return false;
}

bool output_file_write(const char *path, Bytes content, Error *error)
{
    OutputFile file;

    return output_file_open(&file, path, error) &&
           output_file_close(&file, write_bytes(&file.sink, content, error), error);
}
