/* What a node asks of its controller's services. */
#include "jcl/remote/node.h"

enum { NUMBER_SIZE = 24 };

/* Frees the request. */
static ReadResult send_request(RemoteNode *node, Buffer *request, Unpacker *answer, Error *error)
{
    pack_bytes(node_call(node, CALL_SERVICE), buffer_bytes(request));
    buffer_free(request);
    return node_ask(node, answer, error);
}

/* `second` may be NULL. */
static Buffer request_of(const char *service, const char *first, const char *second)
{
    Buffer request = {0};

    pack_text(&request, service);
    pack_text(&request, first);
    if (second)
        pack_text(&request, second);
    return request;
}

static ReadResult ask_for(void *node, const char *service, const char *first, const char *second,
                          Unpacker *answer, Error *error)
{
    Buffer request = request_of(service, first, second);
    return send_request(node, &request, answer, error);
}

static ReadResult relay_request(void *node, Bytes request, Buffer *values, Error *error)
{
    Unpacker answer;

    pack_bytes(node_call(node, CALL_SERVICE), request);
    ReadResult result = node_ask(node, &answer, error);
    if (result == READ_OK)
        buffer_add(values, answer.rest);
    return result;
}

static bool has_file(FileTable *table, const char *name)
{
    Unpacker answer;
    Error ignored; /* after a fault the file is taken to be there, so that opening it tells of the fault */

    return ask_for(table, "has_file", name, NULL, &answer, &ignored) != READ_END;
}

static bool describe(FileTable *table, const char *name, size_t part, DdDescription *description,
                     Error *error)
{
    char digits[NUMBER_SIZE];
    Unpacker answer;

    snprintf(digits, sizeof digits, "%zu", part);
    if (ask_for(table, "whole_description", name, digits, &answer, error) != READ_OK)
        return false;

    unpack_dd_description(&answer, description);
    return true;
}

static bool refuse_libraries(FileTable *table, const LibraryRequest *request, LibraryChain *chain,
                             Error *error)
{
    (void)table, (void)request, (void)chain;
    return fail(error, NULL, "a program on a node cannot open a library");
}

static ReadResult find_member(FileTable *table, LibraryKind kind, const char *name, Member *member,
                              Error *error)
{
    char digits[NUMBER_SIZE];
    Unpacker answer;

    snprintf(digits, sizeof digits, "%d", (int)kind);
    ReadResult found = ask_for(table, "find_member", digits, name, &answer, error);
    if (found == READ_OK)
        unpack_member(&answer, member);
    return found;
}

static bool allocate_file(FileTable *table, const AllocationRequest *allocation, Error *error)
{
    Buffer request = request_of("allocate", allocation->name, NULL);
    Unpacker answer;

    for (size_t i = 0; i < allocation->parts; i++)
        pack_text(&request, allocation->operands[i]);
    return send_request((RemoteNode *)table, &request, &answer, error) == READ_OK;
}

static bool release_file(FileTable *table, const char *name, const char *disposition, Error *error)
{
    Unpacker answer;

    return ask_for(table, "free", name, disposition, &answer, error) == READ_OK;
}

static bool say(void *node, const char *text, Error *error)
{
    Unpacker answer;

    return ask_for(node, "say", text, NULL, &answer, error) == READ_OK;
}

static ReadResult ask(void *node, const char *question, const char *fallback, Buffer *reply, Error *error)
{
    Unpacker answer;
    ReadResult result = ask_for(node, "ask", question, fallback, &answer, error);

    if (result == READ_OK)
        buffer_add(reply, unpack_bytes(&answer));
    return result;
}

void node_connect_services(RemoteNode *node)
{
    node->table.has = has_file;
    node->table.describe = describe;
    node->table.libraries = refuse_libraries;
    node->table.find_member = find_member;
    node->table.allocate = allocate_file;
    node->table.release = release_file;

    node->relay = (ServiceRelay){relay_request, node};
    node->described.step.relay = &node->relay;
    node->described.console.relay = (ConsoleRelay){node, say, ask};
}

ReadResult node_call_on_controller(RemoteNode *node, Step *step, Error *error)
{
    Buffer request = request_of("call", step->program, NULL);
    Unpacker answer;
    long code = 0;

    pack_bytes(&request, step->parameter);
    ReadResult result = send_request(node, &request, &answer, error);
    if (result == READ_OK && !bytes_to_number(unpack_bytes(&answer), 10, INT32_MAX, &code)) {
        fail_site(error, "the controller's answer is garbled");
        return READ_FAULT;
    }
    step->return_code = (int)code;
    return result;
}
