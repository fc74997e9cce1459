#include "pens/forms/hand_in.h"

#include <strings.h>

#include "pens/catalog/cards.h"
#include "pens/catalog/grants.h"
#include "pens/catalog/libraries.h"
#include "pens/forms/control.h"
#include "pens/forms/hand_in.sql.h"
#include "pens/forms/numbered.h"
#include "pens/forms/program.h"
#include "pens/scheme/scheme.h"
#include "programs/table.h"

typedef struct {
    Pens *pens;
    const HandIn *request;
    const struct HandedFormKind *kind;
    const char *program;
    Sheet sheet;
    XmlSource written;
    json_t *decks; /* of the form's kind, as they will be after punching */

    const char *name, *translator, *outcome;
    bool held;
} HandedForm;

typedef struct HandedFormKind {
    const char *name, *deck;
    bool takes_numbers;
    bool (*read)(HandedForm *form, Error *error);
} HandedFormKind;

static bool read_whole_deck(HandedForm *form, DeckNumbering layout, Error *error)
{
    form->outcome = form->request->number
                        ? numbered_from_plain(form->pens, &form->sheet, layout, form->program, error)
                        : numbered_read(form->pens, &form->sheet, layout, error);
    return form->outcome;
}

static bool open_card(HandedForm *form, Error *error)
{
    Pens *pens = form->pens;
    const Program *built_in = program_find(form->program);
    bool phase_exists;

    if (built_in) {
        fail_input(error, NULL, "a phase named %s would hide %s", form->program, built_in->what);
        return error_hint(error, "give the program another identifier");
    }
    if (!libraries_have_phase(pens, form->program, &phase_exists, error))
        return false;
    if (phase_exists)
        pens_tell(pens, SEVERITY_WARNING,
                  "the core-image library has a phase %s, which this program will replace", form->program);

    return pens_change(pens, error, SQL_ADD_REGISTER_LINE, TEXT(form->program), TEXT(pens_today(pens))) &&
           pens_change(pens, error, SQL_OPEN_CARD, TEXT(form->program), TEXT(form->translator)) &&
           pens_change(pens, error, SQL_SET_CARD_COUNT, TEXT(form->program), NUMBER(lines_in(form->outcome)));
}

static bool register_program(HandedForm *form, Error *error)
{
    Heading heading = heading_read(form->pens, form->outcome, form->program);
    json_t *card = card_find(form->pens, form->program, error);

    if (!card || (json_is_null(card) && !open_card(form, error)))
        return false;
    if (!heading.author && !form->request->author && !row_has(card, "author"))
        pens_tell(form->pens, SEVERITY_WARNING,
                  "%s has no author: make its first card a comment, \"%s - AUTHOR, ORGANISATION\", or give "
                  "--author",
                  form->program, form->program);

    return pens_change(form->pens, error, SQL_SET_AUTHOR, TEXT(form->program), TEXT(heading.author),
                       TEXT(heading.organisation));
}

static bool read_program(HandedForm *form, Error *error)
{
    if (!read_whole_deck(form, PROGRAM_CARDS, error))
        return false;

    if (!form->translator) {
        const ProgramLanguage *language = language_detect(form->sheet.name, form->outcome, error);
        if (!language)
            return false;
        form->translator = language->translator;
    }
    return register_program(form, error);
}

static bool change_deck(HandedForm *form, const char *name, DeckNumbering layout, Error *error)
{
    json_t *deck = decks_choose(form->decks, form->program, name);

    if (!deck && !json_array_size(form->decks)) {
        fail_input(error, NULL, "%s has no %s to change", form->program, form->kind->deck);
        return error_hint(error, "`jobdeck pens hand-in %s %s FILE` files it", form->kind->deck,
                          form->program);
    }
    if (!deck) {
        fail_input(error, NULL, "%s has the data %s, and the form names none of these", form->program,
                   decks_names(form->pens, form->decks));
        return error_hint(error, "head the form DATA NAME %s, or give --name", form->program);
    }

    form->name = row_text(deck, "name");
    form->outcome = numbered_change(form->pens, row_text(deck, "text"), &form->sheet, layout, error);
    return form->outcome;
}

static bool read_program_changes(HandedForm *form, Error *error)
{
    return change_deck(form, form->program, PROGRAM_CARDS, error);
}

static bool is_word(Bytes word, const char *text)
{
    return word.length == bytes_of(text).length && strncasecmp(word.data, text, word.length) == 0;
}

