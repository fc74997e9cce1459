/* The half of controller.h that serves files. */
#include "datasets/direct_file.h"
#include "jcl/remote/controller.h"

static FileFacts facts_of(const RecordFile *file, size_t number)
{
    FileFacts facts = {.number = number,
                       .format = file->format,
                       .device = file->device,
                       .reads = file->methods->read,
                       .writes = file->methods->write,
                       .rewrites = file->methods->rewrite,
                       .shared = file->shared,
                       .outlives_abend = file->outlives_abend,
                       .is_keyed = keyed_records_facts(file),
                       .is_direct = file_is_direct(file)};

    SET_TEXT(facts.name, file->name);
    if (facts.is_keyed)
        facts.mode = keyed_records_mode(file);
    if (facts.is_direct) {
        facts.records = direct_file_records(file);
        facts.position = direct_file_position(file);
    }
    return facts;
}

/* Not where the next reader goes on from the last record that this one took. */
static bool may_read_ahead(const RecordFile *file, const FileRequest *request)
{
    return request->mode == FILE_READ && !file->shared && !file_is_direct(file) &&
           (file->device != UNIT_TAPE || request->rewind == REWIND_BOTH);
}

static size_t free_number(Controller *controller)
{
    size_t number = 0;

    while (number < controller->files.count && controller->files.items[number].file)
        number++;
    if (number == controller->files.count)
        list_add(&controller->files, (NodeFile){0});
    return number;
}

ReadResult serve_node_open(Controller *controller, Unpacker *call, Error *error)
{
    FileRequest request = unpack_file_request(call, &controller->arena);
    RecordFile *file = call->damaged ? NULL : step_open(controller->step, &request, error);
    if (!file)
        return READ_FAULT;

    FileFacts facts = facts_of(file, free_number(controller));
    KeyedPlace place;
    RemoteUse *use = facts.is_keyed ? remote_use_begin(&controller->copies, file, &place, error) : NULL;
    if (facts.is_keyed && !use) {
        step_abandon(controller->step, file);
        return READ_FAULT;
    }

    controller->files.items[facts.number] =
        (NodeFile){file, use, .reads_ahead = may_read_ahead(file, &request)};
    PACK_VALUE(&controller->fields, facts);
    pack_page(&controller->fields, file->page);
    pack_form(&controller->fields, &controller->files.items[facts.number].read, file);
    if (use)
        PACK_VALUE(&controller->fields, place);
    return READ_OK;
}

/* NULL if the call is damaged. A direct file is put where the node has it, or else at its end. */
static NodeFile *file_of(Controller *controller, Unpacker *call)
{
    size_t number = unpack_number(call);

    call->damaged |= number >= controller->files.count || !controller->files.items[number].file;
    if (call->damaged)
        return NULL;

    NodeFile *served = &controller->files.items[number];
    DirectAccess *direct = served->file->direct;
    if (direct) {
        UNPACK_VALUE(call, direct->position);
        if (direct->position < 0 || direct->position > direct->records)
            direct->position = direct->records;
    }
    return call->damaged ? NULL : served;
}

static void pack_record(Buffer *packed, NodeFile *served, Bytes record)
{
    Place place = served->file->place;
    size_t line = place.file ? (size_t)place.line : 0;

    pack_form(packed, &served->read, served->file);
    pack_bytes(packed, record);
    pack_number(packed, line);
    if (line)
        pack_text(packed, place.file);
}

ReadResult serve_node_read(Controller *controller, Unpacker *call, Error *error)
{
    NodeFile *served = file_of(controller, call);
    Buffer *batch = &controller->fields;
    Bytes record;
    if (!served)
        return READ_FAULT;

    while (served->pending == READ_OK && batch->length < (served->reads_ahead ? BATCH_BYTES : 1)) {
        served->pending = record_read(served->file, &record, &served->fault);
        if (served->pending == READ_OK)
            pack_record(batch, served, record);
    }
    if (batch->length)
        return READ_OK;

    ReadResult result = served->pending;
    served->pending = READ_OK;
    *error = served->fault;
    return result;
}

typedef bool Writer(RecordFile *file, Bytes records, Error *error);

static ReadResult put(Controller *controller, Unpacker *call, Writer *writer, Error *error)
{
    NodeFile *served = file_of(controller, call);
    if (!served)
        return READ_FAULT;

    unpack_form(call, &served->written, served->file);
    Bytes records = unpack_bytes(call);
    return ok_if(!call->damaged && writer(served->file, records, error));
}

ReadResult serve_node_write(Controller *controller, Unpacker *call, Error *error)
{
    return put(controller, call, record_write, error);
}

ReadResult serve_node_write_many(Controller *controller, Unpacker *call, Error *error)
{
    return put(controller, call, record_write_many, error);
}

ReadResult serve_node_rewrite(Controller *controller, Unpacker *call, Error *error)
{
    return put(controller, call, record_rewrite, error);
}

ReadResult serve_node_search(Controller *controller, Unpacker *call, Error *error)
{
    NodeFile *served = file_of(controller, call);
    TrackSearch search;

    UNPACK_VALUE(call, search);
    call->damaged |= served && !file_is_direct(served->file);
    if (!served || call->damaged)
        return READ_FAULT;

    ReadResult found = direct_file_search(controller->step->job->site, served->file, &search, error);
    PACK_VALUE(&controller->fields, served->file->direct->position);
    return found;
}

/* What a program has committed to a keyed store counts even if it then abandons the file, as it does here. */
static ReadResult end_file(Controller *controller, Unpacker *call, bool closes, Error *error)
{
    NodeFile *served = file_of(controller, call);
    if (!served)
        return READ_FAULT;

    RecordFile *file = served->file;
    bool returned = !served->use || remote_use_end(served->use, error);

    forms_free(&served->read.forms);
    forms_free(&served->written.forms);
    *served = (NodeFile){0};
    if (returned && closes)
        return ok_if(step_close(controller->step, file, error));

    step_abandon(controller->step, file);
    return ok_if(returned);
}

ReadResult serve_node_close(Controller *controller, Unpacker *call, Error *error)
{
    return end_file(controller, call, true, error);
}

ReadResult serve_node_abandon(Controller *controller, Unpacker *call, Error *error)
{
    return end_file(controller, call, false, error);
}
