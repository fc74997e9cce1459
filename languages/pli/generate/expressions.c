/* Nodes as Lua expressions. Calls and checks are written first, as statements that fill temporaries. */
#include "languages/pli/generate/writer.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

enum { DEEPEST_EXPRESSION = 24 };

/* $1 and $2 are the operands. One that appears twice is worked out beforehand. */
static const char *const templates[] = {
    [OPERATION_ADD] = "($1 + $2)",
    [OPERATION_SUBTRACT] = "($1 - $2)",
    [OPERATION_MULTIPLY] = "($1 * $2)",
    [OPERATION_DIVIDE] = "($1 / $2)",
    [OPERATION_QUOTIENT] = "(($1 < 0) == ($2 < 0) and $1 // $2 or -(-$1 // $2))",
    [OPERATION_POSITIVE_QUOTIENT] = "($1 >= 0 and $1 // $2 or -(-$1 // $2))",
    [OPERATION_FLOOR_QUOTIENT] = "($1 // $2)",
    [OPERATION_MODULO] = "($1 % $2)",
    [OPERATION_NEGATE] = "(-$1)",
    [OPERATION_ABSOLUTE] = "($1 < 0 and -$1 or $1)",
    [OPERATION_SIGN] = "($1 > 0 and 1 or $1 < 0 and -1 or 0)",
    [OPERATION_LARGER] = "($1 > $2 and $1 or $2)",
    [OPERATION_SMALLER] = "($1 < $2 and $1 or $2)",
    [OPERATION_REAL] = "($1 + 0.0)",
    [OPERATION_JOIN] = "($1 .. $2)",
    [OPERATION_LENGTH] = "(#$1)",
    [OPERATION_EQUAL] = "($1 == $2)",
    [OPERATION_UNEQUAL] = "($1 ~= $2)",
    [OPERATION_LESS] = "($1 < $2)",
    [OPERATION_NOT_MORE] = "($1 <= $2)",
    [OPERATION_MORE] = "($1 > $2)",
    [OPERATION_NOT_LESS] = "($1 >= $2)",
    [OPERATION_AND] = "($1 and $2)",
    [OPERATION_OR] = "($1 or $2)",
    [OPERATION_NOT] = "(not $1)",
    [OPERATION_BIT_OF] = "($1 and '1' or '0')",
};

static const char *write_node(PliWriter *writer, const PliNode *node, int depth);

static const char *keep(PliWriter *writer, Buffer *text)
{
    const char *kept = arena_text(writer->arena, buffer_text(text));

    buffer_free(text);
    return kept;
}

static const char *quote(PliWriter *writer, Bytes string)
{
    Buffer text = {0};

    buffer_add_byte(&text, '"');
    for (size_t i = 0; i < string.length; i++) {
        unsigned char character = string.data[i];

        if (character < ' ' || character > '~' || character == '"' || character == '\\')
            buffer_format(&text, "\\%03d", character);
        else
            buffer_add_byte(&text, (char)character);
    }
    buffer_add_byte(&text, '"');
    return keep(writer, &text);
}

static const char *simplify(PliWriter *writer, const char *expression)
{
    const char *at = expression;

    while (isalnum((unsigned char)*at) || *at == '_')
        at++;
    return *at ? pli_write_temporary(writer, expression) : expression;
}

static const char *write_operand(PliWriter *writer, const PliNode *node, const char *mark, int depth)
{
    const char *first_use = strstr(templates[node->operation], mark);
    const char *text = write_node(writer, mark[1] == '1' ? node->operands : node->operands->next, depth);

    return strstr(first_use + 1, mark) ? simplify(writer, text) : text;
}

static bool contains(const PliNode *node, NodeKind kind)
{
    bool found = node->kind == kind;

    for (const PliNode *operand = node->operands; operand && !found; operand = operand->next)
        found = contains(operand, kind);
    return found;
}

static bool may_raise(const PliNode *node)
{
    return contains(node, NODE_GUARD) || contains(node, NODE_RUN_TIME);
}

/* Programs rely on I <= N & A(I) = X being harmless when I is too large, as it is where subscripts are not
 * checked. So the side that may raise a condition goes last, and only if it is needed. */
static const char *write_short_circuit(PliWriter *writer, const PliNode *node, int depth)
{
    const PliNode *first = may_raise(node->last) ? node->operands : node->last;
    const PliNode *second = first == node->last ? node->operands : node->last;
    const char *result = pli_write_temporary(writer, write_node(writer, first, depth));
    Function before = writer->function;

    pli_write_line(writer, "if %s%s then", node->operation == OPERATION_OR ? "not " : "", result);
    writer->function.preparing = true;
    const char *value = write_node(writer, second, depth);
    pli_write_line(writer, "%s = %s end", result, value);

    writer->function.preparing = before.preparing;
    writer->function.temporaries = before.temporaries;
    return result;
}

static const char *write_operation(PliWriter *writer, const PliNode *node, int depth)
{
    bool logical = node->operation == OPERATION_AND || node->operation == OPERATION_OR;
    if (logical && may_raise(node) && !contains(node, NODE_CALL))
        return write_short_circuit(writer, node, depth);

    const char *first = write_operand(writer, node, "$1", depth);
    const char *second = node->operands->next ? write_operand(writer, node, "$2", depth) : "";
    Buffer text = {0};

    for (const char *at = templates[node->operation]; *at; at++) {
        if (*at == '$')
            buffer_add_text(&text, *++at == '1' ? first : second);
        else
            buffer_add_byte(&text, *at);
    }
    return keep(writer, &text);
}

