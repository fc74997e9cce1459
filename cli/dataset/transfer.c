#include "cli/dataset/transfer.h"

#include "cli/decks.h"

static bool read_length(const Invocation *invocation, const char *name, size_t *length, Error *error)
{
    long number = 0;
    if (!option_number(invocation, name, LONGEST_RECORD, &number, error))
        return false;

    *length = number;
    return true;
}

/* Reads just FORMAT_OPTIONS. */
static bool read_format_options(const Invocation *invocation, RecordFormat *format, Error *error)
{
    const char *given = option_value(invocation, "recfm");
    char name[8];

    *format = (RecordFormat){0};
    if (given) {
        SET_TEXT(name, given);
        text_to_upper(name);
        if (!record_format_parse(bytes_of(name), format))
            return fail_input(error, NULL, "--recfm takes F, FB, FBA, V, VB, VBS, U or the like, not %s",
                              given);
    }
    if (!read_length(invocation, "lrecl", &format->record_length, error) ||
        !read_length(invocation, "blksize", &format->block_size, error))
        return false;

    return format->record_length || format->kind == RECORDS_UNDEFINED || !option_given(invocation, "lrecl") ||
           fail_input(error, NULL, "--lrecl cannot be 0");
}

static bool load_copybook(Transfer *transfer, const Invocation *invocation, Error *error)
{
    const char *path = option_value(invocation, "copybook"), *rule;
    DeckOptions options = transfer->text;
    LIST(const char *) rules = {0};

    if (!path)
        return !option_given(invocation, "layout") || fail_input(error, NULL, "--layout needs --copybook");

    options.page = NULL; /* which is that of the records */
    for (size_t position = 0; (rule = option_next(invocation, "layout", &position));)
        list_add(&rules, rule);
    transfer->copybook = copybook_load(path, &options, rules.items, rules.count, error);
    list_free(&rules);
    return transfer->copybook;
}

bool transfer_open(Transfer *transfer, Invocation *invocation, Error *error)
{
    bool binary = option_given(invocation, "binary");
    bool ebcdic = option_given(invocation, "ebcdic") || option_given(invocation, "copybook");

    *transfer = (Transfer){invocation->site, .form = binary ? FORM_BINARY : ebcdic ? FORM_EBCDIC : FORM_TEXT};
    if (binary && ebcdic)
        return fail_input(error, NULL,
                          "--binary changes no bytes, so it cannot go with --ebcdic or --copybook");
    if (transfer->form != FORM_TEXT && option_given(invocation, "encoding") &&
        !option_given(invocation, "copybook"))
        return fail_input(error, NULL,
                          "--encoding is for lines of text or a copybook; records take --code-page");

    return read_format_options(invocation, &transfer->format, error) &&
           read_deck_options(invocation, &transfer->text, error) &&
           load_copybook(transfer, invocation, error);
}

void transfer_close(Transfer *transfer)
{
    copybook_free(transfer->copybook);
    buffer_free(&transfer->record);
}

bool transfer_check_length(const Transfer *transfer, RecordFormat format, Error *error)
{
    size_t described = transfer->copybook ? copybook_length(transfer->copybook) : 0;

    if (!described || format.kind != RECORDS_FIXED || described == format.record_length)
        return true;

    fail_input(error, NULL, "the copybook describes %zu bytes, and the records have %zu", described,
               format.record_length);
    return described < format.record_length && error_hint(error, "describe the rest with a FILLER");
}

static void convert_whole(Conversion *conversion, Bytes record, char *output)
{
    (conversion->to_ebcdic ? code_page_to_ebcdic : code_page_from_ebcdic)(conversion->page, record, output);
}

bool transfer_convert(Transfer *transfer, const char *source, Bytes *record, Error *error)
{
    Conversion *conversion = &transfer->conversion;
    bool warned = conversion->doubtful;

    buffer_truncate(&transfer->record, 0);
    char *output = buffer_extend(&transfer->record, record->length);

    if (!transfer->copybook)
        convert_whole(conversion, *record, output);
    else if (!copybook_convert(transfer->copybook, conversion, *record, output, error))
        return error_prefix(error, "record %ld of %s", transfer->count + 1, source);

    if (conversion->doubtful && !warned) {
        error_prefix(&conversion->doubt, "record %ld of %s", transfer->count + 1, source);
        error_hint(&conversion->doubt, transfer->copybook
                                           ? "the copybook may not be this file's"
                                           : "that spoils packed and binary fields; --copybook keeps them");
        diagnose(transfer->text.diagnostics, SEVERITY_WARNING, &conversion->doubt);
    }
    *record = buffer_bytes(&transfer->record);
    return true;
}
