/* Reading and writing records. Binary is their image, and a record is that after a 4-byte length. */
#include <arpa/inet.h>
#include <limits.h>
#include <nettle/sha2.h>
#include <string.h>

#include "admin/transfer/transfer.h"
#include "server/zosmf/files/claim.h"

#define DATA_TYPE   "X-IBM-Data-Type"
#define BINARY_HINT "for records that are not text, send " DATA_TYPE ": binary or record"

enum { TAG_BYTES = 16 };

static const TransferHints header_hints = {
    .not_lines = BINARY_HINT,
    .long_line = "the data set is unchanged",
    .not_text = BINARY_HINT,
    .has_blocks = "send " DATA_TYPE
                  ": binary;descriptors=bdw to variable records; or descriptors=none, if they are data",
    .has_descriptors = "send " DATA_TYPE ": binary;descriptors=rdw; or descriptors=none, if they are data",
    .no_image = DATA_TYPE ": binary;bytes=program gives the stored bytes",
};

typedef struct {
    RecordRange range;
    Export *export;        /* NULL if only the tag is wanted */
    struct sha256_ctx sum; /* of the records read */
} Download;

static bool read_framing(Request *request, Bytes type, Transfer *transfer, Error *error)
{
    const char *given = header_parameter(request, DATA_TYPE, "descriptors");
    Bytes word = bytes_of(given ? given : "none");

    transfer->may_look_blocked = given;
    transfer->framing = bytes_among(type, "record") ? FRAMING_LENGTHS
                        : bytes_among(word, "bdw")  ? FRAMING_BLOCKS
                        : bytes_among(word, "rdw")  ? FRAMING_USUAL
                                                    : FRAMING_NONE;
    if (given && !bytes_among(type, "binary"))
        return fail_input(error, NULL, "descriptors goes only with the data type binary");
    return bytes_among(word, "none rdw bdw") ||
           fail_input(error, NULL, "descriptors is none, rdw or bdw, not %s", given);
}

static bool read_data_type(Request *request, Transfer *transfer, Error *error)
{
    const char *header = request_header(request, DATA_TYPE);
    const char *page = header_parameter(request, DATA_TYPE, "fileEncoding");
    const char *bytes = header_parameter(request, DATA_TYPE, "bytes");
    Bytes rest = bytes_of(header ? header : "text");
    Bytes type = bytes_trim(bytes_split(&rest, ';'));

    transfer->content = bytes_among(type, "text") ? TRANSFER_LINES : bytes ? TRANSFER_BYTES : TRANSFER_IMAGE;
    if (!bytes_among(type, "text binary record"))
        return fail_input(error, NULL, DATA_TYPE " is text, binary or record, not %.*s", SHOW(type));
    if (bytes && !bytes_among(bytes_of(bytes), "program"))
        return fail_input(error, NULL, "bytes takes only the value program, not %s", bytes);

    transfer->text.page = page ? code_page_find(page, error) : NULL;
    return (!page || transfer->text.page) && read_framing(request, type, transfer, error);
}

static Transfer new_transfer(const Request *request)
{
    return (Transfer){
        .site = request->site, .hints = &header_hints, .text.settings = request->site->settings};
}

/* A layout changes the image, so it counts too. */
static void sum_record(Download *download, const Form *form, Bytes record)
{
    uint32_t length = htonl(record.length);

    if (form->layout)
        sha256_update(&download->sum, sizeof form->hash, (const uint8_t *)&form->hash);
    sha256_update(&download->sum, sizeof length, (const uint8_t *)&length);
    sha256_update(&download->sum, record.length, (const uint8_t *)record.data);
}

static bool read_records(RecordFile *file, Download *download, Error *error)
{
    ReadResult result = READ_OK;
    Bytes record;

    sha256_init(&download->sum);
    for (long place = 0; result == READ_OK && place <= download->range.last; place++) {
        if ((result = record_read(file, &record, error)) != READ_OK || place < download->range.first)
            continue;

        sum_record(download, record_form(file), record);
        if (download->export && !export_record(download->export, record, error))
            result = READ_FAULT;
    }
    return result != READ_FAULT;
}

static bool send_records(Request *request, Transfer *transfer, Download *download, Sink *sink, Error *error)
{
    RecordFile *file = claim_read(request, &transfer->target, error);
    Export export;
    if (!file)
        return false;

    download->export = &export;
    bool sent = export_start(&export, transfer, file, sink, error) && read_records(file, download, error);
    sent = export_finish(&export, sent, error);
    download->export = NULL;
    record_abandon(file);
    return sent;
}

