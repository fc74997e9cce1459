/* Sequential files, on whatever device the job gives them. */
#include "languages/cobol/runtime/file.h"

#include <string.h>

enum { DESCRIPTOR_LENGTH = 4, FORMAT_SIZE = 8 };

void jobdeck_cob_no_rewind(const char *file)
{
    size_t used = strlen(run_time.no_rewind);

    snprintf(run_time.no_rewind + used, sizeof run_time.no_rewind - used, " %s ", file);
}

static bool take_no_rewind(const cob_file *file)
{
    char word[COB_MAX_WORDLEN + sizeof "  "];

    snprintf(word, sizeof word, " %s ", file->select_name);
    char *found = strstr(run_time.no_rewind, word);
    if (found)
        memmove(found, found + strlen(word), strlen(found + strlen(word)) + 1);
    return found;
}

static size_t added_length(const OpenFile *file)
{
    return file->description.control == CONTROL_ADDED;
}

static void state_format(const OpenFile *file, JobdeckOpen *request, char format[FORMAT_SIZE])
{
    const FileDescription *description = &file->description;
    char mode = description->mode;
    size_t descriptor = mode == 'V' || mode == 'S' ? DESCRIPTOR_LENGTH : 0;
    size_t length = file->cobol->record_max + added_length(file) + descriptor;
    size_t block = description->block_records * length + (description->block_records ? descriptor : 0);

    if (description->block_bytes && mode != 'U')
        block = (size_t)description->block_bytes;

    snprintf(format, FORMAT_SIZE, "%c%s%s%s", descriptor ? 'V' : mode,
             block > length + descriptor && mode != 'U' ? "B" : "", mode == 'S' ? "S" : "",
             description->control ? "A" : "");
    request->format = format;
    request->record_length = length;
    request->block_size = mode == 'U' ? length : block;
}

/* Cards fit any record, as they did with IBM's reader routines. */
static bool takes_any_length(const OpenFile *file)
{
    JobdeckDevice device = jobdeck_file_facts(file->records)->device;

    return run_time.old_dialect && device != JOBDECK_ON_DISK && device != JOBDECK_ON_TAPE;
}

static Status check_format(OpenFile *file)
{
    const JobdeckFileFacts *facts = jobdeck_file_facts(file->records);
    size_t length = file->cobol->record_max + added_length(file);
    bool fixed = file->description.mode == 'F';
    bool conflicts =
        facts->format[0] == 'F' ? facts->capacity != length && fixed : facts->format[0] == 'V' && fixed;

    if (!conflicts || takes_any_length(file))
        return STATUS_OK;

    file_fail(file->cobol, STATUS_CONFLICT,
              "its FD has fixed records of %zu bytes, but %s has format %s and length %zu", length,
              facts->name, facts->format, facts->record_length);
    jobdeck_close(file->records);
    return STATUS_CONFLICT;
}

/* Under OS, Enterprise COBOL itself judges a missing DD statement and a format that conflicts. Whatever else
 * is wrong is the system's abend. */
static Status open_records(OpenFile *file, JobdeckOpen *request)
{
    request->must_agree = jobdeck_conventions()->describes_files && !run_time.old_dialect;
    if (request->must_agree && !jobdeck_has_file(request->name))
        return file_fail(file->cobol, request->mode == JOBDECK_WRITE ? STATUS_NO_DD : STATUS_NOT_FOUND,
                         "%s DD statement missing", request->name);

    request->may_fail &= !request->must_agree;
    file->records = jobdeck_open(request);
    return file->records ? STATUS_OK
                         : file_fail(file->cobol, request->must_agree ? STATUS_CONFLICT : STATUS_NOT_FOUND,
                                     "%s", jobdeck_failure());
}

static Status open_sequential(OpenFile *file, int mode, bool may_fail)
{
    FileDescription *description = &file->description;
    const cob_file *cobol = file->cobol;
    bool optional = cobol->flag_optional && mode == COB_OPEN_INPUT;
    char format[FORMAT_SIZE];
    JobdeckOpen request = {.name = description->name,
                           .unit = description->unit[0] == '-' ? NULL : description->unit,
                           .mode = file_mode(mode),
                           .labels = (JobdeckLabels)description->labels,
                           .no_rewind = take_no_rewind(cobol),
                           .stay_at_close = description->stays,
                           .may_fail = may_fail};

    if (optional && !jobdeck_has_file(request.name) && !(request.unit && jobdeck_has_file(request.unit)))
        return STATUS_ABSENT;

    /* cobc calls a file with LINAGE line sequential, and forgets its shortest record. */
    bool one_length =
        cobol->record_min == cobol->record_max || cobol->organization == COB_ORG_LINE_SEQUENTIAL;
    if (description->mode == MODE_UNSTATED)
        description->mode = one_length ? 'F' : 'V';
    state_format(file, &request, format);

    Status status = open_records(file, &request);
    if (status)
        return status;

    paper_start(file);
    return mode == COB_OPEN_OUTPUT ? STATUS_OK : check_format(file);
}

/* A listing that has only text is left to be whole, whatever else the program has read. */
static void state_form(const OpenFile *file)
{
    const Form *form = layout_form(file->layout, added_length(file));
    bool is_text = form && (!form->layout || form->layout->root.is_plain);

    jobdeck_set_form(file->records, is_text && file->description.control ? NULL : form);
}

static Status read_sequential(OpenFile *file, const cob_field *key, size_t *length)
{
    const cob_file *cobol = file->cobol;

    (void)key;
    state_form(file);

    const char *record = jobdeck_read(file->records, length);
    if (!record)
        return STATUS_END;
    if (*length && added_length(file)) {
        file->line[0] = *record++;
        --*length;
    }

    size_t found = *length;
    *length = found < cobol->record_max ? found : cobol->record_max;
    memcpy(cobol->record->data, record, *length);
    memset(cobol->record->data + *length, ' ', cobol->record_max - *length);

    if ((found <= cobol->record_max && (found == cobol->record_max || file->description.mode != 'F')) ||
        takes_any_length(file))
        return STATUS_OK;
    return file_wrong_length(cobol, found);
}

static Status write_sequential(OpenFile *file, size_t length, int options)
{
    if (file->description.mode == 'F')
        length = file->cobol->record_max;

    state_form(file);
    if (file->description.control)
        print_record(file, length, options);
    else
        jobdeck_write(file->records, file->cobol->record->data, length);
    return STATUS_OK;
}

static Status rewrite_sequential(OpenFile *file, size_t length)
{
    size_t added = added_length(file);

    if (file->description.mode != 'F' && length != file->last_length)
        return file_fail(file->cobol, STATUS_BAD_LENGTH, "REWRITE cannot change a record's length");

    memcpy(file->line + added, file->cobol->record->data, file->last_length);
    state_form(file);
    jobdeck_rewrite(file->records, file->line, file->last_length + added);
    return STATUS_OK;
}

static void close_sequential(OpenFile *file)
{
    jobdeck_close(file->records);
}

const Organization sequential_organization = {
    .open = open_sequential,
    .read = read_sequential,
    .write = write_sequential,
    .rewrite = rewrite_sequential,
    .close = close_sequential,
};
