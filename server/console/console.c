#include "server/console/console.h"

#include "server/console/handlers.h"

bool answer(Request *request, bool done, json_t *json)
{
    if (done)
        return respond_json(request, STATUS_OK, json);

    json_decref(json);
    return false;
}

bool found_or_missing(Request *request, bool found)
{
    return found || request_refuse(request, STATUS_NOT_FOUND);
}

const char *required_argument(const Request *request, const char *name, Error *error)
{
    const char *value = request_argument(request, name);

    if (value && value[0])
        return value;
    fail_input(error, NULL, "the request needs the argument %s", name);
    return NULL;
}

bool cut_rows(json_t *rows, size_t most)
{
    bool more = json_array_size(rows) > most;

    while (json_array_size(rows) > most)
        json_array_remove(rows, json_array_size(rows) - 1);
    return more;
}

static bool show_session(Request *request, Error *error)
{
    (void)error;
    return answer(request, true, json_pack("{ss}", "user", request->user));
}

const Route console_routes[] = {
    {"GET", "/", console_page, .is_public = true},
    {"GET", "/console/*", console_page, .is_public = true},
    {"GET", "/console/*/*", console_page, .is_public = true},
    {"GET", "/api/session", .handle = show_session},

    {"GET", "/api/jobs", .handle = console_jobs},
    {"GET", "/api/jobs/*", .handle = console_job},
    {"GET", "/api/jobs/*/flow", .handle = console_job_flow},
    {"GET", "/api/jobs/*/deck", .handle = console_job_deck},
    {"GET", "/api/jobs/*/outputs/*", .handle = console_output},
    {"GET", "/api/jobs/*/outputs/*/text", .handle = console_output_text},
    {"POST", "/api/check", .handle = console_check},
    {"POST", "/api/jobs", .handle = console_submit},
    {"POST", "/api/jobs/*/restart", .handle = console_restart},
    {"POST", "/api/jobs/*/*", .handle = console_job_command},

    {"GET", "/api/libraries", .handle = console_libraries},
    {"GET", "/api/members", .handle = console_members},
    {"GET", "/api/member", .handle = console_member},
    {"GET", "/api/member/text", .handle = console_member_text},
    {"GET", "/api/search", .handle = console_search},
    {"GET", "/api/datasets", .handle = console_data_sets},
    {"GET", "/api/records", .handle = console_records, .opens_keyed_files = true},
    {"GET", "/api/forms", .handle = console_forms, .opens_keyed_files = true},

    {"GET", "/api/packs", .handle = console_packs},
    {"GET", "/api/packs/*", .handle = console_pack},
    {"GET", "/api/tapes", .handle = console_tapes},
    {"GET", "/api/tape", .handle = console_tape},

    {"GET", "/api/pens", .handle = console_board},
    {"GET", "/api/pens/*", .handle = console_account_card},
    {"GET", "/api/pens/*/scheme", .handle = console_scheme},
    {0},
};
