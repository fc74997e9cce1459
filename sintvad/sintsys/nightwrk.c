/* NIGHTWRK: a dialogue that corrects books and composes jobs. Commands come from cards, then the console. */
#include <string.h>

#include "sintvad/sintsys/corrections.h"
#include "sintvad/sintsys/work_tape.h"
#include "sintvad/sintvad.h"

#define PROMPT "NIGHTWRK READY"

/* The last of several --reply rules answers for ever. */
enum { MOST_REPEATS = 20 };

typedef struct {
    Step *step;
    OpenBook book;
    Buffer job;       /* cards being composed */
    Buffer submitted; /* cards for the reader, once the dialogue has ended well */
    bool at_console, ended;
} Dialogue;

typedef struct {
    const char *name, *operands;
    /* `rest` starts one blank after the command's name. A wrong command is an input error. */
    bool (*run)(Dialogue *dialogue, Bytes rest, Error *error);
    bool needs_book;
} DialogueCommand;

static void say(Dialogue *dialogue, const char *format, ...) PRINTF_LIKE(2, 3);

static void say(Dialogue *dialogue, const char *format, ...)
{
    Buffer line = {0};

    va_list arguments;
    va_start(arguments, format);
    buffer_format_list(&line, format, arguments);
    va_end(arguments);

    step_print(dialogue->step, "  %s", buffer_text(&line));
    if (dialogue->at_console)
        console_say(dialogue->step->job->console, "%s", buffer_text(&line));
    buffer_free(&line);
}

static void show_card(Dialogue *dialogue, size_t index)
{
    long number = dialogue->book.cards.items[index].number;
    Bytes text = open_book_text(&dialogue->book, index);

    if (number == NEW_CARD)
        say(dialogue, " NEW %.*s", SHOW(text));
    else
        say(dialogue, "%04ld %.*s", number, SHOW(text));
}

static bool take_card(Dialogue *dialogue, Bytes *rest, size_t *index, Error *error)
{
    Bytes number = bytes_next_word(rest);

    *rest = bytes_from(*rest, 1);
    return open_book_find(&dialogue->book, number, index, error);
}

static bool take_range(Dialogue *dialogue, Bytes rest, size_t *first, size_t *last, Error *error)
{
    Bytes from = bytes_trim(bytes_split(&rest, ','));

    return open_book_find(&dialogue->book, from, first, error) &&
           open_book_find(&dialogue->book, rest.length ? bytes_trim(rest) : from, last, error) &&
           (*first <= *last ||
            fail_input(error, NULL, "the first card of a range must come before its last"));
}

static bool save_book(Dialogue *dialogue, Bytes rest, Error *error)
{
    (void)rest;
    const Member *member = &dialogue->book.member;
    bool changed = dialogue->book.changed;

    if (!open_book_save(&dialogue->book, dialogue->step, error))
        return false;
    if (changed)
        say(dialogue, "BOOK %s IS SAVED AT LEVEL %d.%d", member->name, member->version, member->modification);
    return true;
}

static bool open_book(Dialogue *dialogue, Bytes rest, Error *error)
{
    if (!save_book(dialogue, rest, error) ||
        !open_book_load(&dialogue->book, dialogue->step, bytes_trim(rest), error))
        return false;

    say(dialogue, "BOOK %s HAS %zu CARDS", dialogue->book.member.name, dialogue->book.cards.count);
    return true;
}

static bool list_cards(Dialogue *dialogue, Bytes rest, Error *error)
{
    size_t first = 0, last = SIZE_MAX;
    if (rest.length && !take_range(dialogue, rest, &first, &last, error))
        return false;

    for (size_t i = first; i <= last && i < dialogue->book.cards.count; i++)
        show_card(dialogue, i);
    return true;
}

/* Cards added after the same one stay in the order in which they were given. */
static bool add_card(Dialogue *dialogue, Bytes rest, Error *error)
{
    OpenBook *book = &dialogue->book;
    size_t index = 0;

    if (bytes_start_with(rest, "TOP"))
        rest = bytes_from(rest, strlen("TOP "));
    else if (take_card(dialogue, &rest, &index, error))
        index++;
    else
        return false;

    while (index < book->cards.count && book->cards.items[index].number == NEW_CARD)
        index++;
    return open_book_insert(book, index, rest, error);
}

static bool replace_card(Dialogue *dialogue, Bytes rest, Error *error)
{
    size_t index;
    return take_card(dialogue, &rest, &index, error) &&
           open_book_replace(&dialogue->book, index, rest, error);
}

