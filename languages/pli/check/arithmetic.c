/* The arithmetic operators, with PL/I's rules for the precision of a result. */
#include "languages/pli/check/checker.h"

#include "languages/pli/data/convert.h"

/* A product of more decimal digits than this may not fit one of Lua's integers. */
enum { SAFE_DIGITS = 18 };

static int larger(int first, int second)
{
    return first > second ? first : second;
}

PliNode *pli_fixed_result(Checker *checker, PliNode *value, int precision, int scale)
{
    bool binary = value->type.binary;
    int64_t largest = pli_power(binary, pli_most_digits(binary)) - 1;
    const char *handler = checker->conditions & ENABLED_FIXEDOVERFLOW ? "fixed_overflow" : "drop_digits";

    if (scale < -LARGEST_SCALE || scale > LARGEST_SCALE)
        return pli_fail(checker, NULL, "a result's scale factor would be %d", scale);
    if (precision + binary > pli_most_digits(binary))
        value = pli_guard(checker, handler, value, -largest - binary, largest);
    return pli_typed(value, pli_fixed(binary, precision, scale));
}

PliNode *pli_float_result(Checker *checker, PliNode *value, PliType type)
{
    bool quiet = !(checker->conditions & ENABLED_OVERFLOW);

    if (pli_is_short(type))
        value = RUN_TIME(checker, "short", value, quiet ? pli_boolean_node(checker, true) : NULL);
    return pli_typed(value, type);
}

static PliType operand_type(Checker *checker, PliNode **operand)
{
    if (!pli_is_computational((*operand)->type))
        *operand = pli_to_arithmetic(checker, *operand);
    return pli_as_arithmetic((*operand)->type);
}

bool pli_match_operands(Checker *checker, PliNode **left, PliNode **right)
{
    PliType first = operand_type(checker, left);
    PliType second = operand_type(checker, right);
    bool binary = first.binary || second.binary;

    if (first.kind == TYPE_UNKNOWN || second.kind == TYPE_UNKNOWN) {
        *left = *right = pli_error_node(checker);
        return false;
    }

    if (first.kind == TYPE_FLOAT || second.kind == TYPE_FLOAT) {
        first = pli_as_float(first, binary);
        first.precision = larger(first.precision, pli_as_float(second, binary).precision);
        second = first;
    }
    *left = pli_coerce(checker, *left, pli_in_base(first, binary));
    *right = pli_coerce(checker, *right, pli_in_base(second, binary));
    return (*left)->kind != NODE_ERROR && (*right)->kind != NODE_ERROR;
}

/* A product that is too large for Lua comes out as one that is too large for PL/I. */
static PliNode *product(Checker *checker, PliNode *left, PliNode *right, bool may_overflow)
{
    int64_t constant;

    if (left->kind == NODE_INTEGER && right->kind == NODE_INTEGER &&
        !__builtin_mul_overflow(left->value.integer, right->value.integer, &constant))
        return pli_typed(pli_integer_node(checker, constant), left->type);
    if (may_overflow)
        return pli_typed(RUN_TIME(checker, "multiply", left, right), left->type);
    return pli_operate(checker, OPERATION_MULTIPLY, left, right);
}

static PliNode *pli_scale_up(Checker *checker, PliNode *fixed, int places)
{
    PliType type = fixed->type;
    bool may_overflow = type.binary ? places >= MOST_BINARY_DIGITS : type.precision + places > SAFE_DIGITS;

    if (!places)
        return fixed;

    PliNode *factor = pli_integer_node(checker, pli_power(type.binary, places));
    type.precision += places;
    type.scale += places;
    return pli_typed(product(checker, fixed, factor, may_overflow), type);
}

int pli_align_operands(Checker *checker, PliNode **left, PliNode **right)
{
    int scale = larger((*left)->type.scale, (*right)->type.scale);

    *left = pli_scale_up(checker, *left, scale - (*left)->type.scale);
    *right = pli_scale_up(checker, *right, scale - (*right)->type.scale);
    return larger((*left)->type.precision, (*right)->type.precision);
}

