#include "jcl/remote/service.h"

#include "base/messages/remote.h"
#include "jcl/remote/description.h"

static const char *keep_name(Service *service, const char *name)
{
    return arena_text(&service->step->job->arena, name ? name : "?");
}

static ReadResult serve_begin(Service *service, Unpacker *call, Error *error)
{
    const char *theirs = unpack_text(call), *ours = protocol_signature(&service->arena);
    const char *node = unpack_optional_text(call), *slurm_job = unpack_optional_text(call);
    Buffer description = {0};

    if (!text_equal(theirs, ours)) {
        fail_abend(error, ABEND_NOT_STARTED, MSG_REMOTE_NOT_STARTED,
                   "the node's jobdeck speaks %s, and ours %s", theirs, ours);
        return ok_if(error_hint(error, "install one version on the controller and on the nodes"));
    }

    service->node = keep_name(service, node);
    service->slurm_job = keep_name(service, slurm_job);
    description_pack(service->step, service->phase, &description);
    pack_bytes(&service->fields, buffer_bytes(&description));
    buffer_free(&description);
    return READ_OK;
}

static ReadResult serve_flush(Service *service, Unpacker *call, Error *error)
{
    (void)service, (void)call, (void)error;
    return READ_OK;
}

static ReadResult serve_diagnose(Service *service, Unpacker *call, Error *error)
{
    size_t severity = unpack_number(call);
    Error diagnostic;

    (void)error;
    UNPACK_VALUE(call, diagnostic);
    call->damaged |= severity > SEVERITY_ERROR;
    if (!call->damaged)
        diagnose(service->step->job->diagnostics, (Severity)severity, &diagnostic);
    return READ_OK;
}

static ReadResult serve_has_file(Service *service, Unpacker *call, Error *error)
{
    (void)error;
    pack_number(&service->fields, step_has_file(service->step, unpack_text(call)));
    return READ_OK;
}

static ReadResult serve_describe(Service *service, Unpacker *call, Error *error)
{
    const char *name = unpack_text(call);
    size_t part = unpack_number(call);
    DdDescription description;
    if (call->damaged || !step_describe(service->step, name, part, &description, error))
        return READ_FAULT;

    pack_dd_description(&service->fields, description);
    return READ_OK;
}

static ReadResult serve_find_member(Service *service, Unpacker *call, Error *error)
{
    size_t kind = unpack_number(call);
    const char *name = unpack_text(call);
    Member member;

    call->damaged |= kind >= LIBRARY_KINDS;
    ReadResult found =
        call->damaged ? READ_FAULT : step_find_member(service->step, (LibraryKind)kind, name, &member, error);
    if (found == READ_OK) {
        pack_member(&service->fields, member);
        member_free(&member);
    }
    return found;
}

static ReadResult serve_say(Service *service, Unpacker *call, Error *error)
{
    const char *text = unpack_text(call);

    (void)error;
    if (!call->damaged)
        console_say(service->step->job->console, "%s", text);
    return READ_OK;
}

static ReadResult serve_ask(Service *service, Unpacker *call, Error *error)
{
    const char *question = unpack_text(call);
    bool has_fallback = unpack_number(call);
    const char *fallback = unpack_text(call);
    const char *reply =
        call->damaged ? NULL
                      : console_ask(service->step->job->console, question, has_fallback ? fallback : NULL);

    (void)error;
    pack_number(&service->fields, reply != NULL);
    pack_text(&service->fields, reply);
    return READ_OK;
}

static ReadResult serve_end(Service *service, Unpacker *call, Error *error)
{
    (void)error;
    UNPACK_VALUE(call, service->outcome);
    service->ended = !call->damaged;
    return READ_OK;
}

static CallHandler *const handlers[CALL_KINDS] = {
    [CALL_WRITE] = serve_node_write,
    [CALL_WRITE_MANY] = serve_node_write_many,
    [CALL_REWRITE] = serve_node_rewrite,
    [CALL_DIAGNOSE] = serve_diagnose,
    [CALL_FLUSH] = serve_flush,
    [CALL_BEGIN] = serve_begin,
    [CALL_HAS_FILE] = serve_has_file,
    [CALL_DESCRIBE] = serve_describe,
    [CALL_OPEN] = serve_node_open,
    [CALL_READ] = serve_node_read,
    [CALL_SEARCH] = serve_node_search,
    [CALL_CLOSE] = serve_node_close,
    [CALL_ABANDON] = serve_node_abandon,
    [CALL_FIND_MEMBER] = serve_find_member,
    [CALL_SAY] = serve_say,
    [CALL_ASK] = serve_ask,
    [CALL_END] = serve_end,
};

/* A node cannot pass on the failure of these. */
static bool failure_ends_step(size_t kind)
{
    return kind < CALL_FLUSH || kind == CALL_BEGIN || kind == CALL_ABANDON;
}

bool service_serve(Service *service, Bytes message, Buffer *answer, Error *error)
{
    Job *job = service->step->job;
    Unpacker calls = {.rest = message};
    Alphabet alphabet = job->alphabet;
    ReadResult result = READ_OK;
    Error problem = {0};

    /* Before it begins, the node does not know the job's alphabet. */
    unpack_alphabet(&calls, service->node ? &job->alphabet : &alphabet);
    buffer_truncate(&service->fields, 0);

    do {
        size_t kind = unpack_number(&calls);

        calls.damaged |= kind >= CALL_KINDS || (!service->node && kind != CALL_BEGIN);
        result = calls.damaged ? READ_FAULT : handlers[kind](service, &calls, &problem);
        if (calls.damaged)
            return fail_abend(error, ABEND_LOST, MSG_REMOTE_LOST, "the node's message is garbled");
        service->site_failed |= result == READ_FAULT && problem.kind == ERROR_SITE;
        if (result != READ_OK && failure_ends_step(kind)) {
            *error = problem;
            return false;
        }
    } while (calls.rest.length);

    buffer_truncate(answer, 0);
    pack_alphabet(answer, &job->alphabet);
    pack_number(answer, result);
    if (result != READ_OK)
        PACK_VALUE(answer, problem);
    buffer_add(answer, buffer_bytes(&service->fields));
    return true;
}

void service_free(Service *service)
{
    for (size_t i = 0; i < service->files.count; i++) {
        keyed_loan_drop(service->files.items[i].loan);
        forms_free(&service->files.items[i].read.forms);
        forms_free(&service->files.items[i].written.forms);
    }
    keyed_loans_free(&service->loans);
    list_free(&service->files);
    buffer_free(&service->fields);
    arena_free(&service->arena);
}
