/* `jobdeck account forward`: the two ways to another site's reader, and the forwarder that stays. */
#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/account/account.h"
#include "spool/accounting/forwarder.h"
#include "spool/queue.h"

enum { LOOK_SECONDS = 1 };

typedef struct {
    Sink sink;
    const char *address; /* a site's directory, or a command */
} Line;

static volatile sig_atomic_t stopping;

/* A misprint must not make a new site, and lose the cards in it. */
static Site *open_other_site(const char *directory, Error *error)
{
    char *database = format_text("%s/site.db", directory);
    bool exists = file_exists(database);

    free(database);
    if (exists)
        return site_open(directory, SITE_CREATE, error);

    fail_input(error, NULL, "there is no site in %s", directory);
    return NULL;
}

static bool send_to_site(Sink *sink, Bytes file, Error *error)
{
    Site *site = open_other_site(((Line *)sink)->address, error);
    if (!site)
        return false;

    JobNumbers none = {0};
    Deck deck;
    bool taken =
        deck_from_bytes(&deck, "accounting", file, &(DeckOptions){.settings = site->settings}, error) &&
        queue_submit(site, &deck, 1, &(Submittal){.priority = UNSTATED_PRIORITY}, &none, error);

    deck_close(&deck);
    site_close(site);
    return taken;
}

static bool run_with_input(const char *command, int input, int *status, Error *error)
{
    char *const words[] = {"sh", "-c", (char *)command, NULL};
    posix_spawn_file_actions_t actions;
    pid_t process;

    lseek(input, 0, SEEK_SET);
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    int failure = posix_spawn(&process, "/bin/sh", &actions, NULL, words, environ);
    errno = failure;

    bool ran = (!failure && waitpid(process, status, 0) == process) ||
               fail_system(error, "cannot run `%s`", command);
    posix_spawn_file_actions_destroy(&actions);
    return ran;
}

/* The file goes through an unnamed one, where it is whole before the command starts. */
static bool send_through_command(Sink *sink, Bytes file, Error *error)
{
    const char *command = ((Line *)sink)->address;
    FILE *held = tmpfile();
    if (!held)
        return fail_system(error, "cannot make a temporary file");

    int status = 0;
    bool ran = file_write_all(fileno(held), "a temporary file", file, error) &&
               run_with_input(command, fileno(held), &status, error);

    fclose(held); /* nothing was written through the stream */
    return ran &&
           (status == 0 || fail(error, NULL, "`%s` failed, so its cards wait to be sent again", command));
}

static void note_stop(int number)
{
    (void)number;
    stopping = true;
}

/* It outlasts the other site, and tells of a failure once, until a round succeeds. */
static void follow(Invocation *invocation, Forwarder *forwarder)
{
    struct sigaction action = {.sa_handler = note_stop, .sa_flags = SA_RESTART | SA_RESETHAND};
    bool flushes = option_given(invocation, "flush");
    Error error;

    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGINT, &action, NULL);
    for (bool sound = true; !stopping; forwarder->flushing |= flushes) {
        bool was_sound = sound;

        sound = forwarder_send(forwarder, &error);
        if (was_sound && !sound)
            diagnose(&invocation->diagnostics, SEVERITY_WARNING, &error);
        if (!stopping)
            sleep(LOOK_SECONDS);
    }
    forwarder->flushing = true;
}

static bool read_options(const Invocation *invocation, Line *line, Forwarder *forwarder, Error *error)
{
    bool through_command = option_given(invocation, "command");

    *line = (Line){{through_command ? send_through_command : send_to_site}, invocation->arguments.items[0]};
    *forwarder = (Forwarder){
        .reader = &line->sink, .buffers = USUAL_BUFFERS, .flushing = option_given(invocation, "flush")};

    if (bytes_are_blank(bytes_of(line->address)))
        return fail_input(error, NULL, "the reader's name is empty");
    return refuse_other_options(invocation, "command buffers flush follow", error) &&
           option_number(invocation, "buffers", MOST_BUFFERS, &forwarder->buffers, error) &&
           (forwarder->buffers || fail_input(error, NULL, "a file needs at least one buffer"));
}

static bool forward(Invocation *invocation, Error *error)
{
    Forwarder forwarder;
    Line line;

    if (!read_options(invocation, &line, &forwarder, error))
        return false;

    forwarder.site = invocation_site(invocation, SITE_CREATE, error);
    if (!forwarder.site || !forwarder_begin(&forwarder, error))
        return false;
    if (option_given(invocation, "follow"))
        follow(invocation, &forwarder);
    if (!forwarder_send(&forwarder, error) || !forwarder_end(&forwarder, error))
        return false;

    fprintf(stderr, "%ld card%s sent in %ld file%s; %ld waiting\n", forwarder.cards,
            forwarder.cards == 1 ? "" : "s", forwarder.files, forwarder.files == 1 ? "" : "s",
            forwarder.waiting);
    return true;
}

static const Option options[] = {
    {"command", NULL, "READER is a shell command, which gets each file as its input"},
    {"buffers", "N", "how many buffers of 800 bytes make a file (2)"},
    {"flush", NULL, "send the last file too, though it is not full"},
    {"follow", NULL, "go on sending until Ctrl-C or SIGTERM, and then flush"},
    {0},
};

const Command account_forward_command = {
    .name = "forward",
    .arguments = "READER",
    .fewest = 1,
    .most = 1,
    .summary = "send this site's accounting to another site's reader",
    .details = "READER is the other site's directory. Each card is recorded there exactly once, whichever\n"
               "side crashes. A command must exit with 0 only if the other site has taken the file.",
    .example = "jobdeck account forward --flush /srv/central\n"
               "jobdeck account forward --follow --command 'ssh central jobdeck submit -'",
    .options = options,
    .run = forward,
};
