/* PAUSE, LOG and NOLOG: the statements that concern the operator. */
#include "jcl/dos/dispatch.h"
#include "jcl/dos/verbs.h"

/* An empty reply goes on. Anything else is a command; a person may give several, and a rule one. */
static bool wait_for_operator(JobControl *control, const char *message, Error *error)
{
    Console *console = &control->partition.batch->console;

    record_prepare(&control->record);
    for (;; message = MSG_READY_FOR_COMMANDS " READY FOR COMMUNICATIONS") {
        const char *reply = console_ask(console, message, "");
        if (!reply[0] || operand_among(bytes_of(reply), "GO go IGNORE ignore"))
            return true;
        if (!interpret_reply(control, reply, error))
            return false;
        if (!console->operator_input)
            return true;
    }
}

bool pause_now(JobControl *control, Error *error)
{
    control->standing.pause_after_step = false;
    return wait_for_operator(control, MSG_READY_FOR_COMMANDS " READY FOR COMMUNICATIONS", error);
}

bool pause_job(JobControl *control, const DosStatement *statement, Error *error)
{
    char text[CARD_COLUMNS + 1];

    if (!acting(control))
        return true;
    if (!statement->slashes)
        return control->standing.pause_after_step = true;

    bytes_to_text(bytes_trim_end(card_columns(&statement->cards[0], 1, CONTINUATION_COLUMN)), text,
                  sizeof text);
    return wait_for_operator(control, text, error);
}

bool start_echo(JobControl *control, const DosStatement *statement, Error *error)
{
    (void)statement, (void)error;
    control->standing.console_echo |= acting(control);
    return true;
}

bool stop_echo(JobControl *control, const DosStatement *statement, Error *error)
{
    (void)statement, (void)error;
    control->standing.console_echo &= !acting(control);
    return true;
}
