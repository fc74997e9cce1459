#include "jcl/runner.h"

#include "jcl/dos/interpreter.h"
#include "jcl/os/os.h"
#include "jcl/run_options.h"

bool runner_open(Runner *runner, Error *error)
{
    Batch *batch = &runner->batch;

    if (!drives_open(&batch->drives, batch->site, error))
        return false;

    return !runner->options || run_options_apply(runner->options, batch, error);
}

/* Last, so that the rules given for this run come first. */
static bool add_site_replies(Runner *runner, Error *error)
{
    const Settings *settings = runner->batch.site->settings;

    for (const Setting *reply = NULL; (reply = settings_next(settings, "reply", reply));) {
        if (!console_add_rule(&runner->batch.console, setting_text(reply, "pattern"),
                              setting_text(reply, "text"), error))
            return fail_setting(error, reply, "%s", error->text);
    }
    return true;
}

static bool run_dos(Runner *runner, Deck *deck, Error *error)
{
    if (!runner->dos)
        runner->dos = dos_open(&runner->batch, error);
    return runner->dos && dos_run(runner->dos, deck, error);
}

bool runner_run(Runner *runner, Deck *deck, Error *error)
{
    Dialect dialect = runner->batch.dialect;

    if (!runner->started && !add_site_replies(runner, error))
        return false;
    runner->started = true;

    if (dialect == DIALECT_DETECT && !deck_detect_dialect(deck, &dialect, error))
        return false;
    if (dialect == DIALECT_OS)
        return os_run(&runner->batch, deck, error);
    return run_dos(runner, deck, error);
}

bool runner_close(Runner *runner, Error *error)
{
    Batch *batch = &runner->batch;
    bool done = !runner->dos || dos_close(runner->dos, error);

    done = drives_close(&batch->drives, FIRST_ERROR(done, error)) && done;
    console_free(&batch->console);
    list_free(&batch->symbols);
    json_decref(runner->options);
    return done;
}
