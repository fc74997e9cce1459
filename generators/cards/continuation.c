#include "generators/cards/continuation.h"

#include <ctype.h>
#include <string.h>

#include "base/names.h"

enum { EARLIEST_OS_COLUMN = 4 };

typedef struct {
    const CardRules *layout;
    Buffer *cards;
    size_t card_start;
    Bytes rest; /* of the operands */
    bool quoted;
    int depth;
    bool movable; /* an OS continuation card that is still empty, so its operands may start further left */
} Writer;

static size_t used_columns(const Writer *writer)
{
    return utf8_columns(bytes_from(buffer_bytes(writer->cards), writer->card_start));
}

static size_t room_left(const Writer *writer)
{
    size_t used = used_columns(writer);
    return used < STATEMENT_COLUMNS ? STATEMENT_COLUMNS - used : 0;
}

static void write_margin(Writer *writer, Bytes margin)
{
    if (margin.length)
        buffer_repeat(writer->cards, ' ', room_left(writer));
    buffer_add(writer->cards, margin);
    buffer_add_byte(writer->cards, '\n');
    writer->card_start = writer->cards->length;
}

static void next_card(Writer *writer, const char *mark)
{
    bool slashes = writer->layout->dialect == DIALECT_OS;

    write_margin(writer, bytes_of(mark));
    buffer_format(writer->cards, "%-*s", CONTINUED_COLUMN - 1, slashes ? "//" : "");
    writer->movable = slashes && !writer->quoted;
}

static void pass(Writer *writer, char character)
{
    writer->quoted ^= character == '\'';
    writer->depth += writer->quoted ? 0 : (character == '(') - (character == ')');
}

static void write_operands(Writer *writer, size_t length)
{
    for (size_t i = 0; i < length; i++)
        pass(writer, writer->rest.data[i]);
    buffer_add(writer->cards, bytes_slice(writer->rest, 0, length));
    writer->rest = bytes_from(writer->rest, length);
}

/* The length up to the last comma that fits, and rather one between operands than one inside; else 0. */
static size_t find_break(Writer writer, size_t room)
{
    Bytes fitting = utf8_first_columns(writer.rest, room);
    size_t outer = 0, inner = 0;

    for (size_t i = 0; i < fitting.length; i++) {
        pass(&writer, fitting.data[i]);
        if (writer.quoted || fitting.data[i] != (writer.layout->condition ? ' ' : ','))
            continue;
        inner = i + 1;
        outer = writer.depth <= 0 ? inner : outer;
    }
    return outer ? outer : inner;
}

/* OS takes an apostrophe in column 71 for the string's end, and sees no symbol that is split. */
static bool may_split_string(Bytes before)
{
    size_t end = before.length;
    while (end && name_may_hold(toupper((unsigned char)before.data[end - 1])))
        end--;

    bool in_symbol = end && before.data[end - 1] == '&' && before.length - end <= strlen("SYMBOLIC");
    return before.length && before.data[before.length - 1] != '\'' && !in_symbol;
}

/* Whether OS can take the operands up to their next comma, if they start with this much room on the card. */
static bool can_reach_break(Writer writer, size_t room)
{
    for (;; room = CONTINUED_ROOM) {
        Bytes fitting = utf8_first_columns(writer.rest, room);
        if (fitting.length == writer.rest.length || find_break(writer, room))
            return true;

        for (size_t i = 0; i < fitting.length; i++)
            pass(&writer, fitting.data[i]);
        if (!writer.quoted || !may_split_string(fitting))
            return false;
        writer.rest = bytes_from(writer.rest, fitting.length);
    }
}

/* Moves an operand sideways until each card would end at a place where OS allows it. */
static bool place_operand(Writer *writer)
{
    size_t room = room_left(writer);
    size_t furthest = writer->quoted ? 0 : CONTINUED_COLUMN - EARLIEST_OS_COLUMN;

    for (size_t shift = 0; shift <= furthest && (writer->movable || shift < room); shift++) {
        if (!can_reach_break(*writer, writer->movable ? room + shift : room - shift))
            continue;

        if (writer->movable)
            buffer_truncate(writer->cards, writer->cards->length - shift);
        else
            buffer_repeat(writer->cards, ' ', shift);
        return true;
    }
    return false;
}

