#include "jcl/dos/labels/label_area.h"

#include "base/resource.h"
#include "jcl/dos/labels/label_area.sql.h"

static bool parse_labels(LabelList *labels, Bytes cards, Date today, Error *error)
{
    CardStream stream = {0};
    DosStatement statement;
    Card card;
    bool valid = true;

    card_stream_insert_text(&stream, cards, "the standard labels");
    while (valid && card_stream_read(&stream, &card, error) == READ_OK) {
        statement_start(&statement, &card, 1);
        valid =
            statement_scan(&statement, &stream, error) && label_list_add(labels, &statement, today, error);
    }
    card_stream_drop(&stream, 0);
    return valid;
}

static bool load_pool(LabelArea *area, LabelPool pool, Date today, Error *error)
{
    Query query = database_query(area->site->database, SQL_LIST_STANDARD_LABELS, NUMBER(pool));
    bool valid = true;

    while (valid && query_row(&query))
        valid = parse_labels(&area->pools[pool], query_blob(&query, 0), today, error);
    return query_finish(&query, error) && valid;
}

static bool load_shipped(LabelArea *area, Date today, Error *error)
{
    Bytes text = resource_find("jcl/dos/labels/work_labels.jcl")->content;
    Buffer cards = {0};

    for (Bytes line; text_next_line(&text, &line);)
        bytes_to_field(line, buffer_extend(&cards, CARD_COLUMNS), CARD_COLUMNS);

    bool valid = parse_labels(&area->pools[POOL_SHIPPED], buffer_bytes(&cards), today, error);
    buffer_free(&cards);
    return valid;
}

void label_area_unload(LabelArea *area)
{
    for (LabelPool pool = POOL_PARTITION; pool < LABEL_POOLS; pool++)
        label_list_free(&area->pools[pool]);
    area->loaded = false;
}

bool label_area_load(LabelArea *area, Date today, Error *error)
{
    if (area->loaded)
        return true;

    label_area_unload(area);
    area->loaded = load_pool(area, POOL_PARTITION, today, error) &&
                   load_pool(area, POOL_STANDARD, today, error) && load_shipped(area, today, error);
    return area->loaded;
}

bool label_area_add(LabelArea *area, const DosStatement *statement, Date today, Error *error)
{
    if (area->target == POOL_USER) {
        if (area->user_labels_used)
            label_list_free(&area->pools[POOL_USER]);
        area->user_labels_used = false;
        return label_list_add(&area->pools[POOL_USER], statement, today, error);
    }

    if (!label_list_add(&area->pending, statement, today, error))
        return false;

    /* An extent of a label that was refused must not be kept as the label's before it. */
    bool named = area->pending.items[area->pending.count - 1].name[0];
    for (int i = 0; named && i < statement->card_count; i++)
        buffer_add(&area->pending_cards, card_bytes(&statement->cards[i]));
    return true;
}

static bool store_pending(const LabelArea *area, Error *error)
{
    Database *database = area->site->database;

    return (area->adding || database_run(database, error, SQL_CLEAR_STANDARD_LABELS, NUMBER(area->target))) &&
           database_run(database, error, SQL_ADD_STANDARD_LABELS, NUMBER(area->target),
                        BLOB(buffer_bytes(&area->pending_cards)));
}

static void drop_pending(LabelArea *area)
{
    label_list_free(&area->pending);
    buffer_free(&area->pending_cards);
    area->target = POOL_USER;
}

bool label_area_direct(LabelArea *area, LabelPool pool, bool adding, Error *error)
{
    Database *database = area->site->database;
    bool stored = true;

    if (area->target != POOL_USER && area->keep) {
        stored = database_begin(database, SURVIVE_POWER_CUT, error) &&
                 database_end(database, store_pending(area, error), error);
        label_area_unload(area);
    }
    drop_pending(area);
    area->target = pool;
    area->adding = adding;
    return stored;
}

bool label_area_begin_step(LabelArea *area, Error *error)
{
    area->user_labels_used = true;
    return label_area_direct(area, area->target, true, error);
}

void label_area_reset(LabelArea *area)
{
    drop_pending(area);
    label_list_free(&area->pools[POOL_USER]);
}

void label_area_free(LabelArea *area)
{
    label_area_reset(area);
    label_area_unload(area);
}

bool label_area_find(LabelArea *area, const char *name, Date today, const Label **label, Error *error)
{
    *label = label_list_find(&area->pools[POOL_USER], name);
    if (!*label && !label_area_load(area, today, error))
        return false;

    for (LabelPool pool = POOL_PARTITION; pool < LABEL_POOLS && !*label; pool++)
        *label = label_list_find(&area->pools[pool], name);
    return true;
}
