/* Blocks and the names in them. */
#include "languages/pli/check/checker.h"

typedef enum { NO_MATCH, PARTLY_QUALIFIED, FULLY_QUALIFIED } Match;

Entity *pli_new_entity(Checker *checker, EntityKind kind, const PliToken *token)
{
    Entity *entity = NEW(checker->compiler, Entity);

    entity->kind = kind;
    entity->token = token;
    entity->name = token->text;
    entity->scope = checker->scope;
    entity->root = entity;
    entity->slots = 1;
    entity->signature.count = UNKNOWN_COUNT;
    return entity;
}

static Entity *find_member(const PliScope *scope, const Entity *parent, const char *name)
{
    Entity *entity = hash_table_find(&scope->names, name);

    while (entity && entity->parent != parent)
        entity = entity->namesake;
    return entity;
}

Entity *pli_find_in_scope(const PliScope *scope, const char *name)
{
    return find_member(scope, NULL, name);
}

void pli_add_name(Checker *checker, PliScope *scope, Entity *entity)
{
    const Entity *earlier = find_member(scope, entity->parent, entity->name);

    entity->scope = scope;
    if (earlier) {
        pli_fail(checker, entity->token, "%s is already declared, in line %ld", entity->name,
                 earlier->token->position.card->place.line);
        return;
    }

    entity->namesake = hash_table_find(&scope->names, entity->name);
    hash_table_set(&scope->names, &checker->compiler->arena, entity->name, entity);
    if (!entity->parent) {
        *scope->entities_end = entity;
        scope->entities_end = &entity->next;
    }
}

void pli_add_owned(PliScope *function, Entity *entity)
{
    *function->owned_end = entity;
    function->owned_end = &entity->next_owned;
}

Entity *pli_new_hidden_variable(Checker *checker, PliScope *function, const char *name)
{
    Entity *variable = pli_new_entity(checker, ENTITY_VARIABLE, checker->at);

    variable->name = name;
    pli_add_owned(function, variable);
    return variable;
}

PliScope *pli_new_scope(Checker *checker, ScopeKind kind, const PliStatement *statement)
{
    PliScope *scope = NEW(checker->compiler, PliScope);
    PliScope *parent = checker->scope;

    *scope = (PliScope){.kind = kind, .statement = statement, .parent = parent, .function = scope};
    scope->entities_end = &scope->entities;
    scope->owned_end = &scope->owned;
    scope->conditions = parent ? parent->conditions : ENABLED_BY_DEFAULT;

    if (parent && kind == SCOPE_BEGIN) {
        scope->function = parent->function;
    } else if (parent) {
        scope->sibling = parent->function->children;
        parent->function->children = scope;
        scope->itself = pli_new_hidden_variable(checker, parent->function, "block");
        scope->itself->kind = ENTITY_ENTRY;
    }

    *checker->scopes_end = scope;
    checker->scopes_end = &scope->next;
    return scope;
}

static Match match_qualifiers(const Entity *entity, const Syntax *name)
{
    const Syntax *qualifier = name->left;
    Match match = FULLY_QUALIFIED;

    for (const Entity *outer = entity->parent; outer; outer = outer->parent) {
        if (qualifier && text_equal(outer->name, qualifier->token->text))
            qualifier = qualifier->left;
        else
            match = PARTLY_QUALIFIED;
    }
    return qualifier ? NO_MATCH : match;
}

static Entity *find_qualified(Checker *checker, PliScope *scope, const Syntax *name)
{
    Entity *found = NULL;
    int matches = 0;

    for (Entity *entity = hash_table_find(&scope->names, name->token->text); entity;
         entity = entity->namesake) {
        Match match = match_qualifiers(entity, name);

        if (match == FULLY_QUALIFIED)
            return entity;
        if (match == PARTLY_QUALIFIED) {
            found = entity;
            matches++;
        }
    }

    if (matches > 1)
        pli_fail(checker, name->token, "%s is in more than one structure, and needs qualifying",
                 name->token->text);
    return found;
}

Entity *pli_find_name(Checker *checker, const Syntax *name)
{
    Entity *found = NULL;

    for (PliScope *scope = checker->scope; scope && !found; scope = scope->parent)
        found = find_qualified(checker, scope, name);
    return found;
}

static void offer_names(Spelling *spelling, const Entity *entities)
{
    for (const Entity *entity = entities; entity; entity = entity->next) {
        if (!bytes_are(spelling->word, entity->name))
            spelling_offer(spelling, entity->name);
        offer_names(spelling, entity->members);
    }
}

static void suggest_name(Checker *checker, const char *name)
{
    Spelling spelling = {.word = bytes_of(name)};

    for (const PliScope *scope = checker->scope; scope; scope = scope->parent)
        offer_names(&spelling, scope->entities);
    pli_suggest(checker->compiler, &spelling);
}

Entity *pli_find_or_declare(Checker *checker, const Syntax *name)
{
    const char *text = name->token->text;
    Entity *entity = pli_find_name(checker, name);
    if (entity)
        return entity;

    if (name->left || name->has_arguments) {
        if (name->left)
            pli_fail(checker, name->token, "%s is not a member of %s", text, name->left->token->text);
        else
            pli_fail(checker, name->token, "%s is not declared", text);
        suggest_name(checker, text);
        return NULL;
    }

    entity = pli_new_entity(checker, ENTITY_VARIABLE, name->token);
    entity->type = pli_default_type(text);
    pli_map_storage(checker, entity);
    pli_add_name(checker, checker->program->procedure, entity);
    return entity;
}

Entity *pli_declare_external_entry(Checker *checker, const PliToken *token)
{
    Entity *entry = pli_new_entity(checker, ENTITY_ENTRY, token);

    entry->type.kind = TYPE_ENTRY;
    entry->signature.returns = pli_default_type(token->text);
    pli_add_name(checker, checker->program->procedure, entry);
    return entry;
}
