/* The program's end of protocol.h. */
#include "supervisor/native/runtime/loader.h"

#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdio_ext.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>

static struct {
    Mailbox *mailbox;
    int attachment;
    char failure[512];
} channel;

void channel_open(void)
{
    channel.mailbox = mmap(NULL, sizeof(Mailbox), PROT_READ | PROT_WRITE, MAP_SHARED, MAILBOX_DESCRIPTOR, 0);
    if (channel.mailbox == MAP_FAILED)
        abort();

    close(MAILBOX_DESCRIPTOR);
    fcntl(SOCKET_DESCRIPTOR, F_SETFD, FD_CLOEXEC);
}

Mailbox *mailbox(void)
{
    return channel.mailbox;
}

static void exchange(void)
{
    char token = 0;
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof(int))];
    struct msghdr answer = {.msg_iov = &(struct iovec){&token, 1},
                            .msg_iovlen = 1,
                            .msg_control = control,
                            .msg_controllen = sizeof control};

    if (TEMP_FAILURE_RETRY(send(SOCKET_DESCRIPTOR, &token, 1, MSG_NOSIGNAL)) != 1 ||
        TEMP_FAILURE_RETRY(recvmsg(SOCKET_DESCRIPTOR, &answer, MSG_CMSG_CLOEXEC)) != 1) {
        __fpurge(stdout);
        jobdeck_abend("S001", "the program closed its channel to the supervisor");
    }

    channel.attachment = -1;
    if (CMSG_FIRSTHDR(&answer))
        memcpy(&channel.attachment, CMSG_DATA(CMSG_FIRSTHDR(&answer)), sizeof(int));
}

void channel_post(MessageKind kind, unsigned subject, const void *data, size_t length)
{
    Mailbox *box = channel.mailbox;
    MessageHead head = {(uint16_t)kind, (uint16_t)subject, (uint32_t)length};

    if (length > LONGEST_MESSAGE)
        jobdeck_abend("S002", "a record or text of %zu bytes is too long", length);
    if (box->outbox_length + sizeof head + length > OUTBOX_SIZE)
        exchange();

    char *end = box->outbox + box->outbox_length;
    memcpy(end, &head, sizeof head);
    if (length)
        memcpy(end + sizeof head, data, length);

    /* A kill at any moment must leave only whole messages. */
    atomic_signal_fence(memory_order_release);
    box->outbox_length += sizeof head + length;
}

bool channel_ask(MessageKind kind, unsigned subject, const void *data, size_t length)
{
    channel_post(kind, subject, data, length);
    exchange();

    if (channel.mailbox->refused)
        snprintf(channel.failure, sizeof channel.failure, "%s", channel.mailbox->inbox);
    return !channel.mailbox->refused;
}

Bytes channel_post_parts(Bytes data)
{
    for (; data.length > LONGEST_MESSAGE; data = bytes_from(data, LONGEST_MESSAGE))
        channel_post(MESSAGE_PART, 0, data.data, LONGEST_MESSAGE);
    return data;
}

void channel_take_answer(Buffer *answer)
{
    buffer_truncate(answer, 0);
    do
        buffer_add(answer, (Bytes){channel.mailbox->inbox, channel.mailbox->inbox_length});
    while (channel.mailbox->has_more && channel_ask(MESSAGE_GET_REST, 0, NULL, 0));
}

int channel_attachment(void)
{
    return channel.attachment;
}

const char *jobdeck_failure(void)
{
    return channel.failure;
}
