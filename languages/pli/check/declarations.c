/* From a declaration to an entity: its kind, storage class, dimensions and members. */
#include "languages/pli/check/checker.h"

#include <string.h>

static const char storage_attributes[] = "AUTOMATIC STATIC EXTERNAL INTERNAL DEFINED POSITION";
static const char structure_attributes[] =
    "ALIGNED UNALIGNED AUTOMATIC STATIC EXTERNAL INTERNAL DEFINED POSITION LIKE";

static int level_of(const Declaration *declaration)
{
    return declaration->level ? declaration->level : 1;
}

static void add_member(Checker *checker, Entity *parent, Entity *member)
{
    Entity **end = &parent->members;
    int depth = 2;

    for (const Entity *outer = parent->parent; outer; outer = outer->parent)
        depth++;
    if (depth > MOST_LEVELS) {
        pli_fail(checker, member->token, "a structure has at most %d levels", MOST_LEVELS);
        return;
    }

    while (*end)
        end = &(*end)->next;
    *end = member;
    member->parent = parent;
    member->root = parent->root;
    pli_add_name(checker, checker->scope, member);
}

static void add_level_one(Checker *checker, Entity *entity)
{
    Entity *earlier = pli_find_in_scope(checker->scope, entity->name);

    if (level_of(entity->declaration) > 1)
        pli_fail(checker, entity->token, "%s has level %d, but is in no structure", entity->name,
                 entity->declaration->level);

    if (earlier && earlier->procedure && !earlier->declaration)
        earlier->declaration = entity->declaration;
    else
        pli_add_name(checker, checker->scope, entity);
}

void pli_declare_names(Checker *checker, const Declaration *declarations)
{
    Entity *last = NULL;

    for (const Declaration *declaration = declarations; declaration; declaration = declaration->next) {
        Entity *entity = pli_new_entity(checker, ENTITY_VARIABLE, declaration->token);
        Entity *parent = last;

        entity->declaration = declaration;
        while (parent && level_of(parent->declaration) >= level_of(declaration))
            parent = parent->parent;

        if (parent)
            add_member(checker, parent, entity);
        else
            add_level_one(checker, entity);
        last = entity;
    }
}

static bool uses_like(const Entity *entity)
{
    bool found = entity->declaration && pli_attribute(entity->declaration, "LIKE");

    for (const Entity *member = entity->members; member && !found; member = member->next)
        found = uses_like(member);
    return found;
}

static void copy_members(Checker *checker, Entity *copy, const Entity *model)
{
    for (const Entity *original = model->members; original; original = original->next) {
        Entity *member = pli_new_entity(checker, ENTITY_VARIABLE, original->token);

        member->declaration = original->declaration;
        add_member(checker, copy, member);
        copy_members(checker, member, original);
    }
}

static void obey_like(Checker *checker, Entity *entity, const Syntax *name)
{
    const Entity *model = pli_find_name(checker, name);

    if (entity->members)
        pli_fail(checker, entity->token, "%s has LIKE, so it cannot have members of its own", entity->name);
    else if (model && uses_like(model))
        pli_fail(checker, name->token, "%s itself uses LIKE, so it cannot be copied", model->name);
    else if (!model || !model->members || name->has_arguments)
        pli_fail(checker, name->token, "LIKE needs the name of a structure, without subscripts");
    else
        copy_members(checker, entity, model);
}

static Dimension check_bounds(Checker *checker, const Syntax *bounds)
{
    Dimension dimension = {.low = 1, .high = 1};
    bool has_low = bounds->kind == SYNTAX_BOUNDS;

    if (has_low)
        pli_constant_integer(checker, bounds->left, "a bound", -INT32_MAX, INT32_MAX, &dimension.low);
    if (!pli_constant_integer(checker, has_low ? bounds->right : bounds, "a bound", dimension.low, INT32_MAX,
                              &dimension.high))
        dimension.high = dimension.low + INT8_MAX;
    return dimension;
}

static void give_dimensions(Checker *checker, Entity *entity)
{
    const Syntax *own = entity->declaration->dimensions;

    entity->rank = entity->parent ? entity->parent->rank : 0;
    if (!own && !entity->rank)
        return;

    entity->dimensions = arena_allocate(&checker->compiler->arena, MOST_DIMENSIONS * sizeof(Dimension));
    if (entity->rank)
        memcpy(entity->dimensions, entity->parent->dimensions, entity->rank * sizeof(Dimension));

    for (; own && entity->rank < MOST_DIMENSIONS; own = own->next)
        entity->dimensions[entity->rank++] = check_bounds(checker, own);
    if (own)
        pli_fail(checker, entity->token, "an array has at most %d dimensions", MOST_DIMENSIONS);
}

static void refuse_attributes(Checker *checker, const Entity *entity, const char *names, bool others,
                              const char *what)
{
    for (const Attribute *attribute = entity->declaration->attributes; attribute;
         attribute = attribute->next) {
        if (pli_word_among(attribute->name, names) != others)
            pli_fail(checker, attribute->token, "%s is %s, and cannot be %s", entity->name, what,
                     attribute->name);
    }
}

