/* The commands of the processing cycle. */
#include "pens/batch/batch.h"
#include "cli/pens/command.h"
#include "pens/drawing/drawing.h"
#include "pens/reports.h"

static bool has_failure(const json_t *order)
{
    FOR_EACH_ROW (work, json_object_get(order, "work")) {
        if (row_is(work, "state", "failed") || row_is(work, "state", "not done"))
            return true;
    }
    return false;
}

static bool print_waiting_cards(Pens *pens, Error *error)
{
    json_t *board = report_board(pens, error), *waiting = pens_keep(pens, json_array());

    json_array_extend(waiting, json_object_get(board, "punching"));
    json_array_extend(waiting, json_object_get(board, "to process"));
    FOR_EACH_ROW (card, waiting) {
        if (!print_whereabouts(pens, row_text(card, "program"), error))
            return false;
    }
    return board;
}

static bool report_order(Invocation *invocation, Pens *pens, long number, json_t *orders, Error *error)
{
    json_t *order = pens_first_row(report_orders(pens, number, error));
    Buffer drawing = {0};
    if (!order)
        return false;

    json_array_append(orders, order);
    if (!option_given(invocation, "json")) {
        draw_order(order, &drawing);
        print_drawing(&drawing);
        fflush(stdout);
    }
    return true;
}

static bool process(Invocation *invocation, Pens *pens, Stages stages, Error *error)
{
    json_t *orders = pens_keep(pens, json_array());
    long number;

    do {
        if (!pens_process(pens, stages, &number, error) ||
            (number && !report_order(invocation, pens, number, orders, error)))
            return false;
    } while (number && option_given(invocation, "until-idle"));

    FOR_EACH_ROW (order, orders) {
        if (stages & STAGE_RUN && has_failure(order))
            invocation->exit_status = EXIT_JOB_FAILED;
    }
    if (printed_as_json(invocation, "orders", orders))
        return true;

    if (!json_array_size(orders))
        puts("no card is ready for the machine");
    return (json_array_size(orders) && !(stages & STAGE_UNPACK)) || print_waiting_cards(pens, error);
}

static bool batch(Invocation *invocation, Pens *pens, Error *error)
{
    return process(invocation, pens, ALL_STAGES, error);
}

static bool pack(Invocation *invocation, Pens *pens, Error *error)
{
    return process(invocation, pens, STAGE_PACK, error);
}

static bool run(Invocation *invocation, Pens *pens, Error *error)
{
    return process(invocation, pens, STAGE_RUN, error);
}

static bool unpack(Invocation *invocation, Pens *pens, Error *error)
{
    return process(invocation, pens, STAGE_UNPACK, error);
}

WITH_PENS(batch, SITE_CREATE)
WITH_PENS(pack, SITE_CREATE)
WITH_PENS(run, SITE_CREATE)
WITH_PENS(unpack, SITE_CREATE)

static const Option stage_options[] = {CLOCK_OPTION, JSON_OPTION, {0}};

const Command pens_batch_command = {
    .name = "batch",
    .summary = "pack, run and unpack a work order",
    .details =
        "Compilations come first. A program that needs compiling is only compiled, and the next batch\n"
        "runs it. The exit status is 1 if a compilation or a run failed.",
    .example = "jobdeck pens batch\njobdeck pens batch --until-idle",
    .options = (const Option[]){{"until-idle", NULL, "go on with further batches while any card is ready"},
                                CLOCK_OPTION,
                                JSON_OPTION,
                                {0}},
    .run = batch_with_pens,
};

const Command pens_pack_command = {
    .name = "pack",
    .summary = "write a work order from the cards that are to be processed",
    .example = "jobdeck pens pack\njobdeck pens run\njobdeck pens unpack",
    .options = stage_options,
    .run = pack_with_pens,
};

const Command pens_run_command = {
    .name = "run",
    .summary = "run the packed order",
    .example = "jobdeck pens run",
    .options = stage_options,
    .run = run_with_pens,
};

const Command pens_unpack_command = {
    .name = "unpack",
    .summary = "mark the cards from the order that has run, and file it",
    .example = "jobdeck pens unpack",
    .options = stage_options,
    .run = unpack_with_pens,
};
