/* A node's stand-ins for the files that its controller has open. */
#include "datasets/direct_file.h"
#include "jcl/remote/node.h"

typedef struct {
    RecordFile file;
    RecordMethods methods;
    DirectAccess direct;
    RemoteNode *node;
    size_t number;
    bool closed;
    FormStream read, written;
    Buffer batch;
    Unpacker unread; /* of the batch */
} StandIn;

static Buffer *call_about(RecordFile *file, CallKind kind)
{
    StandIn *stand_in = (StandIn *)file;
    Buffer *call = node_call(stand_in->node, kind);

    pack_number(call, stand_in->number);
    if (file->direct)
        PACK_VALUE(call, file->direct->position);
    return call;
}

static ReadResult fetch_batch(StandIn *stand_in, Error *error)
{
    Unpacker answer;

    call_about(&stand_in->file, CALL_READ);
    ReadResult result = node_ask(stand_in->node, &answer, error);
    if (result != READ_OK)
        return result;

    buffer_truncate(&stand_in->batch, 0);
    buffer_add(&stand_in->batch, answer.rest);
    stand_in->unread = (Unpacker){.rest = buffer_bytes(&stand_in->batch)};
    return READ_OK;
}

/* A card's place must last as long as the job. */
static void take_place(StandIn *stand_in)
{
    Place *place = &stand_in->file.place;
    long line = (long)unpack_number(&stand_in->unread);
    const char *deck = line ? unpack_text(&stand_in->unread) : NULL;

    if (deck && (!place->file || !text_equal(deck, place->file)))
        place->file = arena_text(&stand_in->node->described.job.arena, deck);
    *place = (Place){deck ? place->file : NULL, line};
}

static ReadResult read_record(RecordFile *file, Bytes *record, Error *error)
{
    StandIn *stand_in = (StandIn *)file;
    ReadResult result = stand_in->unread.rest.length ? READ_OK : fetch_batch(stand_in, error);
    if (result != READ_OK)
        return result;

    unpack_form(&stand_in->unread, &stand_in->read, file);
    *record = unpack_bytes(&stand_in->unread);
    take_place(stand_in);
    stand_in->direct.position++;
    if (!stand_in->unread.damaged)
        return READ_OK;

    fail_site(error, "the records of %s were garbled on their way to the node", file->name);
    return READ_FAULT;
}

static bool post_records(RecordFile *file, CallKind kind, Bytes records, Error *error)
{
    Buffer *call = call_about(file, kind);

    pack_form(call, &((StandIn *)file)->written, file);
    pack_bytes(call, records);
    return node_post(((StandIn *)file)->node, error);
}

static bool write_record(RecordFile *file, Bytes record, Error *error)
{
    bool posted = post_records(file, CALL_WRITE, record, error);

    ((StandIn *)file)->direct.position++;
    return posted;
}

static bool write_many(RecordFile *file, Bytes records, Error *error)
{
    size_t length = file->format.record_length;
    size_t piece = (BATCH_BYTES / length + 1) * length;

    for (; records.length; records = bytes_from(records, piece)) {
        if (!post_records(file, CALL_WRITE_MANY, bytes_slice(records, 0, piece), error))
            return false;
    }
    return true;
}

static bool rewrite_record(RecordFile *file, Bytes record, Error *error)
{
    return post_records(file, CALL_REWRITE, record, error);
}

static ReadResult search(RecordFile *file, const TrackSearch *wanted, Error *error)
{
    Unpacker answer;

    PACK_VALUE(call_about(file, CALL_SEARCH), *wanted);
    ReadResult found = node_ask(((StandIn *)file)->node, &answer, error);
    if (found != READ_FAULT)
        UNPACK_VALUE(&answer, file->direct->position);
    return found;
}

static bool end_file(RecordFile *file, CallKind kind, Error *error)
{
    StandIn *stand_in = (StandIn *)file;
    Unpacker answer;

    stand_in->closed = true;
    call_about(file, kind);
    return node_ask(stand_in->node, &answer, error) == READ_OK;
}

static bool commit(RecordFile *file, Error *error)
{
    return end_file(file, CALL_CLOSE, error);
}

static void release(RecordFile *file)
{
    StandIn *stand_in = (StandIn *)file;
    Error ignored; /* if the controller fails or has gone, the step ends anyway */

    if (!stand_in->closed)
        end_file(file, CALL_ABANDON, &ignored);
    forms_free(&stand_in->read.forms);
    forms_free(&stand_in->written.forms);
    buffer_free(&stand_in->batch);
}

static RecordFile *make_stand_in(RemoteNode *node, const FileFacts *facts, const CodePage *page)
{
    StandIn *stand_in = allocate(sizeof *stand_in);

    *stand_in = (StandIn){.file = {.methods = &stand_in->methods,
                                   .format = facts->format,
                                   .device = facts->device,
                                   .page = page,
                                   .shared = facts->shared,
                                   .outlives_abend = facts->outlives_abend,
                                   .direct = facts->is_direct ? &stand_in->direct : NULL},
                          .methods = {.read = facts->reads ? read_record : NULL,
                                      .write = facts->writes ? write_record : NULL,
                                      .write_many = facts->writes && !facts->is_direct ? write_many : NULL,
                                      .rewrite = facts->rewrites ? rewrite_record : NULL,
                                      .commit = commit,
                                      .release = release},
                          .direct = {facts->records, facts->position, search},
                          .node = node,
                          .number = facts->number};
    SET_TEXT(stand_in->file.name, facts->name);
    return &stand_in->file;
}

RecordFile *node_open_file(FileTable *table, const FileRequest *request, Error *error)
{
    RemoteNode *node = (RemoteNode *)table;
    Unpacker answer;
    FileFacts facts;
    KeyedPlace place;

    pack_file_request(node_call(node, CALL_OPEN), request);
    if (node_ask(node, &answer, error) != READ_OK)
        return NULL;

    UNPACK_VALUE(&answer, facts);
    RecordFile *file = make_stand_in(node, &facts, unpack_page(&answer));
    unpack_form(&answer, &((StandIn *)file)->read, file);
    if (!facts.is_keyed)
        return file;

    UNPACK_VALUE(&answer, place);
    return keyed_records_open_copy(&node->described.site, &place, facts.mode, file, error);
}
