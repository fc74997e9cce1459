#include "jcl/remote/controller.h"

#include "base/messages/remote.h"
#include "jcl/remote/description.h"

static const char *keep_name(Controller *controller, const char *name)
{
    return arena_text(&controller->step->job->arena, name ? name : "?");
}

static ReadResult serve_begin(Controller *controller, Unpacker *call, Error *error)
{
    const char *theirs = unpack_text(call), *ours = protocol_signature(&controller->arena);
    const char *node = unpack_optional_text(call), *slurm_job = unpack_optional_text(call);
    Buffer description = {0};

    if (!text_equal(theirs, ours)) {
        fail_abend(error, ABEND_NOT_STARTED, MSG_REMOTE_NOT_STARTED,
                   "the node's jobdeck speaks %s, and ours %s", theirs, ours);
        return ok_if(error_hint(error, "install one version on the controller and on the nodes"));
    }

    controller->node = keep_name(controller, node);
    controller->slurm_job = keep_name(controller, slurm_job);
    description_pack(controller->step, controller->phase, &description);
    pack_bytes(&controller->fields, buffer_bytes(&description));
    buffer_free(&description);
    return READ_OK;
}

static ReadResult serve_flush(Controller *controller, Unpacker *call, Error *error)
{
    (void)controller, (void)call, (void)error;
    return READ_OK;
}

static ReadResult serve_diagnose(Controller *controller, Unpacker *call, Error *error)
{
    size_t severity = unpack_number(call);
    Error diagnostic;

    (void)error;
    UNPACK_VALUE(call, diagnostic);
    call->damaged |= severity > SEVERITY_ERROR;
    if (!call->damaged)
        diagnose(controller->step->job->diagnostics, (Severity)severity, &diagnostic);
    return READ_OK;
}

static ReadResult serve_request(Controller *controller, Unpacker *call, Error *error)
{
    Bytes request = unpack_bytes(call);

    return call->damaged ? READ_FAULT
                         : step_serve_node(controller->step, request, &controller->fields, error);
}

static ReadResult serve_end(Controller *controller, Unpacker *call, Error *error)
{
    (void)error;
    UNPACK_VALUE(call, controller->outcome);
    controller->ended = !call->damaged;
    return READ_OK;
}

static CallHandler *const handlers[CALL_KINDS] = {
    [CALL_WRITE] = serve_node_write,
    [CALL_WRITE_MANY] = serve_node_write_many,
    [CALL_REWRITE] = serve_node_rewrite,
    [CALL_DIAGNOSE] = serve_diagnose,
    [CALL_FLUSH] = serve_flush,
    [CALL_BEGIN] = serve_begin,
    [CALL_OPEN] = serve_node_open,
    [CALL_READ] = serve_node_read,
    [CALL_SEARCH] = serve_node_search,
    [CALL_CLOSE] = serve_node_close,
    [CALL_ABANDON] = serve_node_abandon,
    [CALL_SERVICE] = serve_request,
    [CALL_END] = serve_end,
};

/* A node cannot pass on the failure of these. */
static bool failure_ends_step(size_t kind)
{
    return kind < CALL_FLUSH || kind == CALL_BEGIN || kind == CALL_ABANDON;
}

bool controller_serve(Controller *controller, Bytes message, Buffer *answer, Error *error)
{
    Job *job = controller->step->job;
    Unpacker calls = {.rest = message};
    Alphabet alphabet = job->alphabet;
    ReadResult result = READ_OK;
    Error problem = {0};

    /* Before it begins, the node does not know the job's alphabet. */
    unpack_alphabet(&calls, controller->node ? &job->alphabet : &alphabet);
    buffer_truncate(&controller->fields, 0);

    do {
        size_t kind = unpack_number(&calls);

        calls.damaged |= kind >= CALL_KINDS || (!controller->node && kind != CALL_BEGIN);
        result = calls.damaged ? READ_FAULT : handlers[kind](controller, &calls, &problem);
        if (calls.damaged)
            return fail_abend(error, ABEND_LOST, MSG_REMOTE_LOST, "the node's message is garbled");
        controller->site_failed |= result == READ_FAULT && problem.kind == ERROR_SITE;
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
    buffer_add(answer, buffer_bytes(&controller->fields));
    return true;
}

void controller_free(Controller *controller)
{
    for (size_t i = 0; i < controller->files.count; i++) {
        remote_use_abandon(controller->files.items[i].use);
        forms_free(&controller->files.items[i].read.forms);
        forms_free(&controller->files.items[i].written.forms);
    }
    keyed_copies_free(&controller->copies);
    list_free(&controller->files);
    buffer_free(&controller->fields);
    arena_free(&controller->arena);
}
