#include "jcl/os/run/host_files.h"

#include <sys/stat.h>

#include "base/messages/os.h"
#include "base/text_file.h"
#include "datasets/blocks.h"
#include "datasets/sharing.h"

enum { WRITE_BUFFER = 64 * 1024 };

typedef struct {
    RecordFile file;
    HostFileRequest request;
    FILE *input; /* or, for text: */
    TextFile text;
    Bytes rest;
    SafeFile output;
    Buffer buffer, converted;
    ProgramForms forms;
    RecordMap map;
    bool locked;
    uint64_t opened_version; /* while it is locked */
} HostRecordFile;

static bool has_prefix(const HostRecordFile *host)
{
    return host->request.framing == HOST_PREFIXED ||
           (host->request.framing == HOST_DESCRIBED && host->file.format.kind != RECORDS_FIXED);
}

static ReadResult fail_record(const RecordFile *file, const char *what, Error *error)
{
    fail_abend(error, "S001", MSG_OS_READ_FAILED, "001-4: record %ld of %s %s", file->count + 1, file->name,
               what);
    return READ_FAULT;
}

static ReadResult read_line(RecordFile *file, Bytes *record, Error *error)
{
    HostRecordFile *host = (HostRecordFile *)file;
    size_t capacity = record_format_capacity(file->format);
    Bytes line;

    text_file_release(&host->text, host->rest.data);
    if (!text_next_line(&host->rest, &line))
        return READ_END;

    buffer_truncate(&host->buffer, 0);
    if (!code_page_from_utf8(host->request.alphabet->page, line, &host->buffer, error)) {
        error_prefix(error, "line %ld of %s", file->count + 1, file->name);
        return READ_FAULT;
    }
    if (host->buffer.length > capacity)
        return fail_record(file, "is longer than the record length", error);

    buffer_repeat(&host->buffer, ' ',
                  file->format.kind == RECORDS_FIXED ? capacity - host->buffer.length : 0);
    *record = buffer_bytes(&host->buffer);
    return READ_OK;
}

static ReadResult read_bytes(RecordFile *file, Bytes *record, Error *error)
{
    HostRecordFile *host = (HostRecordFile *)file;
    size_t capacity = record_format_capacity(file->format), length = capacity;
    char word[DESCRIPTOR_LENGTH] = {0};

    if (ungetc(getc(host->input), host->input) == EOF)
        return ferror(host->input) ? fail_record(file, "cannot be read", error) : READ_END;
    if (has_prefix(host) && fread(word, sizeof word, 1, host->input) != 1)
        return fail_record(file, "is cut short", error);
    if (has_prefix(host))
        length = host->request.framing == HOST_PREFIXED
                     ? descriptor_length(word + 2) | descriptor_length(word) << 16
                     : descriptor_length(word) - sizeof word;
    if (length > capacity)
        return fail_record(file, "is longer than the record length", error);

    buffer_truncate(&host->buffer, 0);
    char *data = buffer_extend(&host->buffer, length);
    *record = (Bytes){data, fread(data, 1, length, host->input)};

    bool whole = file->format.kind == RECORDS_FIXED ? record->length == capacity
                                                    : !has_prefix(host) || record->length == length;
    if (!whole)
        return fail_record(file, "is cut short", error);

    if (host->request.command) {
        Doubt doubt = {0};

        record_set_form(
            file, program_gives(host->request.command, &form_unknown, record_page(file), *record, &doubt));
        record_note_doubt(file, doubt, file->count + 1);
    }
    return READ_OK;
}

/* A whole record's binary fields are put back as they are in the image, if a layout says where they lie. */
static Bytes as_mixed(HostRecordFile *host, Bytes record)
{
    RecordFile *file = &host->file;
    const Form *form = record_form(file);
    Doubt doubt = {0};

    if (form->kind == FORM_WHOLE && form->layout) {
        MappedRecord mapped = record_mapped(file, record);

        buffer_truncate(&host->converted, 0);
        record_to_layout(&mapped, form->layout, buffer_extend(&host->converted, record.length), &host->map,
                         &doubt);
        record = buffer_bytes(&host->converted);
        form = forms_recast(&file->forms, form, FORM_MIXED);
    }
    record = program_takes(host->request.command ? host->request.command : &host->forms, &form_unknown,
                           record_page(file), form, record, &doubt);
    record_note_doubt(file, doubt, file->count + 1);
    return record;
}

/* A file is always replaced by another, so its number and its time tell its versions apart. */
uint64_t host_file_version(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return 0;

    int64_t facts[] = {(int64_t)status.st_ino, status.st_size, status.st_mtim.tv_sec, status.st_mtim.tv_nsec};
    return hash_bytes(0, (Bytes){(const char *)facts, sizeof facts});
}

static bool flush(HostRecordFile *host, Error *error)
{
    bool done = safe_file_write(&host->output, buffer_bytes(&host->buffer), error);

    buffer_truncate(&host->buffer, 0);
    return done;
}

