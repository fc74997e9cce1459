/* What happens when a block is entered: its variables are made, overlaid, and given their INITIAL values. */
#include "languages/pli/check/checker.h"

typedef struct {
    const Entity *entity;
    PliNode *runs; /* counts, each followed by its value, or by false to skip */
    long room;
} Filling;

static bool is_static(const Entity *entity)
{
    return entity->root->storage == STORAGE_STATIC || entity->root->storage == STORAGE_EXTERNAL;
}

static const Entity *first_scalar(const Entity *entity)
{
    return entity->members ? first_scalar(entity->members) : entity;
}

/* Arrays of one type correspond by subscript, which an overlay does only if their rows are alike. */
static bool needs_correspondence(const PliReference *own, const PliReference *base)
{
    bool differs = false;

    if (!own->rank || own->rank != base->rank || !pli_same_type(own->entity->type, base->entity->type))
        return false;
    for (int i = 0; i < own->rank; i++)
        differs = differs || own->free[i]->low != base->free[i]->low ||
                  (i && own->free[i]->high != base->free[i]->high);
    return differs;
}

static bool check_base(Checker *checker, const PliReference *own, const PliReference *base, long position)
{
    const PliToken *at = own->entity->token;

    if (base->entity->root->storage == STORAGE_DEFINED || base->slot ||
        base->entity->type.length == ANY_LENGTH)
        pli_fail(checker, at, "a base cannot be DEFINED, have the length *, or have variable subscripts");
    else if (needs_correspondence(own, base))
        pli_fail(checker, at, "DEFINED on an array with other bounds is not supported");
    else if (position + pli_bits_in(own) > pli_bits_in(base))
        pli_fail(checker, at, "%s reaches past the end of %s", at->text, base->entity->name);
    else
        return pli_check_has_bytes(checker, own) && pli_check_has_bytes(checker, base);
    return false;
}

static void check_defined(Checker *checker, Entity *entity)
{
    const Attribute *given = pli_attribute(entity->declaration, "POSITION");
    PliReference own = pli_whole_reference(entity);
    PliReference base = pli_check_variable(checker, pli_attribute(entity->declaration, "DEFINED")->arguments);
    long position = 1;

    if (given && given->arguments)
        pli_constant_integer(checker, given->arguments, "a POSITION", 1, INT32_MAX, &position);
    position = (position - 1) * (first_scalar(entity)->type.kind == TYPE_BIT ? 1 : BYTE_BITS);
    if (!base.entity || !check_base(checker, &own, &base, position))
        return;

    pli_note_defined(checker, entity, &base, position);
    base.entity->root->in_bytes = true;
    entity->value =
        RUN_TIME(checker, "overlay", pli_reference_layout(checker, &own), pli_integer_node(checker, position),
                 pli_reference_layout(checker, &base), pli_address_node(checker, &base));
}

static void add_run(Checker *checker, Filling *filling, const Syntax *item, long count)
{
    PliNode *value = pli_boolean_node(checker, false);

    if (item->kind != SYNTAX_STAR) {
        value = pli_coerce(checker, pli_check_scalar(checker, item), filling->entity->type);
        if (is_static(filling->entity) && !pli_is_constant(value) && value->kind != NODE_ERROR)
            pli_fail(checker, item->token,
                     "a STATIC variable's INITIAL value must be a constant that fits it");
    }

    if (count > filling->room && filling->room >= 0)
        pli_fail(checker, item->token, "%s has more INITIAL values than elements", filling->entity->name);
    filling->room -= count;
    pli_add_operand(checker, pli_add_operand(checker, filling->runs, pli_integer_node(checker, count)),
                    value);
}

static void add_items(Checker *checker, Filling *filling, const Syntax *items)
{
    for (const Syntax *item = items; item; item = item->next) {
        long count = 1;

        if (item->kind != SYNTAX_REPEAT) {
            add_run(checker, filling, item, 1);
        } else if (!pli_constant_integer(checker, item->left, "an iteration factor", 1, INT32_MAX, &count)) {
            continue;
        } else if (item->arguments && !item->arguments->next && item->arguments->kind != SYNTAX_REPEAT) {
            add_run(checker, filling, item->arguments, count);
        } else {
            for (long errors = checker->compiler->errors; count-- && checker->compiler->errors == errors;)
                add_items(checker, filling, item->arguments);
        }
    }
}

static void fill_array(Checker *checker, const PliReference *array, const PliNode *runs)
{
    PliReference first = {.entity = array->entity, .offset = array->entity->slot};
    PliNode *steps = pli_new_node(checker, NODE_LIST, (PliType){0});

    for (int i = array->rank - 1; i >= 0; i--) {
        pli_add_operand(checker, steps,
                        pli_integer_node(checker, array->free[i]->high - array->free[i]->low + 1));
        pli_add_operand(checker, steps, pli_integer_node(checker, array->free[i]->slots));
    }
    pli_add_evaluation(checker, RUN_TIME(checker, "fill", steps, runs, pli_address_node(checker, &first)));
}

