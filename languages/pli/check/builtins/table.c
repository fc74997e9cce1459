/* The table of built-in functions, and the check of a call to one. */
#include "languages/pli/check/builtins/builtins.h"

/* A function with no arguments that gives characters, or a number if `detail` is 0. */
static PliNode *builtin_state(Checker *checker, const BuiltinCall *call)
{
    int length = call->builtin->detail;
    PliType type =
        length ? pli_string(TYPE_CHARACTER, length, length == LONGEST_STRING) : pli_default_type("I");

    checker->program->parts[PART_STRINGS] = true;
    return pli_typed(RUN_TIME(checker, call->builtin->function, NULL), type);
}

static PliNode *builtin_line_number(Checker *checker, const BuiltinCall *call)
{
    checker->program->parts[PART_STREAM_OUTPUT] = true;
    return pli_typed(RUN_TIME(checker, "line_number", pli_check_file(checker, call->arguments[0], NULL)),
                     pli_default_type("I"));
}

/* clang-format off */
static const Builtin builtins[] = {
    {"ABS",       1, 1, builtin_unary, .detail = OPERATION_ABSOLUTE},
    {"SIGN",      1, 1, builtin_unary, .detail = OPERATION_SIGN},
    {"MAX",       2, MOST_PARAMETERS, builtin_extreme, .detail = OPERATION_LARGER},
    {"MIN",       2, MOST_PARAMETERS, builtin_extreme, .detail = OPERATION_SMALLER},
    {"MOD",       2, 2, builtin_mod, .function = "modulo"},
    {"CEIL",      1, 1, builtin_whole, "ceiling", .detail = 1},
    {"FLOOR",     1, 1, builtin_whole, "floor", .detail = -1},
    {"TRUNC",     1, 1, builtin_whole, "truncate", .detail = 0},
    {"ROUND",     2, 2, builtin_round, .function = "round"},
    {"BINARY",    1, 3, builtin_base, .detail = true},
    {"BIN",       1, 3, builtin_base, .detail = true},
    {"DECIMAL",   1, 3, builtin_base, .detail = false},
    {"DEC",       1, 3, builtin_base, .detail = false},
    {"FIXED",     1, 3, builtin_scale, .detail = TYPE_FIXED},
    {"FLOAT",     1, 2, builtin_scale, .detail = TYPE_FLOAT},
    {"PRECISION", 2, 3, .check = builtin_precision},
    {"PREC",      2, 3, .check = builtin_precision},
    {"ADD",       3, 4, builtin_precise, .detail = OPERATION_ADD},
    {"MULTIPLY",  3, 4, builtin_precise, .detail = OPERATION_MULTIPLY},
    {"DIVIDE",    3, 4, builtin_precise, .detail = OPERATION_DIVIDE},

    {"ACOS",  1, 1, builtin_mathematical, .function = "acos"},
    {"ASIN",  1, 1, builtin_mathematical, .function = "asin"},
    {"ATAN",  1, 2, builtin_mathematical, .function = "atan"},
    {"ATAND", 1, 2, builtin_mathematical, .function = "atand"},
    {"ATANH", 1, 1, builtin_mathematical, .function = "atanh"},
    {"COS",   1, 1, builtin_mathematical, .function = "cos"},
    {"COSD",  1, 1, builtin_mathematical, .function = "cosd"},
    {"COSH",  1, 1, builtin_mathematical, .function = "cosh"},
    {"ERF",   1, 1, builtin_mathematical, .function = "erf"},
    {"ERFC",  1, 1, builtin_mathematical, .function = "erfc"},
    {"EXP",   1, 1, builtin_mathematical, .function = "exp"},
    {"LOG",   1, 1, builtin_mathematical, .function = "log"},
    {"LOG10", 1, 1, builtin_mathematical, .function = "log10"},
    {"LOG2",  1, 1, builtin_mathematical, .function = "log2"},
    {"SIN",   1, 1, builtin_mathematical, .function = "sin"},
    {"SIND",  1, 1, builtin_mathematical, .function = "sind"},
    {"SINH",  1, 1, builtin_mathematical, .function = "sinh"},
    {"SQRT",  1, 1, builtin_mathematical, .function = "sqrt"},
    {"TAN",   1, 1, builtin_mathematical, .function = "tan"},
    {"TAND",  1, 1, builtin_mathematical, .function = "tand"},
    {"TANH",  1, 1, builtin_mathematical, .function = "tanh"},

    {"SUBSTR",    2, 3, builtin_substr, .function = "substring"},
    {"INDEX",     2, 2, builtin_search, .function = "index"},
    {"VERIFY",    2, 2, builtin_search, .function = "verify"},
    {"LENGTH",    1, 1, .check = builtin_length},
    {"REPEAT",    2, 2, builtin_repeat, .function = "replicate"},
    {"TRANSLATE", 2, 3, builtin_translate, .function = "translate"},
    {"BOOL",      3, 3, .check = builtin_bool},
    {"BIT",       1, 2, builtin_string_type, .detail = TYPE_BIT},
    {"CHAR",      1, 2, builtin_string_type, .detail = TYPE_CHARACTER},
    {"HIGH",      1, 1, builtin_extreme_characters, .detail = UINT8_MAX},
    {"LOW",       1, 1, builtin_extreme_characters, .detail = 0},
    {"STRING",    1, 1, builtin_string, "string_of", .on_whole = true},
    {"UNSPEC",    1, 1, builtin_unspec, "unspec", .on_whole = true},

    {"SUM",    1, 1, builtin_reduce, .detail = OPERATION_ADD, .on_whole = true},
    {"PROD",   1, 1, builtin_reduce, .detail = OPERATION_MULTIPLY, .on_whole = true},
    {"ALL",    1, 1, builtin_reduce, .detail = OPERATION_AND, .on_whole = true},
    {"ANY",    1, 1, builtin_reduce, .detail = OPERATION_OR, .on_whole = true},
    {"DIM",    2, 2, builtin_bound, .detail = 0, .on_whole = true},
    {"HBOUND", 2, 2, builtin_bound, .detail = 1, .on_whole = true},
    {"LBOUND", 2, 2, builtin_bound, .detail = -1, .on_whole = true},

    {"DATE",     0, 0, builtin_state, "date", .detail = 6},
    {"TIME",     0, 0, builtin_state, "time", .detail = 9},
    {"ONCHAR",   0, 0, builtin_state, "on_character", .detail = 1},
    {"ONCODE",   0, 0, builtin_state, "on_code", .detail = 0},
    {"ONFILE",   0, 0, builtin_state, "on_file", .detail = LONGEST_STRING},
    {"ONKEY",    0, 0, builtin_state, "on_key", .detail = LONGEST_STRING},
    {"ONSOURCE", 0, 0, builtin_state, "on_source", .detail = LONGEST_STRING},
    {"LINENO",   1, 1, builtin_line_number, .on_whole = true},
};
/* clang-format on */