static const char *write_list(PliWriter *writer, const PliNode *nodes, int depth)
{
    Buffer text = {0};

    for (const PliNode *node = nodes; node; node = node->next) {
        if (node->key)
            buffer_format(&text, "[%s] = ", quote(writer, bytes_of(node->key)));
        buffer_format(&text, "%s%s", write_node(writer, node, depth), node->next ? ", " : "");
    }
    return keep(writer, &text);
}

static const char *write_slot(PliWriter *writer, const PliNode *node, int depth)
{
    const Entity *entity = node->entity;
    bool passed = entity->storage == STORAGE_PARAMETER;
    int64_t offset = node->value.integer + !passed;
    Buffer text = {0};

    if (passed)
        buffer_add_text(&text, entity->index);
    if (node->operands)
        buffer_format(&text, "%s%s", passed ? " + " : "", write_node(writer, node->operands, depth));
    if (offset || !text.length)
        buffer_format(&text, "%s%" PRId64, text.length ? " + " : "", offset);
    return keep(writer, &text);
}

static const char *write_variable(PliWriter *writer, const PliNode *node, int depth)
{
    const Entity *entity = node->entity;
    bool address = node->kind == NODE_ADDRESS;

    if (pli_is_held_directly(entity))
        return address ? entity->index : entity->home;
    return arena_format(writer->arena, address ? "%s, %s" : "%s[%s]", entity->home,
                        write_slot(writer, node, depth));
}

static const char *write_call(PliWriter *writer, const PliNode *node, int depth)
{
    const char *callee = write_node(writer, node->operands, depth);
    const char *call =
        arena_format(writer->arena, "%s(%s)", callee, write_list(writer, node->operands->next, depth));

    if (!node->value.integer)
        return call;

    const char *result = pli_write_temporary(writer, call);
    pli_write_line(writer, "if not %s then no_value() end", result);
    return result;
}

static const char *write_guard(PliWriter *writer, const PliNode *node, int depth)
{
    const char *value = write_node(writer, node->operands, depth);

    /* A bad subscript never comes back to be replaced, so a variable need not be copied. */
    value = text_equal(node->name, "subscript_range") ? simplify(writer, value)
                                                      : pli_write_temporary(writer, value);
    if (!node->operands->next) {
        pli_write_line(writer, "if %s == 0 then %s = %s() end", value, value, node->name);
        return value;
    }

    const char *low = write_node(writer, node->operands->next, 0);
    const char *high = write_node(writer, node->last, 0);
    pli_write_line(writer, "if %s < %s or %s > %s then %s = %s(%s, %s, %s) end", value, low, value, high,
                   value, node->name, value, low, high);
    return value;
}

static const char *write_later(PliWriter *writer, const PliNode *node)
{
    const char *name = pli_write_temporary(writer, "function()");
    Function before = writer->function;

    writer->function.preparing = true;
    const char *value = write_node(writer, node->operands, 0);
    pli_write_line(writer, "return %s end", value);

    writer->function.preparing = before.preparing;
    writer->function.temporaries = before.temporaries;
    return name;
}

static const char *write_constant(PliWriter *writer, const PliNode *node)
{
    Datum value = node->value;

    switch (node->kind) {
    case NODE_INTEGER:
        return arena_format(writer->arena, value.integer < 0 ? "(%" PRId64 ")" : "%" PRId64, value.integer);
    case NODE_REAL:
        return arena_format(writer->arena, "(%a)", value.real);
    case NODE_STRING:
        return quote(writer, value.text);
    case NODE_BOOLEAN:
        return value.integer ? "true" : "false";
    default:
        return "nil";
    }
}

static const char *write_node(PliWriter *writer, const PliNode *node, int depth)
{
    if (++depth > DEEPEST_EXPRESSION && (node->kind == NODE_OPERATION || node->kind == NODE_RUN_TIME))
        return pli_write_temporary(writer, write_node(writer, node, 0));

    switch (node->kind) {
    case NODE_VARIABLE:
    case NODE_ADDRESS:
        return write_variable(writer, node, depth);
    case NODE_HOME:
        return node->entity->home;
    case NODE_LABEL:
        return arena_format(writer->arena, "{%s, %d}", node->entity->scope->function->frame,
                            node->entity->number);
    case NODE_OPERATION:
        return write_operation(writer, node, depth);
    case NODE_RUN_TIME:
        return arena_format(writer->arena, "%s(%s)", node->name, write_list(writer, node->operands, depth));
    case NODE_CALL:
        return write_call(writer, node, depth);
    case NODE_GUARD:
        return write_guard(writer, node, depth);
    case NODE_LIST:
        return arena_format(writer->arena, "{%s}", write_list(writer, node->operands, depth));
    case NODE_SHARED:
        return pli_share(writer, write_node(writer, node->operands, 0));
    case NODE_LATER:
        return write_later(writer, node);
    default:
        return write_constant(writer, node);
    }
}

const char *pli_write_expression(PliWriter *writer, const PliNode *node)
{
    return write_node(writer, node, 0);
}
