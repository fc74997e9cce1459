/* The commands that choose, make and remove libraries and sublibraries. */
#include "programs/librarian/libr/session.h"
#include "supervisor/machine.h"

bool access_sublibrary(LibrSession *session, const LibrCommand *command, const LibrItem *item, Error *error)
{
    (void)command;
    Sublibrary sublibrary;
    bool found = session_sublibrary(session, item->name, &sublibrary, error) == READ_OK;

    if (found)
        session->accessed = item->name;
    return found;
}

bool connect_sublibraries(LibrSession *session, const LibrCommand *command, const LibrItem *item,
                          Error *error)
{
    (void)command;
    Sublibrary sublibrary;
    bool found = session_sublibrary(session, item->name, &sublibrary, error) == READ_OK &&
                 session_sublibrary(session, item->target, &sublibrary, error) == READ_OK;

    if (found)
        session->connected = *item;
    return found;
}

/* Space is reused at once, whatever REUSE says. */
bool change_sublibrary(LibrSession *session, const LibrCommand *command, const LibrItem *item, Error *error)
{
    (void)command;
    Sublibrary sublibrary;

    return session_sublibrary(session, item->name, &sublibrary, error) == READ_OK;
}

static bool warn_that_it_exists(LibrSession *session, LibrWord name)
{
    Error warning;

    fail_word(&warning, name, NULL, "%.*s is there already, and is left as it is", SHOW(name.text));
    error_hint(&warning, "REPLACE=YES would empty it");
    return session_warn(session, &warning);
}

static bool create_library(LibrSession *session, Bytes name, Error *error)
{
    FileTable *files = session->step->files;
    char file[VSE_LIBRARY_NAME_LENGTH + 1], id[DATA_SET_NAME_LENGTH + 1];
    DataSet data_set = {0};
    bool has_tracks;

    bytes_to_text(name, file, sizeof file);
    if (!files->machine->disk_label(files, file, id, &has_tracks, error) ||
        (has_tracks && !files->machine->new_disk_file(files, &(FileRequest){.name = file}, &data_set, error)))
        return false;

    SET_TEXT(data_set.organization, "LIB");
    return (!has_tracks || vtoc_enter(session->site, &data_set, files->machine->consent(files), error)) &&
           vse_library_create(session->site, name, id, data_set.id, error);
}

bool define_library(LibrSession *session, const LibrCommand *command, const LibrItem *item, Error *error)
{
    VseLibrary library;
    ReadResult found = session_library(session, item->name, &library, error);

    if (found == READ_OK && !command_says_yes(command, KEY_REPLACE))
        return warn_that_it_exists(session, item->name);
    return found != READ_FAULT && (found == READ_END || vse_library_delete(session->site, &library, error)) &&
           create_library(session, item->name.text, error);
}

bool define_sublibrary(LibrSession *session, const LibrCommand *command, const LibrItem *item, Error *error)
{
    Sublibrary sublibrary;
    ReadResult found = session_sublibrary(session, item->name, &sublibrary, error);

    if (found == READ_OK && !command_says_yes(command, KEY_REPLACE))
        return warn_that_it_exists(session, item->name);
    return found != READ_FAULT &&
           (found == READ_END || sublibrary_delete(session->site, &sublibrary, error)) &&
           session_create(session, item->name, &sublibrary, error);
}

/* What is not there needs no deleting. */
static bool outlive_absence(LibrSession *session, ReadResult found, Error *error)
{
    if (found == READ_FAULT)
        return false;

    error->hint[0] = '\0';
    return session_warn(session, error);
}

bool delete_library(LibrSession *session, const LibrCommand *command, const LibrItem *item, Error *error)
{
    (void)command;
    VseLibrary library;
    ReadResult found = session_library(session, item->name, &library, error);

    return found == READ_OK ? vse_library_delete(session->site, &library, error)
                            : outlive_absence(session, found, error);
}

bool delete_sublibrary(LibrSession *session, const LibrCommand *command, const LibrItem *item, Error *error)
{
    (void)command;
    Sublibrary sublibrary;
    ReadResult found = session_sublibrary(session, item->name, &sublibrary, error);

    return found == READ_OK ? sublibrary_delete(session->site, &sublibrary, error)
                            : outlive_absence(session, found, error);
}

bool rename_sublibrary(LibrSession *session, const LibrCommand *command, const LibrItem *item, Error *error)
{
    (void)command;
    Bytes old_name = item->name.text, new_name = item->target.text;
    Sublibrary sublibrary, other;

    if (!bytes_equal(bytes_split(&old_name, '.'), bytes_split(&new_name, '.')))
        return fail_word(error, item->target, NULL, "a sublibrary goes to another library by MOVE");
    if (session_sublibrary(session, item->name, &sublibrary, error) != READ_OK)
        return false;

    ReadResult taken = session_sublibrary(session, item->target, &other, error);
    if (taken == READ_OK)
        return fail_word(error, item->target, NULL, "there is already a sublibrary %s", other.name);
    return taken == READ_END && sublibrary_rename(session->site, &sublibrary, new_name, error);
}
