#include "datasets/keyed/records.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "datasets/disk/entries.h"
#include "datasets/disk/host_file.h"
#include "datasets/keyed/queries.sql.h"
#include "datasets/sharing.h"

/* A file that is in no VTOC yet. */
typedef struct {
    DataSet data_set;
    NewHostFile host;
    Permissions permissions;
} NewStore;

typedef struct {
    RecordFile file;
    Site *site;
    int64_t id;
    FileMode mode;
    const CodePage *page;
    KeyedFacts facts;
    uint64_t version; /* that read_facts last saw */
    KeyedFile keyed;
    bool in_use, handed_over;
    Buffer record; /* the last that was read, which a write to the same store could otherwise move */
    const Form *record_form;
    uint64_t number;
    NewStore *new_store;
    RecordFile *original;
} KeyedRecords;

bool keyed_succeeded(const KeyedFile *file, KeyedStatus status, Error *error)
{
    if (status == KEYED_FAULT)
        return fail_site(error, "%s", file->reason);
    return status == KEYED_OK || fail(error, NULL, "%s", file->reason);
}

void keyed_place_of(const Site *site, const DataSet *data_set, const CodePage *page, KeyedPlace *place)
{
    char *directory = realpath(site->directory, NULL);

    *place = (KeyedPlace){.page = *(page ? page : code_page_default()),
                          .ascii_order = site_collates_in_ascii(site),
                          .most_bytes = settings_limit(site->settings, "cluster-bytes"),
                          .durable = !site->scratch && !data_set->transient};
    snprintf(place->path, sizeof place->path, "%s/datasets/%s", directory ? directory : site->directory,
             data_set->file);
    free(directory);

    SET_TEXT(place->name, data_set->name);
    place->page.name = place->page.host_name = NULL;
}

static bool format_store(Site *site, const DataSet *data_set, KeyedShape shape, Error *error)
{
    KeyedFile file = {0};

    keyed_place_of(site, data_set, data_set->page, &file.place);
    file.place.durable = false;
    return keyed_succeeded(&file, keyed_format(&file, shape), error);
}

bool keyed_store_create(Site *site, DataSet *data_set, KeyedShape shape, Error *error)
{
    NewHostFile host = {0};
    bool done = host_file_create(site, &host, error);

    SET_TEXT(data_set->file, host.name);
    data_set->records = data_set->bytes = data_set->tracks_used = 0;
    done = done && format_store(site, data_set, shape, error) && host_file_sync(site, &host, error) &&
           database_run(site->database, error, SQL_KEYED_SET_FILE, NUMBER(data_set->id), TEXT(host.name));
    host_file_release(site, &host);
    return done;
}

/* A copy of another machine's store is in no VTOC, and follows the rules of sharing there. */
static bool is_shared(const KeyedRecords *records)
{
    return records->id != 0;
}

/* Emptying a store replaces it, so nobody else may have changed what this work has read of it. */
static bool may_empty(KeyedRecords *records, uint64_t version, Error *error)
{
    const KeyedPlace *place = &records->keyed.place;
    return !is_shared(records) ||
           sharing_check_version(records->site, place->path, version, place->name, error);
}

static bool open_store(KeyedRecords *records, KeyedMode mode, Error *error)
{
    KeyedFile *keyed = &records->keyed;

    if (!keyed_succeeded(keyed, keyed_open(keyed, &records->site->keyed_stores, mode), error))
        return false;
    if (mode != KEYED_RESET || may_empty(records, keyed_version(keyed), error))
        return true;
    keyed_abandon(keyed);
    return false;
}

KeyedFile *keyed_records_use(RecordFile *file, KeyedMode mode, Error *error)
{
    KeyedRecords *records = (KeyedRecords *)file;

    if (!keyed_records_facts(file)) {
        fail(error, NULL, "%s is not a keyed file", file->name);
        return NULL;
    }

    KeyedFile *keyed = &records->keyed;
    if (!records->in_use)
        records->in_use = open_store(records, records->mode == FILE_READ ? KEYED_READ : mode, error);
    return records->in_use ? keyed : NULL;
}

