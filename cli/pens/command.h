/* What the `pens` commands share. */
#pragma once

#include "cli/output.h"
#include "pens/pens.h"

/* clang-format off */
#define CLOCK_OPTION {"clock", "TIME", "stop the clock at, say, 1977-03-14T09:00:00"}
/* clang-format on */

typedef bool PensWork(Invocation *invocation, Pens *pens, Error *error);

/* Opens the site and PENS, does the work, and closes PENS. */
bool with_pens(Invocation *invocation, SiteUse use, PensWork *work, Error *error);

/* Defines NAME_with_pens, a command's `run`, from the PensWork NAME. */
#define WITH_PENS(name, use)                                                                                 \
    static bool name##_with_pens(Invocation *invocation, Error *error)                                       \
    {                                                                                                        \
        return with_pens(invocation, use, name, error);                                                      \
    }

/* NULL if there are not so many. */
const char *argument_at(const Invocation *invocation, size_t index);
/* Prints the report if --json is given, under `name` unless that is NULL; else it returns false. */
bool printed_as_json(const Invocation *invocation, const char *name, json_t *report);
/* Prints and frees it. */
void print_drawing(Buffer *drawing);
/* "PAY is in punching: 1 form is being punched" */
bool print_whereabouts(Pens *pens, const char *program, Error *error);

extern const Command pens_hand_in_command, pens_punched_command, pens_approve_command,
    pens_keep_source_command;
extern const Command pens_batch_command, pens_pack_command, pens_run_command, pens_unpack_command;
extern const Command pens_card_command, pens_board_command, pens_register_command, pens_extents_command;
extern const Command pens_orders_command, pens_results_command, pens_scheme_command, pens_show_command;
extern const Command pens_inventory_command, pens_remove_command, pens_export_command, pens_import_command;
extern const Command pens_schema_command, pens_replay_command;