static bool delete_cards(Dialogue *dialogue, Bytes rest, Error *error)
{
    size_t first, last;
    if (!take_range(dialogue, rest, &first, &last, error))
        return false;

    open_book_delete(&dialogue->book, first, last);
    return true;
}

static bool change_card(Dialogue *dialogue, Bytes rest, Error *error)
{
    size_t index;
    if (!take_card(dialogue, &rest, &index, error))
        return false;

    Bytes parts = bytes_from(rest, 1), text = open_book_text(&dialogue->book, index);
    Bytes old = rest.length ? bytes_split(&parts, rest.data[0]) : rest;
    Bytes new = rest.length ? bytes_split(&parts, rest.data[0]) : rest;
    if (!old.length || parts.length || old.length + new.length + strlen("///") != rest.length)
        return fail_input(error, NULL, "a change is written /old/new/, with any character for the slashes");

    const char *found = memmem(text.data, text.length, old.data, old.length);
    if (!found)
        return fail_input(error, NULL, "that card does not hold %.*s", SHOW(old));

    size_t before = found - text.data;
    char *changed = arena_format(&dialogue->step->job->arena, "%.*s%.*s%.*s", (int)before, text.data,
                                 SHOW(new), SHOW(bytes_from(text, before + old.length)));
    if (!open_book_replace(&dialogue->book, index, bytes_of(changed), error))
        return false;

    show_card(dialogue, index);
    return true;
}

static bool compose_card(Dialogue *dialogue, Bytes rest, Error *error)
{
    if (rest.length > CARD_COLUMNS)
        return fail_input(error, NULL, "the text has %zu columns, and a card has 80", rest.length);

    cards_add(&dialogue->job, rest);
    return true;
}

static bool compose_book(Dialogue *dialogue, Bytes rest, Error *error)
{
    Member book;
    if (!save_book(dialogue, rest, error) ||
        !source_book_find(dialogue->step, bytes_trim(rest), &book, error))
        return false;

    buffer_add(&dialogue->job, buffer_bytes(&book.content));
    member_free(&book);
    return true;
}

static bool show_job(Dialogue *dialogue, Bytes rest, Error *error)
{
    (void)error;
    for (rest = buffer_bytes(&dialogue->job); rest.length; rest = bytes_from(rest, CARD_COLUMNS))
        say(dialogue, "%.*s", CARD_COLUMNS, rest.data);
    return true;
}

static bool drop_job(Dialogue *dialogue, Bytes rest, Error *error)
{
    (void)rest, (void)error;
    buffer_free(&dialogue->job);
    return true;
}

static bool run_job(Dialogue *dialogue, Bytes rest, Error *error)
{
    Bytes cards = buffer_bytes(&dialogue->job);
    if (!cards.length)
        return fail_input(error, NULL, "no job has been composed");

    buffer_add(&dialogue->submitted, cards);
    if (!bytes_start_with(bytes_from(cards, cards.length - CARD_COLUMNS), "/&"))
        cards_add(&dialogue->submitted, bytes_of("/&"));
    say(dialogue, "A JOB OF %zu CARDS WILL RUN WHEN THE DECK ENDS", cards.length / CARD_COLUMNS);
    return drop_job(dialogue, rest, error);
}

static bool end_dialogue(Dialogue *dialogue, Bytes rest, Error *error)
{
    dialogue->ended = true;
    return save_book(dialogue, rest, error) && (!dialogue->job.length || run_job(dialogue, rest, error));
}

static bool quit_dialogue(Dialogue *dialogue, Bytes rest, Error *error)
{
    dialogue->ended = true;
    return drop_job(dialogue, rest, error);
}

static bool show_help(Dialogue *dialogue, Bytes rest, Error *error);

/* clang-format off */
static const DialogueCommand commands[] = {
    {"BOOK",   "P.NAME",       .run = open_book},
    {"LIST",   "[N[,M]]",      list_cards,   .needs_book = true},
    {"ADD",    "N|TOP TEXT",   add_card,     .needs_book = true},
    {"REP",    "N TEXT",       replace_card, .needs_book = true},
    {"CHANGE", "N /OLD/NEW/",  change_card,  .needs_book = true},
    {"DEL",    "N[,M]",        delete_cards, .needs_book = true},
    {"SAVE",   "",             save_book,    .needs_book = true},
    {"CARD",   "TEXT",         .run = compose_card},
    {"COPY",   "P.NAME",       .run = compose_book},
    {"SHOW",   "",             .run = show_job},
    {"DROP",   "",             .run = drop_job},
    {"RUN",    "",             .run = run_job},
    {"HELP",   "",             .run = show_help},
    {"END",    "",             .run = end_dialogue},
    {"QUIT",   "",             .run = quit_dialogue},
};

