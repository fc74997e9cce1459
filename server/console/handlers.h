/* What the files of the console share. console.c has the requests. */
#pragma once

#include "server/route.h"

enum { STATUS_OK = 200, STATUS_NOT_FOUND = 404, STATUS_CONFLICT = 409 };

#define PLAIN_TEXT "text/plain; charset=utf-8"

typedef bool ConsoleHandler(Request *request, Error *error);

/* page.c */
ConsoleHandler console_page;
/* jobs.c */
ConsoleHandler console_jobs, console_job, console_job_command, console_restart, console_output,
    console_output_text;
/* decks.c */
ConsoleHandler console_check, console_submit, console_job_flow, console_job_deck;
/* libraries.c */
ConsoleHandler console_libraries, console_members, console_member, console_member_text, console_search;
/* data_sets.c */
ConsoleHandler console_data_sets, console_records, console_forms;
/* media.c */
ConsoleHandler console_packs, console_pack, console_tapes, console_tape;
/* pens.c */
ConsoleHandler console_board, console_account_card, console_scheme;

/* Responds with the JSON if the work was `done`, which it returns. It takes over the JSON either way. */
bool answer(Request *request, bool done, json_t *json);
/* Passes on whether a thing was found. If not, the answer is 404, unless the site failed. */
bool found_or_missing(Request *request, bool found);
/* NULL, with an error, if the request lacks the argument. */
const char *required_argument(const Request *request, const char *name, Error *error);
/* Cuts an array to `most` rows, and tells whether it had more. */
bool cut_rows(json_t *rows, size_t most);

/* The job that the path names, with its `number`. NULL on failure. */
json_t *requested_job(Request *request, int64_t *number, Error *error);
