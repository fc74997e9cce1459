/* References to data: subscripts, members and addresses. */
#include "languages/pli/check/checker.h"

PliReference pli_whole_reference(Entity *entity)
{
    PliReference reference = {.entity = entity, .token = entity->token, .offset = entity->slot};

    for (; reference.rank < entity->rank; reference.rank++)
        reference.free[reference.rank] = &entity->dimensions[reference.rank];
    return reference;
}

static PliReference no_reference(void)
{
    return (PliReference){0};
}

static void add_subscript(Checker *checker, PliReference *reference, const Dimension *dimension,
                          PliNode *subscript)
{
    reference->offset -= dimension->low * dimension->slots;
    if (subscript->kind == NODE_INTEGER) {
        reference->offset += subscript->value.integer * dimension->slots;
        return;
    }

    if (dimension->slots > 1)
        subscript =
            pli_operate(checker, OPERATION_MULTIPLY, subscript, pli_integer_node(checker, dimension->slots));
    reference->slot =
        reference->slot ? pli_operate(checker, OPERATION_ADD, reference->slot, subscript) : subscript;
}

static PliNode *check_subscript(Checker *checker, const Syntax *syntax, const Dimension *dimension)
{
    PliNode *subscript = pli_check_integer(checker, syntax);
    int64_t constant = subscript->value.integer;

    if (subscript->kind == NODE_INTEGER && (constant < dimension->low || constant > dimension->high))
        return pli_fail(checker, syntax->token, "the subscript %ld is outside the bounds %ld:%ld", constant,
                        dimension->low, dimension->high);
    if (subscript->kind == NODE_INTEGER || !(checker->conditions & ENABLED_SUBSCRIPTRANGE))
        return subscript;
    return pli_guard(checker, "subscript_range", subscript, dimension->low, dimension->high);
}

/* Subscripts may follow any of the names in a qualified name. Returns how many there are. */
static int gather_subscripts(const Syntax *name, const Syntax **subscripts)
{
    int count = name->left ? gather_subscripts(name->left, subscripts) : 0;

    for (const Syntax *subscript = name->arguments; subscript; subscript = subscript->next, count++) {
        if (count < MOST_DIMENSIONS)
            subscripts[count] = subscript;
    }
    return count;
}

PliReference pli_check_reference(Checker *checker, const Syntax *name, Entity *entity, bool evaluate)
{
    const Syntax *subscripts[MOST_DIMENSIONS];
    int count = gather_subscripts(name, subscripts);
    PliReference reference = {.entity = entity, .token = name->token, .offset = entity->slot};

    if (entity->type.kind == TYPE_UNKNOWN)
        return no_reference();
    if (count > entity->rank || (name->arguments && count < entity->rank)) {
        pli_fail(checker, name->token, "%s has %d dimension%s, not %d", entity->name, entity->rank,
                 entity->rank == 1 ? "" : "s", count);
        return no_reference();
    }

    for (int i = 0; i < entity->rank; i++) {
        const Dimension *dimension = &entity->dimensions[i];

        if (i >= count || subscripts[i]->kind == SYNTAX_STAR)
            reference.free[reference.rank++] = dimension;
        else if (evaluate)
            add_subscript(checker, &reference, dimension, check_subscript(checker, subscripts[i], dimension));
    }
    return pli_select_element(checker, reference, checker->selection);
}

PliReference pli_check_variable(Checker *checker, const Syntax *name)
{
    Entity *entity = name->kind == SYNTAX_NAME ? pli_find_or_declare(checker, name) : NULL;

    if (entity && entity->kind == ENTITY_VARIABLE)
        return pli_check_reference(checker, name, entity, true);
    if (entity || (name->kind != SYNTAX_NAME && name->kind != SYNTAX_ERROR))
        pli_fail(checker, name->token, "a variable is needed here, and %s is not one",
                 entity ? entity->name : "an expression");
    return no_reference();
}

bool pli_is_aggregate(const PliReference *reference)
{
    return reference->entity && (reference->rank || reference->entity->members);
}

static bool same_bounds(const PliReference *first, const PliReference *second)
{
    bool same = first->rank == second->rank;

    for (int i = 0; same && i < first->rank; i++)
        same = first->free[i]->low == second->free[i]->low && first->free[i]->high == second->free[i]->high;
    return same;
}