/* Takes "DATA NAME PROGRAM" off the sheet, and gives the name; or that of --name, or "". */
static const char *take_data_heading(HandedForm *form, Error *error)
{
    const char *option = form->request->data_name;
    const SheetLine *first = form->sheet.lines;
    while (!first->text.length)
        first++;

    Bytes rest = first->text;
    Bytes keyword = bytes_next_word(&rest), name = bytes_next_word(&rest), owner = bytes_next_word(&rest);
    bool ours = is_word(owner, form->program);
    long number;

    /* In a plain file, a card of data may look like another program's heading. */
    if (!is_word(keyword, "DATA") || !owner.length || !bytes_are_blank(rest) ||
        (!ours && (form->request->number ||
                   bytes_to_number(bytes_from(first->text, NUMBER_COLUMN - 1), 10, INT32_MAX, &number))))
        return option ? identifier_read(form->pens, option, error) : "";

    if (!ours || (option && !is_word(name, option))) {
        fail_input(error, NULL, "the form is headed as the data %.*s of %.*s, and was handed in as another",
                   SHOW(name), SHOW(owner));
        line_locate(first, 0, 0, error);
        return NULL;
    }
    form->sheet.count -= first + 1 - form->sheet.lines;
    form->sheet.lines += first + 1 - form->sheet.lines;
    return identifier_read(form->pens, arena_copy(&form->pens->arena, name.data, name.length), error);
}

static bool read_data(HandedForm *form, Error *error)
{
    const char *name = take_data_heading(form, error);
    if (!name)
        return false;

    json_t *only = decks_choose(form->decks, form->program, "");
    form->name = name[0] ? name : only ? row_text(only, "name") : form->program;
    return read_whole_deck(form, DATA_CARDS, error);
}

static bool read_data_changes(HandedForm *form, Error *error)
{
    const char *name = take_data_heading(form, error);
    return name && change_deck(form, name, DATA_CARDS, error);
}

static bool read_control(HandedForm *form, Error *error)
{
    form->outcome = control_read(form->pens, &form->sheet, form->program, error);
    return form->outcome;
}

static bool read_scheme(HandedForm *form, Error *error)
{
    json_t *scheme = scheme_read(form->pens, form->written, form->program, error);

    form->outcome = form->written.text;
    return scheme && grants_check_size(form->pens, scheme, error);
}

static const HandedFormKind form_kinds[] = {
    {"program", "program", true, read_program},  {"program-changes", "program", false, read_program_changes},
    {"data", "data", true, read_data},           {"data-changes", "data", false, read_data_changes},
    {"control", "control", false, read_control}, {"scheme", "scheme", false, read_scheme},
};

static const HandedFormKind *find_form_kind(const char *name, Error *error)
{
    Spelling spelling = {.word = bytes_of(name)};

    for (size_t i = 0; i < COUNT_OF(form_kinds); i++) {
        if (strcasecmp(form_kinds[i].name, name) == 0)
            return &form_kinds[i];
        spelling_offer(&spelling, form_kinds[i].name);
    }
    fail_input(error, NULL, "unknown form %s", name);
    error_hint(error, "the forms are program, program-changes, data, data-changes, control and scheme");
    error_suggest(error, &spelling);
    return NULL;
}

/* A scheme that needs a grant is an order to punch an EXTENT, which `pens approve` fulfils. */
static bool file_scheme(Pens *pens, const char *program, const char *text, Error *error)
{
    json_t *scheme = scheme_read_filed(pens, program, text, error);
    json_t *requests = scheme ? grants_lacking(pens, scheme, error) : NULL;
    if (!requests || !pens_change(pens, error, SQL_FORGET_MEMBERS, TEXT(program)))
        return false;

    FOR_EACH_ROW (member, json_object_get(scheme, "programs")) {
        if (!pens_change(pens, error, SQL_ADD_MEMBER, TEXT(program), TEXT(row_text(member, "name"))))
            return false;
    }

    bool awaits = json_array_size(requests);
    return card_await_approval(pens, program, awaits, error) &&
           (!awaits || card_mark(pens, program, "control", "wanted", error));
}

static bool file_program(Pens *pens, const json_t *form, Error *error)
{
    const char *program = row_text(form, "program");

    return pens_change(pens, error, SQL_SET_TRANSLATOR, TEXT(program), TEXT(row_text(form, "translator"))) &&
           pens_change(pens, error, SQL_SET_CARD_COUNT, TEXT(program),
                       NUMBER(lines_in(row_text(form, "outcome")))) &&
           card_mark(pens, program, "phase", "wanted", error) &&
           card_mark(pens, program, "object", "wanted", error);
}

static bool apply_form(Pens *pens, const json_t *form, Error *error)
{
    const char *program = row_text(form, "program"), *kind = row_text(form, "kind");
    const char *outcome = row_text(form, "outcome");
    bool is_program = text_equal(kind, "program");

    if (!pens_change(pens, error, SQL_FILE_DECK, TEXT(program), TEXT(kind), TEXT(row_text(form, "name")),
                     TEXT(outcome)) ||
        !pens_change(pens, error, SQL_FINISH_FORM, NUMBER(row_number(form, "id"))) ||
        !card_order_work(pens, program, is_program, error))
        return false;

    if (text_equal(kind, "scheme"))
        return file_scheme(pens, program, outcome, error);
    return card_mark(pens, program, kind, "punched", error) &&
           (!is_program || file_program(pens, form, error));
}