static void check_initial(Checker *checker, Entity *entity)
{
    const Attribute *initial = pli_attribute(entity->declaration, "INITIAL");

    for (Entity *member = entity->members; member; member = member->next)
        check_initial(checker, member);
    if (!initial || entity->members || entity->declaration->damaged)
        return;
    if (entity->parent && entity->root->storage != STORAGE_AUTOMATIC && !is_static(entity))
        pli_fail(checker, initial->token, "a parameter or a DEFINED structure cannot have INITIAL values");

    PliReference whole = pli_whole_reference(entity);
    Filling filling = {entity, pli_new_node(checker, NODE_LIST, (PliType){0}), pli_element_count(&whole)};

    checker->at = entity->token;
    add_items(checker, &filling, initial->arguments);
    if (filling.runs->kind == NODE_ERROR || !filling.runs->last)
        return;

    if (entity->rank)
        fill_array(checker, &whole, filling.runs);
    else if (filling.runs->last->kind != NODE_BOOLEAN)
        pli_add_assignment(checker, pli_scalar_node(checker, &whole), filling.runs->last);
}

static bool has_initial(const Entity *entity)
{
    bool found = entity->declaration && pli_attribute(entity->declaration, "INITIAL");

    for (const Entity *member = entity->members; member && !found; member = member->next)
        found = has_initial(member);
    return found;
}

/* Of the modules that give an external variable INITIAL values, only the first to be loaded does so. */
static void initialize(Checker *checker, Entity *variable)
{
    int done = pli_new_label(checker);

    checker->actions = is_static(variable) ? &checker->program->module->prologue : &variable->scope->prologue;
    pli_open_group(checker, ACTION_GROUP);
    if (variable->storage == STORAGE_EXTERNAL)
        pli_add_jump_unless(
            checker, done,
            RUN_TIME(checker, "first_to_initialize", pli_string_node(checker, variable->name)));
    check_initial(checker, variable);
    if (variable->storage == STORAGE_EXTERNAL)
        pli_add_label(checker, done);
    pli_close_group(checker);
}

void pli_check_defined_and_initial(Checker *checker, PliScope *scope)
{
    checker->scope = scope;
    checker->conditions = scope->conditions;

    for (Entity *entity = scope->entities; entity; entity = entity->next) {
        if (entity->kind != ENTITY_VARIABLE || !entity->name[0])
            continue;

        checker->at = entity->token;
        if (has_initial(entity))
            initialize(checker, entity);
        if (entity->storage != STORAGE_DEFINED)
            continue;

        checker->actions = &scope->prologue;
        pli_open_group(checker, ACTION_GROUP);
        check_defined(checker, entity);
        pli_close_group(checker);
    }
}

static PliNode *first_value(Checker *checker, Entity *variable)
{
    PliReference whole = pli_whole_reference(variable);

    if (variable->storage == STORAGE_EXTERNAL) {
        checker->program->parts[PART_LINKAGE] = true;
        return RUN_TIME(checker, "external", pli_string_node(checker, variable->name),
                        pli_reference_layout(checker, &whole));
    }
    variable->in_bytes = variable->in_bytes && pli_has_bytes(variable);
    if (variable->in_bytes || pli_is_aggregate(&whole))
        return RUN_TIME(checker, variable->in_bytes ? "new_bytes" : "new_slots",
                        pli_reference_layout(checker, &whole));
    if (variable->type.kind == TYPE_LABEL)
        return pli_boolean_node(checker, false);

    PliType type = variable->type;
    PliNode *zero = pli_is_string(type) ? pli_string_node(checker, "") : pli_integer_node(checker, 0);
    return pli_coerce(checker, zero, type);
}

/* This waits until every statement has been checked, since their uses decide how a variable is held. */
void pli_create_variables(Checker *checker, PliScope *scope)
{
    for (Entity *entity = scope->entities; entity; entity = entity->next) {
        if (entity->kind != ENTITY_VARIABLE || !entity->name[0] || entity->storage == STORAGE_PARAMETER)
            continue;

        PliScope *owner = is_static(entity) ? checker->program->module : scope;
        pli_add_owned(owner->function, entity);
        checker->at = entity->token;
        checker->actions = &owner->creation;
        if (entity->storage != STORAGE_DEFINED)
            pli_add_assignment(checker, pli_entity_node(checker, NODE_HOME, entity),
                               first_value(checker, entity));
    }

    checker->actions = &scope->creation;
    for (Entity *entity = scope->entities; entity; entity = entity->next) {
        checker->at = entity->token;
        if (entity->kind == ENTITY_VARIABLE && entity->storage == STORAGE_DEFINED)
            pli_add_assignment(checker, pli_entity_node(checker, NODE_HOME, entity), entity->value);
    }
}
