#include "datasets/direct_file.h"

#include <unistd.h>

#include "datasets/disk/entries.h"
#include "datasets/disk/host_file.h"
#include "datasets/disk_file.h"
#include "datasets/sharing.h"

enum { NO_RECORD = -1 };

typedef struct {
    RecordFile file;
    Site *site;
    DataSet data_set;
    RecordFile *original; /* it owns the descriptor until there is a new version; a new file has none */
    Permissions permissions;
    NewHostFile version;
    int descriptor;
    DirectAccess access;
    long last_read;
    Buffer record;
    bool locked;
} OpenDirectFile;

typedef struct {
    Sink sink;
    const NewHostFile *version;
} Copy;

static ReadResult read_record(RecordFile *file, Bytes *record, Error *error)
{
    OpenDirectFile *direct = (OpenDirectFile *)file;
    ssize_t length = (ssize_t)file->format.record_length;

    if (direct->access.position == direct->access.records)
        return READ_END;

    buffer_truncate(&direct->record, 0);
    if (pread(direct->descriptor, buffer_extend(&direct->record, length), length,
              direct->access.position * length) != length) {
        fail_system(error, "cannot read record %ld of %s", direct->access.position, file->name);
        return READ_FAULT;
    }
    direct->last_read = direct->access.position++;
    record_recall_form(file, direct->last_read);
    *record = buffer_bytes(&direct->record);
    return READ_OK;
}

static bool copy_piece(Sink *sink, Bytes piece, Error *error)
{
    const NewHostFile *version = ((Copy *)sink)->version;
    return file_write_all(version->descriptor, version->path, piece, error);
}

static bool start_version(OpenDirectFile *direct, Error *error)
{
    Copy copy = {{copy_piece}, &direct->version};

    if (lseek(direct->descriptor, 0, SEEK_SET) < 0)
        return fail_system(error, "cannot read %s", direct->file.name);
    if (!host_file_create(direct->site, &direct->version, error) ||
        !file_send(direct->descriptor, direct->file.name, &copy.sink, error)) {
        host_file_release(direct->site, &direct->version);
        return false;
    }
    direct->descriptor = direct->version.descriptor;
    return true;
}

static bool put_record(OpenDirectFile *direct, long number, Bytes record, Error *error)
{
    ssize_t length = (ssize_t)record.length;
    bool done = (direct->version.path || start_version(direct, error)) &&
                (pwrite(direct->descriptor, record.data, length, number * length) == length ||
                 fail_system(error, "cannot write record %ld of %s", number, direct->file.name));

    record_keep_form(&direct->file, number, 1);
    direct->file.spoiled |= !done;
    return done;
}

static bool write_record(RecordFile *file, Bytes record, Error *error)
{
    OpenDirectFile *direct = (OpenDirectFile *)file;

    if (direct->access.position == direct->access.records)
        return fail(error, NULL, "direct file %s has room for only %ld records", file->name,
                    direct->access.records);
    return put_record(direct, direct->access.position++, record, error);
}

static bool rewrite_record(RecordFile *file, Bytes record, Error *error)
{
    OpenDirectFile *direct = (OpenDirectFile *)file;

    if (direct->last_read == NO_RECORD)
        return fail(error, NULL, "no record of %s has been read, so none can be rewritten", file->name);
    return put_record(direct, direct->last_read, record, error);
}

static bool commit(RecordFile *file, Error *error)
{
    OpenDirectFile *direct = (OpenDirectFile *)file;
    Site *site = direct->site;

    if (!direct->original)
        return host_file_sync(site, &direct->version, error) &&
               space_take(site, &direct->data_set, &file->runs, &direct->permissions, error);
    return !direct->version.path ||
           (host_file_sync(site, &direct->version, error) &&
            database_begin(site->database, SURVIVE_POWER_CUT, error) &&
            database_end(site->database,
                         entry_replace_file(site, &direct->data_set, direct->version.name, error) &&
                             entry_write_forms(site, &direct->data_set, &file->runs, error),
                         error));
}

static void release(RecordFile *file)
{
    OpenDirectFile *direct = (OpenDirectFile *)file;

    record_abandon(direct->original);
    host_file_release(direct->site, &direct->version);
    list_free(&direct->permissions);
    buffer_free(&direct->record);
    if (direct->locked)
        sharing_end_writing(direct->site, file->name);
}

static const RecordMethods reading = {.read = read_record, .release = release};
static const RecordMethods changing = {.read = read_record,
                                       .write = write_record,
                                       .rewrite = rewrite_record,
                                       .commit = commit,
                                       .release = release};

