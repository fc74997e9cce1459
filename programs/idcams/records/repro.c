/* REPRO. */
#include "programs/idcams/records/source.h"

enum { USUAL_ERROR_LIMIT = 4 };

typedef struct {
    RecordSource source;
    IdcamsToken token; /* that names the output */
    RecordFile *output;
    KeyedFile *keyed; /* NULL if the output is not keyed */
    unsigned rules;
    long copied, errors, error_limit;
} Copy;

static bool is_relative(const KeyedFile *file)
{
    return file && keyed_facts(file)->shape.kind == KEYED_RELATIVE;
}

static bool use_cluster(Copy *copy, const IdcamsParameter *parameters, Error *error)
{
    copy->keyed =
        keyed_records_use(copy->output, given(parameters, "REUSE") ? KEYED_RESET : KEYED_UPDATE, error);
    if (!copy->keyed)
        return ams_blame(error, copy->token, MSG_IDC_CANNOT_OPEN);

    copy->rules = given(parameters, "REPLACE") ? WRITE_OVER : 0;
    if (!is_relative(copy->keyed)) {
        copy->rules |= copy->keyed->place.first_index ? 0 : WRITE_ASCENDING;
    } else if (!is_relative(copy->source.keyed)) {
        copy->rules = WRITE_AT_END;
        if (keyed_facts(copy->keyed)->records)
            return ams_fail(error, copy->token, MSG_IDC_CANNOT_OPEN,
                            "%s is not empty, so only another relative cluster can be copied into it",
                            copy->output->name);
    }
    return true;
}

static bool open_output(Copy *copy, const IdcamsParameter *parameters, Error *error)
{
    const IdcamsParameter *target = given_choice(parameters, CHOICE_TARGET);
    RecordFormat like = copy->source.file->format;
    IdcamsSession *session = copy->source.session;

    like.block_size = like.kind == RECORDS_UNDEFINED ? like.block_size : 0;
    like.blocked = like.kind != RECORDS_UNDEFINED;
    copy->token = target->items->token;
    copy->output = open_given(session, target, FILE_WRITE, like, error);
    if (!copy->output || !keyed_records_facts(copy->output))
        return copy->output;

    const KeyedPlace *place = keyed_records_hand_over(copy->output);
    if (copy->source.keyed && text_equal(place->path, copy->source.keyed->place.path))
        return ams_fail(error, copy->token, MSG_IDC_INCONSISTENT, "%s cannot be copied into itself",
                        place->name);
    return use_cluster(copy, parameters, error);
}

/* READ_END means that the record is passed over, as the error says. */
static ReadResult put_keyed(Copy *copy, Bytes record, Error *error)
{
    uint64_t slot = copy->source.keyed ? copy->source.keyed->number : 0;

    copy->keyed->form = record_form(copy->output);
    KeyedStatus status = keyed_write(copy->keyed, record, slot, copy->rules);
    const char *code = status == KEYED_DUPLICATE         ? MSG_IDC_DUPLICATE_RECORD
                       : status == KEYED_OUT_OF_SEQUENCE ? MSG_IDC_OUT_OF_SEQUENCE
                       : status == KEYED_BAD_LENGTH      ? MSG_IDC_BAD_LENGTH
                                                         : NULL;

    if (!code)
        return keyed_succeeded(copy->keyed, status, error) ? READ_OK : READ_FAULT;
    fail(error, code, "%s", copy->keyed->reason);
    return READ_END;
}

static ReadResult put_plain(Copy *copy, Bytes record, Error *error)
{
    RecordFormat format = copy->output->format;
    size_t capacity = record_format_capacity(format);
    bool exact = format.kind == RECORDS_FIXED && format.record_length;

    if (exact ? record.length == capacity : record.length <= capacity)
        return record_write(copy->output, record, error) ? READ_OK : READ_FAULT;

    fail(error, MSG_IDC_BAD_LENGTH, "it has %zu bytes, and the records of %s have %s%zu", record.length,
         copy->output->name, exact ? "" : "at most ", capacity);
    return READ_END;
}

static bool copy_records(Copy *copy, Error *error)
{
    IdcamsSession *session = copy->source.session;
    ReadResult result;
    Bytes record;

    while ((result = ams_source_read(&copy->source, &record, error)) == READ_OK) {
        record_copy_form(copy->output, copy->source.file);
        result = (copy->keyed ? put_keyed : put_plain)(copy, record, error);
        copy->copied += result == READ_OK;
        if (result == READ_FAULT)
            return false;
        if (result == READ_OK)
            continue;

        error_prefix(error, "record %ld", copy->source.number);
        ams_locate(error, copy->token);
        session_report(session, RETURN_ERROR, error);
        if (++copy->errors == copy->error_limit) {
            ams_fail(error, copy->token, MSG_IDC_ERROR_LIMIT, "the copy stops at its limit of %ld errors",
                     copy->error_limit);
            return session_report(session, RETURN_SEVERE, error);
        }
    }
    return result == READ_END;
}

bool ams_repro(IdcamsSession *session, const IdcamsParameter *parameters, Error *error)
{
    Copy copy = {.error_limit = given_number(parameters, "ERRORLIMIT", USUAL_ERROR_LIMIT)};
    bool done = ams_source_open(&copy.source, session, parameters, error) &&
                open_output(&copy, parameters, error) && copy_records(&copy, error);

    ams_source_close(&copy.source);
    if (!done && copy.output)
        step_abandon(session->step, copy.output);
    if (!done || !step_close(session->step, copy.output, error))
        return false;

    step_print(session->step, MSG_IDC_RECORDS " RECORDS PROCESSED: %ld", copy.copied);
    return true;
}
