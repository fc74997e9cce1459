/* The catalog, and the records of a data set or of a file on a pack. */
#include "admin/browse/catalog_report.h"
#include "admin/transfer/target.h"
#include "datasets/disk_file.h"
#include "server/console/handlers.h"
#include "server/console/line_window.h"

enum { MOST_ENTRIES = 1000, BYTES_IN_GROUP = 4 };

bool console_data_sets(Request *request, Error *error)
{
    json_t *rows = json_array();
    bool done =
        report_catalog(request->site, request_argument(request, "pattern"), MOST_ENTRIES + 1, rows, error);
    bool more = cut_rows(rows, MOST_ENTRIES);

    return answer(request, done, json_pack("{so sb}", "datasets", rows, "more", more));
}

static RecordFile *open_catalogued(Request *request, const char *name, long *records, Error *error)
{
    Target target;
    if (!found_or_missing(request, target_find(request->site, name, &target, error)))
        return NULL;
    if (target.member[0]) {
        fail_input(error, NULL, "%s is a member, and is shown with its library", target.title);
        return NULL;
    }

    *records = target.entry.kind == ENTRY_DISK ? target.entry.data_set.records : UNCOUNTED;
    return target_read(request->site, &target, error);
}

/* A name in a VTOC is in its file's own code page, so the names are compared as they are shown. */
static const DataSet *file_shown_as(const DataSetList *files, const char *name)
{
    const DataSet *found = NULL;

    for (size_t i = 0; !found && i < files->count; i++) {
        const DataSet *file = &files->items[i];
        Buffer shown = {0};

        code_page_to_printable(file->page ? file->page : code_page_default(), bytes_of(file->name), &shown);
        found = text_equal(buffer_text(&shown), name) ? file : NULL;
        buffer_free(&shown);
    }
    return found;
}

static RecordFile *open_listed(Request *request, const DataSet *file, long *records, Error *error)
{
    *records = file->records;
    if (text_equal(file->organization, "VS"))
        return open_catalogued(request, file->name, records, error);
    if (file->file[0] && bytes_among(bytes_of(file->organization), "SD PS"))
        return disk_file_open(request->site, file, FILE_READ, (RecordFormat){0}, error);

    fail_input(error, NULL, "%s is not a sequential file, so its records cannot be shown", file->name);
    return NULL;
}

static RecordFile *open_on_pack(Request *request, const char *serial, const char *name, long *records,
                                Error *error)
{
    Volume volume;
    DataSetList files = {0};
    bool listed = found_or_missing(request, volume_find(request->site, serial, &volume, error)) &&
                  vtoc_list(request->site, &volume, &files, error);
    const DataSet *found = listed ? file_shown_as(&files, name) : NULL;
    RecordFile *file = found ? open_listed(request, found, records, error) : NULL;

    if (listed && !found)
        found_or_missing(request, fail_input(error, NULL, "pack %s has no file %s", serial, name));
    list_free(&files);
    return file;
}

static void add_line(const RecordFile *file, Bytes record, bool hex, Buffer *line)
{
    for (size_t start = 0; hex && start < record.length; start += BYTES_IN_GROUP) {
        buffer_add_text(line, start ? " " : "");
        buffer_add_hex(line, bytes_slice(record, start, BYTES_IN_GROUP));
    }
    if (!hex)
        code_page_to_printable(file->page ? file->page : code_page_default(), bytes_trim_end(record), line);
    buffer_add_byte(line, '\n');
}

static bool send_records(RecordFile *file, bool hex, LineWindow *window, Error *error)
{
    Buffer line = {0};
    Bytes record;
    ReadResult result;

    while ((result = record_read(file, &record, error)) == READ_OK) {
        buffer_truncate(&line, 0);
        add_line(file, file->count < window->from ? bytes_of("") : record, hex, &line);
        if (!window->sink.write(&window->sink, buffer_bytes(&line), error))
            break;
    }
    buffer_free(&line);
    return result == READ_END;
}

bool console_records(Request *request, Error *error)
{
    const char *name = required_argument(request, "name", error),
               *volume = request_argument(request, "volume");
    if (!name)
        return false;

    long records = 0;
    RecordFile *file = volume ? open_on_pack(request, volume, name, &records, error)
                              : open_catalogued(request, name, &records, error);
    LineWindow window;
    bool done = file && line_window_open(&window, request, records, error) &&
                line_window_answer(&window, request,
                                   send_records(file, request_argument(request, "hex"), &window, error));

    record_abandon(file);
    return done;
}
