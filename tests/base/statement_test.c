/* The rules are those of IBM's assembler language and JCL references. */
#include <stdio.h>

#include "base/names.h"
#include "base/statement.h"
#include "tests/unit.h"

typedef struct {
    Card cards[4];
    size_t count, taken;
    JoinedOperands joined;
} Deck;

static const StatementRules assembler = {.columns = STANDARD_COLUMNS,
                                         .open_endings = ",",
                                         .remarks_continue = true,
                                         .blanks_in_parentheses = true,
                                         .attributes = "LT"};

static void punch(Deck *deck, const char *text, int marked_column)
{
    Card *card = &deck->cards[deck->count++];

    *card = card_make(bytes_of(text), (Place){"deck", (long)deck->count});
    if (marked_column)
        card->text[marked_column - 1] = 'X';
}

static bool next_card(void *source, const JoinedOperands *joined, CardColumn *next)
{
    Deck *deck = source;

    next->card = &deck->cards[deck->taken];
    return deck->taken++ < deck->count && statement_may_resume(next->card, joined->rules->columns);
}

/* NULL if a continuation is missing. */
static const char *join(Deck *deck, const StatementRules *rules)
{
    CardColumn start = {deck->cards, statement_fields(deck->cards, rules->columns).operand_column};

    statement_free(&deck->joined);
    deck->joined = (JoinedOperands){.rules = rules};
    deck->taken = 1;
    return statement_join(&deck->joined, start, next_card, deck) ? buffer_text(&deck->joined.text) : NULL;
}

static void assert_origin(const Deck *deck, size_t offset, long line, int column)
{
    CardColumn origin = statement_origin(&deck->joined, offset);

    assert_int_equal(origin.card->place.line, line);
    assert_int_equal(origin.column, column);
}

static void finds_fields(UNUSED void **state)
{
    Card named = card_make(bytes_of("LOOP     MVC   A,B  MOVE"), (Place){0});
    Card bare = card_make(bytes_of("         LTORG"), (Place){0});
    StatementFields fields = statement_fields(&named, assembler.columns);

    assert_true(bytes_are(fields.name, "LOOP") && bytes_are(fields.operation, "MVC"));
    assert_int_equal(fields.operand_column, 16);

    fields = statement_fields(&bare, assembler.columns);
    assert_true(bytes_are(fields.name, "") && bytes_are(fields.operation, "LTORG"));
    assert_int_equal(fields.operand_column, 72);
}

static void joins_after_comma_and_passes_remarks(UNUSED void **state)
{
    Deck deck = {0};

    punch(&deck, "IN       DCB   DSORG=PS,  IT'S A REMARK", 72);
    punch(&deck, "               LRECL=80   ANOTHER,", 72);
    punch(&deck, "               AND ITS END", 0);
    assert_string_equal(join(&deck, &assembler), "DSORG=PS,LRECL=80");
    assert_int_equal(deck.taken, 3);
    assert_true(bytes_are(deck.joined.remark, "AND ITS END"));
    assert_origin(&deck, 8, 1, 24);
    assert_origin(&deck, 9, 2, 16);
    assert_origin(&deck, 17, 2, 24);

    deck.count = 2;
    assert_null(join(&deck, &assembler));
    assert_true(deck.joined.complete);
    statement_free(&deck.joined);
}

static void keeps_blanks_of_strings_in_other_columns(UNUSED void **state)
{
    StatementRules rules = {.columns = {3, 20, 6}};
    Deck deck = {0};

    punch(&deck, "99A DC C'IT''S A", 21);
    punch(&deck, "99    B' REMARK", 0);
    assert_string_equal(join(&deck, &rules), "C'IT''S A     B'");

    rules.columns.resume = 0;
    assert_string_equal(join(&deck, &rules), "C'IT''S A    ");
    assert_true(deck.joined.quoted);
    statement_free(&deck.joined);
}

static void tells_attributes_from_strings(UNUSED void **state)
{
    static const char *const operands[] = {"A(L'B),C",  "L'*",      "L'=C'A B'",      "L'1.5'",
                                           "C'L''A B'", "CL8'A B'", "(T'&A EQ 'O').X"};

    for (size_t i = 0; i < COUNT_OF(operands); i++) {
        char text[CARD_COLUMNS];
        Deck deck = {0};

        snprintf(text, sizeof text, " OP %s IT'S", operands[i]);
        punch(&deck, text, 0);
        assert_string_equal(join(&deck, &assembler), operands[i]);
        statement_free(&deck.joined);
    }
}

static void continues_by_each_rule(UNUSED void **state)
{
    StatementRules rules = {.columns = {1, 10, 3}, .open_endings = ","};
    Deck comma = {0}, full = {0};

    punch(&comma, " OP A,", 0);
    punch(&comma, "  B", 0);
    punch(&full, " OP ABCDEF", 11);
    punch(&full, "  G", 0);
    assert_string_equal(join(&comma, &rules), "A,");
    assert_string_equal(join(&full, &rules), "ABCDEFG");

    rules.continuation = CONTINUED_BY_MARK_OR_ENDING;
    assert_string_equal(join(&comma, &rules), "A,B");
    assert_string_equal(join(&full, &rules), "ABCDEFG");

    rules.continuation = CONTINUED_BY_ENDING;
    assert_string_equal(join(&comma, &rules), "A,B");
    assert_string_equal(join(&full, &rules), "ABCDEF");
    statement_free(&comma.joined);
    statement_free(&full.joined);
}

static void knows_names(UNUSED void **state)
{
    assert_true(name_is_valid(bytes_of("$A#1@"), 8));
    assert_false(name_is_valid(bytes_of("1A"), 8));
    assert_false(name_is_valid(bytes_of(""), 8));
    assert_false(name_is_valid(bytes_of("ABCDEFGHI"), 8));
    assert_int_equal(name_span(bytes_of("AB9a")), 3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(finds_fields),
        cmocka_unit_test(joins_after_comma_and_passes_remarks),
        cmocka_unit_test(keeps_blanks_of_strings_in_other_columns),
        cmocka_unit_test(tells_attributes_from_strings),
        cmocka_unit_test(continues_by_each_rule),
        cmocka_unit_test(knows_names),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
