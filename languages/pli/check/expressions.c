/* Expressions: constants, names, and the operators that are not arithmetic. */
#include "languages/pli/check/checker.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "languages/pli/data/convert.h"

static const struct {
    const char *symbol;
    PliOperation operation;
} infix_operations[] = {
    {"+", OPERATION_ADD},       {"-", OPERATION_SUBTRACT}, {"*", OPERATION_MULTIPLY},
    {"/", OPERATION_DIVIDE},    {"=", OPERATION_EQUAL},    {"^=", OPERATION_UNEQUAL},
    {"<", OPERATION_LESS},      {">", OPERATION_MORE},     {"<=", OPERATION_NOT_MORE},
    {">=", OPERATION_NOT_LESS}, {"&", OPERATION_AND},      {"|", OPERATION_OR},
    {"||", OPERATION_JOIN},
};

/* A floating-point constant keeps its full value until it is known what precision it is wanted in. */
static PliNode *float_constant(Checker *checker, const PliToken *token, PliType mantissa,
                               double binary_digits)
{
    int exponent = (int)fmax(-INT16_MAX, fmin(INT16_MAX, strtod(strchr(token->text, 'E') + 1, NULL)));
    PliNode *node = pli_new_node(checker, NODE_REAL, pli_float(mantissa.binary, mantissa.precision));

    node->value.real =
        mantissa.binary ? ldexp(binary_digits, exponent - mantissa.scale) : strtod(token->text, NULL);
    if (node->type.precision < mantissa.precision)
        return pli_fail(checker, token, "a constant has at most %d digits", node->type.precision);
    return node->value.real < LARGEST_FLOAT ? node : pli_fail(checker, token, "this constant is too large");
}

static PliNode *check_number(Checker *checker, const PliToken *token)
{
    char suffix = token->text[token->length - 1];
    PliType type = {.kind = TYPE_FIXED, .binary = suffix == 'B'};
    int base = type.binary ? 2 : 10;
    bool point = false;
    double digits = 0;

    if (suffix == 'I' || suffix == 'L')
        return pli_fail(checker, token, "%s constants are not supported",
                        suffix == 'I' ? "complex" : "sterling");

    for (const char *at = token->text; *at && *at != 'E' && *at != 'B'; at++) {
        if (*at == '.') {
            point = true;
            continue;
        }
        if (*at - '0' >= base)
            return pli_fail(checker, token, "a binary constant holds only 0 and 1");
        digits = digits * base + (*at - '0');
        type.precision++;
        type.scale += point;
    }

    if (strchr(token->text, 'E'))
        return float_constant(checker, token, type, digits);
    if (type.precision > pli_most_digits(type.binary))
        return pli_fail(checker, token, "a constant has at most %d digits", pli_most_digits(type.binary));
    return pli_typed(pli_integer_node(checker, (int64_t)digits), type);
}

static PliNode *check_string(Checker *checker, const Syntax *constant)
{
    const PliToken *token = constant->token;
    long times = 1;

    if (constant->left &&
        !pli_constant_integer(checker, constant->left, "a repetition factor", 0, LONGEST_STRING, &times))
        return pli_error_node(checker);

    size_t length = token->length * times;
    if (length > LONGEST_STRING)
        return pli_fail(checker, token, "a string has at most %d characters", LONGEST_STRING);

    char *text = arena_allocate(&checker->compiler->arena, length + 1);
    for (long i = 0; i < times; i++)
        memcpy(text + i * token->length, token->text, token->length);

    PliType type = pli_string(token->kind == TOKEN_BITS ? TYPE_BIT : TYPE_CHARACTER, (long)length, false);
    PliNode *node = pli_new_node(checker, NODE_STRING, type);
    node->value.text = (Bytes){text, length};
    return node;
}

static PliNode *check_label(Checker *checker, const Syntax *name, Entity *label)
{
    if (name->has_arguments || label->statement->kind == STATEMENT_FORMAT)
        return pli_fail(checker, name->token, "the label %s cannot be used in this way", label->name);

    label->landing = label->scope->function->lands = true;
    return pli_entity_node(checker, NODE_LABEL, label);
}

