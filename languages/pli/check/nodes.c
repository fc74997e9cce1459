/* Making the nodes of expressions, and reporting faults. */
#include "languages/pli/check/checker.h"

PliNode *pli_fail(Checker *checker, const PliToken *token, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    pli_fault(checker->compiler, SEVERITY_ERROR, (token ? token : checker->at)->position, format, arguments);
    va_end(arguments);
    return pli_error_node(checker);
}

void pli_warn(Checker *checker, const PliToken *token, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    pli_fault(checker->compiler, SEVERITY_WARNING, token->position, format, arguments);
    va_end(arguments);
}

const char *pli_type_name(Checker *checker, PliType type)
{
    Buffer text = {0};

    pli_describe_type(type, &text);
    const char *name = arena_text(&checker->compiler->arena, buffer_text(&text));
    buffer_free(&text);
    return name;
}

PliNode *pli_new_node(Checker *checker, NodeKind kind, PliType type)
{
    PliNode *node = NEW(checker->compiler, PliNode);

    node->kind = kind;
    node->type = type;
    return node;
}

PliNode *pli_error_node(Checker *checker)
{
    return pli_new_node(checker, NODE_ERROR, (PliType){0});
}

PliNode *pli_integer_node(Checker *checker, int64_t integer)
{
    PliNode *node = pli_new_node(checker, NODE_INTEGER, pli_fixed(true, MOST_BINARY_DIGITS, 0));

    node->value.integer = integer;
    return node;
}

PliNode *pli_string_node(Checker *checker, const char *text)
{
    Bytes bytes = bytes_of(text);
    PliNode *node = pli_new_node(checker, NODE_STRING, pli_string(TYPE_CHARACTER, (long)bytes.length, false));

    node->value.text = bytes;
    return node;
}

PliNode *pli_boolean_node(Checker *checker, bool truth)
{
    PliNode *node = pli_new_node(checker, NODE_BOOLEAN, (PliType){0});

    node->value.integer = truth;
    return node;
}

PliNode *pli_nil_node(Checker *checker)
{
    return pli_new_node(checker, NODE_NIL, (PliType){0});
}

PliNode *pli_entity_node(Checker *checker, NodeKind kind, Entity *entity)
{
    PliNode *node = pli_new_node(checker, kind, entity->type);

    node->entity = entity;
    return node;
}

PliNode *pli_typed(PliNode *node, PliType type)
{
    if (node->kind != NODE_ERROR)
        node->type = type;
    return node;
}

bool pli_is_constant(const PliNode *node)
{
    return node->kind == NODE_INTEGER || node->kind == NODE_REAL || node->kind == NODE_STRING;
}

PliNode *pli_add_operand(Checker *checker, PliNode *node, const PliNode *operand)
{
    PliNode *copy = NEW(checker->compiler, PliNode);

    *copy = *operand;
    copy->next = NULL;
    *(node->last ? &node->last->next : &node->operands) = copy;
    node->last = copy;

    if (operand->kind == NODE_ERROR)
        *node = (PliNode){.kind = NODE_ERROR, .operands = copy, .last = copy};
    return node;
}

void pli_add_field(Checker *checker, PliNode *list, const char *key, const PliNode *value)
{
    pli_add_operand(checker, list, value)->last->key = key;
}

PliNode *pli_wrap_node(Checker *checker, NodeKind kind, const PliNode *operand)
{
    return pli_add_operand(checker, pli_new_node(checker, kind, operand->type), operand);
}

PliNode *pli_operate(Checker *checker, PliOperation operation, const PliNode *first, const PliNode *second)
{
    PliNode *node = pli_wrap_node(checker, NODE_OPERATION, first);

    node->operation = operation;
    return second ? pli_add_operand(checker, node, second) : node;
}

PliNode *pli_run_time_call(Checker *checker, const char *name, const PliNode *const *operands)
{
    PliNode *node = pli_new_node(checker, NODE_RUN_TIME, (PliType){0});

    node->name = name;
    for (; *operands; operands++)
        pli_add_operand(checker, node, *operands);
    return node;
}

PliNode *pli_guard(Checker *checker, const char *name, const PliNode *value, int64_t low, int64_t high)
{
    PliNode *node = pli_wrap_node(checker, NODE_GUARD, value);

    node->name = name;
    pli_add_operand(checker, node, pli_integer_node(checker, low));
    return pli_add_operand(checker, node, pli_integer_node(checker, high));
}