static bool send_for_punching(HandedForm *form, Error *error)
{
    Pens *pens = form->pens;
    const char *deck = form->kind->deck;

    /* A form cannot overtake an earlier one for the same deck. */
    form->held =
        form->request->hold || row_number(decks_choose(form->decks, form->program, form->name), "held");

    json_t *row = pens_select_one(pens, error, SQL_ADD_FORM, TEXT(form->program), TEXT(pens_today(pens)),
                                  TEXT(form->kind->name), TEXT(deck), TEXT(form->name),
                                  TEXT(form->translator), TEXT(form->written.text), TEXT(form->outcome));
    return row && (text_equal(deck, "scheme") || card_mark(pens, form->program, deck, "wanted", error)) &&
           (form->held || apply_form(pens, row, error));
}

static bool take_form(HandedForm *form, Error *error)
{
    Pens *pens = form->pens;
    const HandIn *request = form->request;

    if (form->kind->read != read_program && !card_require(pens, form->program, error))
        return false;

    form->decks = pens_select(pens, error, SQL_FUTURE_DECKS, TEXT(form->program), TEXT(form->kind->deck));
    return form->decks && form->kind->read(form, error) && send_for_punching(form, error) &&
           pens_change(pens, error, SQL_SET_TASK, TEXT(form->program), TEXT(request->task)) &&
           pens_change(pens, error, SQL_SET_AUTHOR, TEXT(form->program), TEXT(request->author),
                       TEXT(request->organisation));
}

static bool is_plain_text(const char *text)
{
    for (const char *next = text; next && *next; next++) {
        if ((unsigned char)*next < ' ')
            return false;
    }
    return !text || utf8_is_valid(bytes_of(text));
}

static bool check_options(HandedForm *form, Error *error)
{
    const HandIn *request = form->request;

    if (request->number && !form->kind->takes_numbers)
        return fail_input(error, NULL, "--number is for a whole program or whole data, not for %s",
                          request->form);
    if (request->data_name && !text_equal(form->kind->deck, "data"))
        return fail_input(error, NULL, "--name is for data and its changes");
    if (!is_plain_text(request->author) || !is_plain_text(request->organisation) ||
        !is_plain_text(request->task))
        return fail_input(error, NULL, "an author, organisation or task must be one line of UTF-8");
    if (!request->translator)
        return true;
    if (!text_equal(form->kind->deck, "program"))
        return fail_input(error, NULL, "--translator is for a program and its changes");

    const ProgramLanguage *language = language_named(request->translator, error);
    form->translator = language ? language->translator : NULL;
    return language;
}

/* Before the transaction, since standard input may be slow. */
static bool read_file(HandedForm *form, Error *error)
{
    const HandIn *request = form->request;

    if (form->kind->read == read_scheme)
        return xml_read_file(form->pens, request->path, request->encoding, &form->written, error);
    if (!sheet_read(form->pens, request->path, request->encoding, &form->sheet, error))
        return false;

    form->written.text = sheet_text(form->pens, &form->sheet);
    return true;
}

json_t *pens_hand_in(Pens *pens, const HandIn *request, Error *error)
{
    HandedForm form = {.pens = pens, .request = request, .kind = find_form_kind(request->form, error)};

    form.name = form.program = form.kind ? identifier_read(pens, request->program, error) : NULL;
    if (!form.program || !check_options(&form, error) || !read_file(&form, error) ||
        !pens_begin(pens, error) || !pens_end(pens, take_form(&form, error), error))
        return NULL;

    return pens_keep(pens, json_pack("{ss ss ss sI ss? sb}", "program", form.program, "form", form.kind->name,
                                     "name", form.name, "lines", (json_int_t)lines_in(form.outcome),
                                     "translator", form.translator, "held", form.held));
}

static bool apply_held_forms(Pens *pens, const char *given, json_t *applied, Error *error)
{
    json_t *card = given ? card_require(pens, given, error) : json_null();
    json_t *forms =
        card ? pens_select(pens, error, SQL_HELD_FORMS, TEXT(given ? row_text(card, "program") : NULL))
             : NULL;

    FOR_EACH_ROW (form, forms) {
        if (!apply_form(pens, form, error))
            return false;
        json_array_append_new(applied, json_pack("{ss ss}", "program", row_text(form, "program"), "form",
                                                 row_text(form, "form")));
    }
    return forms;
}

json_t *pens_punched(Pens *pens, const char *program, Error *error)
{
    json_t *applied = pens_keep(pens, json_array());
    bool done =
        pens_begin(pens, error) && pens_end(pens, apply_held_forms(pens, program, applied, error), error);

    return done ? applied : NULL;
}