KeyedFile *keyed_records_begin(RecordFile *file, Error *error)
{
    const KeyedRecords *records = (const KeyedRecords *)file;
    bool resets = keyed_records_facts(file) && records->mode == FILE_WRITE && records->keyed.place.reusable;

    return keyed_records_use(file, resets ? KEYED_RESET : KEYED_UPDATE, error);
}

static ReadResult read_record(RecordFile *file, Bytes *record, Error *error)
{
    KeyedRecords *records = (KeyedRecords *)file;
    KeyedFile *keyed = &records->keyed;
    if (!keyed_records_begin(file, error))
        return READ_FAULT;

    KeyedStatus status = keyed_next(keyed);
    if (status == KEYED_END)
        return READ_END;
    if (!keyed_succeeded(keyed, status, error))
        return READ_FAULT;

    if (file->format.kind == RECORDS_FIXED && keyed->record.length != file->format.record_length) {
        fail(error, NULL, "record %ld of %s has %zu bytes, and is read as a fixed record of %zu",
             file->count + 1, file->name, keyed->record.length, file->format.record_length);
        return READ_FAULT;
    }

    buffer_truncate(&records->record, 0);
    buffer_add(&records->record, keyed->record);
    *record = buffer_bytes(&records->record);
    records->number = keyed->number;
    record_set_form(file, records->record_form = keyed->record_form);
    return READ_OK;
}

static bool write_record(RecordFile *file, Bytes record, Error *error)
{
    KeyedRecords *records = (KeyedRecords *)file;
    KeyedFile *keyed = &records->keyed;
    unsigned rules = records->facts.shape.kind == KEYED_INDEXED ? WRITE_ASCENDING : WRITE_AT_END;

    if (!keyed_records_begin(file, error))
        return false;

    const Form *own = keyed->form;
    keyed->form = record_form(file);
    KeyedStatus status = keyed_write(keyed, record, 0, rules);
    keyed->form = own;
    return keyed_succeeded(keyed, status, error) ||
           error_prefix(error, "record %ld for %s", file->count + 1, file->name);
}

static bool rewrite_record(RecordFile *file, Bytes record, Error *error)
{
    KeyedRecords *records = (KeyedRecords *)file;
    KeyedFile *keyed = &records->keyed;

    if (!records->record.length)
        return fail(error, NULL, "no record of %s has been read, so none can be rewritten", file->name);

    const Form *own = keyed->form;
    keyed->form = record_form(file);
    bool keeps_key = keyed_same_key(keyed, record, buffer_bytes(&records->record), records->record_form);
    KeyedStatus status = keeps_key ? keyed_rewrite(keyed, record, records->number) : KEYED_OK;
    keyed->form = own;

    if (!keeps_key)
        return fail(error, NULL, "record %ld of %s cannot be rewritten with another key", file->count,
                    file->name);
    return keyed_succeeded(keyed, status, error);
}

/* A record that cannot be read is for the first real reading to report, and so is its doubt. */
static void take_first_form(KeyedRecords *records)
{
    KeyedFile *keyed = &records->keyed;

    if (keyed_next(keyed) == KEYED_OK)
        record_set_form(&records->file, keyed->record_form);
    keyed->doubt = (Doubt){0};
}

static bool read_facts(KeyedRecords *records, KeyedFacts *facts, bool with_form, Error *error)
{
    KeyedFile *keyed = &records->keyed;
    if (!keyed_succeeded(keyed, keyed_open(keyed, &records->site->keyed_stores, KEYED_READ), error))
        return false;

    *facts = *keyed_facts(keyed);
    records->version = keyed_version(keyed);
    if (with_form)
        take_first_form(records);
    keyed_abandon(keyed);
    return true;
}

