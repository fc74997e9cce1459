#include "base/statement.h"

#include "base/invariant.h"
#include "base/names.h"

int statement_skip_blanks(const Card *card, int column, int last)
{
    while (column <= last && card->text[column - 1] == ' ')
        column++;
    return column;
}

StatementFields statement_fields(const Card *card, StatementColumns columns)
{
    Bytes rest = card_columns(card, columns.begin, columns.end);
    StatementFields fields = {.name = rest.data[0] == ' ' ? bytes_slice(rest, 0, 0) : bytes_next_word(&rest)};

    fields.operation = bytes_next_word(&rest);
    fields.operand_column = statement_skip_blanks(card, card_column_of(card, rest), columns.end);
    return fields;
}

bool statement_is_marked(const Card *card, StatementColumns columns)
{
    return columns.resume && columns.end < CARD_COLUMNS && card->text[columns.end] != ' ';
}

bool statement_may_resume(const Card *card, StatementColumns columns)
{
    return bytes_are_blank(card_columns(card, columns.begin, columns.resume - 1));
}

static int capital(char character)
{
    return character >= 'a' && character <= 'z' ? character - 'a' + 'A' : character;
}

static bool starts_symbol(char character)
{
    return name_may_start_with(capital(character)) || character == '_' || character == '&';
}

/* Whether the character at `offset` shows that the apostrophe before it, which was taken to open a string,
 * belongs to an attribute: L'AREA, L'*, L'=F'1', but neither L'1.5' nor XL'A'. The three characters may
 * stand on two cards. */
static bool follows_attribute(const JoinedOperands *joined, size_t offset)
{
    const char *text = joined->text.data;

    if (offset < 2 || text[offset - 1] != '\'' ||
        !character_among(capital(text[offset - 2]), joined->rules->attributes))
        return false;
    if (offset > 2 && starts_symbol(text[offset - 3]))
        return false;
    return starts_symbol(text[offset]) || text[offset] == '*' || text[offset] == '=';
}

void statement_add(JoinedOperands *joined, CardColumn start, Bytes text)
{
    if (!text.length)
        return;

    list_add(&joined->pieces, (StatementPiece){joined->text.length, start});
    buffer_add(&joined->text, text);
}

void statement_truncate(JoinedOperands *joined, size_t length)
{
    buffer_truncate(&joined->text, length);
    while (joined->pieces.count && joined->pieces.items[joined->pieces.count - 1].offset >= length)
        joined->pieces.count--;
}

/* The offset of the blank that ends the operands, or the text's length. */
static size_t find_end(JoinedOperands *joined, size_t offset)
{
    const StatementRules *rules = joined->rules;

    for (; offset < joined->text.length; offset++) {
        char character = joined->text.data[offset];

        if (joined->quoted && rules->attributes && follows_attribute(joined, offset))
            joined->quoted = false;
        joined->quoted ^= character == '\'';
        if (joined->quoted)
            continue;

        if (character == ' ' && !(rules->blanks_in_parentheses && joined->depth > 0))
            break;
        if (joined->depth >= 0) /* so that ")(" does not pass for a pair */
            joined->depth += (character == '(') - (character == ')');
    }
    return offset;
}

void statement_take(JoinedOperands *joined, CardColumn start)
{
    int last = joined->rules->columns.end;
    size_t first = joined->text.length;

    if (start.column <= last) {
        statement_add(joined, start, card_columns(start.card, start.column, last));
        statement_truncate(joined, find_end(joined, first));
    }
    joined->stop = (CardColumn){start.card, start.column + (int)(joined->text.length - first)};
    joined->remark = bytes_trim(bytes_from(card_columns(start.card, 1, last), joined->stop.column - 1));
}

/* `start` is where the latest card's share began. */
static bool operands_go_on(const JoinedOperands *joined, CardColumn start)
{
    const StatementRules *rules = joined->rules;
    bool marked = statement_is_marked(start.card, rules->columns);
    bool fills_card = joined->stop.column > rules->columns.end;
    bool open = !joined->quoted && rules->open_endings && joined->stop.column > start.column &&
                character_among(joined->text.data[joined->text.length - 1], rules->open_endings);

    if (rules->continuation == CONTINUED_BY_ENDING)
        return open || joined->quoted;
    if (rules->continuation == CONTINUED_BY_MARK_OR_ENDING && open)
        return true;
    return marked && (open || fills_card);
}

bool statement_join(JoinedOperands *joined, CardColumn start, NextStatementCard *next_card, void *source)
{
    StatementColumns columns = joined->rules->columns;

    joined->complete = false;
    for (statement_take(joined, start); operands_go_on(joined, start); statement_take(joined, start)) {
        start = (CardColumn){.column = columns.resume};
        if (!next_card(source, joined, &start))
            return false;
    }

    joined->complete = true;
    while (joined->rules->remarks_continue && statement_is_marked(joined->stop.card, columns)) {
        start = (CardColumn){.column = columns.resume};
        if (!next_card(source, joined, &start))
            return false;
        joined->stop = start;
        joined->remark = bytes_trim(card_columns(start.card, columns.resume, columns.end));
    }
    return true;
}

void statement_free(JoinedOperands *joined)
{
    buffer_free(&joined->text);
    list_free(&joined->pieces);
}

CardColumn statement_origin(const JoinedOperands *joined, size_t offset)
{
    size_t low = 0, high = joined->pieces.count;

    INVARIANT(high && offset <= joined->text.length);
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;

        if (joined->pieces.items[middle].offset <= offset)
            low = middle;
        else
            high = middle;
    }

    const StatementPiece *piece = &joined->pieces.items[low];
    return (CardColumn){piece->start.card, piece->start.column + (int)(offset - piece->offset)};
}

bool statement_fold_case(char *text, size_t length)
{
    bool quoted = false, folded = false;

    for (size_t i = 0; i < length; i++) {
        quoted ^= text[i] == '\'';
        if (!quoted && capital(text[i]) != text[i]) {
            text[i] = (char)capital(text[i]);
            folded = true;
        }
    }
    return folded;
}
