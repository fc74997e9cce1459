#include "generators/template/translate.h"

#include <string.h>

#include "base/text_file.h"

enum { MARK_LENGTH = 2 };

typedef enum { PART_TEXT, PART_VALUE, PART_STATEMENT, PART_COMMENT } PartKind;

static const struct {
    const char *opening, *closing;
} marks[] = {
    [PART_VALUE] = {"{{", "}}"},
    [PART_STATEMENT] = {"{%", "%}"},
    [PART_COMMENT] = {"{#", "#}"},
};

typedef struct {
    PartKind kind;
    Bytes text; /* of a tag: what is between its marks */
    LineOrigin origin;
} Part;

typedef struct {
    Bytes rest;
    LineOrigin line;
    LIST(Part) parts; /* of the line at hand, which a tag can carry on over several lines */
    Pieces *pieces;
    Buffer *code;
} Translator;

static bool at_line_end(Bytes rest)
{
    return !rest.length || rest.data[0] == '\n' || rest.data[0] == '\r';
}

static void start_line(Translator *translator)
{
    Bytes rest = translator->rest;

    translator->line.place.line++;
    if (!text_next_line(&rest, &translator->line.source))
        translator->line.source = rest;
}

static void advance(Translator *translator, size_t length)
{
    for (size_t i = 0; i < length && translator->rest.length; i++) {
        bool line_ends = at_line_end(translator->rest) && !bytes_start_with(translator->rest, "\r\n");

        translator->rest = bytes_from(translator->rest, 1);
        if (line_ends)
            start_line(translator);
    }
}

static PartKind opening_at(Bytes rest)
{
    for (PartKind kind = PART_VALUE; kind <= PART_COMMENT; kind++) {
        if (bytes_start_with(rest, marks[kind].opening))
            return kind;
    }
    return PART_TEXT;
}

/* In {{{ the first brace is text, as a zoned decimal may end with one. */
static PartKind kind_at(Bytes rest)
{
    PartKind kind = opening_at(rest);
    return kind == PART_VALUE && opening_at(bytes_from(rest, 1)) != PART_TEXT ? PART_TEXT : kind;
}

static size_t length_through(Bytes text, size_t start, Bytes ending)
{
    const char *found = memmem(text.data + start, text.length - start, ending.data, ending.length);
    return found ? (size_t)(found - text.data) + ending.length : text.length;
}

/* The length of a Lua string in long brackets at the start of the code, else 0. */
static size_t long_string_length(Bytes code)
{
    size_t level = 0;
    while (level + 1 < code.length && code.data[0] == '[' && code.data[level + 1] == '=')
        level++;
    if (!bytes_start_with(code, "[") || !bytes_start_with(bytes_from(code, level + 1), "["))
        return 0;

    Buffer ending = {0};
    buffer_format(&ending, "]%.*s]", (int)level, code.data + 1);
    size_t length = length_through(code, level + 2, buffer_bytes(&ending));
    buffer_free(&ending);
    return length;
}

static size_t string_length(Bytes code)
{
    if (code.data[0] != '"' && code.data[0] != '\'')
        return long_string_length(code);

    size_t length = 1;
    while (!at_line_end(bytes_from(code, length)) && code.data[length] != code.data[0])
        length += code.data[length] == '\\' ? 2 : 1;
    return length + 1;
}

/* A Lua comment ends with its line or with the tag. */
static size_t comment_length(Bytes code, const char *closing)
{
    if (!bytes_start_with(code, "--"))
        return 0;

    size_t length = MARK_LENGTH + long_string_length(bytes_from(code, MARK_LENGTH));
    if (length > MARK_LENGTH)
        return length;
    while (!at_line_end(bytes_from(code, length)) && !bytes_start_with(bytes_from(code, length), closing))
        length++;
    return length;
}

/* The length of a tag's content. The closing mark does not count in a string, nor }} inside a table. */
static size_t content_length(Bytes text, PartKind kind)
{
    size_t length = 0;

    for (int depth = 0; length < text.length;) {
        Bytes rest = bytes_from(text, length);
        if ((depth <= 0 || kind != PART_VALUE) && bytes_start_with(rest, marks[kind].closing))
            break;

        size_t skipped =
            kind == PART_COMMENT ? 0 : string_length(rest) + comment_length(rest, marks[kind].closing);
        depth += (rest.data[0] == '{') - (rest.data[0] == '}');
        length += skipped ? skipped : 1;
    }
    return length;
}

