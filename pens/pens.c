#include "pens/pens.h"

#include <sqlite3.h>

#include "datasets/sharing.h"
#include "datasets/vtoc.h"
#include "pens/batch/machine.h"
#include "pens/pens.sql.h"

bool pens_open(Pens *pens, Site *site, Clock clock, Diagnostics *diagnostics, Error *error)
{
    *pens = (Pens){.site = site,
                   .clock = clock,
                   .diagnostics = diagnostics,
                   .kept = json_array(),
                   .machine_lock = MACHINE_NOT_HELD};
    return machine_recover(pens, error);
}

void pens_close(Pens *pens)
{
    if (pens->site)
        machine_leave(pens);
    json_decref(pens->kept);
    arena_free(&pens->arena);
}

bool pens_begin(Pens *pens, Error *error)
{
    return database_begin(pens->site->database, SURVIVE_POWER_CUT, error);
}

bool pens_end(Pens *pens, bool succeeded, Error *error)
{
    succeeded = succeeded && pens_change(pens, error, SQL_SETTLE_CARDS) &&
                pens_change(pens, error, SQL_FORGET_REPLAY);
    succeeded = database_end(pens->site->database, succeeded, error);

    if (succeeded)
        vtoc_sweep(pens->site);
    if (!database_in_transaction(pens->site->database))
        sharing_end(pens->site);
    return succeeded;
}

static const char *pens_day(Pens *pens, Date date)
{
    Moment day = date_moment(date);
    return arena_format(&pens->arena, "%04d-%02d-%02d", day.year, day.month, day.day);
}

const char *pens_today(Pens *pens)
{
    return pens_day(pens, clock_now(&pens->clock).date);
}

const char *pens_now(Pens *pens)
{
    char *text = arena_allocate(&pens->arena, MOMENT_TEXT_SIZE);

    moment_format(clock_now(&pens->clock), text);
    return text;
}

void pens_tell(Pens *pens, Severity severity, const char *format, ...)
{
    Error message;

    va_list arguments;
    va_start(arguments, format);
    fail_list(&message, ERROR_INPUT, NULL, format, arguments);
    va_end(arguments);

    diagnose(pens->diagnostics, severity, &message);
}

json_t *pens_keep(Pens *pens, json_t *value)
{
    json_array_append_new(pens->kept, value);
    return value;
}

const char *pens_keep_text(Pens *pens, Buffer *text)
{
    const char *kept = arena_text(&pens->arena, buffer_text(text));

    buffer_free(text);
    return kept;
}

static json_t *column_value(const Query *query, int column)
{
    if (query_is_null(query, column))
        return json_null();
    if (sqlite3_column_type(query->statement, column) == SQLITE_INTEGER)
        return json_integer(query_number(query, column));
    return json_string(query_text(query, column));
}

json_t *pens_rows(Pens *pens, Query query, Error *error)
{
    json_t *rows = pens_keep(pens, json_array());

    while (query_row(&query)) {
        json_t *row = json_object();

        for (int i = 0; i < sqlite3_column_count(query.statement); i++)
            json_object_set_new(row, sqlite3_column_name(query.statement, i), column_value(&query, i));
        json_array_append_new(rows, row);
    }
    return query_finish(&query, error) ? rows : NULL;
}

json_t *pens_first_row(const json_t *rows)
{
    if (!rows)
        return NULL;
    return json_array_size(rows) ? json_array_get(rows, 0) : json_null();
}

const char *row_text(const json_t *row, const char *key)
{
    const char *text = json_string_value(json_object_get(row, key));
    return text ? text : "";
}

long row_number(const json_t *row, const char *key)
{
    return json_integer_value(json_object_get(row, key));
}

bool row_is(const json_t *row, const char *key, const char *text)
{
    return text_equal(row_text(row, key), text);
}

bool row_has(const json_t *row, const char *key)
{
    const json_t *value = json_object_get(row, key);
    return value && !json_is_null(value);
}
