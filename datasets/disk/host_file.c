#include "datasets/disk/host_file.h"

#include <dirent.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "datasets/disk/queries.sql.h"
#include "datasets/vtoc.h"

#define MARKERS "datasets/unfinished"

static bool place_marker(Site *site, NewHostFile *file, Error *error)
{
    char unique[UNIQUE_NAME_SIZE];
    if (!file_unique_name(unique, error))
        return false;
    snprintf(file->name, sizeof file->name, "%s.dat", unique);

    char *path = site_path(site, MARKERS, file->name, error);
    if (!path)
        return false;

    struct stat status;
    file->marker = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    bool placed = file->marker >= 0 && flock(file->marker, LOCK_EX) == 0 && fstat(file->marker, &status) == 0;
    if (!placed)
        fail_system(error, "cannot create %s", path);
    free(path);
    if (placed && status.st_nlink)
        return true;

    /* A sweep may have taken the marker before it was locked. */
    if (file->marker >= 0)
        close(file->marker);
    return placed && place_marker(site, file, error);
}

bool host_file_create(Site *site, NewHostFile *file, Error *error)
{
    if (!place_marker(site, file, error))
        return false;

    file->path = format_text("%s/datasets/%s", site->directory, file->name);
    file->descriptor = open(file->path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    return file->descriptor >= 0 || fail_system(error, "cannot create %s", file->path);
}

bool host_file_sync(const Site *site, const NewHostFile *file, Error *error)
{
    return site->scratch || file_sync(file->descriptor, file->path, error);
}

void host_file_release(Site *site, NewHostFile *file)
{
    if (!file->path)
        return;

    if (file->descriptor >= 0)
        close(file->descriptor);
    close(file->marker);
    free(file->path);
    *file = (NewHostFile){0};
    vtoc_sweep(site);
}

static bool remove_if_unused(Site *site, const char *name, Error *error)
{
    Query query = database_query(site->database, SQL_FIND_FILE_USER, TEXT(name));
    bool used = query_row(&query);
    if (!query_finish(&query, error))
        return false;

    char *path = format_text("%s/datasets/%s", site->directory, name);
    char *lock_path = format_text("%s-lock", path); /* a keyed store has one */
    if (!used) {
        unlink(lock_path);
        unlink(path);
    }
    free(lock_path);
    free(path);
    return true;
}

static void sweep_unfinished(Site *site, Error *error)
{
    char *path = format_text("%s/" MARKERS, site->directory);
    DIR *folder = opendir(path);

    free(path);
    if (!folder)
        return;

    for (struct dirent *entry; (entry = readdir(folder));) {
        int marker =
            entry->d_name[0] == '.' ? -1 : openat(dirfd(folder), entry->d_name, O_WRONLY | O_CLOEXEC);
        if (marker < 0)
            continue;

        if (flock(marker, LOCK_EX | LOCK_NB) == 0 && remove_if_unused(site, entry->d_name, error))
            unlinkat(dirfd(folder), entry->d_name, 0);
        close(marker);
    }
    closedir(folder);
}

static bool sweep_discarded(Site *site, Error *error)
{
    Query query = database_query(site->database, SQL_LIST_DISCARDED_FILES);
    bool done = true;

    while (done && query_row(&query))
        done = remove_if_unused(site, query_text(&query, 0), error);
    return query_finish(&query, error) && done &&
           database_run(site->database, error, SQL_FORGET_DISCARDED_FILES);
}

/* The write lock ensures that no process has an uncommitted row. What fails here is ignored, since
 * it only waits for the next sweep. */
void vtoc_sweep(Site *site)
{
    Error ignored;

    if (database_in_transaction(site->database) || !database_begin(site->database, SURVIVE_CRASH, &ignored))
        return;

    sweep_unfinished(site, &ignored);
    database_end(site->database, sweep_discarded(site, &ignored), &ignored);
}