static PliNode *check_data(Checker *checker, const Syntax *name, Entity *variable)
{
    PliReference reference = pli_check_reference(checker, name, variable, true);
    PliNode *node = pli_scalar_node(checker, &reference);

    return node->type.length == ANY_LENGTH
               ? pli_typed(node, pli_string(node->type.kind, LONGEST_STRING, true))
               : node;
}

static PliNode *check_name(Checker *checker, const Syntax *name)
{
    Entity *entity = pli_find_name(checker, name);
    const char *text = name->token->text;

    if (pli_means_builtin(name, entity))
        return pli_check_builtin(checker, name);

    if (!entity && name->has_arguments && !name->left) {
        pli_warn(checker, name->token, "%s is not declared, so it is taken to be an external function", text);
        entity = pli_declare_external_entry(checker, name->token);
    }
    if (!entity && !(entity = pli_find_or_declare(checker, name)))
        return pli_error_node(checker);

    if (entity->type.kind == TYPE_ENTRY)
        return pli_check_call(checker, name, entity, true);
    if (entity->type.kind == TYPE_FILE)
        return pli_check_file(checker, name, NULL);
    return entity->kind == ENTITY_LABEL ? check_label(checker, name, entity)
                                        : check_data(checker, name, entity);
}

static bool is_one_bit(const PliNode *node)
{
    return node->type.kind == TYPE_BIT && node->type.length == 1 && !node->type.varying;
}

static PliNode *bit_of(Checker *checker, const PliNode *truth)
{
    return pli_typed(pli_operate(checker, OPERATION_BIT_OF, truth, NULL), pli_string(TYPE_BIT, 1, false));
}

static PliNode *truth_of(Checker *checker, PliNode *value)
{
    PliNode *bits = pli_to_string(checker, value, TYPE_BIT);

    if (bits->kind == NODE_OPERATION && bits->operation == OPERATION_BIT_OF)
        return bits->operands;
    if (is_one_bit(bits))
        return pli_operate(checker, OPERATION_EQUAL, bits, pli_string_node(checker, "1"));
    return RUN_TIME(checker, "any_bit", bits);
}

static PliNode *compare_strings(Checker *checker, PliOperation operation, PliNode *left, PliNode *right)
{
    bool bits = left->type.kind == TYPE_BIT && right->type.kind == TYPE_BIT;

    left = pli_to_string(checker, left, bits ? TYPE_BIT : TYPE_CHARACTER);
    right = pli_to_string(checker, right, left->type.kind);
    if (pli_is_constant(right) && !left->type.varying && right->type.length < left->type.length)
        right = pli_coerce(checker, right, left->type);

    bool same_length = !left->type.varying && pli_same_type(left->type, right->type);
    if (same_length && (bits || operation == OPERATION_EQUAL || operation == OPERATION_UNEQUAL))
        return pli_operate(checker, operation, left, right);

    checker->program->parts[PART_STRINGS] |= bits;
    PliNode *order = RUN_TIME(checker, bits ? "compare_bits" : "compare", left, right);
    return pli_operate(checker, operation, order, pli_integer_node(checker, 0));
}

PliNode *pli_compare(Checker *checker, PliOperation operation, PliNode *left, PliNode *right)
{
    if (pli_is_string(left->type) && pli_is_string(right->type))
        return compare_strings(checker, operation, left, right);

    if (pli_match_operands(checker, &left, &right) && left->type.kind == TYPE_FIXED)
        pli_align_operands(checker, &left, &right);
    return pli_operate(checker, operation, left, right);
}

static PliNode *pli_join(Checker *checker, PliNode *left, PliNode *right)
{
    TypeKind kind = pli_string_kind(left, right);

    left = pli_to_string(checker, left, kind);
    right = pli_to_string(checker, right, kind);

    PliType type =
        pli_string(kind, left->type.length + right->type.length, left->type.varying || right->type.varying);
    return pli_typed(pli_operate(checker, OPERATION_JOIN, left, right), type);
}

