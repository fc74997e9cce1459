#include "jcl/dos/statement.h"

#include <string.h>

#include "base/messages/job_control.h"

enum { RESUME_COLUMN = 16 };

static void add_character(DosStatement *statement, int column, bool quoted)
{
    char character = statement->cards[statement->card_count - 1].text[column - 1];

    if (!quoted && character >= 'a' && character <= 'z') {
        character = (char)(character - 'a' + 'A');
        statement->folded = true;
    }
    statement->origins[statement->length].card = statement->card_count - 1;
    statement->origins[statement->length].column = column;
    statement->text[statement->length++] = character;

    /* An error in an operand that is left out points just past the last character. */
    statement->origins[statement->length] = statement->origins[statement->length - 1];
    statement->origins[statement->length].column++;
}

void statement_start(DosStatement *statement, const Card *card, int column)
{
    *statement = (DosStatement){.cards = {*card}, .card_count = 1, .origins = {{0, column}}};
    card = &statement->cards[0];

    Bytes rest = card_columns(card, column, LAST_SCANNED_COLUMN);
    statement->slashes = bytes_start_with(rest, "//");
    rest = bytes_from(rest, statement->slashes ? 2 : 0);

    Bytes verb = bytes_next_word(&rest);
    for (size_t i = 0; i < verb.length; i++)
        add_character(statement, card_column_of(card, verb) + (int)i, false);

    statement->verb = (Bytes){statement->text, verb.length};
    statement->remark = bytes_trim(rest);
}

static bool take_continuation(DosStatement *statement, CardStream *more, Error *error)
{
    const Card *last = &statement->cards[statement->card_count - 1];
    Bytes mark = card_columns(last, CONTINUATION_COLUMN, CONTINUATION_COLUMN);
    Card card;

    if (statement->card_count == MOST_STATEMENT_CARDS)
        return fail_in(error, last, mark, NULL, "a statement has at most %d cards", MOST_STATEMENT_CARDS);

    ReadResult result = more ? card_stream_read(more, &card, error) : READ_END;
    if (result == READ_FAULT)
        return false;
    if (result == READ_OK && bytes_are_blank(card_columns(&card, 1, RESUME_COLUMN - 1))) {
        statement->cards[statement->card_count++] = card;
        return card.text[RESUME_COLUMN - 1] != ' ' ||
               (statement->length && statement->text[statement->length - 1] != ',') ||
               fail_at(error, &card, NULL, "a continued statement must go on in column 16");
    }

    if (result == READ_OK)
        card_stream_put_back(more, &card);
    fail_in(error, last, mark, NULL, "column 72 continues the statement, but no continuation follows");
    return error_hint(error, "operands end by column 71, and go on in column 16 of the next card");
}

/* Takes one card's share of the operands, and tells whether they go on. A remark that reaches column 72
 * continues nothing; real decks have them. */
static bool scan_card(DosStatement *statement, int column, bool *quoted)
{
    const Card *card = &statement->cards[statement->card_count - 1];

    for (; column <= LAST_SCANNED_COLUMN && (*quoted || card->text[column - 1] != ' '); column++) {
        add_character(statement, column, *quoted);
        *quoted ^= card->text[column - 1] == '\'';
    }
    statement->remark = bytes_trim(card_columns(card, column, LAST_SCANNED_COLUMN));

    bool unfinished = column > LAST_SCANNED_COLUMN || statement->text[statement->length - 1] == ',';
    return unfinished && card->text[CONTINUATION_COLUMN - 1] != ' ';
}

static bool split_operands(DosStatement *statement, Bytes field, Error *error)
{
    size_t start = 0;
    int depth = 0;
    bool quoted = false;

    for (size_t i = 0; i <= field.length && depth >= 0; i++) {
        char character = i < field.length ? field.data[i] : ',';
        quoted ^= character == '\'';
        depth += quoted ? 0 : (character == '(') - (character == ')');
        if (character != ',' || quoted || depth)
            continue;

        if (statement->operand_count == MOST_OPERANDS)
            return fail_field(error, statement, bytes_from(field, start), MSG_INVALID_STATEMENT,
                              "too many operands");
        statement->operands[statement->operand_count++] = bytes_slice(field, start, i - start);
        start = i + 1;
    }

    Bytes open = bytes_trim_end(bytes_from(field, start));
    if (quoted)
        return fail_field(error, statement, open, MSG_INVALID_STATEMENT, "the closing quote is missing");
    return !depth ||
           fail_field(error, statement, open, MSG_INVALID_STATEMENT, "the parentheses do not match");
}

bool statement_scan(DosStatement *statement, CardStream *more, Error *error)
{
    if (!statement->remark.length)
        return true;

    int column = card_column_of(&statement->cards[0], statement->remark);
    bool quoted = false;

    for (; scan_card(statement, column, &quoted); column = RESUME_COLUMN) {
        if (!take_continuation(statement, more, error))
            return false;
    }

    Bytes text = {statement->text, statement->length};
    return split_operands(statement, bytes_from(text, statement->verb.length), error);
}

bool statement_replace_operand(DosStatement *statement, int index, Bytes text, Error *error)
{
    Bytes old = statement->operands[index];
    size_t start = old.data - statement->text, end = start + old.length;
    size_t rest = statement->length - end + 1;

    if (statement->length - old.length + text.length > STATEMENT_TEXT_SIZE)
        return fail_field(error, statement, old, MSG_INVALID_STATEMENT,
                          "the symbols make the statement too long");

    memmove(statement->text + start + text.length, statement->text + end, rest);
    memmove(statement->origins + start + text.length, statement->origins + end,
            rest * sizeof *statement->origins);
    for (size_t i = 0; i < text.length; i++) {
        statement->text[start + i] = text.data[i];
        statement->origins[start + i] = statement->origins[start];
    }

    statement->length = statement->length - old.length + text.length;
    statement->operands[index].length = text.length;
    for (int i = index + 1; i < statement->operand_count; i++)
        statement->operands[i].data += (ptrdiff_t)text.length - (ptrdiff_t)old.length;
    return true;
}

static int field_number(const DosStatement *statement, Bytes part)
{
    int number = 1 + statement->slashes;

    for (int i = 0; i < statement->operand_count && statement->operands[i].data <= part.data; i++)
        number++;
    if (!part.length && !statement->operand_count)
        number++;
    return number < 9 ? number : 9;
}

bool fail_field(Error *error, const DosStatement *statement, Bytes part, const char *code, const char *format,
                ...)
{
    va_list arguments;
    va_start(arguments, format);
    fail_list(error, ERROR_INPUT, code, format, arguments);
    va_end(arguments);

    char *digit = strchr(error->code, 'n');
    if (digit)
        *digit = (char)('0' + field_number(statement, part));

    size_t offset = part.data - statement->text;
    const Card *card = &statement->cards[statement->origins[offset].card];
    int column = statement->origins[offset].column;
    int room = CONTINUATION_COLUMN - column;

    return error_locate(error, card->place, card_bytes(card), column,
                        (int)part.length < room ? (int)part.length : room);
}