/* `inherited` is the nearest ALIGNED or UNALIGNED of the structures round it. */
static void describe_data(Checker *checker, Entity *entity, const Attribute *inherited)
{
    const Declaration *declaration = entity->declaration;
    const Attribute *alignment = pli_attribute(declaration, "ALIGNED");

    alignment = alignment ? alignment : pli_attribute(declaration, "UNALIGNED");
    alignment = alignment ? alignment : inherited;
    give_dimensions(checker, entity);

    const Attribute *like = pli_attribute(declaration, "LIKE");
    if (like)
        obey_like(checker, entity, like->arguments);

    if (entity->members) {
        entity->type.kind = TYPE_STRUCTURE;
        refuse_attributes(checker, entity, structure_attributes, true, "a structure");
    } else {
        entity->type = pli_declared_type(checker, declaration, entity->name);
        entity->aligned = alignment ? text_equal(alignment->name, "ALIGNED") : entity->type.kind != TYPE_BIT;
    }

    bool may_be_any_length = entity->storage == STORAGE_PARAMETER && !entity->rank && !entity->parent;
    if (entity->type.length == ANY_LENGTH && (!may_be_any_length || entity->type.varying))
        pli_fail(checker, entity->token, "only a scalar parameter that is not VARYING can have the length *");

    for (Entity *member = entity->members; member; member = member->next) {
        pli_check_attributes_agree(checker, member->declaration);
        refuse_attributes(checker, member, storage_attributes, false, "in a structure");
        refuse_attributes(checker, member, "ENTRY RETURNS FILE BUILTIN", false, "in a structure");
        describe_data(checker, member, alignment);
    }
}

static void describe_entry(Checker *checker, Entity *entry)
{
    const Attribute *list = pli_attribute(entry->declaration, "ENTRY");
    Signature *signature = &entry->signature;

    entry->type.kind = TYPE_ENTRY;
    signature->returns = pli_returned_type(checker, entry->declaration, entry->name);
    refuse_attributes(checker, entry, "ENTRY RETURNS EXTERNAL OPTIONS", true, "an entry");
    if (!list || !list->descriptors)
        return;

    signature->count = 0;
    signature->parameters = arena_allocate(&checker->compiler->arena, MOST_PARAMETERS * sizeof(Entity *));
    for (const Declaration *given = list->descriptors; given; given = given->next) {
        if (signature->count == MOST_PARAMETERS) {
            pli_fail(checker, given->token, "a procedure has at most %d parameters", MOST_PARAMETERS);
            return;
        }

        Entity *descriptor =
            given->attributes ? pli_new_entity(checker, ENTITY_VARIABLE, given->token) : NULL;
        signature->parameters[signature->count++] = descriptor;
        if (descriptor) {
            descriptor->name = "a parameter";
            descriptor->declaration = given;
            descriptor->storage = STORAGE_PARAMETER;
            pli_describe_entity(checker, descriptor);
        }
    }
}

static PliStorage storage_of(Checker *checker, const Entity *entity)
{
    const Declaration *declaration = entity->declaration;

    if (entity->storage == STORAGE_PARAMETER) {
        refuse_attributes(checker, entity, "AUTOMATIC STATIC EXTERNAL DEFINED INITIAL", false, "a parameter");
        return STORAGE_PARAMETER;
    }
    if (pli_attribute(declaration, "DEFINED"))
        return STORAGE_DEFINED;
    if (pli_attribute(declaration, "POSITION"))
        pli_fail(checker, entity->token, "%s has a POSITION, but is not DEFINED", entity->name);
    if (pli_attribute(declaration, "EXTERNAL"))
        return STORAGE_EXTERNAL;
    return pli_attribute(declaration, "STATIC") ? STORAGE_STATIC : STORAGE_AUTOMATIC;
}

/* False if the entity is data. An entry or a file that is a parameter stays a variable. */
static bool describe_constant(Checker *checker, Entity *entity)
{
    const Declaration *declaration = entity->declaration;
    EntityKind kind = ENTITY_BUILTIN;

    if (pli_attribute(declaration, "BUILTIN")) {
        if (!pli_is_builtin(entity->name))
            pli_fail(checker, entity->token, "the built-in function %s is not supported", entity->name);
    } else if (pli_attribute(declaration, "ENTRY") || pli_attribute(declaration, "RETURNS")) {
        kind = ENTITY_ENTRY;
        describe_entry(checker, entity);
    } else if (pli_declares_file(declaration)) {
        kind = ENTITY_FILE;
        pli_describe_file(checker, entity);
    } else {
        return false;
    }

    if (declaration->dimensions || entity->members)
        pli_fail(checker, entity->token, "%s cannot be an array or a structure", entity->name);
    if (entity->storage != STORAGE_PARAMETER)
        entity->kind = kind;
    return true;
}

void pli_describe_entity(Checker *checker, Entity *entity)
{
    if (!entity->declaration) {
        entity->type = pli_default_type(entity->name);
    } else {
        pli_check_attributes_agree(checker, entity->declaration);
        if (describe_constant(checker, entity))
            return;
        entity->storage = storage_of(checker, entity);
        describe_data(checker, entity, NULL);
    }
    pli_map_storage(checker, entity);
}
