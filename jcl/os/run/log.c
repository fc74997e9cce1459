/* The spool remembers a failed write and tells of it when the job ends, so each is ignored here. */
#include "jcl/os/run/log.h"

#include <string.h>

#include "jcl/os/password.h"

static Sink *open_output(const JobRun *run, const char *name, OutputKind kind)
{
    OsJob *job = run->job;
    OutputHeader header = {name, .kind = kind, .class = job->message_class,
                           .first_card = card_store_get(&job->input, 0).place};

    return job->batch->log->open_output(job->batch->log, &header);
}

static void print_list(Printer *printer, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

static void print_list(Printer *printer, const char *format, va_list arguments)
{
    Buffer line = {0};
    Error ignored;

    buffer_format_list(&line, format, arguments);
    printer_print(printer, ASA_SINGLE, buffer_bytes(&line), &ignored);
    buffer_free(&line);
}

static void print(Printer *printer, const char *format, ...) PRINTF_LIKE(2, 3);

static void print(Printer *printer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_list(printer, format, arguments);
    va_end(arguments);
}

void system_message(JobRun *run, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_list(&run->messages, format, arguments);
    va_end(arguments);
}

void allocation_message(JobRun *run, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (run->job->message_level)
        print_list(&run->messages, format, arguments);
    va_end(arguments);
}

void log_line(JobRun *run, const char *format, ...)
{
    Job *job = &run->job->shared;
    Moment now = clock_now(&job->clock);
    Buffer line = {0};

    va_list arguments;
    va_start(arguments, format);
    buffer_format_list(&line, format, arguments);
    va_end(arguments);

    snprintf(run->log_prefix, sizeof run->log_prefix, "%02d.%02d.%02d %s ", now.hour, now.minute, now.second,
             job->id);
    console_say(job->console, "%s", buffer_text(&line));
    buffer_free(&line);
}

void log_error(JobRun *run, Severity severity, const char *subject, const Error *error)
{
    char *text = arena_text(run->arena, error->text);

    text_to_upper(text);
    system_message(run, "%s%s%s - %s", error->code, error->code[0] ? " " : "", subject, text);
    diagnose(run->job->shared.diagnostics, severity, error);
}

const char *step_title(const JobRun *run, const OsStep *step)
{
    const char *inner = step->call ? step->own_name : "";

    return arena_format(run->arena, "%s%s%s%s%s", run->job->shared.name, inner[0] ? " " : "", inner,
                        step->step_name[0] ? " " : "", step->step_name);
}

/* The first two columns tell where a statement came from, and whether it is overridden. */
static void list_statement(Printer *listing, const OsStatement *statement, bool is_job)
{
    char number[16] = "";

    if (statement->number)
        snprintf(number, sizeof number, "%ld", statement->number);
    if (statement->generated)
        print(listing, "%9s //SYSIN     DD *               GENERATED STATEMENT", number);

    for (size_t i = statement->cards.first; i < statement->cards.end; i++) {
        Card card = card_store_get(statement->cards.store, i);

        if (is_job)
            os_hide_password(&card);
        if (statement->kind == STATEMENT_JCL || statement->kind == STATEMENT_COMMENT)
            memset(card.text, statement->mark, statement->override ? 1 : 2);
        if (!bytes_are_blank(bytes_from(card_bytes(&card), 2)))
            print(listing, "%9s %s", i == statement->cards.first ? number : "", card.text);
    }
    if (statement->substitution && !(is_job && strstr(statement->substitution, "PASSWORD=")))
        print(listing, "%9s IEFC653I SUBSTITUTION JCL - %s", "", statement->substitution);
}

static void number_statement(const OsJob *job, Printer *listing, OsStatement *statement, long *number)
{
    statement->number = statement->kind == STATEMENT_JCL ? ++*number : 0;
    if (job->statement_level == 1 || job->problems.any_error || statement == job->statement ||
        (job->statement_level == 2 && statement->mark == '/'))
        list_statement(listing, statement, statement == job->statement);
}

static void list_statements(JobRun *run)
{
    OsJob *job = run->job;
    Printer listing = {.sink = open_output(run, "JESJCL", OUTPUT_LISTING), .alphabet = &job->shared.alphabet};
    long number = 0;
    Error ignored;

    for (size_t i = 0; i < job->statements.count; i++) {
        OsStatement *statement = job->statements.items[i];

        if (statement->override)
            number_statement(job, &listing, statement->override, &number);
        for (statement = statement->overrides ? NULL : statement; statement; statement = statement->addition)
            number_statement(job, &listing, statement, &number);
    }
    for (size_t i = 0; job->typrun == TYPRUN_COPY && i < job->input.count; i++) {
        Card card = card_store_get(&job->input, i);

        os_hide_password(&card);
        print(&listing, "%s", card.text);
    }
    printer_finish(&listing, &ignored);
}

static void list_problems(JobRun *run)
{
    const Problems *problems = &run->job->problems;
    Buffer line = {0};

    if (problems->list.count)
        system_message(run, " STMT NO. MESSAGE");
    for (size_t i = 0; i < problems->list.count; i++) {
        const Problem *problem = &problems->list.items[i];

        buffer_truncate(&line, 0);
        message_for_listing(&problem->error, &line);
        system_message(run, "%9ld %s%s", problem->statement ? problem->statement->number : 0,
                       buffer_text(&line), problem->severity == SEVERITY_ERROR ? "" : " (WARNING)");
    }
    buffer_free(&line);
}

static void keep_input(JobRun *run)
{
    OsJob *job = run->job;
    Sink *input = open_output(run, "INPUT", OUTPUT_INPUT);
    Error ignored;

    for (size_t i = 0; i < job->input.count; i++) {
        Card card = card_store_get(&job->input, i);

        if (i < job->statement->cards.end)
            os_hide_password(&card);
        input->write(input, card_bytes(&card), &ignored);
    }
}

void log_open(JobRun *run)
{
    OsJob *job = run->job;
    Console *console = job->shared.console;
    Moment now = run->started;

    console->log = open_output(run, "JESMSGLG", OUTPUT_LISTING);
    console->alphabet = &job->shared.alphabet;
    console->prefix = run->log_prefix;
    console_say(console, "%17sJ E S 2  J O B  L O G  --  S Y S T E M  J O B D E C K", "");
    log_line(run, "---- %04d-%02d-%02d ----", now.year, now.month, now.day);
    for (size_t i = 0; i < job->notices.count; i++)
        log_line(run, "%s", job->notices.items[i]);

    list_statements(run);
    run->messages =
        (Printer){.sink = open_output(run, "JESYSMSG", OUTPUT_LISTING), .alphabet = &job->shared.alphabet};
    list_problems(run);
    keep_input(run);
}

bool log_close(JobRun *run, Result result, Error *error)
{
    Job *job = &run->job->shared;
    JobLog *log = run->job->batch->log;
    Error ignored;

    printer_finish(&run->messages, &ignored);
    job->console->log = NULL;
    job->console->prefix = NULL;
    job->console->alphabet = NULL;
    return log->end(
        log, &(JobEnd){.result = result, .ended = clock_now(&job->clock), .page = job->alphabet.page}, error);
}