static OpenDirectFile *new_direct_file(Site *site, const DataSet *data_set, FileMode mode)
{
    OpenDirectFile *direct = allocate(sizeof *direct);

    *direct = (OpenDirectFile){.file = {.methods = mode == FILE_READ ? &reading : &changing,
                                        .format = data_set->format,
                                        .device = UNIT_DISK,
                                        .page = data_set->page,
                                        .direct = &direct->access},
                               .site = site,
                               .data_set = *data_set,
                               .last_read = NO_RECORD};
    SET_TEXT(direct->file.name, data_set->name);
    return direct;
}

static bool open_original(OpenDirectFile *direct, RecordFormat wanted, Error *error)
{
    RecordFile *file = &direct->file;
    DataSet *data_set = &direct->data_set;

    direct->original = disk_file_open(direct->site, data_set, FILE_READ, wanted, error);
    if (!direct->original)
        return false;

    *data_set = *disk_file_entry(direct->original);
    if (data_set->format.kind != RECORDS_FIXED || !data_set->file[0] ||
        (wanted.record_length && wanted.record_length != data_set->format.record_length))
        return fail(error, NULL, "%s is not a direct file of fixed records, such as CLRDSK makes",
                    file->name);

    file->format = data_set->format;
    file->page = data_set->page;
    direct->descriptor = disk_file_descriptor(direct->original);
    direct->access.records = data_set->records;

    /* A writer has replaced the file between the two looks at it. */
    ReadResult current = entry_read_forms(direct->site, data_set, file, error);
    if (current == READ_END)
        record_abandon(direct->original);
    return current == READ_END ? open_original(direct, wanted, error) : current == READ_OK;
}

RecordFile *direct_file_open(Site *site, const DataSet *data_set, FileMode mode, RecordFormat wanted,
                             Error *error)
{
    if (mode == FILE_APPEND) {
        fail(error, NULL, "%s is a direct file, which cannot be extended", data_set->name);
        return NULL;
    }

    OpenDirectFile *direct = new_direct_file(site, data_set, mode);

    direct->locked = mode != FILE_READ && sharing_begin_writing(site, direct->file.name, error);
    if ((mode == FILE_READ || direct->locked) && open_original(direct, wanted, error)) {
        direct->file.form = mode == FILE_WRITE ? NULL : direct->file.form;
        return &direct->file;
    }
    record_abandon(&direct->file);
    return NULL;
}

static bool format_tracks(OpenDirectFile *direct, size_t key_length, size_t data_length, Error *error)
{
    DataSet *data_set = &direct->data_set;
    Volume volume;
    if (!volume_find(direct->site, data_set->extents[0].volume, &volume, error))
        return false;

    data_set->tracks_used = data_set_tracks(data_set);
    data_set->records = disk_blocks_per_track(volume.type, key_length, data_length) * data_set->tracks_used;
    data_set->bytes = data_set->records * (long)(key_length + data_length);
    if (!data_set->records || !data_length || key_length + data_length > LONGEST_RECORD)
        return fail(error, NULL, "a record of %s, with its key, does not fit a track of a %s", data_set->name,
                    volume.type->name);
    if (!host_file_create(direct->site, &direct->version, error))
        return false;

    SET_TEXT(data_set->file, direct->version.name);
    direct->descriptor = direct->version.descriptor;
    direct->access.records = data_set->records;
    return ftruncate(direct->descriptor, data_set->bytes) == 0 ||
           fail_system(error, "cannot format %s", data_set->name);
}

RecordFile *direct_file_create(Site *site, const DataSet *data_set, size_t key_length, size_t data_length,
                               Consent *consent, Error *error)
{
    DataSet entry = *data_set;
    size_t length = key_length + data_length;

    SET_TEXT(entry.organization, "DA");
    entry.format = (RecordFormat){.kind = RECORDS_FIXED, .record_length = length, .block_size = length};

    OpenDirectFile *direct = new_direct_file(site, &entry, FILE_WRITE);
    if (space_request(site, &entry, consent, &direct->permissions, error) &&
        format_tracks(direct, key_length, data_length, error))
        return &direct->file;

    record_abandon(&direct->file);
    return NULL;
}

const DataSet *direct_file_entry(const RecordFile *file)
{
    return &((const OpenDirectFile *)file)->data_set;
}

bool file_is_direct(const RecordFile *file)
{
    return file->direct != NULL;
}

long direct_file_records(const RecordFile *file)
{
    return file->direct->records;
}

long direct_file_position(const RecordFile *file)
{
    return file->direct->position;
}

bool direct_file_seek(RecordFile *file, long number)
{
    if (number < 0 || number >= file->direct->records)
        return false;
    file->direct->position = number;
    return true;
}
