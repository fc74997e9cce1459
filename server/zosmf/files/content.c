/* Reading and writing records. Binary is the stored bytes, and a record is those after a 4-byte length. */
#include <arpa/inet.h>
#include <limits.h>
#include <nettle/sha2.h>
#include <string.h>

#include "admin/transfer/lines.h"
#include "server/zosmf/files/claim.h"

#define DATA_TYPE   "X-IBM-Data-Type"
#define BINARY_HINT "for records that are not text, send " DATA_TYPE ": binary or record"

enum { LENGTH_BYTES = 4, TAG_BYTES = 16 };

typedef enum { AS_TEXT, AS_BINARY, AS_RECORDS } DataType;

typedef struct {
    DataType type;
    const CodePage *page; /* NULL for the data set's own */
    RecordRange range;
    Sink *sink;            /* NULL if only the tag is wanted */
    struct sha256_ctx sum; /* of the records read */
} Reading;

static bool read_data_type(Request *request, DataType *type, const CodePage **page, Error *error)
{
    const char *header = request_header(request, DATA_TYPE);
    const char *page_name = header_parameter(request, DATA_TYPE, "fileEncoding");
    Bytes rest = bytes_of(header ? header : "text");
    Bytes word = bytes_trim(bytes_split(&rest, ';'));

    *type = bytes_among(word, "binary") ? AS_BINARY : bytes_among(word, "record") ? AS_RECORDS : AS_TEXT;
    *page = page_name ? code_page_find(page_name, error) : NULL;
    if (*type == AS_TEXT && !bytes_among(word, "text"))
        return fail_input(error, NULL, DATA_TYPE " is text, binary or record, not %.*s", SHOW(word));
    return !page_name || *page;
}

static bool send_record(const Reading *reading, const Lines *lines, Bytes record, Buffer *piece, Error *error)
{
    uint32_t length = htonl(record.length);

    buffer_truncate(piece, 0);
    if (reading->type == AS_RECORDS)
        buffer_add(piece, (Bytes){(const char *)&length, LENGTH_BYTES});
    if (reading->type != AS_TEXT)
        buffer_add(piece, record);
    else if (!lines_export(lines, record, piece, error))
        return false;
    return reading->sink->write(reading->sink, buffer_bytes(piece), error);
}

static void sum_record(Reading *reading, Bytes record)
{
    uint32_t length = htonl(record.length);

    sha256_update(&reading->sum, sizeof length, (const uint8_t *)&length);
    sha256_update(&reading->sum, record.length, (const uint8_t *)record.data);
}

static bool read_records(Request *request, const Target *target, Reading *reading, Error *error)
{
    RecordFile *file = claim_open(request, target, FILE_READ, NULL, error);
    if (!file)
        return false;

    Lines lines = {file, target->title, reading->page ? reading->page : page_of_records(file),
                   .if_binary = BINARY_HINT};
    ReadResult result = READ_OK;
    Buffer piece = {0};
    Bytes record;

    sha256_init(&reading->sum);
    for (long place = 0; result == READ_OK && place <= reading->range.last; place++) {
        if ((result = record_read(file, &record, error)) != READ_OK || place < reading->range.first)
            continue;

        sum_record(reading, record);
        if (reading->sink && !send_record(reading, &lines, record, &piece, error))
            result = READ_FAULT;
    }
    buffer_free(&piece);
    record_abandon(file);
    return result != READ_FAULT;
}

static const char *finish_tag(Request *request, Reading *reading)
{
    uint8_t digest[TAG_BYTES];
    Buffer hexadecimal = {0};

    sha256_digest(&reading->sum, sizeof digest, digest);
    buffer_add_hex(&hexadecimal, (Bytes){(const char *)digest, sizeof digest});

    const char *tag = arena_text(&request->arena, buffer_text(&hexadecimal));
    buffer_free(&hexadecimal);
    return tag;
}

static const char *compute_tag(Request *request, const Target *target, Error *error)
{
    Reading reading = {.range = {0, LONG_MAX}};

    return read_records(request, target, &reading, error) ? finish_tag(request, &reading) : NULL;
}

/* z/OSMF's tags go without quotation marks, and other clients add them. */
static bool tag_is_among(const char *tag, const char *header)
{
    return text_equal(header, "*") || strstr(header, tag);
}

static bool answer_with_records(Request *request, const Target *target, Reading *reading, Error *error)
{
    const char *known = request_header(request, "If-None-Match");

    reading->sink = respond_with_stream(request, reading->type == AS_TEXT ? TEXT_TYPE : BINARY_TYPE);
    if (!read_records(request, target, reading, error))
        return false;
    if (request_header(request, "X-IBM-Record-Range"))
        return true;

    const char *tag = finish_tag(request, reading);
    response_add_header(request, "ETag", tag);
    return !known || !tag_is_among(tag, known) || respond_empty(request, MHD_HTTP_NOT_MODIFIED);
}

bool files_read(Request *request, Error *error)
{
    NameLocks locks = {.site = request->site};
    Reading reading = {0};
    Target target;
    bool done = refuse_unsupported(request, "search research X-IBM-Obtain-ENQ", error) &&
                read_data_type(request, &reading.type, &reading.page, error) &&
                read_record_range(request, &reading.range, error) &&
                claim_path(request, &locks, TO_READ, &target, error) &&
                answer_with_records(request, &target, &reading, error);

    locks_release(&locks);
    return done;
}