static const char *finish_tag(Request *request, Download *download)
{
    uint8_t digest[TAG_BYTES];
    Buffer hexadecimal = {0};

    sha256_digest(&download->sum, sizeof digest, digest);
    buffer_add_hex(&hexadecimal, (Bytes){(const char *)digest, sizeof digest});

    const char *tag = arena_text(&request->arena, buffer_text(&hexadecimal));
    buffer_free(&hexadecimal);
    return tag;
}

static const char *compute_tag(Request *request, const Target *target, Error *error)
{
    Download download = {.range = {0, LONG_MAX}};
    RecordFile *file = claim_read(request, target, error);
    bool read = file && read_records(file, &download, error);

    record_abandon(file);
    return read ? finish_tag(request, &download) : NULL;
}

/* z/OSMF's tags go without quotation marks, and other clients add them. */
static bool tag_is_among(const char *tag, const char *header)
{
    return text_equal(header, "*") || strstr(header, tag);
}

static bool answer_with_records(Request *request, Transfer *transfer, Download *download, Error *error)
{
    const char *known = request_header(request, "If-None-Match");
    Sink *sink = respond_with_stream(request, transfer->content == TRANSFER_LINES ? TEXT_TYPE : BINARY_TYPE);

    if (!send_records(request, transfer, download, sink, error))
        return false;
    if (request_header(request, "X-IBM-Record-Range"))
        return true;

    const char *tag = finish_tag(request, download);
    response_add_header(request, "ETag", tag);
    return !known || !tag_is_among(tag, known) || respond_empty(request, MHD_HTTP_NOT_MODIFIED);
}

bool files_read(Request *request, Error *error)
{
    Transfer transfer = new_transfer(request);
    Download download = {0};
    bool done = refuse_unsupported(request, "search research X-IBM-Obtain-ENQ", error) &&
                read_data_type(request, &transfer, error) &&
                read_record_range(request, &download.range, error) &&
                claim_path(request, TO_READ, &transfer.target, error) &&
                answer_with_records(request, &transfer, &download, error);

    transfer_close(&transfer);
    return done;
}

bool files_read_text(Request *request, const char *name, Sink *text, Error *error)
{
    Transfer transfer = new_transfer(request);
    bool done = claim_name(request, name, TO_READ, &transfer.target, error) &&
                send_records(request, &transfer, &(Download){.range = {0, LONG_MAX}}, text, error);

    transfer_close(&transfer);
    return done;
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

static bool replace_records(Request *request, Transfer *transfer, Error *error)
{
    Target *target = &transfer->target;
    ReadResult old = target->member[0] ? target_find_member(request->site, target, error) : READ_OK;
    const char *page = header_parameter(request, DATA_TYPE, "fileEncoding");

    return old != READ_FAULT && read_data_type(request, transfer, error) &&
           (transfer->content != TRANSFER_LINES ||
            read_text_options(request, page, &transfer->text, error)) &&
           check_unchanged(request, target, error) &&
           transfer_import_bytes(transfer, request->body, "the request", error) &&
           add_new_tag(request, target, error) &&
           respond_empty(request, old == READ_OK ? MHD_HTTP_NO_CONTENT : MHD_HTTP_CREATED);
}

/* The lock keeps the member as it is from the old tag to the new. */
static bool replace_member(Request *request, Transfer *transfer, Error *error)
{
    Target target = transfer->target;
    Library library;

    if (!data_set_library(request->site, &target.entry.data_set, &library, error) ||
        !member_lock(request->site, &library, target.member, error))
        return false;

    bool done = replace_records(request, transfer, error);
    member_unlock(request->site, &library, target.member);
    return done;
}

bool files_write(Request *request, Error *error)
{
    const char *type = request_header(request, "Content-Type");
    Transfer transfer = new_transfer(request);

    if (body_is_json(request) && !request_header(request, DATA_TYPE))
        return with_json_body(request, files_run_utility, error);
    if (type && strcasestr(type, "x-ibm-diff-e"))
        return fail_input(error, NULL, "changes in the form of a diff are not supported");

    bool done = refuse_unsupported(request, "X-IBM-Obtain-ENQ X-IBM-Record-Range", error) &&
                claim_path(request, TO_CHANGE, &transfer.target, error) &&
                claim_check_records(&transfer.target, error) &&
                (transfer.target.member[0] ? replace_member : replace_records)(request, &transfer, error);

    transfer_close(&transfer);
    return done;
}