/* They must not pass for external functions. */
static const char refused[] = "ADDR ALLOCATION COMPLETION COMPLEX CONJG COUNT IMAG POLY PRIORITY REAL STATUS";

static const Builtin *find_builtin(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(builtins); i++) {
        if (text_equal(builtins[i].name, name))
            return &builtins[i];
    }
    return NULL;
}

bool pli_is_builtin(const char *name)
{
    return find_builtin(name);
}

bool pli_means_builtin(const Syntax *name, const Entity *entity)
{
    if (entity || name->left)
        return entity && entity->kind == ENTITY_BUILTIN;

    const Builtin *builtin = find_builtin(name->token->text);
    if (builtin)
        return name->has_arguments || !builtin->most;
    return name->has_arguments && pli_word_among(name->token->text, refused);
}

bool pli_is_elemental(const char *name)
{
    const Builtin *builtin = find_builtin(name);

    return builtin && !builtin->on_whole;
}

PliNode *pli_check_builtin(Checker *checker, const Syntax *call)
{
    const char *name = call->token->text;
    const Builtin *builtin = find_builtin(name);
    BuiltinCall checked = {.builtin = builtin, .token = call->token};
    size_t count = pli_count(call->arguments);

    if (!builtin)
        return pli_fail(checker, call->token, "the built-in function %s is not supported", name);
    if (count < builtin->fewest || count > builtin->most)
        return pli_fail(checker, call->token, "%s cannot have %zu argument%s", name, count,
                        count == 1 ? "" : "s");

    for (const Syntax *argument = call->arguments; argument; argument = argument->next)
        checked.arguments[checked.count++] = argument;
    return builtin->check(checker, &checked);
}
