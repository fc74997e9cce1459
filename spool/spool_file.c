#include "spool/spool_file.h"

#include <dirent.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "spool/spool_file.sql.h"

enum { MOST_HELD = 256 * 1024, ROOM_FOR_LAST_WORDS = 16 * 1024 };

static bool create_file(SpoolFile *file, Error *error)
{
    if (!owner_name_file(file->owner, file->name, error))
        return false;

    file->path = site_path(file->owner->site, "spool", file->name, error);
    if (!file->path)
        return false;

    file->descriptor = open(file->path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    return file->descriptor >= 0 || fail_system(error, "cannot make %s", file->path);
}

static bool spill(SpoolFile *file, Durability durability, Error *error)
{
    Error *failure = &file->failure;

    if (!file->failed)
        file->failed = !((file->name[0] || create_file(file, failure)) &&
                         file_write_all(file->descriptor, file->path, buffer_bytes(&file->held), failure) &&
                         (durability == SURVIVE_CRASH || file_sync(file->descriptor, file->path, failure)));

    buffer_truncate(&file->held, 0);
    if (file->failed)
        *error = file->failure;
    return !file->failed;
}

static bool write_bytes(Sink *sink, Bytes bytes, Error *error)
{
    SpoolFile *file = (SpoolFile *)sink;

    if ((long)bytes.length > file->room) {
        /* Job control must still be able to say why the job ended. */
        file->room = file->overflowed ? 0 : ROOM_FOR_LAST_WORDS;
        file->overflowed = true;
        fail_abend(error, "S722", NULL, "output %s is larger than the site allows", file->header.name);
        return error_hint(error, "the limit is output-bytes in site.xml");
    }

    for (const char *line = bytes.data; (line = memchr(line, '\n', bytes.data + bytes.length - line)); line++)
        file->lines++;
    file->room -= (long)bytes.length;
    file->bytes += (long)bytes.length;

    buffer_add(&file->held, bytes);
    return file->held.length < MOST_HELD || spill(file, SURVIVE_CRASH, error);
}

SpoolFile *spool_file_open(Owner *owner, const OutputHeader *header)
{
    SpoolFile *file = allocate(sizeof *file);

    file->sink.write = write_bytes;
    file->owner = owner;
    file->header = *header;
    file->listed = header->kind == OUTPUT_LISTING;
    file->room =
        header->kind == OUTPUT_INPUT ? INT64_MAX : settings_limit(owner->site->settings, "output-bytes");
    file->descriptor = -1;
    return file;
}

bool spool_file_flush(SpoolFile *file, Durability durability, Error *error)
{
    return (!file->name[0] && !file->failed) || spill(file, durability, error);
}

bool spool_file_store(const SpoolFile *file, int64_t job, long position, Error *error)
{
    static const char *const kinds[] = {[OUTPUT_LISTING] = "listing",
                                        [OUTPUT_CONSOLE] = "console",
                                        [OUTPUT_PUNCH] = "punch",
                                        [OUTPUT_INPUT] = "input"};
    Database *database = file->owner->site->database;
    const OutputHeader *header = &file->header;
    bool cards = header->kind == OUTPUT_PUNCH || header->kind == OUTPUT_INPUT;

    if (file->failed)
        return database_run(database, error, SQL_DROP_OUTPUT, NUMBER(job), NUMBER(position));
    return !file->bytes || database_run(database, error, SQL_STORE_OUTPUT, NUMBER(job), NUMBER(position),
                                        TEXT(header->name), TEXT(header->step), TEXT(kinds[header->kind]),
                                        NUMBER(file->listed), NUMBER(header->class ? header->class : 'A'),
                                        NUMBER(header->disposition ? header->disposition : 'D'),
                                        NUMBER(header->copies ? header->copies : 1), TEXT(header->form),
                                        NUMBER(cards ? file->bytes / CARD_COLUMNS : file->lines),
                                        NUMBER(file->bytes), TEXT(file->name[0] ? file->name : NULL),
                                        file->name[0] ? NO_VALUE : BLOB(buffer_bytes(&file->held)));
}

bool spool_folder_send(const Site *site, const char *name, Sink *sink, Error *error)
{
    char *path = site_path(site, "spool", name, error);
    if (!path)
        return false;

    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    bool done = descriptor >= 0 ? file_send(descriptor, path, sink, error)
                                : fail_system(error, "cannot open %s", path);
    if (descriptor >= 0)
        close(descriptor);
    free(path);
    return done;
}

bool spool_file_send(const SpoolFile *file, Sink *sink, Error *error)
{
    return file->name[0] ? spool_folder_send(file->owner->site, file->name, sink, error)
                         : sink->write(sink, buffer_bytes(&file->held), error);
}

void spool_file_free(SpoolFile *file, bool keep)
{
    if (file->descriptor >= 0)
        close(file->descriptor);
    if (file->descriptor >= 0 && !keep)
        unlink(file->path);

    free(file->path);
    buffer_free(&file->held);
    free(file);
}

void spool_folder_remove(const Site *site, const char *name)
{
    Error unreached; /* the file is then a stray, which the next sweep removes */
    char *path = site_path(site, "spool", name, &unreached);

    if (path)
        unlink(path);
    free(path);
}

static bool is_unnamed(Site *site, const char *name)
{
    Query query = database_query(site->database, SQL_FIND_FILE, TEXT(name));
    bool named = query_row(&query);
    Error unknown; /* a file that may be named is left alone */

    return query_finish(&query, &unknown) && !named;
}

/* The owner is looked at first, since only a dead one is sure to enter nothing more. */
void spool_folder_sweep(Site *site)
{
    char *path = format_text("%s/spool", site->directory);
    DIR *folder = opendir(path);

    for (const struct dirent *entry; folder && (entry = readdir(folder));) {
        if (owner_of_file_is_dead(site, entry->d_name) && is_unnamed(site, entry->d_name))
            spool_folder_remove(site, entry->d_name);
    }
    if (folder)
        closedir(folder);
    free(path);
}
