#include "supervisor/services/standard.h"

#include "base/messages/native.h"
#include "supervisor/services/values.h"

/* NULL if the request has no such value. */
static const char *text_at(const ServiceCall *call, size_t index)
{
    return index < call->count ? call->values[index].data : NULL;
}

static bool number_at(const ServiceCall *call, size_t index, long highest, long *number, Error *error)
{
    return index >= call->count || bytes_to_number(call->values[index], 10, highest, number) ||
           fail(error, MSG_PROGRAM_CANCELED, "a service was given '%s' for a number from 0 to %ld",
                text_at(call, index), highest);
}

ReadResult service_has_file(ServiceCall *call, Error *error)
{
    return answer_unless_failed(step_has_file(call->step, text_at(call, 0)) ||
                                    fail(error, NULL, "the job has no file %s", text_at(call, 0)),
                                error);
}

static ReadResult find_description(ServiceCall *call, DdDescription *description, Error *error)
{
    long part = 0;

    if (!number_at(call, 1, INT32_MAX, &part, error))
        return READ_FAULT;
    return answer_unless_failed(step_describe(call->step, text_at(call, 0), (size_t)part, description, error),
                                error);
}

ReadResult service_describe(ServiceCall *call, Error *error)
{
    static const char *const media[] = {[MEDIUM_DISK] = "disk",
                                        [MEDIUM_TAPE] = "tape",
                                        [MEDIUM_IN_STREAM] = "in-stream",
                                        [MEDIUM_SYSOUT] = "sysout",
                                        [MEDIUM_DUMMY] = "dummy",
                                        [MEDIUM_HOST_FILE] = "path",
                                        [MEDIUM_PRODUCT_LIBRARY] = "library"};

    DdDescription dd;
    char format[8];
    ReadResult found = find_description(call, &dd, error);
    if (found != READ_OK)
        return found;

    record_format_name(dd.format, format);
    pack_text(call->answer, media[dd.medium]);
    pack_text(call->answer, dd.entry.name);
    pack_text(call->answer, dd.member);
    pack_text(call->answer, format);
    answer_number(call, (long)dd.format.record_length);
    answer_number(call, (long)dd.format.block_size);
    answer_number(call, (long)dd.parts);
    return READ_OK;
}

ReadResult service_whole_description(ServiceCall *call, Error *error)
{
    DdDescription description;
    ReadResult found = find_description(call, &description, error);

    if (found == READ_OK)
        pack_dd_description(call->answer, description);
    return found;
}

ReadResult service_find_member(ServiceCall *call, Error *error)
{
    long kind = 0;
    Member member;
    if (!number_at(call, 0, LIBRARY_KINDS - 1, &kind, error))
        return READ_FAULT;

    ReadResult found = step_find_member(call->step, (LibraryKind)kind, text_at(call, 1), &member, error);
    if (found == READ_OK) {
        pack_member(call->answer, member);
        member_free(&member);
    }
    return found;
}

ReadResult service_allocate(ServiceCall *call, Error *error)
{
    LIST(const char *) operands = {0};
    const char *name = text_at(call, 0);
    char unused[DD_NAME_LENGTH + 1];

    if (!name[0]) {
        step_unused_name(call->step, unused);
        name = unused;
    }
    for (size_t i = 1; i < call->count; i++)
        list_add(&operands, text_at(call, i));

    AllocationRequest request = {.name = name, .operands = operands.items, .parts = operands.count};
    bool allocated = step_allocate(call->step, &request, error);

    list_free(&operands);
    pack_text(call->answer, name);
    return answer_unless_failed(allocated, error);
}

ReadResult service_free(ServiceCall *call, Error *error)
{
    return answer_unless_failed(step_free(call->step, text_at(call, 0), text_at(call, 1), error), error);
}

ReadResult service_say(ServiceCall *call, Error *error)
{
    Console *console = call->step->job->console;

    console_say(console, "%s", text_at(call, 0));
    return console_is_working(console, error) ? READ_OK : READ_FAULT;
}

ReadResult service_ask(ServiceCall *call, Error *error)
{
    Console *console = call->step->job->console;
    const char *reply = console_ask(console, text_at(call, 0), text_at(call, 1));

    if (!console_is_working(console, error))
        return READ_FAULT;

    pack_text(call->answer, reply);
    return answer_unless_failed(reply || fail(error, NULL, "nobody answered"), error);
}

ReadResult service_call(ServiceCall *call, Error *error)
{
    int code = 0;
    ReadResult result = step_call(call->step, text_at(call, 0),
                                  call->count > 1 ? call->values[1] : bytes_of(""), &code, error);

    answer_number(call, code);
    return result;
}
