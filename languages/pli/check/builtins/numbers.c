/* The arithmetic and mathematical built-in functions. */
#include "languages/pli/check/builtins/builtins.h"

static PliNode *argument(Checker *checker, const BuiltinCall *call, size_t index)
{
    return pli_check_expression(checker, call->arguments[index]);
}

static PliNode *number_argument(Checker *checker, const BuiltinCall *call)
{
    return pli_to_arithmetic(checker, argument(checker, call, 0));
}

static PliNode *mathematics(Checker *checker, const BuiltinCall *call, const PliNode *first,
                            const PliNode *second)
{
    checker->program->parts[PART_MATHEMATICS] = true;
    return pli_typed(RUN_TIME(checker, call->builtin->function, first, second), first->type);
}

PliNode *builtin_unary(Checker *checker, const BuiltinCall *call)
{
    PliNode *result = pli_operate(checker, call->builtin->detail, number_argument(checker, call), NULL);

    return call->builtin->detail == OPERATION_SIGN ? pli_typed(result, pli_default_type("I")) : result;
}

PliNode *builtin_extreme(Checker *checker, const BuiltinCall *call)
{
    PliNode *result = argument(checker, call, 0);

    for (size_t i = 1; i < call->count; i++) {
        PliNode *next = argument(checker, call, i);
        bool fixed = pli_match_operands(checker, &result, &next) && result->type.kind == TYPE_FIXED;
        int digits = fixed ? pli_align_operands(checker, &result, &next) : 0;

        result = pli_operate(checker, call->builtin->detail, result, next);
        result = fixed ? pli_fixed_result(checker, result, digits, result->type.scale) : result;
    }
    return result;
}

PliNode *builtin_mod(Checker *checker, const BuiltinCall *call)
{
    PliNode *left = argument(checker, call, 0);
    PliNode *right = argument(checker, call, 1);

    if (!pli_match_operands(checker, &left, &right))
        return pli_error_node(checker);
    if (left->type.kind == TYPE_FLOAT)
        return pli_float_result(checker, mathematics(checker, call, left, pli_nonzero(checker, right)),
                                left->type);

    pli_align_operands(checker, &left, &right);
    PliType type = pli_fixed(right->type.binary, right->type.precision, right->type.scale);
    if (right->kind != NODE_INTEGER || right->value.integer <= 0)
        right = pli_operate(checker, OPERATION_ABSOLUTE, pli_nonzero(checker, right), NULL);
    return pli_typed(pli_operate(checker, OPERATION_MODULO, left, right), type);
}

/* `detail` is the direction: up, down, or 0 for towards zero. */
PliNode *builtin_whole(Checker *checker, const BuiltinCall *call)
{
    PliNode *value = number_argument(checker, call);
    PliType type = value->type;
    int direction = call->builtin->detail;

    if (type.kind == TYPE_FLOAT)
        return mathematics(checker, call, value, NULL);
    if (type.scale <= 0)
        return value;

    PliNode *unit = pli_integer_node(checker, pli_power(type.binary, type.scale));
    value = direction > 0 ? pli_negate(checker, value) : value;
    value =
        pli_operate(checker, direction ? OPERATION_FLOOR_QUOTIENT : OPERATION_POSITIVE_QUOTIENT, value, unit);
    value = direction > 0 ? pli_negate(checker, value) : value;
    return pli_typed(value, pli_fixed(type.binary, type.precision - type.scale + 1, 0));
}

PliNode *builtin_round(Checker *checker, const BuiltinCall *call)
{
    PliNode *value = number_argument(checker, call);
    PliType type = value->type;
    long places = 0;

    pli_constant_integer(checker, call->arguments[1], "the place to round at", -LARGEST_SCALE, LARGEST_SCALE,
                         &places);
    if (type.kind != TYPE_FIXED)
        return value;

    PliType result = pli_fixed(type.binary, type.precision - type.scale + 1 + (int)places, (int)places);
    if (places >= type.scale)
        return pli_coerce(checker, value, result);

    PliNode *unit = pli_integer_node(checker, pli_power(type.binary, type.scale - (int)places));
    return pli_typed(mathematics(checker, call, value, unit), result);
}

