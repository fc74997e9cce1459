/* IF, ELSE and ENDIF. NOT binds tightest; AND and OR are equals, taken from left to right. */
#include <limits.h>
#include <string.h>

#include "jcl/os/convert/converter.h"
#include "jcl/os/expression.h"

enum { DEEPEST_CHOICE = 15, DEEPEST_TERM = 100, EBCDIC_NOT = 0x5F };

typedef struct {
    OsConverter *converter;
    OsField field;
    OsChoice *choice;
    Bytes token;
    int depth;
    bool failed;
} ChoiceParser;

static bool is_not_sign(const ChoiceParser *parser, char character)
{
    return character == '^' || character == '\xAC' ||
           parser->converter->job->shared.alphabet.page->to_ebcdic[(uint8_t)character] == EBCDIC_NOT;
}

static void advance(ChoiceParser *parser)
{
    const char *start = parser->token.data + parser->token.length;
    size_t length = 0;

    start += strspn(start, " ");
    length +=
        start[0] == '&' && name_may_hold(start[1]) && start > parser->field.text && strchr(" (=", start[-1]);
    while (name_may_hold(start[length]) || start[length] == '.')
        length++;

    if (!length && *start) {
        bool pair = is_not_sign(parser, *start) ? start[1] && strchr("=<>", start[1])
                                                : strchr("<>", *start) && start[1] == '=';
        length = 1 + pair;
    }
    parser->token = (Bytes){start, length};
}

static bool take(ChoiceParser *parser, const char *word)
{
    bool found = bytes_are(parser->token, word);

    if (found)
        advance(parser);
    return found;
}

static Spot token_spot(const ChoiceParser *parser)
{
    return field_spot(&parser->field, parser->token.data - parser->field.text, parser->token.length);
}

static void expect(ChoiceParser *parser, const char *what)
{
    Bytes found = parser->token.length ? parser->token : bytes_of("THEN");
    bool symbol = bytes_start_with(found, "&") && name_may_hold(found.data[1]);

    if (!parser->failed && symbol)
        complain(parser->converter->problems, parser->converter->incomplete ? LACKING : WRONG,
                 token_spot(parser), MSG_OS_INVALID_IF, "a symbol in the condition has no value");
    else if (!parser->failed)
        complain(parser->converter->problems, WRONG, token_spot(parser), MSG_OS_INVALID_IF,
                 "the condition needs %s before %.*s", what, SHOW(found));
    parser->failed = true;
}

static IfExpression *new_term(ChoiceParser *parser, IfExpression model)
{
    IfExpression *term = arena_allocate(parser->converter->arena, sizeof *term);

    *term = model;
    return term;
}

static bool take_comparison(ChoiceParser *parser, Comparison *comparison)
{
    static const char *const spellings[][2] = {{">", "GT"},  {">=", "GE"}, {"=", "EQ"},  {"<", "LT"},
                                               {"<=", "LE"}, {"^=", "NE"}, {"^>", "LE"}, {"^<", "GE"},
                                               {"NG", "LE"}, {"NL", "GE"}};
    char written[3];
    if (!bytes_to_text(parser->token, written, sizeof written))
        return false;
    if (written[0] && is_not_sign(parser, written[0]))
        written[0] = '^';

    const char *name = written;
    for (size_t i = 0; i < COUNT_OF(spellings); i++)
        name = text_equal(written, spellings[i][0]) ? spellings[i][1] : name;

    bool found = comparison_named(bytes_of(name), comparison);
    if (found)
        advance(parser);
    return found;
}

static void take_compared_number(ChoiceParser *parser, IfExpression *term, long highest)
{
    if (!take_comparison(parser, &term->comparison))
        expect(parser, "a comparison");
    else if (!bytes_to_number(parser->token, 10, highest, &term->number))
        expect(parser, "a code of 0 to 4095");
    advance(parser);
}

static void take_abend_code(ChoiceParser *parser, IfExpression *term)
{
    long number;

    if (!take_comparison(parser, &term->comparison) ||
        (term->comparison != COMPARE_EQ && term->comparison != COMPARE_NE))
        expect(parser, "= or NE");

    Bytes digits = bytes_from(parser->token, 1);
    bool system = bytes_start_with(parser->token, "S") && bytes_to_number(digits, 16, 0xFFF, &number);
    if (system ||
        (bytes_start_with(parser->token, "U") && bytes_to_number(digits, 10, HIGHEST_RETURN_CODE, &number)))
        term->abend = arena_format(parser->converter->arena, system ? "S%03lX" : "U%04ld", number);
    else
        expect(parser, "an abend code such as S0C7 or U0100");
    advance(parser);
}

/* An optional =TRUE or =FALSE. */
static const IfExpression *take_truth(ChoiceParser *parser, const IfExpression *term)
{
    Comparison comparison;
    if (!take_comparison(parser, &comparison))
        return term;

    bool truth = take(parser, "TRUE");
    if ((!truth && !take(parser, "FALSE")) || (comparison != COMPARE_EQ && comparison != COMPARE_NE))
        expect(parser, "= TRUE or = FALSE");
    return truth == (comparison == COMPARE_EQ) ? term
                                               : new_term(parser, (IfExpression){TERM_NOT, .left = term});
}

static void name_steps(ChoiceParser *parser, IfExpression *term, Bytes name)
{
    OsConverter *converter = parser->converter;

    term->step = job_find_step(converter->job, converter->call, NULL, name);
    for (const OsStep *step = converter->job->steps; step && !term->step && !term->call; step = step->next) {
        for (const ProcedureCall *call = step->call; call; call = call->outer)
            term->call = bytes_are(name, call->name) ? call : term->call;
    }
    if (!term->step && !term->call)
        complain(converter->problems, gravity_of_unknown(converter), token_spot(parser),
                 MSG_OS_INVALID_REFERBACK, "there is no earlier step %.*s", SHOW(name));
}