bool files_read_text(Request *request, const char *name, Sink *text, Error *error)
{
    NameLocks locks = {.site = request->site};
    Reading reading = {.type = AS_TEXT, .range = {0, LONG_MAX}, .sink = text};
    Target target;
    bool done = claim_name(request, &locks, name, TO_READ, &target, error) &&
                read_records(request, &target, &reading, error);

    locks_release(&locks);
    return done;
}

static bool finish_writing(RecordFile *file, bool written, Error *error)
{
    if (written)
        return record_close(file, error);

    record_abandon(file);
    return false;
}

static bool write_lines(Request *request, const Target *target, TextFile *text, const CodePage *page,
                        Error *error)
{
    Lines lines = {claim_open(request, target, FILE_WRITE, page, error), target->title, page,
                   .if_binary = BINARY_HINT, .if_long = "the data set is unchanged"};
    long count = 0;

    return lines.file && finish_writing(lines.file, lines_import(&lines, text, &count, error), error);
}

static bool write_text(Request *request, const Target *target, Error *error)
{
    DeckOptions options;
    Alphabet alphabet;
    TextFile text = {0};

    if (!read_text_options(request, header_parameter(request, DATA_TYPE, "fileEncoding"), &options, error) ||
        !deck_options_alphabet(&options, &alphabet, error))
        return false;

    bool done = text_file_from_bytes(&text, "the request", request->body,
                                     &(TextOptions){.encoding = options.encoding}, error) &&
                write_lines(request, target, &text,
                            alphabet.settled ? alphabet.page : text_file_code_page(&text), error);

    text_file_close(&text);
    return done;
}

/* Nothing is padded: blanks would be wrong among packed fields. */
static bool write_next_record(RecordFile *file, DataType type, Bytes *rest, Error *error)
{
    size_t capacity = record_format_capacity(file->format);
    size_t start = type == AS_RECORDS ? LENGTH_BYTES : 0;
    size_t length = type == AS_RECORDS ? bytes_big_endian(bytes_slice(*rest, 0, LENGTH_BYTES))
                                       : bytes_slice(*rest, 0, capacity).length;

    if (start + length > rest->length)
        return fail_input(error, NULL, "the request ends inside record %ld", file->count + 1);
    if (length > capacity || (file->format.kind == RECORDS_FIXED && length != capacity))
        return fail_input(error, NULL, "record %ld has %zu bytes, and a record of %s holds %zu",
                          file->count + 1, length, file->name, capacity);

    Bytes record = bytes_slice(*rest, start, length);
    *rest = bytes_from(*rest, start + length);
    return record_write(file, record, error);
}

static bool write_bytes(Request *request, const Target *target, DataType type, const CodePage *page,
                        Error *error)
{
    const CodePage *own = target->entry.data_set.page ? target->entry.data_set.page : code_page_default();
    RecordFile *file = claim_open(request, target, FILE_WRITE, page ? page : own, error);
    bool written = file;

    for (Bytes rest = request->body; written && rest.length;)
        written = write_next_record(file, type, &rest, error);
    return file && finish_writing(file, written, error);
}

static bool check_unchanged(Request *request, const Target *target, Error *error)
{
    const char *expected = request_header(request, "If-Match");
    if (!expected)
        return true;

    const char *tag = compute_tag(request, target, error);
    if (!tag || tag_is_among(tag, expected))
        return tag;

    fail_input(error, NULL, "%s has changed since it was read", target->title);
    return request_refuse(request, MHD_HTTP_PRECONDITION_FAILED);
}

static bool add_new_tag(Request *request, Target *target, Error *error)
{
    const char *tag = target_parse(request->site, name_in_path(request), target, error)
                          ? compute_tag(request, target, error)
                          : NULL;

    if (tag)
        response_add_header(request, "ETag", tag);
    return tag;
}

static bool replace_records(Request *request, Target *target, Error *error)
{
    const CodePage *page;
    DataType type;
    ReadResult old = target->member[0] ? claim_has_member(request->site, target, error) : READ_OK;

    return old != READ_FAULT && read_data_type(request, &type, &page, error) &&
           check_unchanged(request, target, error) &&
           (type == AS_TEXT ? write_text(request, target, error)
                            : write_bytes(request, target, type, page, error)) &&
           add_new_tag(request, target, error) &&
           respond_empty(request, old == READ_OK ? MHD_HTTP_NO_CONTENT : MHD_HTTP_CREATED);
}

bool files_write(Request *request, Error *error)
{
    const char *type = request_header(request, "Content-Type");
    NameLocks locks = {.site = request->site};
    Target target;

    if (body_is_json(request) && !request_header(request, DATA_TYPE))
        return with_json_body(request, files_run_utility, error);
    if (type && strcasestr(type, "x-ibm-diff-e"))
        return fail_input(error, NULL, "changes in the form of a diff are not supported");

    bool done = refuse_unsupported(request, "X-IBM-Obtain-ENQ X-IBM-Record-Range", error) &&
                claim_path(request, &locks, TO_CHANGE, &target, error) &&
                replace_records(request, &target, error);

    locks_release(&locks);
    return done;
}
