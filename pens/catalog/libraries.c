#include "pens/catalog/libraries.h"

#include "base/text_file.h"
#include "pens/catalog/cards.h"
#include "pens/forms/numbered.h"
#include "pens/forms/program.h"
#include "pens/units.h"

/* A library grows whatever its extent. The standard work files begin at track 1100. */
enum { LIBRARY_TRACKS = 100, FIRST_WORK_TRACK = 1100 };

static const char *library_name(LibraryKind kind)
{
    return kind == LIBRARY_OBJECT ? OBJECT_LIBRARY : SOURCE_LIBRARY;
}

static ReadResult find_library(Pens *pens, LibraryKind kind, Library *library, Error *error)
{
    Volume pack;
    DataSet file;

    if (!pack_on(pens, LIBRARY_PACK, &pack, error))
        return READ_FAULT;

    ReadResult found = vtoc_find(pens->site, pack.serial, library_name(kind), &file, error);
    if (found != READ_OK)
        return found;

    found = library_of_data_set(pens->site, file.id, library, error);
    if (found == READ_END)
        fail_input(error, NULL, "the file %s on %s is not a library", file.name, pack.serial);
    return found == READ_OK ? READ_OK : READ_FAULT;
}

static bool find_room(Pens *pens, Extent *extent, Error *error)
{
    ExtentList gaps = {0};
    Volume pack;
    bool listed =
        pack_on(pens, LIBRARY_PACK, &pack, error) && vtoc_free_space(pens->site, &pack, &gaps, error);

    for (size_t i = 0; listed && i < gaps.count && !extent->tracks; i++) {
        const Extent *gap = &gaps.items[i];

        if (gap->tracks >= LIBRARY_TRACKS && gap->first_track + LIBRARY_TRACKS <= FIRST_WORK_TRACK) {
            *extent =
                (Extent){.type = EXTENT_DATA, .first_track = gap->first_track, .tracks = LIBRARY_TRACKS};
            SET_TEXT(extent->volume, pack.serial);
        }
    }
    list_free(&gaps);
    return listed && (extent->tracks ||
                      fail_input(error, NULL, "pack %s is full: a library needs %d tracks below track %d",
                                 pack.serial, LIBRARY_TRACKS, FIRST_WORK_TRACK));
}

static bool open_library(Pens *pens, LibraryKind kind, Library *library, Error *error)
{
    ReadResult found = find_library(pens, kind, library, error);
    if (found != READ_END)
        return found == READ_OK;

    DataSet file = {.organization = "LIB",
                    .page = code_page_default(),
                    .created = clock_now(&pens->clock).date,
                    .expires = DATE_NEVER,
                    .extent_count = 1};
    SET_TEXT(file.name, library_name(kind));

    return find_room(pens, &file.extents[0], error) && vtoc_enter(pens->site, &file, NULL, error) &&
           library_create(pens->site, kind, file.name, file.id, library, error);
}

bool libraries_prepare(Pens *pens, Error *error)
{
    Library library;
    return open_library(pens, LIBRARY_OBJECT, &library, error) &&
           open_library(pens, LIBRARY_SOURCE, &library, error);
}

bool libraries_store(Pens *pens, LibraryKind kind, const char *name, const char *lines, Error *error)
{
    Member member = {.page = code_page_for_text(bytes_of(lines)), .changed = clock_now(&pens->clock).date};
    Buffer host = {0};
    Library library;
    Bytes line;
    bool stored = true;

    SET_TEXT(member.name, name);
    for (Bytes rest = bytes_of(lines); stored && text_next_line(&rest, &line);) {
        buffer_truncate(&host, 0);
        stored = code_page_from_utf8(member.page, line, &host, error);
        cards_add(&member.content, buffer_bytes(&host));
    }
    stored = stored && open_library(pens, kind, &library, error) &&
             member_store(pens->site, &library, &member, error);

    buffer_free(&host);
    member_free(&member);
    return stored;
}

static bool delete_members(Pens *pens, LibraryKind kind, const char *program, Error *error)
{
    enum { SUBLIBRARY_PREFIX = 2 };

    Directory directory = {0};
    Library library;
    ReadResult found = find_library(pens, kind, &library, error);
    if (found != READ_OK)
        return found == READ_END;

    bool deleted = library_directory(pens->site, &library, &directory, error);
    for (size_t i = 0; deleted && i < directory.count; i++) {
        const char *name = directory.items[i].member.name;

        if (text_equal(name + (kind == LIBRARY_SOURCE ? SUBLIBRARY_PREFIX : 0), program))
            deleted = member_delete(pens->site, &library, name, error) != READ_FAULT;
    }
    list_free(&directory);
    return deleted;
}

bool libraries_forget(Pens *pens, const json_t *card, Error *error)
{
    const char *program = row_text(card, "program");
    Library core = library_system(LIBRARY_CORE);

    return delete_members(pens, LIBRARY_OBJECT, program, error) &&
           delete_members(pens, LIBRARY_SOURCE, program, error) &&
           (row_is(card, "phase", "none") || member_delete(pens->site, &core, program, error) != READ_FAULT);
}

bool libraries_have_phase(Pens *pens, const char *program, bool *found, Error *error)
{
    Library core = library_system(LIBRARY_CORE);
    Member phase = {0};
    ReadResult result = member_peek(pens->site, &core, program, &phase, error);

    member_free(&phase);
    *found = result == READ_OK;
    return result != READ_FAULT;
}

static bool store_source(Pens *pens, const char *given, const char **book, Error *error)
{
    json_t *card = card_require(pens, given, error);
    if (!card)
        return false;

    const char *program = row_text(card, "program");
    if (!row_is(card, "phase", "catalogued") || row_number(card, "wants_compile") ||
        row_is(card, "compartment", "machine")) {
        fail_input(error, NULL, "the present source of %s is not known to compile", program);
        return error_hint(error,
                          "the source library is for debugged programs; ask after `jobdeck pens batch`");
    }

    const ProgramLanguage *language = language_named(row_text(card, "translator"), error);
    json_t *decks = language ? decks_of(pens, program, "program", error) : NULL;
    if (!decks)
        return false;

    *book = arena_format(&pens->arena, "%c.%s", language->sublibrary, program);
    return libraries_store(pens, LIBRARY_SOURCE, *book,
                           numbered_cards(pens, row_text(json_array_get(decks, 0), "text")), error) &&
           card_mark(pens, program, "source", "wanted", error) &&
           card_mark(pens, program, "source", "done", error);
}

const char *pens_keep_source(Pens *pens, const char *program, Error *error)
{
    const char *book = NULL;
    return pens_begin(pens, error) && pens_end(pens, store_source(pens, program, &book, error), error) ? book
                                                                                                       : NULL;
}
