/* A member of a library, or its directory, as a file of records. */
#include <stdio.h>
#include <string.h>

#include "base/messages/os.h"
#include "datasets/blocks.h"
#include "supervisor/data_sets.h"

enum { DIRECTORY_BLOCK = 256, DIRECTORY_NAME = 8, DIRECTORY_ENTRY = 12, DIRECTORY_COUNT = 2 };

typedef struct {
    RecordFile file;
    Site *site;
    Library library;
    Member member;
    RecordFormat wanted;
    size_t position, most_bytes;
    Bytes last_read;
    long first_written;                  /* the records that it had when it was opened to be extended */
    char locked[MEMBER_NAME_LENGTH + 1]; /* the member's name, while it is extended or updated */
    uint64_t opened_version;             /* likewise */
    bool rewritten;
} MemberFile;

/* The librarians fill these with cards and keep no forms, so every card in them is whole. */
static bool holds_only_cards(const Library *library)
{
    return library->system && library->kind != LIBRARY_CORE;
}

static bool has_descriptors(const MemberFile *opened)
{
    RecordKind kind = opened->file.format.kind;
    return kind == RECORDS_VARIABLE || (kind == RECORDS_UNDEFINED && opened->member.holds_data);
}

static ReadResult read_record(RecordFile *file, Bytes *record, Error *error)
{
    MemberFile *opened = (MemberFile *)file;
    Bytes rest = bytes_from(buffer_bytes(&opened->member.content), opened->position);
    size_t word = has_descriptors(opened) ? DESCRIPTOR_LENGTH : 0;
    size_t length = record_format_capacity(file->format);

    if (!rest.length)
        return READ_END;
    if (word)
        length = rest.length < word ? 0 : descriptor_length(rest.data);
    else if (file->format.kind == RECORDS_UNDEFINED && length > rest.length)
        length = rest.length;

    if (length < word || length > rest.length) {
        fail(error, NULL, "record %ld of %s does not have its library's format", file->count + 1, file->name);
        return READ_FAULT;
    }
    *record = opened->last_read = bytes_slice(rest, word, length - word);
    opened->position += length;
    if (!file->takes_whole)
        record_recall_form(file, file->count);
    else
        file->form = &form_whole;
    return format_admits(opened->wanted, file, *record, error) ? READ_OK : READ_FAULT;
}

static bool write_record(RecordFile *file, Bytes record, Error *error)
{
    MemberFile *opened = (MemberFile *)file;
    Buffer *content = &opened->member.content;

    if (content->length > opened->most_bytes)
        return fail_abend(error, "SE37", NULL, "%s has passed the site's limit member-bytes", file->name);

    if (has_descriptors(opened))
        descriptor_write(buffer_extend(content, DESCRIPTOR_LENGTH), record.length + DESCRIPTOR_LENGTH, 0);
    buffer_add(content, record);
    record_keep_form(file, opened->first_written + file->count, 1);
    return true;
}

static bool rewrite_record(RecordFile *file, Bytes record, Error *error)
{
    MemberFile *opened = (MemberFile *)file;
    Buffer *content = &opened->member.content;

    if (!opened->last_read.data || record.length != opened->last_read.length)
        return fail(error, NULL, "a record of %s can only replace one of its length that has just been read",
                    file->name);
    memmove(content->data + opened->position - record.length, record.data, record.length);
    record_keep_form(file, file->count - 1, 1);
    opened->rewritten = true;
    return true;
}

static bool commit(RecordFile *file, Error *error)
{
    MemberFile *opened = (MemberFile *)file;

    buffer_truncate(&opened->member.forms, 0);
    if (!file->takes_whole)
        form_runs_pack(&file->runs, &opened->member.forms);
    if (!opened->locked[0])
        return member_store(opened->site, &opened->library, &opened->member, error);
    return member_store_changed(opened->site, &opened->library, &opened->member, opened->opened_version,
                                error);
}

static bool commit_updated(RecordFile *file, Error *error)
{
    return !((MemberFile *)file)->rewritten || commit(file, error);
}

static void release(RecordFile *file)
{
    MemberFile *opened = (MemberFile *)file;

    member_free(&opened->member);
    if (opened->locked[0])
        member_unlock(opened->site, &opened->library, opened->locked);
}

static const RecordMethods methods[] = {
    [FILE_READ] = {.read = read_record, .release = release},
    [FILE_WRITE] = {.write = write_record, .commit = commit, .release = release},
    [FILE_APPEND] = {.write = write_record, .commit = commit, .release = release},
    [FILE_UPDATE] = {.read = read_record,
                     .rewrite = rewrite_record,
                     .commit = commit_updated,
                     .release = release},
};

/* A block starts with the count of its bytes in use. An entry is a name, a position and a length of user
 * data, and the last has a name of all ones. */
static void add_directory_entry(Buffer *blocks, const char *name, size_t number)
{
    char *block = blocks->length ? blocks->data + blocks->length - DIRECTORY_BLOCK : NULL;
    size_t used = block ? descriptor_length(block) : DIRECTORY_BLOCK;

    if (used + DIRECTORY_ENTRY > DIRECTORY_BLOCK) {
        block = memset(buffer_extend(blocks, DIRECTORY_BLOCK), 0, DIRECTORY_BLOCK);
        used = DIRECTORY_COUNT;
    }
    bytes_to_field(bytes_of(name), block + used, DIRECTORY_NAME);
    memcpy(block + used + DIRECTORY_NAME, (uint8_t[]){number >> 8, number, number != 0}, 3);
    memcpy(block, (uint8_t[]){0, used + DIRECTORY_ENTRY}, DIRECTORY_COUNT);
}

