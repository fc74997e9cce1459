#include "programs/idcams/session.h"

#include "devices/printer.h"
#include "supervisor/machine.h"

enum { MOST_LISTED_ERRORS = 50 };

bool session_report(IdcamsSession *session, int code, const Error *error)
{
    Buffer line = {0};

    if (error->kind == ERROR_SITE)
        return false;

    message_for_listing(error, &line);
    step_print_line(session->step, ASA_SINGLE, buffer_bytes(&line));
    buffer_free(&line);

    session->code = code > session->code ? code : session->code;
    if (session->listed_errors.count < MOST_LISTED_ERRORS)
        list_add(&session->listed_errors, (ListedError){*error, code});
    return true;
}

bool ams_report_open(IdcamsSession *session, const IdcamsParameter *parameters, Error *error)
{
    const IdcamsParameter *file = given_items(parameters, "OUTFILE");
    if (!file)
        return true;

    FileRequest request = {
        .name = file->token.text.data, .mode = FILE_WRITE, .format.carriage = CARRIAGE_ASA};
    session->report = step_open(session->step, &request, error);
    if (!session->report)
        return ams_blame(error, file->token, MSG_IDC_CANNOT_OPEN);

    record_set_form(session->report, &form_whole);
    return true;
}

bool ams_report_line(IdcamsSession *session, char control, Bytes text, Error *error)
{
    if (!session->report) {
        step_print_line(session->step, control, text);
        if (session->step->print_failed)
            *error = session->step->print_error;
        return !session->step->print_failed;
    }

    Buffer line = {0};
    buffer_add_byte(&line, control);
    buffer_add(&line, bytes_trim_end(text));

    bool written = record_write(session->report, buffer_bytes(&line), error);
    buffer_free(&line);
    return written;
}

bool ams_blame(Error *error, IdcamsToken token, const char *code)
{
    if (error->kind == ERROR_SITE)
        return false;

    error->kind = ERROR_JOB;
    error->file[0] = 0;
    SET_TEXT(error->code, code);
    return ams_locate(error, token);
}

static bool find_entry(IdcamsSession *session, const char *name, IdcamsToken token, CatalogEntry *entry,
                       Error *error)
{
    ReadResult found = catalog_resolve(session->site, name, entry, error);

    if (found == READ_END)
        ams_fail(error, token, MSG_IDC_NOT_FOUND, "%s is not in the catalog", name);
    return found == READ_OK;
}

bool find_named(IdcamsSession *session, const IdcamsParameter *item, CatalogEntry *entry, Error *error)
{
    EntryName name;
    return entry_name_read(item, PLAIN_NAME, &name, error) &&
           find_entry(session, name.name, item->token, entry, error);
}

const AllocatedFile *allocated_file(const IdcamsSession *session, const char *file)
{
    for (size_t i = session->allocated.count; i > 0; i--) {
        if (text_equal(session->allocated.items[i - 1].file, file))
            return &session->allocated.items[i - 1];
    }
    return NULL;
}

static bool find_labelled(IdcamsSession *session, IdcamsToken file, CatalogEntry *entry, Error *error)
{
    FileTable *files = session->step->files;
    char id[DATA_SET_NAME_LENGTH + 1];
    bool has_tracks;

    if (!files->machine->disk_label(files, file.text.data, id, &has_tracks, error))
        return false;
    return id[0] ? find_entry(session, id, file, entry, error)
                 : ams_fail(error, file, MSG_IDC_CANNOT_OPEN, "the job has no DLBL for %s", file.text.data);
}

bool find_given(IdcamsSession *session, const IdcamsParameter *parameter, const IdcamsParameter *item,
                CatalogEntry *entry, Error *error)
{
    if (parameter->keyword->takes == TAKES_NAME)
        return find_named(session, item, entry, error);

    const AllocatedFile *file = allocated_file(session, item->token.text.data);
    if (file)
        return find_entry(session, file->entry.name, item->token, entry, error);

    if (!step_conventions(session->step)->describes_files)
        return find_labelled(session, item->token, entry, error);

    DdDescription dd;
    if (!step_describe(session->step, item->token.text.data, 0, &dd, error))
        return ams_blame(error, item->token, MSG_IDC_CANNOT_OPEN);
    *entry = dd.entry;
    return true;
}
