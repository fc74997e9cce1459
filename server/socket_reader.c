#include "server/socket_reader.h"

#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/clock.h"
#include "datasets/sharing.h"
#include "server/http/spill.h"
#include "spool/queue.h"

#define READER_USER "READER"

enum { PIECE_SIZE = 64 * 1024, FOR_EVER = -1, LONGEST_WAIT = 60 * 1000 };

struct SocketReader {
    Site *site;
    int listener;
    int stop; /* readable once the thread is to end */
    pthread_t thread;
};

/* READ_END if the time is up, and READ_FAULT if the reader is to stop. */
static ReadResult await(const SocketReader *reader, int socket, short events, int milliseconds)
{
    struct pollfd watched[] = {{socket, events, 0}, {reader->stop, POLLIN, 0}};
    int ready = TEMP_FAILURE_RETRY(poll(watched, COUNT_OF(watched), milliseconds));

    return ready < 0 || watched[1].revents ? READ_FAULT : ready ? READ_OK : READ_END;
}

static bool await_client(const SocketReader *reader, int client, short events, double due, Error *error)
{
    ReadResult ready = READ_END;

    for (double left; ready == READ_END && (left = 1000 * (due - stopwatch_seconds())) > 0;)
        ready = await(reader, client, events, left < LONGEST_WAIT ? (int)left + 1 : LONGEST_WAIT);
    return ready == READ_OK ||
           fail_input(error, NULL,
                      ready == READ_END ? "the deck did not end within the limit request-seconds"
                                        : "the reader is stopping");
}

static double due_time(const SocketReader *reader)
{
    return stopwatch_seconds() + (double)settings_limit(reader->site->settings, "request-seconds");
}

static bool receive(const SocketReader *reader, int client, Spill *text, Error *error)
{
    size_t most = settings_limit(reader->site->settings, "request-bytes");
    char piece[PIECE_SIZE];

    for (double due = due_time(reader); await_client(reader, client, POLLIN, due, error);) {
        ssize_t length = read(client, piece, sizeof piece);

        if (length == 0)
            return true;
        if (length < 0)
            return fail_input(error, NULL, "the connection broke: %s", strerror(errno));
        if (text->length + length > most)
            return fail_input(error, NULL, "the deck is longer than the limit request-bytes, %zu", most);
        if (!text->sink.write(&text->sink, (Bytes){piece, length}, error))
            return false;
    }
    return false;
}

/* Any web page can have a browser send bytes to a port, and they may hold cards. But no HTTP request starts
 * like this, and the browser's binary protocols hold zero bytes. */
static bool check_is_deck(Bytes text, Error *error)
{
    bool starts_well =
        bytes_start_with(text, "//") || bytes_start_with(text, "/*") || bytes_start_with(text, "* $$ ");

    return (starts_well && !memchr(text.data, 0, text.length)) ||
           fail_input(error, NULL, "a deck is text that starts with //, /* or * $$");
}

static bool submit(Site *site, Bytes text, JobNumbers *numbers, Error *error)
{
    Deck deck;
    if (!deck_from_bytes(&deck, READER_USER, text,
                         &(DeckOptions){.settings = site->settings, .encoding = "UTF-8"}, error))
        return false;

    json_t *options = json_pack("{ss}", "user", READER_USER);
    bool done =
        queue_submit(site, &deck, 1, &(Submittal){options, .priority = UNSTATED_PRIORITY}, numbers, error);

    json_decref(options);
    deck_close(&deck);
    return done;
}

/* The client need not be listening. */
static void reply(const SocketReader *reader, int client, Bytes text)
{
    Error unheard; /* it could be told only to that client */

    for (double due = due_time(reader); text.length;) {
        ssize_t sent = send(client, text.data, text.length, MSG_DONTWAIT | MSG_NOSIGNAL);

        if (sent >= 0)
            text = bytes_from(text, sent);
        else if (errno != EAGAIN || !await_client(reader, client, POLLOUT, due, &unheard))
            return;
    }
}

static void serve(SocketReader *reader, int client)
{
    Spill spill = spill_start(reader->site);
    JobNumbers numbers = {0};
    Buffer answer = {0};
    Error error = {0};
    Bytes text;
    bool done = receive(reader, client, &spill, &error) && spill_view(&spill, &text, &error) &&
                check_is_deck(text, &error) && submit(reader->site, text, &numbers, &error);

    sharing_end(reader->site);
    for (size_t i = 0; done && i < numbers.count; i++) {
        char id[JOB_ID_SIZE];

        job_id_format(numbers.items[i], id);
        buffer_format(&answer, "%s\n", id);
    }
    if (!done) {
        buffer_format(&answer, "error: %s\n", error.text);
        fprintf(stderr, "jobdeckd: the socket reader refused a deck: %s\n", error.text);
    }

    reply(reader, client, buffer_bytes(&answer));
    buffer_free(&answer);
    list_free(&numbers);
    spill_free(&spill);
}

static void *read_decks(void *context)
{
    SocketReader *reader = context;

    while (await(reader, reader->listener, POLLIN, FOR_EVER) == READ_OK) {
        int client = accept4(reader->listener, NULL, NULL, SOCK_CLOEXEC);
        if (client < 0)
            continue;

        serve(reader, client);
        close(client);
    }
    return NULL;
}

static void free_reader(SocketReader *reader)
{
    close(reader->listener);
    close(reader->stop);
    site_close(reader->site);
    free(reader);
}

SocketReader *socket_reader_start(const char *site_directory, int listener, Error *error)
{
    SocketReader *reader = allocate(sizeof *reader);

    reader->listener = listener;
    reader->site = site_open(site_directory, SITE_CREATE, error);
    reader->stop = eventfd(0, EFD_CLOEXEC);
    if (reader->site && reader->stop >= 0 &&
        (errno = pthread_create(&reader->thread, NULL, read_decks, reader)) == 0)
        return reader;

    if (reader->site)
        fail_system(error, "cannot start the socket reader");
    free_reader(reader);
    return NULL;
}

void socket_reader_stop(SocketReader *reader)
{
    if (!reader)
        return;

    eventfd_write(reader->stop, 1);
    pthread_join(reader->thread, NULL);
    free_reader(reader);
}
