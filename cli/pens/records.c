/* The commands that show the records of the whole system. */
#include <limits.h>

#include "cli/pens/command.h"
#include "pens/drawing/drawing.h"
#include "pens/reports.h"

static const Option json_only[] = {JSON_OPTION, {0}};

static bool board(Invocation *invocation, Pens *pens, Error *error)
{
    json_t *report = report_board(pens, error);
    Buffer drawing = {0};

    if (!report || printed_as_json(invocation, NULL, report))
        return report;

    draw_board(report, &drawing);
    print_drawing(&drawing);
    return true;
}

WITH_PENS(board, SITE_INSPECT)

const Command pens_board_command = {
    .name = "board",
    .summary = "show the four compartments of account cards",
    .example = "jobdeck pens board",
    .options = json_only,
    .run = board_with_pens,
};

static bool list_register(Invocation *invocation, Pens *pens, Error *error)
{
    static const Column columns[] = {
        {"NO", "serial"}, {"PROGRAM", "program"}, {"AUTHOR", "author"},   {"ORGANISATION", "organisation"},
        {"DATE", "date"}, {"CARDS", "cards"},     {"REMOVED", "removed"}, {0}};
    json_t *lines = report_register(pens, error);

    if (lines)
        print_rows(invocation, "programs", json_incref(lines), columns);
    return lines;
}

WITH_PENS(list_register, SITE_INSPECT)

const Command pens_register_command = {
    .name = "register",
    .summary = "list the programs in order of arrival",
    .example = "jobdeck pens register",
    .options = json_only,
    .run = list_register_with_pens,
};

static void print_disk_register(const json_t *pack)
{
    static const Column columns[] = {{"", "letter"},         {"PROGRAM", "program"},
                                     {"FILE", "file"},       {"EXTENT", "number"},
                                     {"CYL/TRACK", "place"}, {"FIRST", "first_track"},
                                     {"TRACKS", "tracks"},   {"GRANTED", "granted"},
                                     {"HOLDS", "holds"},     {0}};
    json_t *lines = json_copy(json_object_get(pack, "extents"));
    size_t granted = json_array_size(lines);
    long heads = row_number(pack, "tracks_per_cylinder");

    json_array_extend(lines, json_object_get(pack, "other_files"));
    FOR_EACH_ROW (line, lines) {
        long first = row_number(line, "first_track"), last = first + row_number(line, "tracks") - 1;

        json_object_set_new(line, "letter",
                            json_sprintf("%c", line_index < granted ? pack_map_letter(line_index) : '+'));
        json_object_set_new(
            line, "place",
            json_sprintf("%ld/%ld - %ld/%ld", first / heads, first % heads, last / heads, last % heads));
    }
    if (json_array_size(lines)) {
        putchar('\n');
        print_table(lines, columns);
    }
    json_decref(lines);
}

static bool extents(Invocation *invocation, Pens *pens, Error *error)
{
    static const Column tape_columns[] = {{"TAPE", "volume"},
                                          {"PROGRAM", "program"},
                                          {"GRANTED", "granted"},
                                          {"IMAGE IN THE SITE", "image"},
                                          {0}};
    json_t *report = report_extents(pens, error);
    Buffer drawing = {0};

    if (!report || printed_as_json(invocation, NULL, report))
        return report;

    draw_pack_map(report, &drawing);
    print_drawing(&drawing);
    print_disk_register(report);

    if (json_array_size(json_object_get(report, "tapes"))) {
        putchar('\n');
        print_table(json_object_get(report, "tapes"), tape_columns);
    }
    return true;
}

WITH_PENS(extents, SITE_INSPECT)

const Command pens_extents_command = {
    .name = "extents",
    .summary = "draw a map of the personal pack, with the disk register and personal tapes",
    .example = "jobdeck pens extents",
    .options = json_only,
    .run = extents_with_pens,
};

static bool orders(Invocation *invocation, Pens *pens, Error *error)
{
    const char *given = argument_at(invocation, 0);
    Buffer drawing = {0};
    long number = 0;

    if (given && (!bytes_to_number(bytes_of(given), 10, INT_MAX, &number) || !number))
        return fail_input(error, NULL, "work orders are numbered from 1, and %s is no such number", given);

    json_t *report = report_orders(pens, number, error);
    if (!report || printed_as_json(invocation, "orders", report))
        return report;

    FOR_EACH_ROW (order, report) {
        buffer_add_text(&drawing, order_index ? "\n" : "");
        draw_order(order, &drawing);
    }
    buffer_add_text(&drawing, drawing.length ? "" : "no work order has been written\n");
    print_drawing(&drawing);
    return true;
}

WITH_PENS(orders, SITE_INSPECT)

const Command pens_orders_command = {
    .name = "orders",
    .arguments = "[NUMBER]",
    .most = 1,
    .summary = "show the file of work orders, with machine time",
    .example = "jobdeck pens orders\njobdeck pens orders 3 --json",
    .options = json_only,
    .run = orders_with_pens,
};

static bool inventory(Invocation *invocation, Pens *pens, Error *error)
{
    static const Column columns[] = {{"PROGRAM", "program"},
                                     {"AUTHOR", "author"},
                                     {"COMPARTMENT", "compartment"},
                                     {"LAST USED", "last_used"},
                                     {"IDLE DAYS", "idle_days"},
                                     {"CARDS", "cards"},
                                     {"DATA", "data"},
                                     {"SCHEME", "scheme"},
                                     {"TRACKS", "tracks"},
                                     {"TAPES", "tapes"},
                                     {0}};
    long days = 0;
    json_t *lines =
        option_number(invocation, "idle", INT_MAX, &days, error) ? report_inventory(pens, days, error) : NULL;

    if (lines)
        print_rows(invocation, "programs", json_incref(lines), columns);
    return lines;
}

WITH_PENS(inventory, SITE_INSPECT)

const Command pens_inventory_command = {
    .name = "inventory",
    .summary = "list what each program holds, and how long it has been idle",
    .example = "jobdeck pens inventory --idle 30\njobdeck pens remove OLDPAY",
    .options =
        (const Option[]){{"idle", "DAYS", "only those idle for so long"}, CLOCK_OPTION, JSON_OPTION, {0}},
    .run = inventory_with_pens,
};