static bool write_record(RecordFile *file, Bytes record, Error *error)
{
    HostRecordFile *host = (HostRecordFile *)file;

    if (host->request.framing == HOST_PREFIXED)
        buffer_add(&host->buffer, (Bytes){(char[]){0, 0, (char)(record.length >> 8), (char)record.length},
                                          DESCRIPTOR_LENGTH});
    else if (has_prefix(host))
        descriptor_write(buffer_extend(&host->buffer, DESCRIPTOR_LENGTH), record.length + DESCRIPTOR_LENGTH,
                         0);

    if (host->request.framing == HOST_TEXT) {
        code_page_to_utf8(host->request.alphabet->page, bytes_trim_end(record), &host->buffer);
        buffer_add_byte(&host->buffer, '\n');
    } else {
        buffer_add(&host->buffer, as_mixed(host, record));
    }
    return host->buffer.length < WRITE_BUFFER || flush(host, error);
}

static bool commit(RecordFile *file, Error *error)
{
    HostRecordFile *host = (HostRecordFile *)file;
    const char *path = host->request.path;
    uint64_t before = host_file_version(path);

    if (host->locked && host->request.mode == FILE_APPEND && before != host->opened_version)
        return fail(error, NULL, "%s was changed while it was open, so these changes are not kept",
                    host->request.name);
    if (!flush(host, error) || !safe_file_commit(&host->output, SURVIVE_CRASH, error))
        return false;
    if (host->locked)
        sharing_note_change(host->request.site, path, before, host_file_version(path));
    return true;
}

static void release(RecordFile *file)
{
    HostRecordFile *host = (HostRecordFile *)file;

    if (host->input)
        fclose(host->input);
    if (host->text.name)
        text_file_close(&host->text);
    if (host->output.path)
        safe_file_abandon(&host->output);
    if (host->locked)
        sharing_unlock(host->request.site, host->request.path);
    buffer_free(&host->buffer);
    buffer_free(&host->converted);
    program_forms_free(&host->forms);
    list_free(&host->map);
}

static bool open_input(HostRecordFile *host, Error *error)
{
    host->input = fopen(host->request.path, "rbe");
    return host->input || fail(error, NULL, "cannot read %s: %m", host->request.name);
}

static bool start_reading(HostRecordFile *host, Error *error)
{
    if (host->request.site)
        sharing_note_read(host->request.site, host->request.path, host_file_version(host->request.path));

    host->file.format = record_format_merge(
        host->file.format, host->file.format.kind == RECORDS_VARIABLE ? host->file.format : CARD_FORMAT);
    if (host->request.framing != HOST_TEXT)
        return open_input(host, error);

    TextOptions options = {.page = host->request.alphabet->page};
    if (!text_file_open(&host->text, host->request.path, &options, error))
        return error->kind == ERROR_INPUT && error->line && error_hint(error, "save the file as UTF-8");

    if (host->text.guessed && host->request.diagnostics) {
        error_hint(&host->text.guess, "save the file as UTF-8");
        diagnose(host->request.diagnostics, SEVERITY_WARNING, &host->text.guess);
    }
    host->rest = host->text.content;
    return true;
}

static bool take_turn(HostRecordFile *host, Error *error)
{
    const HostFileRequest *request = &host->request;

    host->locked = sharing_lock(request->site, request->path, error);
    host->opened_version = host_file_version(request->path);
    return host->locked &&
           (request->mode == FILE_APPEND ||
            sharing_check_version(request->site, request->path, host->opened_version, request->name, error));
}

static bool start_writing(HostRecordFile *host, Error *error)
{
    struct stat status;

    if ((host->request.site && !take_turn(host, error)) ||
        !safe_file_open(&host->output, host->request.path, error))
        return false;
    if (stat(host->request.path, &status) == 0)
        fchmod(host->output.descriptor, status.st_mode & ACCESSPERMS);
    if (host->request.mode != FILE_APPEND)
        return true;

    bool done = open_input(host, error);
    while (done && !feof(host->input)) {
        buffer_truncate(&host->buffer,
                        fread(buffer_extend(&host->buffer, WRITE_BUFFER), 1, WRITE_BUFFER, host->input));
        done = ferror(host->input) ? fail(error, NULL, "cannot read %s", host->request.name)
                                   : flush(host, error);
    }
    return done;
}

RecordFile *open_host_file(const HostFileRequest *request, Error *error)
{
    static const RecordMethods lines = {.read = read_line, .release = release};
    static const RecordMethods bytes = {.read = read_bytes, .release = release};
    static const RecordMethods writing = {.write = write_record, .commit = commit, .release = release};
    HostRecordFile *host = allocate(sizeof *host);
    bool reading = request->mode == FILE_READ;

    host->request = *request;
    host->file = (RecordFile){.methods = !reading                        ? &writing
                                         : request->framing == HOST_TEXT ? &lines
                                                                         : &bytes,
                              .format = request->format,
                              .form = reading && request->framing == HOST_TEXT ? &form_whole : NULL,
                              .takes_whole = request->framing == HOST_TEXT,
                              .alphabet = request->alphabet,
                              .device = UNIT_DISK};
    SET_TEXT(host->file.name, request->name);

    if (reading ? start_reading(host, error) : start_writing(host, error))
        return &host->file;
    record_abandon(&host->file);
    return NULL;
}