/* The store has been committed by now, so the VTOC only follows it, and space can no longer run out. */
static bool note_size(KeyedRecords *records, const KeyedFacts *facts, Error *error)
{
    Site *site = records->site;
    DataSet data_set = {.id = records->id};
    Volume volume;
    ReadResult found = vtoc_refresh(site, &data_set, error);

    if (found != READ_OK || !volume_find(site, data_set.extents[0].volume, &volume, error))
        return found == READ_END;

    SpaceRequest blocks = {.unit = SPACE_BLOCKS,
                           .block_length = facts->shape.interval ? facts->shape.interval : 1024};
    long tracks = space_tracks(blocks, (long)((facts->bytes + blocks.block_length - 1) / blocks.block_length),
                               volume.type);
    const TrackRoom *room = &records->keyed.place.room;
    const char *page =
        records->page && (!records->facts.loaded || !data_set.page) ? records->page->name : NULL;
    Error no_room;

    if (room->prime_on_track)
        tracks = (long)((facts->tracks.prime + room->prime_on_track - 1) / room->prime_on_track);
    data_set.tracks_used = tracks;
    if (space_is_automatic(&data_set) && !space_cover(site, &data_set, &no_room) &&
        no_room.kind == ERROR_SITE)
        return fail_site(error, "%s", no_room.text);
    return database_run(site->database, error, SQL_KEYED_SET_SIZE, NUMBER(data_set.id),
                        NUMBER(facts->records), NUMBER(facts->bytes), NUMBER(tracks), TEXT(page));
}

static bool enter_new_store(KeyedRecords *records, Error *error)
{
    NewStore *new_store = records->new_store;
    bool entered =
        host_file_sync(records->site, &new_store->host, error) &&
        space_take(records->site, &new_store->data_set, &(FormRuns){0}, &new_store->permissions, error);

    records->id = new_store->data_set.id;
    return entered;
}

static void drop_new_store(Site *site, NewStore *new_store)
{
    if (!new_store)
        return;

    host_file_release(site, &new_store->host);
    list_free(&new_store->permissions);
    free(new_store);
}

static bool close_original(KeyedRecords *records, Error *error)
{
    RecordFile *original = records->original;

    records->original = NULL;
    return record_close(original, error);
}

static bool commit(RecordFile *file, Error *error)
{
    KeyedRecords *records = (KeyedRecords *)file;
    Database *database = records->site->database;
    KeyedFacts facts;

    if (records->mode == FILE_WRITE && !records->handed_over && !keyed_records_begin(file, error))
        return false;
    if (!keyed_succeeded(&records->keyed, keyed_close(&records->keyed), error))
        return false;
    if (records->original)
        return close_original(records, error);

    uint64_t version = records->version;
    if (!read_facts(records, &facts, false, error))
        return false;

    /* Each of the files that shared the store may have committed. */
    for (; is_shared(records) && version < records->version; version++)
        sharing_note_change(records->site, records->keyed.place.path, version, records->version);
    return (!records->new_store || enter_new_store(records, error)) &&
           database_begin(database, SURVIVE_CRASH, error) &&
           database_end(database, note_size(records, &facts, error), error);
}

static void release(RecordFile *file)
{
    KeyedRecords *records = (KeyedRecords *)file;

    keyed_abandon(&records->keyed);
    record_abandon(records->original);
    drop_new_store(records->site, records->new_store);
    buffer_free(&records->record);
}

static const RecordMethods methods[] = {
    [FILE_READ] = {.read = read_record, .release = release},
    [FILE_WRITE] = {.write = write_record, .commit = commit, .release = release},
    [FILE_APPEND] = {.write = write_record, .commit = commit, .release = release},
    [FILE_UPDATE] = {.read = read_record, .rewrite = rewrite_record, .commit = commit, .release = release},
};

/* VSAM has no record format, so a program gets the one that it asks for. */
static RecordFormat format_seen(const KeyedFacts *facts, RecordFormat stored, RecordFormat wanted)
{
    size_t longest = facts->shape.longest;
    bool all_alike = stored.kind == RECORDS_FIXED && (!facts->loaded || facts->shortest == longest);

    if (wanted.kind == RECORDS_FIXED || (wanted.kind == RECORDS_UNSTATED && all_alike))
        return (RecordFormat){.kind = RECORDS_FIXED,
                              .record_length = wanted.record_length ? wanted.record_length : longest};
    return (RecordFormat){.kind = RECORDS_VARIABLE, .record_length = longest + DESCRIPTOR_LENGTH};
}

static void pass_doubt_on(KeyedFile *keyed)
{
    KeyedRecords *records = (KeyedRecords *)((char *)keyed - offsetof(KeyedRecords, keyed));

    record_note_doubt(&records->file, keyed->doubt, 0);
}

