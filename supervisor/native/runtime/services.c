/* The services of jobdeck.h. */
#include "supervisor/native/runtime/loader.h"

#include <stdio.h>
#include <stdlib.h>

#include "library/packing.h"

enum { LONGEST_REPLY = 1024 };

static struct {
    Buffer request, answer;
    LIST(JobdeckValue) values;
    char reply[LONGEST_REPLY];
} services;

/* The request's name and its first values. `second` may be NULL. */
static void pack_request(const char *name, const char *first, const char *second)
{
    buffer_truncate(&services.request, 0);
    pack_text(&services.request, name);
    if (first)
        pack_text(&services.request, first);
    if (second)
        pack_text(&services.request, second);
}

static bool send_request(void)
{
    Bytes last = channel_post_parts(buffer_bytes(&services.request));

    return channel_ask(MESSAGE_SERVICE, 0, last.data, last.length);
}

static bool ask_for(const char *name, const char *first, const char *second)
{
    pack_request(name, first, second);
    return send_request();
}

/* An empty value follows the last. */
static const JobdeckValue *take_answer(void)
{
    channel_take_answer(&services.answer);
    services.values.count = 0;

    for (Unpacker answer = {.rest = buffer_bytes(&services.answer)}; answer.rest.length && !answer.damaged;) {
        Bytes value = unpack_bytes(&answer);
        list_add(&services.values, (JobdeckValue){value.data, value.length});
    }
    list_add(&services.values, (JobdeckValue){"", 0});
    return services.values.items;
}

const JobdeckValue *jobdeck_service(const char *name, const JobdeckValue *request, size_t count,
                                    size_t *answered)
{
    pack_request(name, NULL, NULL);
    for (size_t i = 0; i < count; i++)
        pack_bytes(&services.request, (Bytes){request[i].data, request[i].length});

    const JobdeckValue *answer = send_request() ? take_answer() : NULL;
    if (answered)
        *answered = answer ? services.values.count - 1 : 0;
    return answer;
}

bool jobdeck_has_file(const char *name)
{
    return ask_for("has_file", name, NULL);
}

bool jobdeck_allocate(const char *name, const char *operands)
{
    return ask_for("allocate", name, operands);
}

bool jobdeck_free(const char *name, const char *disposition)
{
    return ask_for("free", name, disposition);
}

int jobdeck_call(const char *program, const char *parameter)
{
    fflush(stdout);
    return ask_for("call", program, parameter) ? (int)strtol(take_answer()->data, NULL, 10) : -1;
}

void jobdeck_say(const char *text)
{
    pack_request("say", text, NULL);

    Bytes last = channel_post_parts(buffer_bytes(&services.request));
    channel_post(MESSAGE_SERVICE, 0, last.data, last.length);
}

const char *jobdeck_ask(const char *question, const char *fallback)
{
    if (!ask_for("ask", question, fallback))
        return NULL;

    SET_TEXT(services.reply, take_answer()->data);
    return services.reply;
}
