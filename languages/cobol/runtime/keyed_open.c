/* Opening and closing VSAM files. */
#include "languages/cobol/runtime/keyed.h"

#include <stdlib.h>

static const char *const kind_names[] = {
    [KEYED_INDEXED] = "key-sequenced", [KEYED_ENTRY] = "entry-sequenced", [KEYED_RELATIVE] = "relative"};

Status cluster_status(const OpenFile *file, KeyedStatus status)
{
    static const Status statuses[] = {
        [KEYED_END] = STATUS_END,
        [KEYED_NOT_FOUND] = STATUS_NO_RECORD,
        [KEYED_DUPLICATE] = STATUS_DUPLICATE,
        [KEYED_OUT_OF_SEQUENCE] = STATUS_SEQUENCE,
        [KEYED_BAD_LENGTH] = STATUS_BAD_LENGTH,
        [KEYED_FULL] = STATUS_BOUNDARY,
        [KEYED_IN_USE] = STATUS_IN_USE,
        [KEYED_NOT_BUILT] = STATUS_NOT_FOUND,
        [KEYED_NOT_ALLOWED] = STATUS_MODE_REFUSED,
    };
    const char *reason = file->cluster->file.reason;

    if (status == KEYED_FAULT)
        abend("S001", "%s", reason);
    return status ? file_fail(file->cobol, statuses[status], "%s", reason) : STATUS_OK;
}

static void close_store(OpenCluster *cluster)
{
    OpenCluster **link = &run_time.clusters;

    while (*link != cluster)
        link = &(*link)->next;
    *link = cluster->next;

    jobdeck_report_doubt(cluster->records, cluster->file.doubt, 0);
    if (keyed_close(&cluster->file))
        abend("S001", "%s", cluster->file.reason);
    buffer_free(&cluster->last);
    free(cluster);
}

void clusters_finish(void)
{
    while (run_time.clusters)
        close_store(run_time.clusters);
}

void close_cluster(OpenFile *file)
{
    close_store(file->cluster);
    jobdeck_close(file->records);
}

static KeyField declared_key(const cob_file *cobol, size_t key)
{
    const cob_field *field = cobol->keys[key].field;
    return (KeyField){(uint32_t)(field->data - cobol->record->data), (uint32_t)field->size};
}

static TrackLayout declared_layout(const OpenFile *file)
{
    const FileDescription *description = &file->description;

    return (TrackLayout){
        .block_records = description->block_records + description->block_bytes / file->cobol->record_max,
        .overflow_tracks = description->overflow_tracks == OVERFLOW_UNSTATED ? USUAL_OVERFLOW_TRACKS
                                                                             : description->overflow_tracks};
}

static KeyedShape declared_shape(const OpenFile *file)
{
    const cob_file *cobol = file->cobol;
    KeyedShape shape = {.longest = (uint32_t)cobol->record_max,
                        .fixed = cobol->record_min == cobol->record_max || file->description.organization,
                        .layout = declared_layout(file)};

    shape.kind = cobol->organization == COB_ORG_INDEXED    ? KEYED_INDEXED
                 : cobol->organization == COB_ORG_RELATIVE ? KEYED_RELATIVE
                                                           : KEYED_ENTRY;
    if (shape.kind == KEYED_INDEXED)
        shape.key = declared_key(cobol, 0);
    return shape;
}

static Status locate(OpenFile *file, const char *name, int mode, JobdeckFile **records, KeyedPlace *place)
{
    const char *unit = file->description.unit;
    JobdeckOpen request = {
        .name = name, .unit = unit[0] == '-' ? NULL : unit, .mode = file_mode(mode), .may_fail = true};
    bool creates = mode == COB_OPEN_OUTPUT || (mode != COB_OPEN_INPUT && file->cobol->flag_optional);

    *records = jobdeck_open_keyed(&request, declared_shape(file), place);
    if (!*records)
        return file_fail(file->cobol, creates ? STATUS_NO_DD : STATUS_NOT_FOUND, "%s", jobdeck_failure());
    if (place->path[0])
        return STATUS_OK;

    file_fail(file->cobol, STATUS_CONFLICT, "%s is not a VSAM cluster", jobdeck_file_facts(*records)->name);
    jobdeck_abandon(*records);
    *records = NULL;
    return STATUS_CONFLICT;
}

/* The path of alternate key n has the file's own DD name, cut if need be, and then n. */
static Status locate_path(OpenFile *file, size_t key)
{
    KeyedPlace *place = &file->cluster->file.place, path;
    char name[sizeof file->description.name];
    int room = (int)sizeof name - 1 - snprintf(NULL, 0, "%zu", key);
    JobdeckFile *records;

    snprintf(name, sizeof name, "%.*s%zu", room, file->description.name, key);
    Status status = locate(file, name, COB_OPEN_INPUT, &records, &path);
    if (status)
        return status;

    jobdeck_close(records);
    if (strcmp(path.path, place->path) != 0 || !path.first_index || path.index_count != place->index_count)
        return file_fail(file->cobol, STATUS_CONFLICT, "%s is not a path through an alternate index of %s",
                         name, place->name);

    file->cluster->indexes[key] = path.first_index;
    place->indexes[path.first_index - 1].upgrade = true;
    return STATUS_OK;
}

