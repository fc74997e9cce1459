/* A host file becomes a data set's records. */
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/encoding.h"
#include "cli/dataset/transfer.h"
#include "datasets/catalog/generations.h"
#include "datasets/host_records.h"

enum { EBCDIC_ZERO = 0xF0, EBCDIC_NINE = 0xF9 };

typedef struct {
    Transfer *transfer;
    const char *path;
    int descriptor;
    TextFile text;
    const CodePage *page;
    RecordFormat format;
    RecordFile *output;
} Import;

static bool fail_not_text(const Import *import, Error *error)
{
    fail_input(error, NULL, "%s is EBCDIC, not lines of text", import->path);
    return error_hint(error,
                      "give --copybook FILE; or, if the records are all text, --ebcdic and --lrecl N; or, "
                      "for cards or lines, their code page as --encoding");
}

/* Whether it has no control characters but those of text, and ends a line as the host does. */
static bool has_host_lines(Bytes sample)
{
    bool ends_line = false;

    for (size_t i = 0; i < sample.length; i++) {
        uint8_t byte = sample.data[i];

        if (byte < ' ' && byte != CONTROL_Z && !character_among(byte, "\t\n\f\r"))
            return false;
        ends_line |= byte == '\n' || byte == '\r';
    }
    return ends_line;
}

/* The reader takes these, or says how to name their encoding. */
static bool is_lines(Bytes sample)
{
    return encoding_if_wide(sample) || has_host_lines(sample) || ebcdic_is_plain_lines(sample);
}

/* Blanks and digits tell the two families of code pages apart. A pipe cannot be sampled. */
static bool check_family(const Import *import, Error *error)
{
    char start[ENCODING_SAMPLE_SIZE];
    ssize_t length = pread(import->descriptor, start, sizeof start, 0);
    Bytes sample = {start, length > 0 ? length : 0};
    size_t ebcdic = 0, ascii = 0;

    for (size_t i = 0; i < sample.length; i++) {
        uint8_t byte = start[i];

        ebcdic += byte == EBCDIC_BLANK || (byte >= EBCDIC_ZERO && byte <= EBCDIC_NINE);
        ascii += byte == ' ' || byte == '\n' || (byte >= '0' && byte <= '9');
    }

    bool utf8 = utf8_is_valid(sample);
    if (import->transfer->form == FORM_TEXT && !import->transfer->text.encoding && !utf8 && ebcdic > ascii &&
        !is_lines(sample))
        return fail_not_text(import, error);
    if (import->transfer->form == FORM_EBCDIC && utf8 && ascii > ebcdic && !memchr(start, 0, sample.length))
        return fail_input(error, NULL, "%s is not EBCDIC: it is text already", import->path);
    return true;
}

static bool open_text(Import *import, Alphabet alphabet, Error *error)
{
    const DeckOptions *given = &import->transfer->text;
    TextOptions options = {given->encoding, alphabet.settled ? alphabet.page : NULL,
                           .keep_ebcdic_cards = true};

    if (!text_file_open(&import->text, import->path, &options, error))
        return false;
    if (import->text.ebcdic_cards)
        return fail_not_text(import, error);

    if (import->text.guessed)
        diagnose(given->diagnostics, SEVERITY_WARNING, &import->text.guess);
    if (!alphabet.settled)
        import->page = text_file_code_page(&import->text);
    return true;
}

static bool open_input(Import *import, Error *error)
{
    Alphabet alphabet;
    struct stat status;

    if (!deck_options_alphabet(&import->transfer->text, &alphabet, error))
        return false;

    import->page = alphabet.page;
    import->descriptor =
        text_equal(import->path, "-") ? dup(STDIN_FILENO) : open(import->path, O_RDONLY | O_CLOEXEC);
    if (import->descriptor < 0 || fstat(import->descriptor, &status) < 0)
        return fail_input(error, NULL, "cannot read %s: %s", import->path, strerror(errno));
    if (S_ISDIR(status.st_mode)) {
        fail_input(error, NULL, "%s is a directory", import->path);
        return error_hint(error, "`jobdeck library add` makes a directory's files into members");
    }
    return check_family(import, error) &&
           (import->transfer->form != FORM_TEXT || open_text(import, alphabet, error));
}