/* Symbols may have left a comparison of two numbers, or just a truth. */
static const IfExpression *parse_constant(ChoiceParser *parser)
{
    IfExpression *term = new_term(parser, (IfExpression){.kind = TERM_CONSTANT});
    long first;

    if (bytes_to_number(parser->token, 10, INT_MAX, &first)) {
        advance(parser);
        take_compared_number(parser, term, INT_MAX);
        term->number = comparison_holds(first, term->comparison, term->number);
        return term;
    }

    term->number = take(parser, "TRUE");
    if (!term->number && !take(parser, "FALSE"))
        expect(parser, "RC, ABEND, ABENDCC or STEP.RUN");
    return take_truth(parser, term);
}

static const IfExpression *parse_test(ChoiceParser *parser)
{
    const char *period = memrchr(parser->token.data, '.', parser->token.length);
    Bytes word = bytes_from(parser->token, period ? period + 1 - parser->token.data : 0);
    IfExpression *term = new_term(parser, (IfExpression){0});

    term->kind = bytes_are(word, "RC")              ? TERM_RC
                 : bytes_are(word, "ABEND")         ? TERM_ABEND
                 : bytes_are(word, "ABENDCC")       ? TERM_ABENDCC
                 : bytes_are(word, "RUN") && period ? TERM_RUN
                                                    : TERM_CONSTANT;
    if (term->kind == TERM_CONSTANT)
        return parse_constant(parser);
    if (period)
        name_steps(parser, term, (Bytes){parser->token.data, period - parser->token.data});

    advance(parser);
    parser->choice->tests_abend |= term->kind == TERM_ABEND || term->kind == TERM_ABENDCC;
    if (term->kind == TERM_RC)
        take_compared_number(parser, term, HIGHEST_RETURN_CODE);
    else if (term->kind == TERM_ABENDCC)
        take_abend_code(parser, term);
    else
        return take_truth(parser, term);
    return term;
}

static const IfExpression *parse_expression(ChoiceParser *parser);

static const IfExpression *parse_term(ChoiceParser *parser)
{
    const IfExpression *term;

    if (++parser->depth > DEEPEST_TERM) {
        expect(parser, "fewer parentheses");
        term = NULL;
    } else if (bytes_are(parser->token, "NOT") ||
               (parser->token.length == 1 && is_not_sign(parser, *parser->token.data))) {
        advance(parser);
        term = new_term(parser, (IfExpression){TERM_NOT, .left = parse_term(parser)});
    } else if (take(parser, "(")) {
        term = parse_expression(parser);
        if (!take(parser, ")"))
            expect(parser, "a closing parenthesis");
    } else {
        term = parse_test(parser);
    }
    parser->depth--;
    return term;
}

static const IfExpression *parse_expression(ChoiceParser *parser)
{
    const IfExpression *left = parse_term(parser);

    while (!parser->failed) {
        bool both = take(parser, "AND") || take(parser, "&");
        if (!both && !take(parser, "OR") && !take(parser, "|") && !take(parser, "!") && !take(parser, "\xA6"))
            break;
        left = new_term(parser,
                        (IfExpression){both ? TERM_AND : TERM_OR, .left = left, .right = parse_term(parser)});
    }
    return left;
}

static void enter_clause(OsConverter *converter, IfClause model)
{
    IfClause *clause = arena_allocate(converter->arena, sizeof *clause);

    *clause = model;
    converter->clause = clause;
}

void convert_if(OsConverter *converter, OsStatement *statement)
{
    OsChoice *choice = arena_allocate(converter->arena, sizeof *choice);
    ChoiceParser parser = {converter, symbols_fill(converter, statement), choice,
                           .failed = statement->broken};
    int depth = converter->clause ? converter->clause->depth + 1 : 1;

    check_label(converter, statement, false);
    parser.token.data = choice->text = parser.field.text;
    advance(&parser);
    choice->expression = parse_expression(&parser);
    if (parser.token.length)
        expect(&parser, "AND, OR or THEN");

    if (depth == DEEPEST_CHOICE + 1)
        complain(converter->problems, WRONG, statement->spot, MSG_OS_NESTING,
                 "IF statements nest at most %d deep", DEEPEST_CHOICE);
    enter_clause(converter, (IfClause){converter->clause, choice, false, statement, converter->call, depth});
}

static bool is_in_choice(OsConverter *converter, const OsStatement *statement)
{
    bool open = converter->clause && converter->clause->call == converter->call;

    check_label(converter, statement, false);
    if (!open)
        complain(converter->problems, WRONG, statement->spot, MSG_OS_MISPLACED, "%s has no IF",
                 statement->operation);
    return open;
}

void convert_else(OsConverter *converter, OsStatement *statement)
{
    if (!is_in_choice(converter, statement))
        return;

    IfClause clause = *converter->clause;
    if (clause.is_else)
        complain(converter->problems, WRONG, statement->spot, MSG_OS_MISPLACED, "the IF has an ELSE already");
    clause.is_else = true;
    enter_clause(converter, clause);
}

void convert_endif(OsConverter *converter, OsStatement *statement)
{
    if (is_in_choice(converter, statement))
        converter->clause = converter->clause->outer;
}

void close_choices(OsConverter *converter)
{
    for (; converter->clause && converter->clause->call == converter->call;
         converter->clause = converter->clause->outer) {
        if (!converter->ended)
            complain(converter->problems, WRONG, converter->clause->statement->spot, MSG_OS_NO_ENDIF,
                     "this IF has no ENDIF");
    }
}