static bool scan_tag(Translator *translator, PartKind kind, Error *error)
{
    Bytes inside = bytes_from(translator->rest, MARK_LENGTH);
    Part part = {kind, bytes_slice(inside, 0, content_length(inside, kind)), translator->line};
    Bytes before = {part.origin.source.data, translator->rest.data - part.origin.source.data};
    size_t length = part.text.length + 2 * MARK_LENGTH;

    part.origin.column = (int)utf8_columns(before) + 1;
    part.origin.width = (int)utf8_columns(bytes_slice(part.origin.source, before.length, length));
    if (part.text.length == inside.length)
        return fail_origin(error, &part.origin, "%s is never closed by %s", marks[kind].opening,
                           marks[kind].closing);
    if (kind == PART_VALUE && bytes_are_blank(part.text))
        return fail_origin(error, &part.origin, "there is no expression between {{ and }}");

    list_add(&translator->parts, part);
    advance(translator, length);
    return true;
}

static bool scan_line(Translator *translator, Error *error)
{
    for (translator->parts.count = 0; !at_line_end(translator->rest);) {
        Bytes rest = translator->rest;
        while (!at_line_end(rest) && kind_at(rest) == PART_TEXT)
            rest = bytes_from(rest, 1);

        Bytes text = {translator->rest.data, translator->rest.length - rest.length};
        if (text.length)
            list_add(&translator->parts, (Part){PART_TEXT, text, translator->line});
        translator->rest = rest;
        if (!at_line_end(rest) && !scan_tag(translator, kind_at(rest), error))
            return false;
    }
    return true;
}

static void write_line_breaks(Buffer *code, Bytes text)
{
    for (size_t i = 0; i < text.length; i++) {
        if (at_line_end(bytes_from(text, i)))
            buffer_add_byte(code, text.data[i]);
    }
}

/* Without its comments, which would swallow the code that follows the tag. */
static void write_code(Buffer *code, const Part *part)
{
    for (Bytes rest = part->text; rest.length;) {
        size_t comment = comment_length(rest, marks[part->kind].closing), string = string_length(rest);
        Bytes token = bytes_slice(rest, 0, comment + string ? comment + string : 1);

        if (comment) {
            buffer_add_byte(code, ' ');
            write_line_breaks(code, token);
        } else {
            buffer_add(code, token);
        }
        rest = bytes_from(rest, token.length);
    }
}

static size_t add_piece(Translator *translator, TemplatePiece piece)
{
    list_add(translator->pieces, piece);
    return translator->pieces->count - 1;
}

static void write_part(Translator *translator, const Part *part)
{
    Buffer *code = translator->code;
    TemplatePiece piece = {part->text, part->origin, false};

    if (part->kind == PART_TEXT) {
        buffer_format(code, "_text(%zu); ", add_piece(translator, piece));
    } else if (part->kind == PART_VALUE) {
        buffer_format(code, "_value(%zu, (", add_piece(translator, piece));
        write_code(code, part);
        buffer_add_text(code, ")); ");
    } else if (part->kind == PART_STATEMENT) {
        write_code(code, part);
        buffer_add_text(code, " ; ");
    } else {
        write_line_breaks(code, part->text);
    }
}

static bool prints_something(const Part *part)
{
    return part->kind == PART_VALUE ||
           (part->kind == PART_TEXT && strspn(part->text.data, " \t") < part->text.length);
}

static void write_line(Translator *translator)
{
    bool prints = false, has_statement = false;

    for (size_t i = 0; i < translator->parts.count; i++) {
        prints |= prints_something(&translator->parts.items[i]);
        has_statement |= translator->parts.items[i].kind >= PART_STATEMENT;
    }

    bool makes_card = prints || !has_statement;
    for (size_t i = 0; i < translator->parts.count; i++) {
        if (makes_card || translator->parts.items[i].kind != PART_TEXT)
            write_part(translator, &translator->parts.items[i]);
    }
    if (makes_card)
        buffer_format(
            translator->code, "_card(%zu);",
            add_piece(translator, (TemplatePiece){.origin = translator->line, .may_vanish = has_statement}));
}

bool translate_template(const char *name, Bytes source, Pieces *pieces, Buffer *code, Error *error)
{
    Translator translator = {.rest = source, .line = {.place = {name, 0}}, .pieces = pieces, .code = code};
    bool done = true;

    buffer_add_text(code, "local _ENV, _text, _value, _card = ...; ");
    start_line(&translator);
    while (translator.rest.length && (done = scan_line(&translator, error))) {
        write_line(&translator);
        advance(&translator, bytes_start_with(translator.rest, "\r\n") ? 2 : 1);
        buffer_add_text(code, translator.rest.length ? "\n" : "");
    }
    list_free(&translator.parts);
    return done;
}
