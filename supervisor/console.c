#include "supervisor/console.h"

#include <stdlib.h>
#include <string.h>

bool console_add_rule(Console *console, const char *expression, const char *text, Error *error)
{
    Pattern *pattern = pattern_compile(expression, 0, error);
    if (!pattern)
        return false;

    for (size_t i = 0; i < console->rules.count; i++)
        console->rules.items[i].once |= text_equal(console->rules.items[i].expression, expression);

    list_add(&console->rules,
             (ReplyRule){.pattern = pattern, .expression = copy_text(expression), .text = copy_text(text)});
    return true;
}

void console_free(Console *console)
{
    for (size_t i = 0; i < console->rules.count; i++) {
        pattern_free(console->rules.items[i].pattern);
        free(console->rules.items[i].expression);
        free(console->rules.items[i].text);
    }
    list_free(&console->rules);
    buffer_free(&console->reply);
    buffer_free(&console->last_message);
}

void console_begin_step(Console *console)
{
    console->in_step = true;
}

void console_end_step(Console *console)
{
    console->in_step = console->failed = false;
}

bool console_is_working(const Console *console, Error *error)
{
    if (console->failed)
        *error = console->failure;
    return !console->failed;
}

static const CodePage *page_of(const Console *console)
{
    return console->alphabet ? console->alphabet->page : code_page_default();
}

static void log_line(Console *console, const char *prefix, Bytes text, bool shown)
{
    Buffer line = {0};

    buffer_format(&line, "%-2s ", prefix ? prefix : "");
    code_page_message_to_utf8(page_of(console), text, &line);
    buffer_truncate(&line, bytes_trim_end(buffer_bytes(&line)).length);
    buffer_add_byte(&line, '\n');

    console->lines++;
    if (console->log && !console->failed)
        console->failed =
            !console->log->write(console->log, buffer_bytes(&line), &console->failure) && console->in_step;
    if (console->operator_input && shown)
        fputs(buffer_text(&line), stderr);
    buffer_free(&line);
}

static void log_message(Console *console, Bytes text)
{
    log_line(console, console->prefix, bytes_split(&text, '\n'), true);
    while (text.length)
        log_line(console, "", bytes_split(&text, '\n'), true);
}

void console_say(Console *console, const char *format, ...)
{
    Buffer text = {0};

    va_list arguments;
    va_start(arguments, format);
    buffer_format_list(&text, format, arguments);
    va_end(arguments);

    if (!console->relay.say)
        log_message(console, buffer_bytes(&text));
    else if (!console->failed)
        console->failed = !console->relay.say(console->relay.context, buffer_text(&text), &console->failure);

    buffer_free(&console->last_message);
    console->last_message = text;
}

static const char *reply_by_rule(Console *console, const char *question)
{
    Buffer utf8 = {0};
    const char *reply = NULL;

    code_page_message_to_utf8(page_of(console), bytes_of(question), &utf8);
    for (size_t i = 0; i < console->rules.count && !reply; i++) {
        ReplyRule *rule = &console->rules.items[i];
        if (!rule->spent && pattern_matches(rule->pattern, buffer_bytes(&utf8))) {
            rule->spent = rule->once;
            reply = rule->text;
        }
    }
    buffer_free(&utf8);
    return reply;
}

static const char *reply_by_operator(const Console *console, const char *fallback, char *typed, int size)
{
    if (!console->operator_input)
        return NULL;

    fprintf(stderr, fallback && fallback[0] ? "reply [%s]> " : "reply> ", fallback);
    if (!fgets(typed, size, console->operator_input))
        return NULL;

    typed[strcspn(typed, "\r\n")] = '\0';
    return typed[0] || !fallback ? typed : fallback;
}

/* A program that reads the console has usually put its real question in the message before. */
static const char *put_question(Console *console, const char *question, bool has_default)
{
    char *prompt = copy_text(buffer_text(&console->last_message));

    console_say(console, "%s", question);
    const char *reply = reply_by_rule(console, question);
    if (!reply && !has_default && prompt[0])
        reply = reply_by_rule(console, prompt);

    buffer_truncate(&console->last_message, 0);
    free(prompt);
    return reply;
}

static const char *ask_here(Console *console, const char *question, const char *fallback)
{
    char typed[512];
    const char *ruled = put_question(console, question, fallback);
    const char *spoken = ruled ? NULL : reply_by_operator(console, fallback, typed, sizeof typed);
    const char *reply = ruled ? ruled : spoken ? spoken : fallback;
    if (!reply)
        return NULL;

    Error unconvertible;
    buffer_truncate(&console->reply, 0);
    if (!code_page_from_utf8(page_of(console), bytes_of(reply), &console->reply, &unconvertible)) {
        console_say(console, "REPLY REFUSED: %s", unconvertible.text);
        return fallback;
    }

    char *entry = format_text("REPLY (%s): %s",
                              ruled    ? "RULE"
                              : spoken ? "OPERATOR"
                                       : "DEFAULT",
                              buffer_text(&console->reply));
    log_line(console, "", bytes_of(entry), !spoken);
    free(entry);
    return buffer_text(&console->reply);
}

const char *console_ask(Console *console, const char *question, const char *fallback)
{
    if (!console->relay.ask)
        return ask_here(console, question, fallback);

    buffer_truncate(&console->reply, 0);
    if (console->failed)
        return NULL;

    ReadResult result =
        console->relay.ask(console->relay.context, question, fallback, &console->reply, &console->failure);
    console->failed = result == READ_FAULT;
    return result == READ_OK ? buffer_text(&console->reply) : NULL;
}