/* clang-format on */

static bool show_help(Dialogue *dialogue, Bytes rest, Error *error)
{
    (void)rest, (void)error;
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        say(dialogue, "%s %s", commands[i].name, commands[i].operands);
    return true;
}

static bool obey(Dialogue *dialogue, Bytes line, Error *error)
{
    Bytes rest = bytes_trim_end(line);
    char name[CARD_COLUMNS + 1];

    step_print(dialogue->step, "> %.*s", SHOW(rest));
    bytes_to_text(bytes_next_word(&rest), name, sizeof name);
    text_to_upper(name);
    if (!name[0] || name[0] == '*')
        return true;

    Spelling spelling = {.word = bytes_of(name)};
    for (const DialogueCommand *command = commands; command < commands + COUNT_OF(commands); command++) {
        spelling_offer(&spelling, command->name);
        if (!text_equal(name, command->name))
            continue;

        if (rest.length && !command->operands[0])
            return fail_input(error, NULL, "%s takes no operand", name);
        if (command->needs_book && !dialogue->book.member.name[0])
            return fail_input(error, NULL, "%s needs a book, which BOOK opens", name);
        return command->run(dialogue, bytes_from(rest, 1), error);
    }
    fail_input(error, NULL, "NIGHTWRK has no command %s; HELP lists them", name);
    return error_suggest(error, &spelling);
}

/* The commands after a wrong one were written for a state that has not come about, so the job is cancelled.
 */
static bool obey_cards(Dialogue *dialogue, Error *error)
{
    Card card;
    ReadResult result;

    while ((result = step_read_card(dialogue->step, &card, error)) == READ_OK) {
        bool obeyed = dialogue->ended
                          ? bytes_are_blank(card_bytes(&card)) ||
                                fail(error, NULL, "this command comes after the end of the dialogue")
                          : obey(dialogue, card_bytes(&card), error);
        if (!obeyed) {
            error->kind = error->kind == ERROR_INPUT ? ERROR_JOB : error->kind;
            return error_locate(error, card.place, card_bytes(&card), 0, 0);
        }
    }
    return result == READ_END;
}

/* A person sees a refusal and tries again. A script cannot, so it must not end with a good code. */
static void refuse_reply(Dialogue *dialogue, const Error *error)
{
    Buffer line = {0};

    message_for_listing(error, &line);
    say(dialogue, "%s", buffer_text(&line));
    buffer_free(&line);

    if (!dialogue->step->job->console->operator_input) {
        diagnose(dialogue->step->job->diagnostics, SEVERITY_ERROR, error);
        step_raise_code(dialogue->step, RETURN_ERROR);
    }
}

static bool obey_console(Dialogue *dialogue, Error *error)
{
    Console *console = dialogue->step->job->console;
    const char *previous = "";
    int repeats = 0;

    dialogue->at_console = true;
    while (!dialogue->ended) {
        const char *reply = arena_text(&dialogue->step->job->arena, console_ask(console, PROMPT, "END"));

        repeats = text_equal(reply, previous) ? repeats + 1 : 1;
        previous = reply;
        if (repeats > MOST_REPEATS) {
            fail(error, NULL, "NIGHTWRK has been given the same reply %d times running", MOST_REPEATS);
            return error_hint(error, "the last --reply rule for it must be END or QUIT");
        }

        if (obey(dialogue, bytes_of(reply), error))
            continue;
        if (error->kind != ERROR_INPUT)
            return false;
        refuse_reply(dialogue, error);
    }
    return true;
}

static bool submit_jobs(Dialogue *dialogue, Error *error)
{
    if (!dialogue->submitted.length)
        return true;

    FileRequest request = {.name = "SYSRDR", .mode = FILE_WRITE, .format = CARD_FORMAT};
    RecordFile *reader = step_open(dialogue->step, &request, error);
    return reader && card_file_finish(dialogue->step, reader, buffer_bytes(&dialogue->submitted), error);
}

bool nightwrk_run(Step *step, Error *error)
{
    Dialogue dialogue = {.step = step};

    step_heading(step, "NIGHTWRK   TRANSCRIPT OF THE DIALOGUE");
    bool done =
        obey_cards(&dialogue, error) && obey_console(&dialogue, error) && submit_jobs(&dialogue, error);

    open_book_free(&dialogue.book);
    buffer_free(&dialogue.job);
    buffer_free(&dialogue.submitted);
    return done;
}
