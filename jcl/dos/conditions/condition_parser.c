#include "jcl/dos/conditions/condition_parser.h"

#include "base/messages/job_control.h"

#include <string.h>

enum { HIGHEST_CODE = 4095 };

#define NOT_SIGN "\xAC"

typedef struct {
    const DosSymbols *symbols;
    const Card *card;
    Bytes rest, token;
    char word[CARD_COLUMNS + 1]; /* the token, with its symbols replaced and its case folded */
} Parser;

static bool is_comparing(char character)
{
    return strchr("<>=^" NOT_SIGN, character);
}

static size_t token_length(Bytes text)
{
    bool quoted = false;
    size_t length = 0;

    for (; length < text.length; length++) {
        char character = text.data[length];
        if (!quoted && (character == ' ' || is_comparing(character) != is_comparing(text.data[0])))
            break;
        quoted ^= character == '\'';
    }
    return length;
}

static bool advance(Parser *parser, Error *error)
{
    Buffer text = {0};

    parser->rest = bytes_trim(parser->rest);
    parser->token = bytes_slice(parser->rest, 0, token_length(parser->rest));
    parser->rest = bytes_from(parser->rest, parser->token.length);

    bool valid = substitute_in_card(parser->symbols, parser->card, parser->token, &text, error);
    bytes_to_text(buffer_bytes(&text), parser->word, sizeof parser->word);
    if (parser->word[0] != '\'' && !bytes_start_with(parser->token, "&"))
        text_to_upper(parser->word);

    buffer_free(&text);
    return valid;
}

static bool at(const Parser *parser, const char *words)
{
    return operand_among(bytes_of(parser->word), words);
}

static bool fail_expecting(const Parser *parser, const char *what, Error *error)
{
    return fail_in(error, parser->card, parser->token, MSG_INVALID_CONDITION, "expected %s", what);
}

static bool parse_relation(Parser *parser, Test *test, Error *error)
{
    static const struct {
        const char *spellings;
        unsigned relations;
    } comparators[] = {
        {"= EQ", EQUAL},   {"^= <> NE " NOT_SIGN "=", LESS | GREATER},
        {"< LT", LESS},    {"<= LE", LESS | EQUAL},
        {"> GT", GREATER}, {">= GE", GREATER | EQUAL},
    };

    for (size_t i = 0; i < COUNT_OF(comparators); i++) {
        test->relations = comparators[i].relations;
        if (at(parser, comparators[i].spellings))
            return advance(parser, error);
    }
    return fail_expecting(parser, "a comparison, such as = or GT", error);
}

static bool parse_value(Parser *parser, Test *test, Error *error)
{
    Bytes value = bytes_of(parser->word);
    bool quoted = value.length > 1 && value.data[0] == '\'' && value.data[value.length - 1] == '\'';
    size_t length = 0;
    long code;

    for (size_t i = quoted; i + quoted < value.length; i += value.data[i] == '\'' ? 2 : 1) {
        if (length == SYMBOL_VALUE_LENGTH)
            return fail_expecting(parser, "at most 50 characters", error);
        test->value[length++] = value.data[i];
    }

    if (test->subject != TEST_SYMBOL && length &&
        !bytes_to_number(bytes_of(test->value), 10, HIGHEST_CODE, &code))
        return fail_expecting(parser, "a return code from 0 to 4095", error);
    return parser->token.length ? advance(parser, error) : fail_expecting(parser, "a value", error);
}

static bool parse_subject(const Parser *parser, bool on, Test *test, Error *error)
{
    *test = (Test){0};
    if (at(parser, "$RC"))
        test->subject = TEST_RETURN_CODE;
    else if (on && at(parser, "$ABEND $CANCEL"))
        test->subject = at(parser, "$ABEND") ? TEST_ABEND : TEST_CANCEL;
    else if (!on && at(parser, "$MRC"))
        test->subject = TEST_HIGHEST_CODE;
    else if (!on && symbol_value(parser->symbols, bytes_of(parser->word)))
        test->subject = TEST_SYMBOL;
    else
        return fail_expecting(parser, on ? "$RC, $ABEND or $CANCEL" : "$RC, $MRC or a defined symbol's name",
                              error);

    SET_TEXT(test->symbol, parser->word);
    return true;
}

static bool parse_test(Parser *parser, bool on, Test *test, Error *error)
{
    return advance(parser, error) && parse_subject(parser, on, test, error) && advance(parser, error) &&
           (test->subject >= TEST_ABEND ||
            (parse_relation(parser, test, error) && parse_value(parser, test, error)));
}

static bool parse_condition(Parser *parser, bool on, DosCondition *condition, Error *error)
{
    *condition = (DosCondition){0};
    if (!parse_test(parser, on, &condition->first, error))
        return false;

    condition->both = at(parser, "AND &");
    return !at(parser, "AND & OR | !") || parse_test(parser, on, &condition->second, error);
}

static bool parse_jump(Parser *parser, Jump *jump, Error *error)
{
    *jump = (Jump){.level = parser->symbols->procedures.count, .card = *parser->card};

    return advance(parser, error) &&
           ((parser->word[0] && bytes_to_text(bytes_of(parser->word), jump->label, sizeof jump->label)) ||
            fail_expecting(parser, "a label of 1 to 8 characters, or $EOJ", error));
}

static Parser start(const DosSymbols *symbols, const DosStatement *statement)
{
    return (Parser){.symbols = symbols, .card = &statement->cards[0], .rest = statement->remark};
}

bool parse_if(const DosSymbols *symbols, const DosStatement *statement, DosCondition *condition, Error *error)
{
    Parser parser = start(symbols, statement);

    return parse_condition(&parser, false, condition, error) &&
           (at(&parser, "THEN") || fail_expecting(&parser, "THEN", error));
}

bool parse_go_to(const DosSymbols *symbols, const DosStatement *statement, Jump *jump, Error *error)
{
    Parser parser = start(symbols, statement);
    return parse_jump(&parser, jump, error);
}

bool parse_on(const DosSymbols *symbols, const DosStatement *statement, OnUnit *unit, Error *error)
{
    Parser parser = start(symbols, statement);

    if (!parse_condition(&parser, true, &unit->condition, error))
        return false;
    if (at(&parser, "GOTO"))
        return parse_jump(&parser, &unit->jump, error);

    bool failure =
        unit->condition.first.subject >= TEST_ABEND || unit->condition.second.subject >= TEST_ABEND;
    unit->jump = (Jump){.level = symbols->procedures.count};
    return (!failure && at(&parser, "CONTINUE CONT")) ||
           fail_expecting(&parser, failure ? "GOTO" : "GOTO or CONTINUE", error);
}

bool parse_label(const Card *card, char label[STATEMENT_LABEL_SIZE], Error *error)
{
    Bytes rest = card_columns(card, 3, STATEMENT_END_COLUMN);
    Bytes name = bytes_next_word(&rest);

    if (!name.length || !bytes_to_text(name, label, STATEMENT_LABEL_SIZE))
        return fail_at(error, card, MSG_INVALID_CONDITION, "a label has 1 to 8 characters");
    text_to_upper(label);
    return true;
}
