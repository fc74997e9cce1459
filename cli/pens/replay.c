/* `pens replay`: each line of the file is played as the command that it is. */
#include "pens/replay.h"

#include <libgen.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli/commands.h"
#include "cli/pens/command.h"

/* A step may be written as it would be typed. */
static char **command_words(const ReplayStep *step)
{
    char **words = step->words;

    words += text_equal(words[0], "jobdeck") && words[1];
    return words + (text_equal(words[0], "pens") && words[1]);
}

static const Command *find_command(const ReplayStep *step, Error *error)
{
    const char *name = command_words(step)[0];
    Spelling spelling = {.word = bytes_of(name)};

    for (const Command *const *command = pens_command.subcommands; *command; command++) {
        if (*command == &pens_replay_command)
            continue;
        if (text_equal((*command)->name, name))
            return *command;
        spelling_offer(&spelling, (*command)->name);
    }
    fail_input(error, NULL, "%s is not a command that a replay can play", name);
    error_suggest(error, &spelling);
    line_locate(step->line, 0, 0, error);
    return NULL;
}

static bool takes_clock(const Command *command)
{
    for (const Option *option = command->options; option && option->name; option++) {
        if (text_equal(option->name, "clock"))
            return true;
    }
    return false;
}

/* A failed job is part of the story. A refused command ends it. */
static bool play_step(Pens *pens, const ReplayStep *step, const char *site, Error *error)
{
    const Command *command = find_command(step, error);
    LIST(char *) words = {0};

    for (char **word = command_words(step); *word; word++)
        list_add(&words, *word);
    if (takes_clock(command))
        list_add(&words, arena_format(&pens->arena, "--clock=%s", step->time));
    list_add(&words, arena_format(&pens->arena, "--site=%s", site));
    list_add(&words, NULL);

    printf("\n> %.*s\n", SHOW(bytes_trim(step->line->text)));
    fflush(stdout);
    int status = command_main(command, (int)words.count - 1, words.items);
    list_free(&words);
    if (status <= EXIT_JOB_FAILED)
        return true;

    fail_input(error, NULL, "the replay stops here");
    error->kind = status == EXIT_SITE_FAILED ? ERROR_SITE : ERROR_INPUT;
    return line_locate(step->line, 0, 0, error);
}

static bool play(Pens *pens, const Replay *script, Error *error)
{
    char *site = realpath(pens->site->directory, NULL);
    const char *folder = dirname(arena_text(&pens->arena, script->path));
    bool playing = (site && chdir(folder) == 0) || fail_system(error, "cannot play in %s", folder);

    for (const ReplayStep *step = script->steps; playing && step < script->steps + script->count; step++) {
        if (step == script->steps || step->time != step[-1].time)
            printf("%s════ %.10s %.5s ════\n", step == script->steps ? "" : "\n", step->time,
                   step->time + sizeof "1977-03-14");
        playing = play_step(pens, step, site, error);
    }
    free(site);
    return playing;
}

static bool replay(Invocation *invocation, Pens *pens, Error *error)
{
    Replay script;

    if (!replay_read(pens, argument_at(invocation, 0), &script, error))
        return false;
    for (size_t i = 0; i < script.count; i++) {
        if (!find_command(&script.steps[i], error))
            return false;
    }

    char *home = getcwd(NULL, 0);
    bool begun = replay_begin(pens, &script, error);
    bool played = begun && play(pens, &script, error);

    if (home && chdir(home) != 0 && played)
        played = fail_system(error, "cannot return to %s", home);
    free(home);
    return begun && replay_end(pens, &script, FIRST_ERROR(played, error)) && played;
}

static bool replay_with_pens(Invocation *invocation, Error *error)
{
    return with_pens(invocation, option_given(invocation, "scratch") ? SITE_SCRATCH : SITE_CREATE, replay,
                     error);
}

const Command pens_replay_command = {
    .name = "replay",
    .arguments = "FILE",
    .fewest = 1,
    .most = 1,
    .summary = "play a dated sequence of hand-ins and batches",
    .details =
        "A date, with a time if you like, sets the clock for the PENS commands below it. Files are\n"
        "sought beside FILE. Playing a file again replaces what it left, unless you have changed that.\n"
        "\n"
        "    1977-03-14\n"
        "    hand-in program PAY pay.for   # a comment\n"
        "    1977-03-14 18:00\n"
        "    batch",
    .example = "jobdeck pens replay examples/pens/week.replay",
    .options = (const Option[]){{"scratch", NULL, "use a new site, and throw it away afterwards"}, {0}},
    .run = replay_with_pens,
};