static bool choose_format(Import *import, Error *error)
{
    const Transfer *transfer = import->transfer;
    RecordFormat *format = &import->format;

    *format = record_format_merge(transfer->format, transfer->target.entry.data_set.format);
    if (format->kind == RECORDS_UNSTATED) {
        bool varies = transfer->copybook && copybook_varies(transfer->copybook);

        format->kind = varies ? RECORDS_VARIABLE : RECORDS_FIXED;
        format->blocked = true;
    }
    if (!format->record_length && transfer->copybook)
        format->record_length =
            copybook_length(transfer->copybook) + (format->kind == RECORDS_VARIABLE ? DESCRIPTOR_LENGTH : 0);

    if (format->kind == RECORDS_FIXED && !format->record_length) {
        if (transfer->form != FORM_TEXT)
            return fail_input(error, NULL, "records that lie end to end need their length: give --lrecl N");
        format->record_length = CARD_COLUMNS;
    }
    return transfer_check_length(transfer, *format, error);
}

static bool import_lines(Import *import, Error *error)
{
    const DeckOptions *text = &import->transfer->text;
    Lines lines = {import->output,
                   import->transfer->target.title,
                   import->page,
                   .if_binary = "for records, give --binary, --ebcdic or --copybook FILE",
                   .if_long = "give a greater --lrecl, or --recfm VB for lines of any length",
                   .tab_width = text->tab_width,
                   .diagnostics = text->diagnostics};

    return lines_import(&lines, &import->text, &import->transfer->count, error);
}

static bool import_records(Import *import, Error *error)
{
    Transfer *transfer = import->transfer;
    bool fixed = import->format.kind == RECORDS_FIXED;
    HostRecords input = {import->descriptor, import->path,
                         .fixed_length = fixed ? import->format.record_length : 0};
    ReadResult result;
    Bytes record;

    transfer->conversion = (Conversion){.page = import->page};
    if (transfer->form == FORM_EBCDIC && !transfer->copybook)
        record_set_form(import->output, &form_whole);
    for (; (result = host_records_read(&input, &record, error)) == READ_OK; transfer->count++) {
        if ((transfer->form == FORM_EBCDIC && !transfer_convert(transfer, import->path, &record, error)) ||
            !record_write(import->output, record, error))
            break;
    }
    buffer_free(&input.buffer);

    if (result == READ_FAULT && fixed)
        error_hint(error, "the file's size is not a multiple of the record length, %zu", input.fixed_length);
    else if (result == READ_FAULT)
        error_hint(error, "each record must start with its descriptor word (RDW)");
    return result == READ_END;
}

static bool fill(Import *import, Error *error)
{
    Transfer *transfer = import->transfer;
    const Target *target = &transfer->target;
    DataSetAccess access = {FILE_WRITE, target->member[0] ? target->member : NULL, import->format,
                            import->page, clock_now(&(Clock){0}).date};

    import->output = data_set_open(transfer->site, &target->entry, &access, error);
    if (!import->output)
        return false;
    if (transfer->form == FORM_TEXT ? import_lines(import, error) : import_records(import, error))
        return record_close(import->output, error);

    record_abandon(import->output);
    return false;
}

static bool create_and_fill(Import *import, Error *error)
{
    Site *site = import->transfer->site;
    Target *target = &import->transfer->target;
    Error ignored;

    if (!create_data_set(site, &target->entry, target->member[0], import->format, (SpaceRequest){0}, error))
        return false;
    if ((!import->path || fill(import, error)) && generation_roll_in(site, target->entry.name, NULL, error))
        return true;

    catalog_delete(site, target->entry.name, &ignored);
    return false;
}

bool transfer_import(Transfer *transfer, const char *path, const char *name, Error *error)
{
    Import import = {transfer, path, .descriptor = -1};
    Target *target = &transfer->target;

    transfer->count = 0;
    bool done = target_parse(transfer->site, name, target, error) && target_has_records(target, error) &&
                (!path || open_input(&import, error)) && choose_format(&import, error) &&
                (target->exists ? !path || fill(&import, error) : create_and_fill(&import, error));

    if (import.descriptor >= 0)
        close(import.descriptor);
    text_file_close(&import.text);
    return done || blame_input(error);
}
