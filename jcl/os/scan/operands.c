/* From an operand field to a tree of operands, and the ways to ask about one. */
#include <limits.h>
#include <string.h>

#include "base/messages/os.h"
#include "base/names.h"
#include "jcl/os/scan/statement.h"

enum { DEEPEST_LIST = 16 };

typedef struct {
    const OsField *field;
    const char *text;
    Arena *arena;
} Parser;

bool is_name(Bytes text)
{
    return name_is_valid(text, NAME_LENGTH);
}

Spot field_spot(const OsField *field, size_t offset, size_t length)
{
    size_t index = field->piece_count - 1;
    while (index && field->pieces[index].offset > offset)
        index--;

    const CardPiece *piece = &field->pieces[index];
    Spot spot = piece->spot;
    if (!piece->substituted) {
        spot.column += (int)(offset - piece->offset);

        int room = (int)bytes_trim_end(card_columns(spot.card, spot.column, CONTINUATION_COLUMN - 1)).length;
        spot.width = length < (size_t)room ? (int)length : room;
    }
    return spot;
}

/* The first of `stops` that is outside apostrophes and parentheses, else the end. */
static size_t find_outside(const char *text, size_t start, size_t end, const char *stops)
{
    bool quoted = false;
    int depth = 0;

    for (size_t i = start; i < end; i++) {
        if (!quoted && !depth && strchr(stops, text[i]))
            return i;
        quoted ^= text[i] == '\'';
        if (!quoted)
            depth += (text[i] == '(') - (text[i] == ')');
    }
    return end;
}

static size_t keyword_length(const char *text, size_t start, size_t end)
{
    size_t next = start;

    while (next < end && !strchr("=(',", text[next]))
        next++;
    return next < end && text[next] == '=' ? next - start : 0;
}

static const char *without_apostrophes(Arena *arena, const char *text)
{
    char *plain = arena_text(arena, text), *end = plain;
    bool quoted = false;

    for (const char *next = text; *next; next++) {
        if (*next != '\'')
            *end++ = *next;
        else if (quoted && next[1] == '\'')
            *end++ = *next++;
        else
            quoted = !quoted;
    }
    *end = 0;
    return plain;
}

static Operand *parse_list(const Parser *parser, size_t start, size_t end, int depth);

static Operand *parse_operand(const Parser *parser, size_t start, size_t end, int depth)
{
    Operand *operand = arena_allocate(parser->arena, sizeof *operand);
    const char *text = parser->text;
    size_t length = keyword_length(text, start, end);

    if (length) {
        operand->keyword = arena_copy(parser->arena, text + start, length);
        operand->keyword_spot = field_spot(parser->field, start, length);
        start += length + 1;
    }
    operand->spot = field_spot(parser->field, start, end - start);
    operand->text = operand->value = arena_copy(parser->arena, text + start, end - start);
    operand->quoted = operand->text[0] == '\'';
    if (operand->quoted)
        operand->value = without_apostrophes(parser->arena, operand->text);

    if (depth == DEEPEST_LIST)
        return operand;
    if (operand->text[0] == '(' && find_outside(text, start + 1, end, ")") == end - 1)
        operand->items = parse_list(parser, start + 1, end - 1, depth + 1);
    else if (keyword_length(text, start, end))
        operand->items = parse_operand(parser, start, end, depth + 1);
    return operand;
}

static Operand *parse_list(const Parser *parser, size_t start, size_t end, int depth)
{
    Operand *first = NULL;

    for (Operand **last = &first; start <= end; last = &(*last)->next) {
        size_t comma = find_outside(parser->text, start, end, ",");

        *last = parse_operand(parser, start, comma, depth);
        start = comma + 1;
    }
    return first;
}

static bool find_balanced_end(const OsField *field, Problems *problems, size_t *end)
{
    const char *text = field->text;
    size_t opened = 0, quote = 0, next = 0;
    bool quoted = false;
    int depth = 0;

    for (; text[next] && depth >= 0 && (quoted || text[next] != ' '); next++) {
        quoted ^= text[next] == '\'';
        quote = text[next] == '\'' ? next : quote;
        if (!quoted && text[next] == '(' && !depth++)
            opened = next;
        if (!quoted && text[next] == ')' && !depth--)
            opened = next;
    }

    if (quoted)
        complain(problems, WRONG, field_spot(field, quote, 1), MSG_OS_APOSTROPHE,
                 "this apostrophe is not closed");
    else if (depth)
        complain(problems, WRONG, field_spot(field, opened, 1), MSG_OS_UNBALANCED, "this parenthesis %s",
                 depth > 0 ? "is not closed" : "closes nothing");
    *end = next;
    return !quoted && !depth;
}

/* A symbol whose value holds an apostrophe would otherwise cut a PARM short. */
static bool ends_quotes_properly(const OsField *field, Problems *problems, size_t end)
{
    const char *text = field->text;
    bool quoted = false, whole_value = false;

    for (size_t i = 0; i < end; i++) {
        if (text[i] != '\'')
            continue;
        if (!quoted && (!i || text[i - 1] != '\''))
            whole_value = !i || strchr("=(,", text[i - 1]);
        if (quoted && whole_value && i + 1 < end && !strchr("',)", text[i + 1]))
            return error_hint(complain(problems, WRONG, field_spot(field, i, 1), MSG_OS_APOSTROPHE,
                                       "this apostrophe ends the value, and more follows"),
                              "write two for an apostrophe in a value, and four in a symbol that fills one");
        quoted = !quoted;
    }
    return true;
}

bool operands_parse(const OsField *field, Arena *arena, Problems *problems, Operand **operands)
{
    size_t end;
    bool balanced = find_balanced_end(field, problems, &end) && ends_quotes_properly(field, problems, end);

    *operands = balanced && end ? parse_list(&(Parser){field, field->text, arena}, 0, end, 0) : NULL;
    return balanced;
}

const Operand *operand_find(const Operand *list, const char *keyword)
{
    while (list && !(list->keyword && text_equal(list->keyword, keyword)))
        list = list->next;
    return list && list->text[0] ? list : NULL;
}

const char *operand_value(const Operand *list, const char *keyword)
{
    const Operand *operand = operand_find(list, keyword);
    return operand ? operand->value : NULL;
}

const Operand *operand_item(const Operand *operand, size_t index)
{
    if (!operand || !operand->items)
        return operand && !index && operand->text[0] ? operand : NULL;

    const Operand *item = operand->items;
    for (; item && index; index--)
        item = item->next;
    return item && !item->keyword && item->text[0] ? item : NULL;
}

const char *operand_item_value(const Operand *operand, size_t index)
{
    const Operand *item = operand_item(operand, index);
    return item ? item->value : "";
}

bool operand_has(const Operand *operand, const char *word)
{
    for (const Operand *item = operand ? operand->items : NULL; item; item = item->next) {
        if (text_equal(item->value, word))
            return true;
    }
    return operand && text_equal(operand->value, word);
}

long operand_as_number(const Operand *operand, long fallback)
{
    long number;
    return operand && bytes_to_number(bytes_of(operand->value), 10, INT_MAX, &number) ? number : fallback;
}
