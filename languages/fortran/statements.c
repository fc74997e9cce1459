/* The half of dialect.h that rewrites single statements. */
#include "languages/fortran/dialect.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "languages/fortran/runtime/marks.h"
#include "languages/fortran/syntax.h"

typedef struct {
    Translation *translation;
    FortranSource *source;
    const FortranOptions *options;
    const SourceStatement *statement;
    size_t start, rest;    /* the offsets of its keyword, and of what follows */
    bool *is_input_format; /* by label */
    unsigned formats_read_into;
} Editor;

static void replace(const Editor *editor, size_t offset, size_t length, const char *text)
{
    source_erase(editor->source, editor->statement, offset, length);
    source_insert(editor->source, editor->statement, offset, text);
}

static void refuse(const Editor *editor, const char *what)
{
    SourcePosition position = editor->statement->positions[editor->start];
    const Card *card = &editor->source->originals.items[position.card];
    Error diagnostic;

    fail_in(&diagnostic, card, card_columns(card, position.column, position.column), NULL,
            "%s is not supported", what);
    translation_report(editor->translation, SEVERITY_ERROR, &diagnostic);
}

/* PRINT 10,A becomes WRITE(unit,10)A. */
static void give_unit(const Editor *editor, const char *verb, int unit)
{
    const SourceStatement *statement = editor->statement;

    replace(editor, editor->start, editor->rest - editor->start,
            arena_format(editor->source->arena, "%s(%d,", verb, unit));
    replace(editor, text_find_outside(statement->text, editor->rest, ","), 1, ")");
}

/* READ(8'I,10) becomes READ(8,REC=I,FMT=10). */
static void edit_record_number(const Editor *editor, size_t mark)
{
    const char *text = editor->statement->text;
    size_t end = text_find_outside(text, mark, ",)");

    replace(editor, mark, 1, ",REC=");
    if (text[end] == ',' && text[text_find_outside(text, end + 1, ",)=")] != '=')
        source_insert(editor->source, editor->statement, end + 1, "FMT=");
}

static void edit_control_list(const Editor *editor, int default_unit)
{
    const char *text = editor->statement->text;
    const char *named = strstr(text + editor->rest, "UNIT=*");
    size_t unit = named ? (size_t)(named - text) + strlen("UNIT=") : editor->rest + 1;

    if (text[unit] == '*')
        replace(editor, unit, 1, arena_format(editor->source->arena, "%d", default_unit));
    else if (strchr(text, RECORD_MARK))
        edit_record_number(editor, (size_t)(strchr(text, RECORD_MARK) - text));
}

static void edit_read(Editor *editor)
{
    if (editor->statement->text[editor->rest] == '(')
        edit_control_list(editor, DEFAULT_READER);
    else
        give_unit(editor, "READ", DEFAULT_READER);
}

static void edit_write(Editor *editor)
{
    if (editor->statement->text[editor->rest] == '(')
        edit_control_list(editor, DEFAULT_PRINTER);
}

static void edit_print(Editor *editor)
{
    give_unit(editor, "WRITE", DEFAULT_PRINTER);
}

static void edit_punch(Editor *editor)
{
    give_unit(editor, "WRITE", DEFAULT_PUNCH);
}

/* Adding zero widens an INTEGER*2. */
static void edit_find(Editor *editor)
{
    const char *mark = strchr(editor->statement->text, RECORD_MARK);

    if (mark) {
        replace(editor, editor->start, editor->rest - editor->start, "CALL jobdeck_find(0+");
        replace(editor, (size_t)(mark - editor->statement->text), 1, ",0+");
    }
}

static void refuse_debug(Editor *editor)
{
    refuse(editor, "the DEBUG facility");
}

static bool is_simple(Bytes operand)
{
    return operand.length && (text_name_length(operand.data) == operand.length ||
                              strspn(operand.data, "0123456789") == operand.length);
}

/* FORTRAN IV tests at the foot of a loop, so the body runs at least once. Its limits are names or constants.
 */
static void edit_do(Editor *editor)
{
    const SourceStatement *statement = editor->statement;
    const char *equals = strchr(statement->text, '=');
    if (editor->options->level != LEVEL_66 || !equals)
        return;

    Bytes rest = bytes_of(equals + 1);
    Bytes first = bytes_split(&rest, ',');
    Bytes last = bytes_split(&rest, ',');
    Bytes step = rest.length ? rest : bytes_of("1");
    if (!is_simple(first) || !is_simple(last) || !is_simple(step))
        return;

    size_t offset = (size_t)(last.data - statement->text);
    Arena *arena = editor->source->arena;
    source_insert(editor->source, statement, offset,
                  arena_format(arena, "%.*s+%.*s*MAX0(0,(", SHOW(first), SHOW(step)));
    source_insert(editor->source, statement, offset + last.length,
                  arena_format(arena, "-%.*s)/%.*s)", SHOW(first), SHOW(step)));
}

/* An alternate return is &10 to IBM, and *10 to everyone else. */
static void edit_call(Editor *editor)
{
    const char *text = editor->statement->text;

    for (size_t i = editor->rest; text[i]; i++) {
        if ((text[i] == '&' || text[i] == '$') && strchr("(,", text[i - 1]) &&
            isdigit((unsigned char)text[i + 1]))
            replace(editor, i, 1, "*");
    }
}

/* IBM's alphabet ends with the dollar sign, which gfortran allows only inside a name. */
static void edit_implicit(Editor *editor)
{
    const char *text = editor->statement->text;

    for (const char *dollar = strchr(text, '$'); dollar; dollar = strchr(dollar + 1, '$')) {
        if (dollar[-1] == '-')
            replace(editor, (size_t)(dollar - text), 1, "Z");
        else if (dollar[-1] == ',')
            source_erase(editor->source, editor->statement, (size_t)(dollar - text) - 1, 2);
    }
}

