/* The built-in functions on arrays. */
#include "languages/pli/check/builtins/builtins.h"

typedef struct {
    PliOperation operation;
    const Syntax *array;
    Entity *total; /* its type is known once an element has been checked */
} Reduction;

static PliNode *combine(Checker *checker, const Reduction *reduction, PliNode *element)
{
    PliOperation operation = reduction->operation;
    PliType *type = &reduction->total->type;

    if (operation == OPERATION_AND || operation == OPERATION_OR) {
        element = pli_to_string(checker, element, TYPE_BIT);
        *type = element->type;
        return pli_combine_bits(checker, pli_entity_node(checker, NODE_HOME, reduction->total), element,
                                pli_string_node(checker, operation == OPERATION_AND ? "0001" : "0111"));
    }

    element = pli_to_arithmetic(checker, element);
    if (operation == OPERATION_MULTIPLY && element->type.scale)
        element = pli_to_float(checker, element);

    *type = element->type;
    if (type->kind == TYPE_FIXED)
        type->precision = pli_most_digits(type->binary);
    return pli_arithmetic(checker, operation, pli_entity_node(checker, NODE_HOME, reduction->total), element);
}

static void reduce_element(Checker *checker, const void *context)
{
    const Reduction *reduction = context;
    PliNode *total = combine(checker, reduction, pli_check_expression(checker, reduction->array));

    pli_add_assignment(checker, pli_entity_node(checker, NODE_HOME, reduction->total), total);
}

static PliNode *first_total(Checker *checker, const Reduction *reduction)
{
    PliType type = reduction->total->type;

    if (reduction->operation == OPERATION_AND)
        return RUN_TIME(checker, "replicate", pli_string_node(checker, "1"),
                        pli_integer_node(checker, type.length - 1));
    if (reduction->operation == OPERATION_OR)
        return pli_string_node(checker, "");
    return pli_coerce(checker, pli_integer_node(checker, reduction->operation == OPERATION_MULTIPLY), type);
}

PliNode *builtin_reduce(Checker *checker, const BuiltinCall *call)
{
    const PliSelection *selection = checker->selection;
    Reduction reduction = {call->builtin->detail, call->arguments[0],
                           pli_new_temporary(checker, (PliType){0})};
    PliReference shape;

    checker->selection = NULL;
    if (pli_find_aggregate(checker, reduction.array, &shape) && !shape.entity->members) {
        Action *start = pli_add_action(checker, ACTION_ASSIGN);

        pli_expand(checker, reduction.array, reduce_element, &reduction);
        start->target = pli_entity_node(checker, NODE_HOME, reduction.total);
        start->value = first_total(checker, &reduction);
    } else if (pli_check_expression(checker, reduction.array)->kind != NODE_ERROR) {
        pli_fail(checker, call->token, "%s needs an array", call->builtin->name);
    }
    checker->selection = selection;
    return pli_entity_node(checker, NODE_HOME, reduction.total);
}

/* `detail` is 1 for the upper bound, -1 for the lower, and 0 for the extent. */
PliNode *builtin_bound(Checker *checker, const BuiltinCall *call)
{
    PliReference array = pli_check_whole_argument(checker, call->arguments[0]);
    long number = 1;

    if (array.entity && !array.rank)
        return pli_fail(checker, call->token, "%s needs an array", call->builtin->name);
    if (!array.entity ||
        !pli_constant_integer(checker, call->arguments[1], "the dimension", 1, array.rank, &number))
        return pli_error_node(checker);

    const Dimension *dimension = array.free[number - 1];
    long bound = call->builtin->detail > 0 ? dimension->high : dimension->low;
    PliNode *result =
        pli_integer_node(checker, call->builtin->detail ? bound : dimension->high - dimension->low + 1);

    return result->value.integer > INT16_MAX || dimension->low < INT16_MIN
               ? result
               : pli_typed(result, pli_default_type("I"));
}