PliNode *pli_combine_bits(Checker *checker, PliNode *left, PliNode *right, PliNode *truth_table)
{
    left = pli_to_string(checker, left, TYPE_BIT);
    right = pli_to_string(checker, right, TYPE_BIT);

    int length = left->type.length > right->type.length ? left->type.length : right->type.length;
    checker->program->parts[PART_STRINGS] = true;
    return pli_typed(RUN_TIME(checker, "bool", left, right, truth_table),
                     pli_string(TYPE_BIT, length, left->type.varying || right->type.varying));
}

static PliNode *check_infix(Checker *checker, const Syntax *syntax)
{
    PliNode *left = pli_check_expression(checker, syntax->left);
    PliNode *right = pli_check_expression(checker, syntax->right);
    size_t row = 0;

    while (row < COUNT_OF(infix_operations) && !pli_token_is(syntax->token, infix_operations[row].symbol))
        row++;
    if (row == COUNT_OF(infix_operations))
        return pli_exponentiate(checker, left, right);

    PliOperation operation = infix_operations[row].operation;
    if (operation <= OPERATION_DIVIDE)
        return pli_arithmetic(checker, operation, left, right);
    if (operation == OPERATION_JOIN)
        return pli_join(checker, left, right);
    if (operation != OPERATION_AND && operation != OPERATION_OR)
        return bit_of(checker, pli_compare(checker, operation, left, right));
    if (is_one_bit(left) && is_one_bit(right))
        return bit_of(checker,
                      pli_operate(checker, operation, truth_of(checker, left), truth_of(checker, right)));
    return pli_combine_bits(checker, left, right,
                            pli_string_node(checker, operation == OPERATION_AND ? "0001" : "0111"));
}

static PliNode *check_prefix(Checker *checker, const Syntax *syntax)
{
    PliNode *operand = pli_check_expression(checker, syntax->left);

    if (pli_token_is(syntax->token, "+"))
        return pli_to_arithmetic(checker, operand);
    if (pli_token_is(syntax->token, "-"))
        return pli_negate(checker, operand);
    if (is_one_bit(operand))
        return bit_of(checker, pli_operate(checker, OPERATION_NOT, truth_of(checker, operand), NULL));
    return pli_combine_bits(checker, operand, pli_string_node(checker, ""), pli_string_node(checker, "1100"));
}

static PliNode *check_any(Checker *checker, const Syntax *syntax)
{
    switch (syntax->kind) {
    case SYNTAX_CONSTANT:
        return syntax->token->kind == TOKEN_NUMBER ? check_number(checker, syntax->token)
                                                   : check_string(checker, syntax);
    case SYNTAX_NAME:
        return check_name(checker, syntax);
    case SYNTAX_PREFIX:
        return check_prefix(checker, syntax);
    case SYNTAX_INFIX:
        return check_infix(checker, syntax);
    case SYNTAX_PARENTHESES:
        return pli_check_expression(checker, syntax->left);
    case SYNTAX_ERROR:
        return pli_error_node(checker);
    default:
        return pli_fail(checker, syntax->token, "expected an expression, not \"%s\"", syntax->token->text);
    }
}

PliNode *pli_check_expression(Checker *checker, const Syntax *syntax)
{
    PliNode *node = check_any(checker, syntax);

    node->token = syntax->token;
    return node;
}

PliNode *pli_check_scalar(Checker *checker, const Syntax *syntax)
{
    const PliSelection *selection = checker->selection;

    checker->selection = NULL;
    PliNode *node = pli_check_expression(checker, syntax);
    checker->selection = selection;
    return node;
}

PliNode *pli_check_integer(Checker *checker, const Syntax *syntax)
{
    return pli_to_integer(checker, pli_check_scalar(checker, syntax));
}

PliNode *pli_check_truth(Checker *checker, const Syntax *syntax)
{
    return truth_of(checker, pli_check_scalar(checker, syntax));
}
