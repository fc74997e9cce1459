#include "pens/forms/sheet.h"

#include "base/tabs.h"
#include "devices/card_reader.h"
#include "pens/columns.h"

bool line_locate(const SheetLine *line, int column, int width, Error *error)
{
    return error_locate(error, line->place, line->text, column, width);
}

bool line_check_width(const SheetLine *line, Bytes card, size_t columns, Error *error)
{
    size_t width = utf8_columns(card);
    if (width <= columns)
        return true;

    fail_input(error, NULL, "the card has %zu columns, and there is room for %zu", width, columns);
    return line_locate(line, (int)(utf8_columns(line->text) - width + columns + 1), (int)(width - columns),
                       error);
}

static Bytes lay_out(Pens *pens, Bytes written)
{
    Buffer line = {0};

    tabs_expand(&line, written, USUAL_TAB_WIDTH);

    Bytes text = bytes_trim_end(buffer_bytes(&line));
    text.data = arena_copy(&pens->arena, buffer_text(&line), text.length);
    buffer_free(&line);
    return text;
}

static bool check_characters(const SheetLine *line, const CodePage *page, Error *error)
{
    Buffer host = {0};
    bool valid =
        code_page_from_utf8(page, line->text, &host, error) || line_locate(line, error->column, 1, error);

    for (size_t i = 0; valid && i < host.length; i++) {
        if (code_page_is_control(page, host.data[i])) {
            fail_input(error, NULL, "column %zu holds a control character, which cannot be punched", i + 1);
            valid = error_locate(error, line->place, bytes_of(""), 0, 0);
        }
    }
    buffer_free(&host);
    error->kind = ERROR_INPUT;
    return valid;
}

static bool read_lines(Pens *pens, Bytes content, const CodePage *page, Sheet *sheet, Error *error)
{
    long longest = settings_limit(pens->site->settings, "line-bytes");
    size_t count = 0;
    Bytes written;

    for (Bytes rest = content; text_next_line(&rest, &written);)
        count++;
    sheet->lines = arena_allocate(&pens->arena, (count + 1) * sizeof *sheet->lines);

    for (long i = 0; text_next_line(&content, &written); i++) {
        if ((long)written.length > longest)
            return fail_input(error, NULL, "line %ld of %s is longer than %ld bytes", i + 1, sheet->name,
                              longest);

        sheet->lines[i] = (SheetLine){lay_out(pens, written), {sheet->name, i + 1}};
        if (!check_characters(&sheet->lines[i], page, error))
            return false;
        if (sheet->lines[i].text.length)
            sheet->count = i + 1;
    }
    return sheet->count || fail_input(error, NULL, "the form %s is empty", sheet->name);
}

bool sheet_read(Pens *pens, const char *path, const char *encoding, Sheet *sheet, Error *error)
{
    const Settings *settings = pens->site->settings;
    Alphabet alphabet;
    if (!deck_options_alphabet(&(DeckOptions){.settings = settings}, &alphabet, error))
        return false;

    TextOptions options = {encoding, alphabet.settled ? alphabet.page : NULL,
                           .most_bytes = settings_limit(settings, "deck-bytes")};
    TextFile file;
    if (!text_file_open(&file, path, &options, error))
        return false;
    if (file.guessed)
        diagnose(pens->diagnostics, SEVERITY_WARNING, &file.guess);

    alphabet_meet(&alphabet, text_file_code_page(&file));
    *sheet = (Sheet){.name = arena_text(&pens->arena, file.name)};

    bool read = read_lines(pens, file.content, alphabet.page, sheet, error);
    text_file_close(&file);
    return read;
}

const char *sheet_text(Pens *pens, const Sheet *sheet)
{
    Buffer text = {0};

    for (size_t i = 0; i < sheet->count; i++)
        buffer_format(&text, "%.*s\n", SHOW(sheet->lines[i].text));
    return pens_keep_text(pens, &text);
}
