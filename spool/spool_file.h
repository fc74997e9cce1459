/* One output of a job while it is being written. It stays in memory until it is large, and then goes on in a
 * file of the site's spool folder. */
#pragma once

#include "jcl/job_log.h"
#include "spool/owner.h"

typedef struct {
    Sink sink;
    Owner *owner;
    OutputHeader header;
    bool listed;     /* part of the job's whole listing */
    long room;       /* bytes that the site's limit still allows */
    bool overflowed; /* something was refused for that, so the job ends with S722 */
    long bytes, lines;
    long bytes_stored;

    Buffer held;
    char name[OWNED_NAME_SIZE]; /* in the spool folder, once there is a file */
    char *path;
    int descriptor;
    bool failed;
    Error failure;
} SpoolFile;

/* The header's texts must outlive the file. */
SpoolFile *spool_file_open(Owner *owner, const OutputHeader *header);
/* Afterwards the content is either all in `held` or all in the file `name`. This fails if any write did. */
bool spool_file_flush(SpoolFile *file, Durability durability, Error *error);
/* Enters a flushed file as an output of a job, or brings its entry up to date. An empty or failed one has
 * none. */
bool spool_file_store(const SpoolFile *file, int64_t job, long position, Error *error);
/* Sends a flushed file's content to a sink. */
bool spool_file_send(const SpoolFile *file, Sink *sink, Error *error);
/* Unless `keep`, its file goes too. */
void spool_file_free(SpoolFile *file, bool keep);

/* Sends a file of the spool folder to a sink. */
bool spool_folder_send(const Site *site, const char *name, Sink *sink, Error *error);
/* Removes the files that no output names and no living process is writing. */
void spool_folder_sweep(Site *site);
void spool_folder_remove(const Site *site, const char *name);