static PliReference member_of(PliReference structure, Entity *member)
{
    structure.offset += member->slot - structure.entity->slot;
    for (int i = structure.entity->rank; i < member->rank; i++)
        structure.free[structure.rank++] = &member->dimensions[i];
    structure.entity = member;
    return structure;
}

bool pli_same_shape(const PliReference *first, const PliReference *second)
{
    Entity *one = first->entity->members;
    Entity *other = second->entity->members;
    bool same = same_bounds(first, second) && pli_same_type(first->entity->type, second->entity->type);

    for (; same && one && other; one = one->next, other = other->next) {
        PliReference left = member_of(*first, one);
        PliReference right = member_of(*second, other);

        same = pli_same_shape(&left, &right);
    }
    return same && !one && !other;
}

static PliReference select_member(Checker *checker, PliReference reference, const PliSelection *selection)
{
    Entity *chosen = NULL;
    Entity *member = reference.entity->members;
    const Entity *model = selection->shape.entity->members;

    for (int i = 0; member && model; i++, member = member->next, model = model->next)
        chosen = i == selection->member ? member : chosen;
    if (chosen && !reference.rank && !member && !model)
        return member_of(reference, chosen);

    pli_fail(checker, reference.token, "%s is not structured as %s is", reference.entity->name,
             selection->shape.entity->name);
    return no_reference();
}

PliReference pli_select_element(Checker *checker, PliReference reference, const PliSelection *selection)
{
    if (selection)
        reference = pli_select_element(checker, reference, selection->before);
    if (!selection || !pli_is_aggregate(&reference) || (selection->shape.rank && !reference.rank))
        return reference;
    if (!selection->shape.rank)
        return select_member(checker, reference, selection);

    if (!same_bounds(&reference, &selection->shape)) {
        pli_fail(checker, reference.token, "%s does not have the bounds of %s", reference.entity->name,
                 selection->shape.entity->name);
        return no_reference();
    }
    for (int i = 0; i < reference.rank; i++)
        add_subscript(checker, &reference, reference.free[i],
                      pli_entity_node(checker, NODE_HOME, selection->subscripts[i]));
    reference.rank = 0;
    return reference;
}

static PliNode *reference_node(Checker *checker, NodeKind kind, const PliReference *reference)
{
    PliNode *node =
        pli_typed(pli_entity_node(checker, kind, reference->entity->root), reference->entity->type);

    node->token = reference->token;
    node->value.integer = reference->offset;
    return reference->slot ? pli_add_operand(checker, node, reference->slot) : node;
}

PliNode *pli_scalar_node(Checker *checker, const PliReference *reference)
{
    if (!reference->entity || reference->entity->type.kind == TYPE_UNKNOWN)
        return pli_error_node(checker);
    if (pli_is_aggregate(reference))
        return pli_fail(checker, reference->token, "%s is %s, where a single value is needed",
                        reference->entity->name, reference->rank ? "an array" : "a structure");
    return reference_node(checker, NODE_VARIABLE, reference);
}

PliNode *pli_address_node(Checker *checker, const PliReference *reference)
{
    long stride = reference->entity->slots;

    for (int i = reference->rank - 1; i >= 0; i--) {
        if (reference->free[i]->slots != stride)
            return pli_fail(checker, reference->token,
                            "the elements of %s do not lie together, as they must here",
                            reference->entity->name);
        stride *= reference->free[i]->high - reference->free[i]->low + 1;
    }

    reference->entity->root->addressed = true;
    return reference_node(checker, NODE_ADDRESS, reference);
}

bool pli_has_bytes(const Entity *entity)
{
    bool all = entity->members || pli_is_computational(entity->type) || entity->type.kind == TYPE_UNKNOWN;

    for (const Entity *member = entity->members; member && all; member = member->next)
        all = pli_has_bytes(member);
    return all;
}

bool pli_check_has_bytes(Checker *checker, const PliReference *reference)
{
    if (!reference->entity)
        return false;
    if (pli_has_bytes(reference->entity))
        return true;

    pli_fail(checker, reference->token, "%s must hold only numbers and strings here",
             reference->entity->name);
    return false;
}
