/* ON, REVERT, SIGNAL and condition prefixes. */
#include "languages/pli/check/statements/statements.h"

#include <string.h>

typedef struct {
    const char *name, *abbreviation;
    unsigned flag; /* if a prefix can name it */
    bool of_file;
} Condition;

static const Condition conditions[] = {
    {"CONDITION", .abbreviation = "COND"},
    {"CONVERSION", "CONV", .flag = ENABLED_CONVERSION},
    {"ENDFILE", .of_file = true},
    {"ENDPAGE", .of_file = true},
    {.name = "ERROR"},
    {.name = "FINISH"},
    {"FIXEDOVERFLOW", "FOFL", .flag = ENABLED_FIXEDOVERFLOW},
    {"KEY", .of_file = true},
    {"OVERFLOW", "OFL", .flag = ENABLED_OVERFLOW},
    {"RECORD", .of_file = true},
    {"SIZE", .flag = ENABLED_SIZE},
    {"STRINGRANGE", "STRG", .flag = ENABLED_STRINGRANGE},
    {"SUBSCRIPTRANGE", "SUBRG", .flag = ENABLED_SUBSCRIPTRANGE},
    {"TRANSMIT", .of_file = true},
    {"UNDEFINEDFILE", "UNDF", .of_file = true},
    {"UNDERFLOW", "UFL", .flag = ENABLED_UNDERFLOW},
    {"ZERODIVIDE", "ZDIV", .flag = ENABLED_ZERODIVIDE},
};

static const Condition *find_condition(Checker *checker, const PliToken *token, const char *name)
{
    Spelling spelling = {.word = bytes_of(name)};

    for (size_t i = 0; i < COUNT_OF(conditions); i++) {
        const Condition *condition = &conditions[i];

        if (text_equal(condition->name, name) ||
            (condition->abbreviation && text_equal(condition->abbreviation, name)))
            return condition;
        spelling_offer(&spelling, condition->name);
    }
    pli_fail(checker, token, "the condition %s is not supported", name);
    pli_suggest(checker->compiler, &spelling);
    return NULL;
}

unsigned pli_apply_prefixes(Checker *checker, const Syntax *prefixes, unsigned enabled)
{
    for (const Syntax *prefix = prefixes; prefix && prefix->kind == SYNTAX_NAME; prefix = prefix->next) {
        const char *name = prefix->token->text;
        bool off = bytes_start_with(bytes_of(name), "NO");
        const Condition *condition = find_condition(checker, prefix->token, off ? name + strlen("NO") : name);

        if (condition && (!condition->flag || prefix->has_arguments))
            pli_fail(checker, prefix->token, "%s cannot be a prefix", name);
        else if (condition)
            enabled = off ? enabled & ~condition->flag : enabled | condition->flag;
    }
    return enabled;
}

/* Calls the run time with the condition's name, its file or the programmer's name for it, and the unit. */
static void add_condition_call(Checker *checker, const char *function, const Syntax *name,
                               const PliNode *unit)
{
    const Condition *condition = find_condition(checker, name->token, name->token->text);
    if (!condition)
        return;

    bool named = text_equal(condition->name, "CONDITION");
    PliNode *subject = pli_nil_node(checker);

    if (pli_count(name->arguments) != (named || condition->of_file))
        pli_fail(checker, name->token, "%s takes %s", condition->name,
                 named                ? "a name"
                 : condition->of_file ? "a file"
                                      : "nothing in parentheses");
    else if (name->arguments)
        subject = named ? pli_string_node(checker, name->arguments->token->text)
                        : pli_check_file(checker, name->arguments, NULL);

    pli_add_evaluation(checker,
                       RUN_TIME(checker, function, pli_string_node(checker, condition->name), subject, unit));
}

void pli_check_on(Checker *checker, const PliStatement *statement)
{
    PliNode *unit = pli_boolean_node(checker, false);

    if (statement->body) {
        pli_check_function(checker, statement);
        unit = pli_entity_node(checker, NODE_HOME, statement->scope->itself);
    }
    add_condition_call(checker, "establish", statement->subject, unit);
}

void pli_check_revert(Checker *checker, const PliStatement *statement)
{
    add_condition_call(checker, "establish", statement->subject, NULL);
}

void pli_check_signal(Checker *checker, const PliStatement *statement)
{
    for (size_t i = 0; i < COUNT_OF(conditions); i++) {
        const Condition *condition = &conditions[i];
        const PliToken *name = statement->subject->token;
        bool meant = pli_token_is(name, condition->name) ||
                     (condition->abbreviation && pli_token_is(name, condition->abbreviation));

        /* To signal a disabled condition does nothing. */
        if (meant && condition->flag && !(checker->conditions & condition->flag))
            return;
    }
    add_condition_call(checker, "signal", statement->subject, NULL);
}