PliNode *pli_nonzero(Checker *checker, PliNode *divisor)
{
    if (pli_is_constant(divisor) && (divisor->value.integer || divisor->value.real != 0))
        return divisor;

    PliNode *checked = pli_wrap_node(checker, NODE_GUARD, divisor);
    checked->name = checker->conditions & ENABLED_ZERODIVIDE ? "zero_divide" : "any_divisor";
    return checked;
}

static PliNode *divide_fixed(Checker *checker, PliNode *left, PliNode *right)
{
    bool binary = left->type.binary;
    PliNode *dividend = pli_scale_up(checker, left, pli_most_digits(binary) - left->type.precision);
    bool positive = right->kind == NODE_INTEGER && right->value.integer > 0;
    int scale = dividend->type.scale - right->type.scale;
    PliNode *quotient = pli_operate(checker, positive ? OPERATION_POSITIVE_QUOTIENT : OPERATION_QUOTIENT,
                                    dividend, pli_nonzero(checker, right));

    /* A quotient is no larger than its dividend, so it needs no check. */
    return pli_typed(pli_fixed_result(checker, quotient, 1, scale),
                     pli_fixed(binary, pli_most_digits(binary), scale));
}

PliNode *pli_arithmetic(Checker *checker, PliOperation operation, PliNode *left, PliNode *right)
{
    if (!pli_match_operands(checker, &left, &right))
        return pli_error_node(checker);

    if (left->type.kind == TYPE_FLOAT) {
        right = operation == OPERATION_DIVIDE ? pli_nonzero(checker, right) : right;
        return pli_float_result(checker, pli_operate(checker, operation, left, right), left->type);
    }
    if (operation == OPERATION_DIVIDE)
        return divide_fixed(checker, left, right);

    if (operation == OPERATION_MULTIPLY) {
        int digits = left->type.precision + right->type.precision;
        PliNode *value = product(checker, left, right, !left->type.binary && digits > SAFE_DIGITS);

        return pli_fixed_result(checker, value, digits + 1, left->type.scale + right->type.scale);
    }

    int digits = pli_align_operands(checker, &left, &right);
    return pli_fixed_result(checker, pli_operate(checker, operation, left, right), digits + 1,
                            left->type.scale);
}

PliNode *pli_negate(Checker *checker, PliNode *operand)
{
    PliNode *number = pli_to_arithmetic(checker, operand);

    if (!pli_is_constant(number))
        return pli_operate(checker, OPERATION_NEGATE, number, NULL);
    number->value.integer = -number->value.integer;
    number->value.real = -number->value.real;
    return number;
}

PliNode *pli_exponentiate(Checker *checker, PliNode *base, PliNode *exponent)
{
    PliType type = operand_type(checker, &base);
    bool whole = operand_type(checker, &exponent).kind == TYPE_FIXED && !exponent->type.scale;
    int64_t power = whole && exponent->kind == NODE_INTEGER ? exponent->value.integer : 0;
    int64_t digits = (type.precision + 1) * power - 1;

    checker->program->parts[PART_MATHEMATICS] = true;
    if (type.kind == TYPE_FIXED && power > 0 && digits <= pli_most_digits(type.binary)) {
        PliNode *value =
            pli_typed(RUN_TIME(checker, "whole_power", pli_to_arithmetic(checker, base), exponent), type);

        return pli_fixed_result(checker, value, (int)digits, type.scale * (int)power);
    }

    base = pli_to_float(checker, base);
    if (whole)
        exponent = pli_to_integer(checker, exponent);
    else if (!pli_match_operands(checker, &base, &exponent))
        return pli_error_node(checker);
    return pli_float_result(checker, RUN_TIME(checker, "power", base, exponent), base->type);
}
