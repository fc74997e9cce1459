#include "spool/accounting/record.h"

#include <string.h>

#include "spool/accounting/record.sql.h"

Query account_records(Site *site, int64_t after, int64_t before, Period period)
{
    return database_query(site->database, SQL_LIST_RECORDS, NUMBER(after), NUMBER(before), TEXT(period.from),
                          TEXT(period.to));
}

AccountRecord account_record_in(const Query *row)
{
    AccountRecord record;
    int column = 0;

    record.sequence = query_number(row, column++);
    record.type = (int)query_number(row, column++);
    record.time = query_text(row, column++);
    record.job = query_number(row, column++);
    record.name = query_text(row, column++);
    record.user = query_text(row, column++);
    record.submitted = query_text(row, column++);
    record.started = query_text(row, column++);
    record.ended = query_text(row, column++);
    record.class = query_text(row, column++);
    record.priority = query_number(row, column++);
    record.position = query_number(row, column++);
    record.item = query_text(row, column++);
    record.step = query_text(row, column++);
    record.form = query_text(row, column++);
    record.result = query_text(row, column++);
    record.interrupted = query_number(row, column++);
    record.milliseconds = query_number(row, column++);
    record.processor_milliseconds = query_number(row, column++);
    record.cards_read = query_number(row, column++);
    record.lines = query_number(row, column++);
    record.cards_punched = query_number(row, column++);
    record.system = query_text(row, column++);
    record.received = query_text(row, column++);
    record.slot = (int)query_number(row, column++);
    record.card = query_blob(row, column);
    return record;
}

bool account_state_read(Site *site, AccountState *state, Error *error)
{
    Query query = database_query(site->database, SQL_READ_ACCOUNTING_STATE);

    *state = (AccountState){0};
    if (query_row(&query)) {
        SET_TEXT(state->identity, query_text(&query, 0));
        state->switches = query_number(&query, 1);
        state->boundary = query_number(&query, 2);
        state->forwarded = query_number(&query, 3);
        state->forwarding = query_number(&query, 4);
    }
    return query_finish(&query, error);
}

bool account_state_make(Site *site, Error *error)
{
    return database_run(site->database, error, SQL_MAKE_ACCOUNTING_STATE);
}

const char *account_system_id(const Site *site, Error *error)
{
    const char *id = settings_option(site->settings, "system-id");
    size_t length = strspn(id, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789");

    if (length && length <= SYSTEM_ID_LENGTH && !id[length])
        return id;

    fail_setting(error, settings_find(site->settings, "option", "system-id"),
                 "a system-id is 1 to 4 capital letters and digits, not '%s'", id);
    return NULL;
}

void account_fill_field(const CodePage *page, Bytes utf8, char *field, size_t width)
{
    Buffer host = {0};
    Error lacking; /* a question mark shows it */

    for (Bytes letter; host.length < width && (letter = utf8_first_columns(utf8, 1)).length;) {
        if (!code_page_from_utf8(page, letter, &host, &lacking))
            buffer_add_byte(&host, '?');
        utf8 = bytes_from(utf8, letter.length);
    }
    bytes_to_field(buffer_bytes(&host), field, width);
    buffer_free(&host);
}
