/* jobdeck dataset layout */
#include "admin/browse/form_tally.h"
#include "admin/transfer/attach.h"
#include "cli/dataset/options.h"
#include "cli/dataset/views.h"
#include "cli/output.h"

static bool print_forms(Invocation *invocation, const char *name, Error *error)
{
    static const Column columns[] = {{"FORM", "form"}, {"RECORDS", "records"}, {"LAYOUT", "layout"}, {0}};
    FormTally tally = {0};
    Target target;
    RecordFile *file = target_find(invocation->site, name, &target, error)
                           ? target_read(invocation->site, &target, error)
                           : NULL;
    bool done = file && form_tally_file(&tally, file, -1, error);
    json_t *forms = form_tally_finish(&tally);

    if (done && option_given(invocation, "json"))
        print_json(json_pack("{ss sO}", "name", target.title, "forms", forms));
    else if (done)
        print_table(forms, columns);

    json_decref(forms);
    record_abandon(file);
    return done;
}

static bool attach(Invocation *invocation, Transfer *transfer, const char *name, Error *error)
{
    if (!attach_layout(transfer, name, option_given(invocation, "reinterpret"), error))
        return false;
    if (option_given(invocation, "json"))
        return print_forms(invocation, name, error);

    fprintf(stderr, "attached the layout to %ld record%s of %s\n", transfer->count,
            transfer->count == 1 ? "" : "s", transfer->target.title);
    return true;
}

static bool run_layout(Invocation *invocation, Error *error)
{
    const char *name = invocation->arguments.items[0];
    bool attaches = option_given(invocation, "copybook") || option_given(invocation, "layout-text");
    Transfer transfer;

    if (!attaches && option_given(invocation, "reinterpret"))
        return fail_input(error, NULL, "--reinterpret needs --copybook or --layout-text");

    bool done =
        open_transfer(invocation, attaches ? SITE_CREATE : SITE_INSPECT, &transfer, error) &&
        (attaches ? attach(invocation, &transfer, name, error) : print_forms(invocation, name, error));
    transfer_close(&transfer);
    return done;
}

static const Option options[] = {
    LAYOUT_OPTIONS,
    {"encoding", "NAME", "of the copybook, if it is not to be detected"},
    {"reinterpret", NULL, "believe this layout of the stored bytes, even if that changes their image"},
    JSON_OPTION,
    {0},
};

const Command dataset_layout_command = {
    .name = "layout",
    .arguments = "NAME",
    .fewest = 1,
    .most = 1,
    .summary = "attach a layout to the records, or list the forms that they have",
    .details = "A layout says which bytes are text, so that sorts, tapes and exports know the mainframe's\n"
               "bytes. No stored byte changes. If it does not suit a record, nothing is attached.",
    .example = "jobdeck dataset layout PAY.MASTER --copybook master.cpy\njobdeck dataset layout PAY.MASTER",
    .options = options,
    .run = run_layout,
};
