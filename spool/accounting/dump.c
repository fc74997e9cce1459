#include "spool/accounting/dump.h"

#include "spool/accounting/dump.sql.h"

const CodePage *dump_choose_page(Site *site, Error *error)
{
    Query query = database_query(site->database, SQL_LIST_FOREIGN_NAMES);
    Buffer letters = {0};

    while (query_row(&query))
        buffer_add_text(&letters, query_text(&query, 0));

    const CodePage *page = code_page_for_text(buffer_bytes(&letters));
    buffer_free(&letters);
    return query_finish(&query, error) ? page : NULL;
}

static bool write_record(Dump *dump, const SmfRecord *smf, Sink *sink, Error *error)
{
    if (!smf->length)
        return true;

    if (dump->data_set)
        record_set_form(dump->data_set, smf_form(smf, &dump->data_set->forms));
    dump->records++;
    return sink->write(sink, smf_data(smf), error);
}

/* A record is written when the next one begins, because more cards may belong to it. */
bool dump_write(Dump *dump, Sink *sink, Error *error)
{
    Query query = account_records(dump->site, 0, dump->before, dump->period);
    SmfRecord smf = {.style = &dump->style};
    bool written = true;

    while (written && query_row(&query)) {
        AccountRecord record = account_record_in(&query);

        if (record.slot && smf.length) {
            smf_add_card(&smf, record.card);
        } else {
            written = write_record(dump, &smf, sink, error);
            smf_format(&smf, &dump->style, &record);
        }
    }
    return query_finish(&query, FIRST_ERROR(written, error)) && written &&
           write_record(dump, &smf, sink, error);
}

static bool switch_unless_owed(Site *site, Error *error)
{
    Database *database = site->database;
    int64_t owed;

    return query_scalar(database_query(database, SQL_IS_DUMP_OWED), &owed, error) &&
           (owed ||
            (account_state_make(site, error) && database_run(database, error, SQL_ADD_SWITCH_MARK) &&
             database_run(database, error, SQL_SWITCH_DATA_SETS, NUMBER(database_last_id(database)))));
}

bool recording_switch(Site *site, Turn *turn, Error *error)
{
    static const char *const names[] = {"SYS1.MANX", "SYS1.MANY"};
    AccountState state;

    if (!database_begin(site->database, SURVIVE_POWER_CUT, error) ||
        !database_end(site->database, switch_unless_owed(site, error), error) ||
        !account_state_read(site, &state, error))
        return false;

    *turn = (Turn){names[!(state.switches & 1)], names[state.switches & 1], state.boundary};
    return true;
}

bool recording_empty(Site *site, const Turn *turn, Error *error)
{
    return database_run(site->database, error, SQL_EMPTY_DATA_SET, NUMBER(turn->boundary));
}