/* Gives a type the precision that the arguments from `first` on state, if there are any. */
static PliType stated_precision(Checker *checker, const BuiltinCall *call, size_t first, PliType type)
{
    bool fixed = type.kind == TYPE_FIXED;
    long most = fixed ? pli_most_digits(type.binary) : pli_float(type.binary, INT8_MAX).precision;
    long precision = type.precision;
    long scale = call->count > first ? 0 : type.scale;

    if (type.kind == TYPE_UNKNOWN)
        return type;
    if (call->count > first)
        pli_constant_integer(checker, call->arguments[first], "this precision", 1, most, &precision);
    if (call->count > first + 1 && !fixed)
        pli_fail(checker, call->arguments[first + 1]->token, "a floating-point result has no scale factor");
    else if (call->count > first + 1)
        pli_constant_integer(checker, call->arguments[first + 1], "a scale factor", -LARGEST_SCALE,
                             LARGEST_SCALE, &scale);

    type.precision = (int)precision;
    type.scale = (int)scale;
    return type;
}

static PliType own_type(Checker *checker, PliNode *value)
{
    return pli_is_computational(value->type) ? pli_as_arithmetic(value->type)
                                             : pli_to_arithmetic(checker, value)->type;
}

PliNode *builtin_base(Checker *checker, const BuiltinCall *call)
{
    PliNode *value = argument(checker, call, 0);
    PliType type = pli_in_base(own_type(checker, value), call->builtin->detail);

    return pli_coerce(checker, value, stated_precision(checker, call, 1, type));
}

PliNode *builtin_scale(Checker *checker, const BuiltinCall *call)
{
    static const PliType fixed[] = {{TYPE_FIXED, false, .precision = 5}, {TYPE_FIXED, true, .precision = 15}};
    PliNode *value = argument(checker, call, 0);
    bool binary = own_type(checker, value).binary;
    PliType floating = pli_float(binary, binary ? SHORT_BINARY_DIGITS : SHORT_DECIMAL_DIGITS);
    PliType type = call->builtin->detail == TYPE_FIXED ? fixed[binary] : floating;

    return pli_coerce(checker, value, stated_precision(checker, call, 1, type));
}

PliNode *builtin_precision(Checker *checker, const BuiltinCall *call)
{
    PliNode *value = argument(checker, call, 0);

    return pli_coerce(checker, value, stated_precision(checker, call, 1, own_type(checker, value)));
}

/* ADD, MULTIPLY and DIVIDE work exactly, and cut only the result. */
PliNode *builtin_precise(Checker *checker, const BuiltinCall *call)
{
    PliOperation operation = call->builtin->detail;
    PliNode *left = argument(checker, call, 0);
    PliNode *right = argument(checker, call, 1);

    if (!pli_match_operands(checker, &left, &right))
        return pli_error_node(checker);

    PliType type = stated_precision(checker, call, 2, left->type);
    if (type.kind == TYPE_FLOAT)
        return pli_arithmetic(checker, operation, pli_coerce(checker, left, type),
                              pli_coerce(checker, right, type));

    int scale = left->type.scale + (operation == OPERATION_DIVIDE ? -right->type.scale : right->type.scale);
    if (operation == OPERATION_ADD) {
        pli_align_operands(checker, &left, &right);
        scale = left->type.scale;
        left = pli_operate(checker, OPERATION_ADD, left, right);
    }

    PliNode *one = pli_integer_node(checker, 1);
    int64_t largest = pli_power(type.binary, type.precision) - 1;
    PliNode *value = RUN_TIME(checker, "scaled_ratio", left, operation == OPERATION_MULTIPLY ? right : one,
                              operation == OPERATION_DIVIDE ? pli_nonzero(checker, right) : one,
                              pli_integer_node(checker, type.binary ? 2 : 10),
                              pli_integer_node(checker, type.scale - scale));
    bool enabled = checker->conditions & ENABLED_FIXEDOVERFLOW;

    return pli_typed(pli_guard(checker, enabled ? "fixed_overflow" : "drop_digits", value, -largest, largest),
                     type);
}

PliNode *builtin_mathematical(Checker *checker, const BuiltinCall *call)
{
    PliNode *first = pli_to_float(checker, argument(checker, call, 0));
    PliNode *second = call->count > 1 ? argument(checker, call, 1) : NULL;

    if (second && !pli_match_operands(checker, &first, &second))
        return pli_error_node(checker);

    PliNode *result = mathematics(checker, call, first, second);
    return pli_is_short(first->type) ? pli_typed(RUN_TIME(checker, "nearest_short", result), first->type)
                                     : result;
}
