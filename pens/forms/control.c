#include "pens/forms/control.h"

#include "base/messages/job_control.h"
#include "base/text_file.h"
#include "jcl/dos/input.h"
#include "jcl/runner.h"
#include "pens/columns.h"
#include "pens/units.h"

enum { EXTENT_UNIT = 0, EXTENT_VOLUME = 1, EXTENT_TRACKS = 5, NO_DEVICE = HIGHEST_UNIT_ADDRESS + 1 };

static const char allowed_verbs[] =
    "ASSGN DLBL EXTENT TLBL LBLTYP UPSI DATE OPTION MTC RESET LISTIO PAUSE EXEC";

static Card take_card(ControlWalk *walk)
{
    Buffer host = {0};
    Error impossible; /* the page was chosen for this text when the form was checked */
    Bytes line = {"", 0};

    text_next_line(&walk->rest, &line);
    code_page_from_utf8(walk->page, line, &host, &impossible);

    Card card = card_make(bytes_slice(buffer_bytes(&host), 0, CARD_COLUMNS), (Place){"", ++walk->line});
    buffer_free(&host);
    return card;
}

bool control_next(ControlWalk *walk)
{
    if (!walk->rest.length)
        return false;
    if (!walk->page)
        walk->page = code_page_for_text(walk->rest);

    Bytes start = walk->rest;
    Card cards[MOST_STATEMENT_CARDS] = {take_card(walk)};
    bool is_statement = card_kind(&cards[0]) == CARD_OTHER;
    size_t count = 1;

    while (is_statement && count < MOST_STATEMENT_CARDS &&
           cards[count - 1].text[CONTINUATION_COLUMN - 1] != ' ')
        cards[count++] = take_card(walk);
    walk->lines = bytes_slice(start, 0, start.length - walk->rest.length);

    CardStream more = {0};
    Error reported_later; /* job control reports it, when it checks the form or runs it */

    if (count > 1)
        card_stream_insert_cards(&more, cards + 1, count - 1);
    statement_start(&walk->statement, &cards[0], 1);
    statement_scan(&walk->statement, &more, &reported_later);
    card_stream_drop(&more, 0);

    if (!is_statement)
        walk->statement.verb = bytes_of("");
    return true;
}

bool control_is(const ControlWalk *walk, const char *verb)
{
    return bytes_are(walk->statement.verb, verb);
}

static unsigned device_of(Pens *pens, const char *control, const char *unit)
{
    const Setting *standard = settings_find(pens->site->settings, "assign", unit);
    unsigned address = standard ? address_of(setting_text(standard, "address")) : NO_DEVICE;

    for (ControlWalk walk = {.rest = bytes_of(control)}; control_next(&walk);) {
        if (control_is(&walk, "ASSGN") && bytes_are(operand_at(&walk.statement, 0), unit) &&
            !operand_address(operand_at(&walk.statement, 1), &address))
            address = NO_DEVICE;
    }
    return address;
}

static const char *keep_operand(Pens *pens, const ControlWalk *walk, int index)
{
    return arena_format(&pens->arena, "%.*s", SHOW(operand_at(&walk->statement, index)));
}

const char *control_unit_on(Pens *pens, const char *control, unsigned address)
{
    for (ControlWalk walk = {.rest = bytes_of(control)}; control_next(&walk);) {
        if (control_is(&walk, "ASSGN") && device_of(pens, control, keep_operand(pens, &walk, 0)) == address)
            return keep_operand(pens, &walk, 0);
    }
    for (const Setting *assign = NULL; (assign = settings_next(pens->site->settings, "assign", assign));) {
        if (device_of(pens, control, setting_text(assign, "unit")) == address)
            return setting_text(assign, "unit");
    }
    return NULL;
}

static bool check_extent(Pens *pens, const ControlWalk *walk, const char *control, Error *error)
{
    Bytes serial = operand_at(&walk->statement, EXTENT_VOLUME);
    Volume pack;

    if (!operand_at(&walk->statement, EXTENT_TRACKS).length)
        return true;
    if (!pack_on(pens, WORK_PACK, &pack, error))
        return false;
    if (serial.length ? bytes_are(serial, pack.serial)
                      : device_of(pens, control, keep_operand(pens, walk, EXTENT_UNIT)) == WORK_PACK)
        return true;

    fail_input(error, NULL, "an EXTENT may give tracks only on the work pack, %s on %03X", pack.serial,
               WORK_PACK);
    return error_hint(error,
                      "name that pack; or, for a personal file, give only its DLBL, and an <extent> in "
                      "the scheme");
}