/* The store's own lock allows one writer. A native program takes that, and empties the store, by itself. */
static bool begin_sharing(KeyedRecords *records, Error *error)
{
    const KeyedPlace *place = &records->keyed.place;
    bool reads = records->mode == FILE_READ || records->mode == FILE_UPDATE;
    bool holds = is_shared(records) && records->mode != FILE_READ;

    if ((holds && !sharing_hold(records->site, place->name, HOLD_SHARED, error)) ||
        !read_facts(records, &records->facts, reads, error))
        return false;

    if (reads && is_shared(records))
        sharing_note_read(records->site, place->path, records->version);
    return records->mode != FILE_WRITE || !place->reusable || may_empty(records, records->version, error);
}

RecordFile *keyed_records_open(Site *site, const DataSet *data_set, const KeyedPlace *place, FileMode mode,
                               RecordFormat wanted, const CodePage *page, Error *error)
{
    KeyedRecords *records = allocate(sizeof *records);

    records->file = (RecordFile){.methods = &methods[mode], .device = UNIT_DISK, .page = data_set->page};
    SET_TEXT(records->file.name, place->name);
    records->site = site;
    records->id = data_set->id;
    records->mode = mode;
    records->page = page;
    records->keyed.place = *place;

    if (!begin_sharing(records, error)) {
        record_abandon(&records->file);
        return NULL;
    }
    records->keyed.hear_doubt = pass_doubt_on;
    records->file.format = format_seen(&records->facts, data_set->format, wanted);
    return &records->file;
}

RecordFile *keyed_records_create(Site *site, const DataSet *data_set, KeyedShape shape, TrackRoom room,
                                 Consent *consent, Error *error)
{
    NewStore *new_store = allocate(sizeof *new_store);
    DataSet *entry = &new_store->data_set;
    RecordFile *file = NULL;
    KeyedPlace place;
    bool placed = space_request(site, data_set, consent, &new_store->permissions, error) &&
                  host_file_create(site, &new_store->host, error);

    *entry = *data_set;
    SET_TEXT(entry->file, new_store->host.name);
    if (placed && format_store(site, entry, shape, error)) {
        keyed_place_of(site, entry, entry->page, &place);
        place.room = room;
        file = keyed_records_open(site, entry, &place, FILE_WRITE, entry->format, entry->page, error);
    }

    if (file)
        ((KeyedRecords *)file)->new_store = new_store;
    else
        drop_new_store(site, new_store);
    return file;
}

typedef struct {
    FormChoice *choose;
    void *context;
    const CodePage *page;
    Error *error;
    bool failed;
} FormChanging;

static const Form *choose_form(void *context, const Form *old, Bytes record)
{
    FormChanging *changing = context;
    const Form *form = changing->choose(changing->context, old, changing->page, record, changing->error);

    changing->failed = !form;
    return form;
}

bool keyed_records_change_forms(RecordFile *file, FormChoice *choose, void *context, Error *error)
{
    FormChanging changing = {.choose = choose, .context = context, .page = record_page(file), .error = error};
    KeyedFile *keyed = keyed_records_use(file, KEYED_UPDATE, error);
    if (!keyed)
        return false;

    KeyedStatus status = keyed_change_forms(keyed, choose_form, &changing);
    return !changing.failed && keyed_succeeded(keyed, status, error);
}

RecordFile *keyed_records_open_copy(Site *site, const KeyedPlace *place, FileMode mode, RecordFile *original,
                                    Error *error)
{
    RecordFile *file = keyed_records_open(site, &(DataSet){.page = original->page}, place, mode,
                                          original->format, NULL, error);
    if (!file) {
        record_abandon(original);
        return NULL;
    }

    ((KeyedRecords *)file)->original = original;
    file->format = original->format;
    file->outlives_abend = original->outlives_abend;
    SET_TEXT(file->name, original->name);
    return file;
}

FileMode keyed_records_mode(const RecordFile *file)
{
    return ((const KeyedRecords *)file)->mode;
}

const KeyedFacts *keyed_records_facts(const RecordFile *file)
{
    return file->methods->release == release ? &((const KeyedRecords *)file)->facts : NULL;
}

const KeyedPlace *keyed_records_hand_over(RecordFile *file)
{
    KeyedRecords *records = (KeyedRecords *)file;
    if (!keyed_records_facts(file))
        return NULL;

    records->handed_over = true;
    return &records->keyed.place;
}