static bool continue_operands(Writer *writer, Error *error)
{
    bool os = writer->layout->dialect == DIALECT_OS;

    while (utf8_columns(utf8_first_columns(writer->rest, CARD_COLUMNS)) > room_left(writer)) {
        if (writer->layout->single_card || !room_left(writer))
            return fail_input(error, NULL, "the statement runs past column 71, and cannot be continued");
        if (os && !place_operand(writer)) {
            Bytes shown = utf8_first_columns(writer->rest, CONTINUED_ROOM / 2);
            fail_input(error, NULL, "the operand %.*s... does not fit a card", SHOW(shown));
            return error_hint(error, "a statement is continued only after a comma or inside a quoted string");
        }

        Bytes fitting = utf8_first_columns(writer->rest, room_left(writer));
        if (fitting.length == writer->rest.length)
            break;

        size_t length = find_break(*writer, room_left(writer));
        write_operands(writer, length ? length : fitting.length);
        if (writer->layout->condition)
            buffer_truncate(writer->cards, bytes_trim_end(buffer_bytes(writer->cards)).length);
        next_card(writer, os ? "" : "C");
    }
    write_operands(writer, writer->rest.length);
    return true;
}

/* As many whole words as fit; a word longer than the card is split. */
static Bytes take_words(Bytes *rest, size_t room)
{
    Bytes words = utf8_first_columns(*rest, room);
    const char *blank = words.length < rest->length ? memrchr(words.data, ' ', words.length + 1) : NULL;

    if (blank)
        words.length = blank - words.data;
    *rest = bytes_trim(bytes_from(*rest, words.length));
    return bytes_trim_end(words);
}

/* Past column 71 a remark does no harm, unless it puts a mark in column 72 that would be obeyed. */
static bool may_overrun(const Writer *writer, Bytes remark)
{
    const CardRules *layout = writer->layout;
    bool unfinished = layout->operands.length && layout->operands.data[layout->operands.length - 1] == ',';
    bool marked = remark.data[utf8_first_columns(remark, room_left(writer)).length] != ' ';

    if (layout->margin.length || used_columns(writer) + utf8_columns(remark) > CARD_COLUMNS)
        return false;
    return !marked || unfinished == (layout->dialect == DIALECT_OS);
}

static bool continue_remark(Writer *writer, Error *error)
{
    const CardRules *layout = writer->layout;
    Bytes rest = layout->remark;

    if (utf8_columns(rest) <= room_left(writer) || may_overrun(writer, rest)) {
        buffer_add(writer->cards, rest);
        return true;
    }

    bool unfinished = layout->operands.length && layout->operands.data[layout->operands.length - 1] == ',';
    if (layout->dialect != DIALECT_OS || layout->single_card || unfinished) {
        fail_input(error, NULL, "the remark after the operands does not fit the card");
        return error_hint(error, "put it on a comment card, which is continued as far as it needs");
    }
    for (;;) {
        buffer_add(writer->cards, take_words(&rest, room_left(writer)));
        if (!rest.length)
            return true;
        next_card(writer, "X");
    }
}

bool lay_out_statement(const CardRules *layout, Buffer *cards, Error *error)
{
    Writer writer = {layout, cards, cards->length, layout->operands, .quoted = layout->starts_quoted};

    buffer_add(cards, layout->head);
    if (used_columns(&writer) > STATEMENT_COLUMNS)
        return fail_input(error, NULL, "the statement runs past column 71 before its operands start");
    if (!continue_operands(&writer, error) || !continue_remark(&writer, error))
        return false;

    write_margin(&writer, layout->margin);
    return true;
}

void lay_out_comment(Bytes text, const char *prefix, Buffer *cards)
{
    size_t room = utf8_columns(text) <= CARD_COLUMNS ? CARD_COLUMNS : STATEMENT_COLUMNS;

    for (;;) {
        buffer_add(cards, take_words(&text, room));
        buffer_add_byte(cards, '\n');
        if (!text.length)
            return;

        buffer_add_text(cards, prefix);
        room = STATEMENT_COLUMNS - strlen(prefix);
    }
}
