/* Makes sense of a transfer's options. */
#include "admin/transfer/transfer.h"

#include "languages/cobol/copybook/copybook.h"

static const TransferHints option_hints = {
    .not_lines = "for records, give --binary, --ebcdic or --copybook FILE",
    .long_line = "give a greater --lrecl, or --recfm VB for lines of any length",
    .not_text = "give --ebcdic or --binary; `jobdeck dataset show` prints any record",
    .has_blocks = "give --bdw and a variable --recfm; or --no-bdw, if they are data",
    .has_descriptors = "they are taken for data: give --recfm VB; or --no-bdw, if that is right",
    .no_image = "`jobdeck dataset export --binary` gives the stored bytes",
};

bool read_tab_width(const char *given, int *width, Error *error)
{
    long number = given ? TABS_KEPT : TABS_UNSTATED;

    if (given && !text_equal(given, "keep") &&
        !(bytes_to_number(bytes_of(given), 10, WIDEST_TAB, &number) && number))
        return fail_input(error, NULL, "--tabs takes a width from 1 to %d, not %s", WIDEST_TAB, given);
    *width = (int)number;
    return true;
}

static bool read_length(const char *name, const char *given, size_t *length, Error *error)
{
    long number = 0;
    if (given && !bytes_to_number(bytes_of(given), 10, LONGEST_RECORD, &number))
        return fail_input(error, NULL, "--%s takes a number from 0 to %d, not %s", name, LONGEST_RECORD,
                          given);

    *length = number;
    return true;
}

static bool read_format(const TransferOptions *options, RecordFormat *format, Error *error)
{
    char name[8];

    if (options->recfm) {
        SET_TEXT(name, options->recfm);
        text_to_upper(name);
        if (!record_format_parse(bytes_of(name), format))
            return fail_input(error, NULL, "--recfm takes F, FB, FBA, V, VB, VBS, U or the like, not %s",
                              options->recfm);
    }
    if (!read_length("lrecl", options->lrecl, &format->record_length, error) ||
        !read_length("blksize", options->blksize, &format->block_size, error))
        return false;

    return format->record_length || format->kind == RECORDS_UNDEFINED || !options->lrecl ||
           fail_input(error, NULL, "--lrecl cannot be 0");
}

static bool read_text_options(const TransferOptions *options, DeckOptions *text, Error *error)
{
    text->encoding = options->encoding;
    text->page = options->code_page ? code_page_find(options->code_page, error) : NULL;
    return (!options->code_page || text->page) && read_tab_width(options->tabs, &text->tab_width, error);
}

static bool read_layout(Transfer *transfer, const TransferOptions *options, Error *error)
{
    DeckOptions text = transfer->text;

    if (options->layout_text) {
        transfer->form = forms_parse(&transfer->forms, bytes_of(options->layout_text), error);
        return transfer->form && (transfer->form->kind != FORM_UNKNOWN ||
                                  fail_input(error, NULL, "--layout-text takes a layout, or the word whole"));
    }
    if (!options->copybook)
        return true;

    text.page = NULL; /* which is that of the records */
    Copybook *copybook =
        copybook_load(options->copybook, &text, options->rules.items, options->rules.count, error);
    if (!copybook)
        return false;

    transfer->form = forms_keep(&transfer->forms, copybook_form(copybook));
    transfer->has_copybook = true;
    copybook_free(copybook);
    return true;
}

static bool check_combination(const TransferOptions *options, TransferContent content, Error *error)
{
    if (options->binary && options->ebcdic)
        return fail_input(error, NULL, "--binary changes no bytes, so it cannot go with --ebcdic");
    if (options->copybook && options->layout_text)
        return fail_input(error, NULL, "--copybook and --layout-text both give the layout: choose one");
    if (options->rules.count && !options->copybook)
        return fail_input(error, NULL, "--layout needs --copybook");
    if (options->bdw && options->no_bdw)
        return fail_input(error, NULL, "--bdw cannot go with --no-bdw");
    if (content == TRANSFER_LINES && options->bdw)
        return fail_input(error, NULL, "--bdw is for records: give --ebcdic, --binary or --copybook FILE");
    if (content != TRANSFER_LINES && options->encoding && !options->copybook)
        return fail_input(error, NULL,
                          "--encoding is for lines of text or a copybook; records take --code-page");
    return true;
}

bool transfer_open(Transfer *transfer, Site *site, const TransferOptions *options, Diagnostics *diagnostics,
                   Error *error)
{
    bool is_image = options->ebcdic || options->copybook || options->layout_text;

    *transfer = (Transfer){.site = site,
                           .hints = &option_hints,
                           .content = options->binary ? TRANSFER_BYTES
                                      : is_image      ? TRANSFER_IMAGE
                                                      : TRANSFER_LINES,
                           .framing = options->bdw ? FRAMING_BLOCKS : FRAMING_USUAL,
                           .may_look_blocked = options->no_bdw,
                           .text = {.settings = site->settings, .diagnostics = diagnostics}};

    return check_combination(options, transfer->content, error) &&
           read_format(options, &transfer->format, error) &&
           read_text_options(options, &transfer->text, error) && read_layout(transfer, options, error);
}

void transfer_close(Transfer *transfer)
{
    forms_free(&transfer->forms);
}

/* A layout's text may stop short, since what follows its last field is text. */
bool transfer_check_length(const Transfer *transfer, RecordFormat format, Error *error)
{
    const Layout *layout = transfer->form ? transfer->form->layout : NULL;
    size_t described = layout ? layout->root.length : 0;

    if (!described || format.kind != RECORDS_FIXED || described == format.record_length ||
        (described < format.record_length && !transfer->has_copybook))
        return true;

    fail_input(error, NULL, "the %s describes %zu bytes, and the records have %zu",
               transfer->has_copybook ? "copybook" : "layout", described, format.record_length);
    return described < format.record_length && error_hint(error, "describe the rest with a FILLER");
}