/* See KEY_MARK. False if the runs do not add up to the key. */
static bool read_binary_bytes(const cob_file *cobol, size_t key, bool binary[LONGEST_KEY])
{
    char *assignment = strndup((const char *)cobol->assign->data, cobol->assign->size), *runs = assignment;
    size_t used = 0;

    for (size_t i = 0; runs && i <= key; i++) {
        runs = strchr(runs, KEY_MARK);
        runs = runs ? runs + 1 : NULL;
    }
    for (bool kind = false; runs && *runs == ' '; kind = !kind) {
        for (size_t left = strtoul(runs, &runs, 10); left && used < LONGEST_KEY; left--)
            binary[used++] = kind;
    }
    free(assignment);
    return used == cobol->keys[key].field->size;
}

static Status check_key(OpenFile *file, size_t key)
{
    KeyedFile *keyed = &file->cluster->file;
    int index = file->cluster->indexes[key];
    KeyField declared = declared_key(file->cobol, key), defined = keyed_field(keyed, index);
    bool binary[LONGEST_KEY] = {0};

    if (keyed_facts(keyed)->shape.layout.key_apart)
        defined.offset = declared.offset;
    if (declared.offset != defined.offset || declared.length != defined.length)
        return file_fail(file->cobol, STATUS_CONFLICT,
                         "its %s has %u bytes at offset %u, but the key of %s has %u at offset %u",
                         key ? "ALTERNATE RECORD KEY" : "RECORD KEY", declared.length, declared.offset,
                         keyed->place.name, defined.length, defined.offset);

    KeyedStatus status =
        read_binary_bytes(file->cobol, key, binary) ? keyed_declare_binary(keyed, index, binary) : KEYED_OK;
    return cluster_status(file, status ? status : keyed_use_index(keyed, index));
}

static Status check_store(OpenFile *file, int mode, size_t key_count)
{
    OpenCluster *cluster = file->cluster;
    const KeyedFacts *facts = keyed_facts(&cluster->file);
    KeyedKind declared = declared_shape(file).kind;
    KeyedKind defined = cluster->indexes[0] ? KEYED_INDEXED : facts->shape.kind;
    Status status = STATUS_OK;

    cluster->kind = declared;
    if (declared != defined)
        return file_fail(file->cobol, STATUS_CONFLICT, "it is declared as %s, but %s is %s",
                         kind_names[declared], cluster->file.place.name, kind_names[defined]);

    /* The record key comes last, and so is left in use. */
    while (!status && key_count)
        status = check_key(file, --key_count);
    cluster->index_in_use = cluster->indexes[0];

    if (status || facts->loaded || facts->shape.layout.block_records || mode == COB_OPEN_OUTPUT)
        return status;
    if (file->cobol->flag_optional)
        return STATUS_ABSENT;
    return file_fail(file->cobol, STATUS_NOT_FOUND, "%s has never held a record, so it opens only for OUTPUT",
                     cluster->file.place.name);
}

static Status open_store(OpenFile *file, int mode)
{
    OpenCluster *cluster = file->cluster;
    bool resets = mode == COB_OPEN_OUTPUT && !cluster->file.place.room.prime; /* ISE extends its file */
    KeyedMode keyed_mode = mode == COB_OPEN_INPUT ? KEYED_READ : resets ? KEYED_RESET : KEYED_UPDATE;
    size_t key_count = file->cobol->organization != COB_ORG_INDEXED ? 0
                       : mode == COB_OPEN_OUTPUT                    ? 1
                                                                    : file->cobol->nkeys;
    Status status = STATUS_OK;

    if (key_count > COUNT_OF(cluster->indexes))
        return file_fail(file->cobol, STATUS_CONFLICT, "it has more than %d alternate keys",
                         MOST_ALTERNATE_INDEXES);
    cluster->indexes[0] = cluster->file.place.first_index;
    for (size_t key = 1; !status && key < key_count; key++)
        status = locate_path(file, key);

    /* A file that conflicts must not be emptied, so it is checked before it is opened for writing. */
    status = status ? status : cluster_status(file, keyed_open(&cluster->file, &run_time.stores, KEYED_READ));
    status = status ? status : check_store(file, mode, key_count);
    if (status >= STATUS_END || keyed_mode == KEYED_READ)
        return status;

    keyed_abandon(&cluster->file);
    KeyedStatus opened = keyed_open(&cluster->file, &run_time.stores, keyed_mode);
    Status reopened = cluster_status(file, opened ? opened : keyed_prime(&cluster->file));
    return reopened ? reopened : status;
}

Status open_cluster(OpenFile *file, int mode, bool may_fail)
{
    (void)may_fail;
    if (file->cobol->flag_optional && mode == COB_OPEN_INPUT && !jobdeck_has_file(file->description.name))
        return STATUS_ABSENT;

    OpenCluster *cluster = file->cluster = need_memory(sizeof *cluster);
    Status status = locate(file, file->description.name, mode, &file->records, &cluster->file.place);

    status = status ? status : open_store(file, mode);
    if (status < STATUS_END) {
        cluster->records = file->records;
        cluster->next = run_time.clusters;
        run_time.clusters = cluster;
        return status;
    }

    keyed_abandon(&cluster->file);
    free(cluster);
    if (file->records)
        jobdeck_abandon(file->records);
    return status;
}