/* All but the members' names is binary. */
static const Form *directory_block_form(RecordFile *file, size_t names)
{
    RecordMap map = {0};

    list_add(&map, (MapField){.length = DIRECTORY_COUNT, .kind = FIELD_BINARY});
    for (size_t i = 0; i < names; i++)
        list_add(&map, (MapField){DIRECTORY_COUNT + i * DIRECTORY_ENTRY + DIRECTORY_NAME,
                                  DIRECTORY_ENTRY - DIRECTORY_NAME, FIELD_BYTES, .item = NULL});

    size_t end = DIRECTORY_COUNT + names * DIRECTORY_ENTRY;
    list_add(&map, (MapField){.offset = end, .length = DIRECTORY_BLOCK - end, .kind = FIELD_BYTES});

    const Form *form = forms_of_map(&file->forms, &map);
    list_free(&map);
    return form;
}

static void set_directory_forms(RecordFile *file, size_t members)
{
    size_t in_block = (DIRECTORY_BLOCK - DIRECTORY_COUNT) / DIRECTORY_ENTRY;
    long full_blocks = (long)(members / in_block);

    if (full_blocks)
        form_runs_put(&file->runs, 0, full_blocks, directory_block_form(file, in_block));
    form_runs_put(&file->runs, full_blocks, 1, directory_block_form(file, members % in_block));
    record_recall_form(file, 0);
}

static bool load_directory(MemberFile *opened, FileMode mode, Error *error)
{
    Directory directory = {0};

    opened->file.format = (RecordFormat){.kind = RECORDS_FIXED, .record_length = DIRECTORY_BLOCK};
    if (mode != FILE_READ || !opened->wanted.kind ||
        !format_agrees(opened->wanted, opened->file.format, "", error))
        return fail_abend(error, "S013", MSG_OS_OPEN_FAILED,
                          "013-20: %s is partitioned, and no member is named", opened->library.name);

    bool done = library_directory(opened->site, &opened->library, &directory, error);
    for (size_t i = 0; i < directory.count; i++)
        add_directory_entry(&opened->member.content, directory.items[i].member.name, i + 1);
    add_directory_entry(&opened->member.content, "\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF", 0);
    set_directory_forms(&opened->file, directory.count);
    list_free(&directory);
    return done;
}

static bool load_forms(MemberFile *opened, FileMode mode, Error *error)
{
    RecordFile *file = &opened->file;
    ReadResult result = READ_END;
    Bytes record;

    if (!record_load_forms(file, buffer_bytes(&opened->member.forms), error))
        return false;

    opened->wanted = mode == FILE_APPEND ? (RecordFormat){0} : opened->wanted;
    while (mode == FILE_APPEND && (result = read_record(file, &record, error)) == READ_OK)
        opened->first_written++;
    if (mode == FILE_WRITE || mode == FILE_APPEND)
        file->form = NULL;
    else if (file->takes_whole)
        file->form = &form_whole;
    return result == READ_END;
}

static bool take_turn(MemberFile *opened, const DataSetAccess *access, Error *error)
{
    if (access->mode == FILE_READ || access->mode == FILE_WRITE)
        return access->mode == FILE_READ || library_hold(opened->site, &opened->library, error);
    if (!member_lock(opened->site, &opened->library, access->member, error))
        return false;

    SET_TEXT(opened->locked, access->member);
    return true;
}

static bool load_member(MemberFile *opened, const DataSetAccess *access, Error *error)
{
    Member *member = &opened->member;
    ReadResult found = access->mode == FILE_WRITE
                           ? READ_END
                           : member_find(opened->site, &opened->library, access->member, member, error);

    if (found == READ_END && (access->mode == FILE_READ || access->mode == FILE_UPDATE))
        return fail_abend(error, "S013", MSG_OS_OPEN_FAILED, "013-18: %s has no member %s",
                          opened->library.name, access->member);
    if (found == READ_END) {
        *member = (Member){.page = access->page, .holds_data = opened->file.format.kind == RECORDS_UNDEFINED};
        SET_TEXT(member->name, access->member);
    }

    opened->opened_version = found == READ_OK ? member_version(member) : 0;
    member->changed = access->today;
    opened->file.page = member->page;
    snprintf(opened->file.name, sizeof opened->file.name, "%s(%s)", opened->library.name, access->member);
    return found != READ_FAULT &&
           format_agrees(opened->wanted, opened->file.format, opened->file.name, error) &&
           load_forms(opened, access->mode, error);
}

RecordFile *member_open(Site *site, const Library *library, RecordFormat stored, const DataSetAccess *access,
                        Error *error)
{
    MemberFile *opened = allocate(sizeof *opened);

    *opened = (MemberFile){.site = site, .library = *library, .wanted = access->format};
    opened->most_bytes = settings_limit(site->settings, "member-bytes");
    opened->file = (RecordFile){.methods = &methods[access->mode],
                                .format = stored.kind == RECORDS_UNSTATED ? CARD_FORMAT : stored,
                                .device = UNIT_DISK,
                                .takes_whole = access->member && holds_only_cards(library)};
    SET_TEXT(opened->file.name, library->name);

    if (access->member ? take_turn(opened, access, error) && load_member(opened, access, error)
                       : load_directory(opened, access->mode, error))
        return &opened->file;
    record_abandon(&opened->file);
    return NULL;
}