/* For each label, whether a READ has it for its format. Free the result. */
static bool *find_input_formats(const FortranSource *source)
{
    bool *is_input = allocate((HIGHEST_LABEL + 1) * sizeof(bool));

    for (size_t i = 0; i < source->statements.count; i++) {
        const SourceStatement *statement = &source->statements.items[i];
        size_t action = syntax_action(statement);
        if (!syntax_is(statement, action, "READ"))
            continue;

        const char *rest = statement->text + action + strlen("READ");
        const char *format = *rest == '(' ? strchr(rest, ',') : rest - 1;
        long label = format ? strtol(format + 1, NULL, 10) : 0;
        if (label > 0 && label <= HIGHEST_LABEL)
            is_input[label] = true;
    }
    return is_input;
}

/* A READ replaces a FORMAT's texts, and the compiler keeps equal FORMATs only once. So those that are read
 * into are made to differ, by S and SS codes, which change nothing. */
static void edit_format(Editor *editor)
{
    const SourceStatement *statement = editor->statement;
    if (!strchr(statement->text, LITERAL) || !editor->is_input_format[statement->label])
        return;

    for (unsigned bits = ++editor->formats_read_into; bits; bits /= 2)
        source_insert(editor->source, statement, editor->rest, bits % 2 ? "S," : "SS,");
}

/* REAL FUNCTION F*8(/X/) becomes REAL*8 FUNCTION F(X). */
static void edit_heading(const Editor *editor, size_t name)
{
    const char *text = editor->statement->text;
    size_t star = name + text_name_length(text + name);

    if (text[star] == '*' && name > strlen("FUNCTION")) {
        size_t length = 1 + strspn(text + star + 1, "0123456789");

        source_erase(editor->source, editor->statement, star, length);
        source_insert(editor->source, editor->statement, name - strlen("FUNCTION"),
                      arena_copy(editor->source->arena, text + star, length));
    }
    for (const char *slash = strchr(text, '/'); slash; slash = strchr(slash + 1, '/'))
        source_erase(editor->source, editor->statement, (size_t)(slash - text), 1);
}

/* Whether a word is one EBCDIC character and three blanks; if so, what the same text is on this host. */
static bool is_character_word(const Editor *editor, long value, int32_t *host_value)
{
    enum { THREE_BLANKS = 0x404040, TAIL_BITS = 24 };

    uint32_t word = (uint32_t)value;
    if (value != (int32_t)word || word % (1U << TAIL_BITS) != THREE_BLANKS ||
        word >> TAIL_BITS < EBCDIC_BLANK)
        return false;

    char text[] = "    ";
    text[0] = (char)editor->translation->step->job->alphabet.page->from_ebcdic[word >> TAIL_BITS];
    memcpy(host_value, text, sizeof *host_value);
    return true;
}

/* Basic FORTRAN has no character constants, so its programs write an asterisk as 1547714624. */
static void edit_character_word(const Editor *editor, size_t offset, size_t length)
{
    const char *digits = editor->statement->text + offset;
    bool has_sign = digits[-1] == '+' || digits[-1] == '-';
    long value;
    int32_t host_value;
    if (!bytes_to_number((Bytes){digits, length}, 10, INT32_MAX, &value))
        return;

    if (has_sign && is_character_word(editor, -value, &host_value))
        replace(editor, offset - 1, 1, digits[-1] == '+' ? "-" : "+");
    else if (!is_character_word(editor, value, &host_value))
        return;
    replace(editor, offset, length, arena_format(editor->source->arena, "%d", host_value));
}

static void edit_character_words(const Editor *editor)
{
    const char *text = editor->statement->text;

    for (size_t i = 1; i < editor->statement->length; i++) {
        bool follows_operator = text[i - 1] == '.' && i > 1 && isalpha((unsigned char)text[i - 2]);
        size_t length = strspn(text + i, "0123456789");
        const char *after = text + i + length;
        bool is_real = *after == 'E' || *after == 'D' || (*after == '.' && text_name_length(after + 1) < 2);

        if (length && !is_real && (strchr("=(,/+-", text[i - 1]) || follows_operator))
            edit_character_word(editor, i, length);
    }
}

static const struct {
    const char *keyword;
    void (*edit)(Editor *editor);
} edits[] = {
    {"READ", edit_read},  {"WRITE", edit_write},   {"PRINT", edit_print},       {"PUNCH", edit_punch},
    {"DO", edit_do},      {"CALL", edit_call},     {"IMPLICIT", edit_implicit}, {"FORMAT(", edit_format},
    {"FIND(", edit_find}, {"DEBUG", refuse_debug},
};

void dialect_edit_statements(Translation *translation, FortranSource *source, const FortranOptions *options)
{
    Editor editor = {.translation = translation,
                     .source = source,
                     .options = options,
                     .is_input_format = find_input_formats(source)};

    for (size_t i = 0; i < source->statements.count; i++) {
        editor.statement = &source->statements.items[i];
        editor.start = syntax_action(editor.statement);

        size_t name = syntax_defined_name(editor.statement);
        if (name)
            edit_heading(&editor, name);
        if (options->level == LEVEL_66)
            edit_character_words(&editor);

        for (size_t j = 0; j < COUNT_OF(edits); j++) {
            editor.rest = editor.start + strlen(edits[j].keyword);
            if (syntax_is(editor.statement, editor.start, edits[j].keyword))
                edits[j].edit(&editor);
        }
    }
    free(editor.is_input_format);
}