static bool check_exec(const ControlWalk *walk, const char *program, Error *error)
{
    Bytes name = operand_at(&walk->statement, 0);

    operand_keyword(name, "PGM", &name);
    if (bytes_are(name, program))
        return true;

    fail_input(error, NULL, "the control statements of %s can run only %s", program, program);
    return error_hint(error, "the librarian compiles and links it, and a scheme runs several programs");
}

static bool check_options(const ControlWalk *walk, Error *error)
{
    for (int i = 0; i < walk->statement.operand_count; i++) {
        Bytes operand = walk->statement.operands[i];
        Bytes option = bytes_split(&operand, '=');

        if (operand_among(option, "STDLABEL PARSTD"))
            return fail_input(error, NULL, "%.*s would change the labels of every job", SHOW(option));
    }
    return true;
}

static bool check_statement(Pens *pens, const ControlWalk *walk, const char *control, const char *program,
                            Error *error)
{
    if (control_is(walk, "EXTENT"))
        return check_extent(pens, walk, control, error);
    if (control_is(walk, "EXEC"))
        return check_exec(walk, program, error);
    if (control_is(walk, "OPTION"))
        return check_options(walk, error);
    if (!walk->statement.verb.length || operand_among(walk->statement.verb, allowed_verbs))
        return true;

    fail_input(error, NULL, "this card has no place among a program's control statements");
    return error_hint(error, "they are %s; data has a form of its own", allowed_verbs);
}

/* The librarian punches these afresh for each run. */
static bool is_librarians(const ControlWalk *walk)
{
    CardKind kind = card_kind(&walk->statement.cards[0]);
    return control_is(walk, "JOB") || (kind != CARD_OTHER && kind != CARD_COMMENT) ||
           bytes_start_with(walk->lines, "* $$");
}

static bool gather(Pens *pens, const Sheet *sheet, const char *text, const char *program, Buffer *filed,
                   Error *error)
{
    bool executed = false;

    for (ControlWalk walk = {.rest = bytes_of(text)}; control_next(&walk);) {
        const SheetLine *line = &sheet->lines[walk.statement.cards[0].place.line - 1];

        if (is_librarians(&walk))
            continue;
        if (!check_statement(pens, &walk, text, program, error))
            return line_locate(line, 0, 0, error);
        if (executed) {
            fail_input(error, NULL, "the EXEC must be the last control statement");
            return line_locate(line, 0, 0, error);
        }
        executed = control_is(&walk, "EXEC");
        buffer_add(filed, walk.lines);
    }
    return true;
}

typedef struct {
    Error *error;
    bool found;
} FirstFault;

/* What the site lacks is a warning with a message number. Of that, only the phase is yet to come. */
static void keep_first_fault(void *listener, Severity severity, const Error *error)
{
    FirstFault *first = listener;
    bool fault =
        severity == SEVERITY_ERROR || (error->code[0] && !text_equal(error->code, MSG_PROGRAM_NOT_FOUND));

    if (fault && !first->found) {
        *first->error = *error;
        first->error->kind = ERROR_INPUT;
    }
    first->found |= fault;
}

/* Job control itself is the judge, as in `jobdeck check`. The JOB card shifts the lines by one. */
static bool check_syntax(Pens *pens, const Sheet *sheet, const char *text, Error *error)
{
    FirstFault first = {error, false};
    Diagnostics diagnostics = {.listen = keep_first_fault, .listener = &first};
    Runner runner = {.batch = {pens->site, &diagnostics, DIALECT_DOS, pens->clock, .user = "PENS"}};
    const char *job = arena_format(&pens->arena, "// JOB PENS\n%s/&\n", text);
    Deck deck = {0};
    Error other;

    bool checked = runner_open(&runner, &other) &&
                   deck_from_bytes(&deck, sheet->name, bytes_of(job),
                                   &(DeckOptions){pens->site->settings, .encoding = "UTF-8"}, &other) &&
                   runner_run(&runner, &deck, &other);
    if (!checked)
        *error = other;
    else if (first.found && error->line >= 2 && error->line <= (long)sheet->count + 1)
        line_locate(&sheet->lines[error->line - 2], error->column, error->width, error);

    runner_close(&runner, &other);
    deck_close(&deck);
    return checked && !first.found;
}

const char *control_read(Pens *pens, const Sheet *sheet, const char *program, Error *error)
{
    for (const SheetLine *line = sheet->lines; line < sheet->lines + sheet->count; line++) {
        if (!line_check_width(line, line->text, CARD_COLUMNS, error))
            return NULL;
    }

    const char *text = sheet_text(pens, sheet);
    Buffer filed = {0};
    bool valid = gather(pens, sheet, text, program, &filed, error) && check_syntax(pens, sheet, text, error);
    const char *statements = pens_keep_text(pens, &filed);

    return valid ? statements : NULL;
}
