#include "cli/pens/command.h"

#include "cli/commands.h"
#include "pens/drawing/drawing.h"
#include "pens/reports.h"

bool with_pens(Invocation *invocation, SiteUse use, PensWork *work, Error *error)
{
    const char *time = option_value(invocation, "clock");
    Clock clock = {0};
    Pens pens;

    if ((time && !clock_parse(time, &clock, error)) || !invocation_site(invocation, use, error))
        return false;

    bool done = pens_open(&pens, invocation->site, clock, &invocation->diagnostics, error) &&
                work(invocation, &pens, error);
    pens_close(&pens);
    fflush(stdout);
    return done;
}

const char *argument_at(const Invocation *invocation, size_t index)
{
    return index < invocation->arguments.count ? invocation->arguments.items[index] : NULL;
}

bool printed_as_json(const Invocation *invocation, const char *name, json_t *report)
{
    if (!option_given(invocation, "json"))
        return false;

    print_json(name ? json_pack("{sO}", name, report) : json_incref(report));
    return true;
}

void print_drawing(Buffer *drawing)
{
    fputs(buffer_text(drawing), stdout);
    buffer_free(drawing);
}

bool print_whereabouts(Pens *pens, const char *program, Error *error)
{
    json_t *card = report_card(pens, program, error);
    Buffer status = {0};
    if (!card)
        return false;

    draw_card_status(card, &status);
    printf("%s is in \"%s\"%s%s\n", row_text(card, "program"), row_text(card, "compartment"),
           status.length ? ": " : "", buffer_text(&status));
    buffer_free(&status);

    if (row_number(card, "held_forms"))
        printf("  next: jobdeck pens punched %s\n", row_text(card, "program"));
    else if (row_has(card, "awaits_approval"))
        printf("  next: jobdeck pens approve %s\n", row_text(card, "program"));
    return true;
}

static const Command *const subcommands[] = {
    &pens_hand_in_command,
    &pens_punched_command,
    &pens_approve_command,
    &pens_batch_command,
    &pens_pack_command,
    &pens_run_command,
    &pens_unpack_command,
    &pens_card_command,
    &pens_board_command,
    &pens_results_command,
    &pens_scheme_command,
    &pens_show_command,
    &pens_orders_command,
    &pens_register_command,
    &pens_extents_command,
    &pens_keep_source_command,
    &pens_inventory_command,
    &pens_remove_command,
    &pens_export_command,
    &pens_import_command,
    &pens_replay_command,
    &pens_schema_command,
    NULL,
};

const Command pens_command = {
    .name = "pens",
    .summary = "debug programs by forms, as in the ASOI PENS system",
    .details =
        "You hand in forms; jobdeck is the librarian, the punch room and the operator. Any form is an\n"
        "order to compile and run its program. One batch compiles it, and the next runs it by its\n"
        "debug scheme. `jobdeck pens hand-in --help` shows how each form is written.",
    .example = "jobdeck pens hand-in program PAY pay.for --number\n"
               "jobdeck pens hand-in data PAY data.txt --number\n"
               "jobdeck pens hand-in scheme PAY scheme.xml\n"
               "jobdeck pens batch --until-idle\n"
               "jobdeck pens results PAY",
    .subcommands = subcommands,
};
